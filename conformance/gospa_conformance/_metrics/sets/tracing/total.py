"""How the terms are summed, normalised and rooted.

A candidate shows only its result. To see the terms, the result must first be turned back into a
total, under some hypothesis on the root and the divisor. The right one makes the terms add up.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...._case import Case
from ...interface import CANNOT_TELL, RIGHT, WRONG, Step
from .probes import Amount, Probes, Sample, Setting, confirmed, describe_stack, formula, wrong

BALANCED = ((1, 1), (2, 2), (3, 3))
UNBALANCED = ((2, 1), (1, 2), (3, 1), (1, 3), (3, 2), (2, 3))

_CANCELLATION = 3e-7  # of c^p for each point: what subtracting 32-bit floats may leave in a total
_DIVISORS: dict[str, Callable[[int, int], int]] = {
    "nothing": lambda n, m: 1,
    "the larger size": max,
    "the smaller size": min,
    "the number of true points": lambda n, m: n,
    "the number of estimates": lambda n, m: m,
    "the number of all points": lambda n, m: n + m,
}


class Divisor(NamedTuple):
    name: str
    after_root: bool = False


@dataclass(frozen=True)
class Totals:
    """The totals behind the results, if a result is factor * (total / divisor)^exponent."""

    probes: Probes
    divisor: Divisor
    exponents: Mapping[Setting, float] = field(default_factory=dict)  # where it is not 1 / p
    factors: Mapping[Setting, float] = field(default_factory=dict)  # where it is not 1

    @staticmethod
    def as_defined(probes: Probes) -> "Totals":
        right = probes.definition.divisor(3, 2)
        return Totals(probes, Divisor(next(k for k, f in _DIVISORS.items() if f(3, 2) == right)))

    def of(self, case: Case) -> Amount:
        setting = Setting.of(case)._replace(dim=self.probes.settings[0].dim)
        n, m = len(case.x), len(case.y)
        divisor = max(_DIVISORS[self.divisor.name](n, m), 1)
        before, after = (1, divisor) if self.divisor.after_root else (divisor, 1)
        result = self.probes.result(case) * (after / self.factors.get(setting, 1))
        power = 1 / self.exponents[setting] if setting in self.exponents else case.p
        if result.value < 0 and power != 1:
            return Amount()
        with np.errstate(all="ignore"):
            total, moved = np.array([result.value, result.value + result.error]) ** power * before
            error = abs(moved - total) + _CANCELLATION * (n + m) * setting.far_cost
        return Amount(float(total), float(error), result.answered)

    def stack(self, setting: Setting, n: int, m: int, d: float | None = None) -> Amount:
        return self.of(setting.stack(n, m, d))

    def pairs_are_right(self) -> bool:
        """Whether moving k pairs apart adds k times the change in d^p, whatever else is charged."""
        return confirmed(
            Sample(s, self.stack(s, n, m) - self.stack(s, n, m, s.near[0]), min(n, m) * change)
            for s in self.probes.settings
            for change in [s.near[1] ** s.p - s.near[0] ** s.p]
            for n, m in BALANCED + UNBALANCED
        )

    def surplus(self, n: int, m: int) -> list[Sample]:
        """What the unassigned points of a stack add to its pairs."""
        k = min(n, m)
        samples = []
        for s in self.probes.settings:
            pairs = self.stack(s, k, k) if k else Amount(0)
            added = self.stack(s, n, m) - pairs if pairs.finite else Amount(answered=False)
            samples.append(Sample(s, added, abs(n - m) * s.price))
        return samples

    def surplus_is_right(self) -> bool:
        beside_pairs = [sample for shape in UNBALANCED for sample in self.surplus(*shape)]
        if any(sample.measured.finite for sample in beside_pairs):
            return confirmed(beside_pairs)
        return confirmed(sample for k in (1, 2, 3) for sample in self.surplus(k, 0))

    def add_up(self) -> bool:
        """Whether the total is a sum over pairs and unassigned points, whatever each costs."""
        residues = []
        for s in self.probes.settings:
            for d in s.near:
                for n, m in BALANCED[1:] + UNBALANCED:
                    one_more = self.stack(s, *((2, 1) if n > m else (1, 2))) - self.stack(s, 1, 1)
                    rest = self.stack(s, n, m, d) - self.stack(s, 1, 1, d) * min(n, m)
                    residues.append(Sample(s, rest - (one_more * abs(n - m) if n != m else 0), 0))
        return confirmed(residues)


def measure(probes: Probes) -> tuple[Step, Totals | None]:
    """The verdict, and the totals if some hypothesis explains the results."""
    defined = Totals.as_defined(probes)
    if defined.pairs_are_right() or defined.surplus_is_right():
        return Step("total", RIGHT), defined
    # If the distance does not matter, any divisor could be made to fit.
    flat = all(
        probes.result(s.stack(1, 1)).equals(probes.result(s.stack(1, 1, s.near[0])))
        for s in probes.settings
    )
    others = [] if flat else list(_hypotheses(probes))
    whole = (one for one in others if one.pairs_are_right() and one.surplus_is_right())
    additive = (one for one in (defined, *others) if not one.factors and one.add_up())
    found = next(whole, None) or next(additive, None)
    if found is defined:
        return Step("total", RIGHT), defined
    detail = _describe(found, defined) if found else _unexplained(probes)
    return Step("total", WRONG if detail else CANNOT_TELL, detail), found


def _hypotheses(probes: Probes) -> Iterator[Totals]:
    """Each divisor, with the right exponent and with those that the results suggest."""
    by_distance, by_count = dict[Setting, float](), dict[Setting, float]()
    for s in probes.settings:
        one, two = (probes.result(s.stack(k, k)).value for k in (1, 2))
        nearer = probes.result(s.stack(1, 1, s.near[0])).value
        by_distance |= _exponent(s, one, nearer, (s.near[1] / s.near[0]) ** s.p)
        by_count |= _exponent(s, two, one, 2)
    divisors = [Divisor(name, after) for after in (False, True) for name in _DIVISORS]
    plain = [
        Totals(probes, divisor, exponents)
        for exponents in ({}, *filter(None, (by_distance, by_count)))
        for divisor in divisors
        if divisor != Divisor("nothing", after_root=True)
    ]
    yield from plain
    for totals in plain:
        factors = {s: _factor(totals, s) for s in probes.settings}
        yield replace(totals, factors={s: k for s, k in factors.items() if abs(k - 1) > 1e-4 and k})


def _exponent(setting: Setting, result: float, other: float, ratio: float) -> dict[Setting, float]:
    """That which turns a `ratio` of two totals into that of their results, unless it is 1 / p."""
    if not (other and 0 < result / other < math.inf) or math.isclose(result, other, rel_tol=1e-4):
        return {}
    exponent = math.log(result / other) / math.log(ratio)
    exponent = 1 if abs(exponent - 1) < 1e-6 else exponent
    return {} if abs(exponent * setting.p - 1) < 1e-4 else {setting: exponent}


def _factor(totals: Totals, setting: Setting) -> float:
    total = setting.near[1] ** setting.p / max(_DIVISORS[totals.divisor.name](1, 1), 1)
    exponent = totals.exponents.get(setting, 1 / setting.p)
    with np.errstate(all="ignore"):
        factor = totals.probes.result(setting.stack(1, 1)).value / np.float64(total) ** exponent
    return float(factor) if math.isfinite(factor) else 1


def _describe(found: Totals, defined: Totals) -> str:
    probes, faults = found.probes, []
    asked = [s for s in probes.settings if probes.result(s.stack(1, 1)).finite]
    if found.divisor != defined.divisor:
        what = "the result" if found.divisor.after_root else "the total"
        does = (
            "not divided" if found.divisor.name == "nothing" else f"divided by {found.divisor.name}"
        )
        name = defined.divisor.name
        should = "it should not be" if name == "nothing" else f"the total should be, by {name}"
        faults.append(f"{what} is {does}; {should}")
    if found.exponents:
        exponents = [Sample(s, _sharp(found.exponents.get(s, 1 / s.p)), 1 / s.p) for s in asked]
        if all(sample.measured.equals(1) for sample in exponents):
            faults.append("no root is taken; the result should be total^(1/p)")
        else:
            does = "the total is raised to the power"
            faults.append(probes.contrast(exponents, does, "the power should be 1 / p"))
    if found.factors:
        factors = [Sample(s, _sharp(found.factors.get(s, 1)), 1) for s in asked]
        text = formula(factors) or f"a factor, such as {next(iter(found.factors.values())):.7g}"
        faults.append(f"the result is multiplied by {text}; it should not be")
    return ". Also, ".join(faults)


def _sharp(value: float) -> Amount:
    return Amount(value, abs(value) * 1e-5)


def as_function_of_total(probes: Probes, shapes: tuple[tuple[int, int], ...]) -> str | None:
    """A formula for the result in terms of the right total, if one fits these stacks."""
    samples, totals = [], []
    for s in probes.settings:
        for n, m in shapes:
            total = min(n, m) * s.near[1] ** s.p + abs(n - m) * s.price
            totals.append(total / probes.definition.divisor(n, m))
            samples.append(Sample(s, probes.result(s.stack(n, m)), totals[-1] ** (1 / s.p)))
    text = formula(samples, total=totals) if wrong(samples) else None
    return text and f"the result is {text}; it should be total^(1/p)"


def _unexplained(probes: Probes) -> str:
    if text := as_function_of_total(probes, BALANCED + UNBALANCED):
        return text
    defined = Totals.as_defined(probes)
    for n, m in ((1, 1), (2, 1), (1, 2), (2, 2), *BALANCED, *UNBALANCED):
        for s in probes.settings:
            result, one = probes.result(s.stack(n, m)), probes.observe(s.stack(n, m))
            total = min(n, m) * s.near[1] ** s.p + abs(n - m) * s.price
            if one and Sample(s, defined.stack(s, n, m), total).wrong:
                return (
                    f"the result is no root of a sum of terms: for {describe_stack(n, m)} "
                    f"{probes.at(s, s.near[1])} it is {result.value:.7g}, and should be "
                    f"{one.expected.distance:.7g}"
                )
    return ""
