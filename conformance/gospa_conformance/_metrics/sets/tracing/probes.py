"""Cases that isolate one step of the definition, and what a candidate's answers to them measure.

Most probes are stacks: n true points in one place, and m estimates in another, a distance d away.
Every matching of a stack costs the same, so its answer does not depend on the solver. Its total is
min(n, m) min(d, c)^p + |n - m| c^p / alpha.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import cycle
from typing import NamedTuple

from ...._case import Case, Scope, points
from ...formulas import fit
from ...interface import Observation, Observe
from ..exact import Definition

# c, p and alpha, such that no two short formulas in them agree on all.
_PARAMETERS = (
    (2.7, 2, 2),
    (1.7, 3, 0.7),
    (0.6, 1, 2),
    (3.1, 1.5, 1.3),
    (0.8, 2.4, 1.6),
    (2.3, 1, 0.4),
)
_NEAR = (0.07, 0.16)  # of c: below where a wrong cut-off is likely, yet visible beside c^p
_SPREAD = 2.0**-51  # relative, between the points of a stack, lest they be merged as equal
_NOISE = 2e-6  # relative: well above the rounding of 32-bit floats, far below a wrong formula
_LEAST_SETTINGS = 4  # with a number, for a formula to be believed
_SECONDS = 20  # of the candidate's time, after which no further probe is asked


class Setting(NamedTuple):
    c: float
    p: float
    alpha: float
    dim: int

    @staticmethod
    def of(case: Case) -> "Setting":
        return Setting(case.c, case.p, case.alpha, case.dim)

    @property
    def far_cost(self) -> float:
        return float(self.c**self.p)

    @property
    def price(self) -> float:
        """Of an unassigned point."""
        return self.far_cost / self.alpha

    @property
    def near(self) -> tuple[float, ...]:
        return tuple(map(self.length, _NEAR))

    def length(self, share: float) -> float:
        """This share of c; at a large p one nearer to c, so that its power stays in range."""
        return float(self.c * share ** min(3 / self.p, 1))

    def case(self, x: Iterable[Sequence[float]], y: Iterable[Sequence[float]]) -> Case:
        """Missing coordinates are 0."""
        x, y = (points([*point, *[0] * self.dim][: self.dim] for point in rows) for rows in (x, y))
        return Case(x, y, self.c, self.p, self.alpha, self.dim)

    def stack(self, n: int, m: int, d: float | None = None) -> Case:
        d, step = self.near[-1] if d is None else d, self.near[-1] * _SPREAD
        return self.case(
            [[-i * step] for i in range(n)], [[d * (1 + j * _SPREAD)] for j in range(m)]
        )


@dataclass(frozen=True)
class Amount:
    """A measured number, good to `error`. It is NaN if the candidate returned no real number."""

    value: float = math.nan
    error: float = 0
    answered: bool = True  # false if it raised or declined, which is another finding

    def __sub__(self, other: "Amount | float") -> "Amount":
        other = other if isinstance(other, Amount) else Amount(other)
        answered = self.answered and other.answered
        return Amount(self.value - other.value, self.error + other.error, answered)

    def __add__(self, other: "Amount") -> "Amount":
        return self - other * -1

    def __mul__(self, factor: float) -> "Amount":
        return Amount(self.value * factor, self.error * abs(factor), self.answered)

    def root(self, p: float) -> "Amount":
        if not self.value >= 0:
            return Amount(answered=self.answered)
        return Amount(
            self.value ** (1 / p), (self.value + self.error) ** (1 / p) - self.value ** (1 / p)
        )

    @property
    def finite(self) -> bool:
        return math.isfinite(self.value) and math.isfinite(self.error)

    def equals(self, other: "Amount | float") -> bool:
        difference = self - other
        return difference.finite and abs(difference.value) <= difference.error


class Sample(NamedTuple):
    """A measurement beside what it should be."""

    setting: Setting
    measured: Amount
    right: float
    d: float | None = None  # the pair's distance, if a formula may depend on it

    @property
    def wrong(self) -> bool:
        return self.measured.answered and not self.measured.equals(self.right)


def wrong(samples: Iterable[Sample]) -> bool:
    return any(sample.wrong for sample in samples)


def confirmed(samples: Iterable[Sample]) -> bool:
    """Whether some samples are sharp enough to tell, and all of those are right."""
    finite = (sample for sample in samples if sample.measured.finite)
    sharp = [
        one for one in finite if one.measured.error < (abs(one.right) or one.setting.far_cost) / 4
    ]
    return bool(sharp) and not wrong(sharp)


class Probes:
    def __init__(
        self,
        observe: Observe,
        scope: Scope,
        definition: Definition,
        observations: Sequence[Observation],
    ) -> None:
        self.scope, self.definition, self.noise = scope, definition, _NOISE
        self.right_to_single = False  # whether every answer of the check was
        self.settings = _settings(scope, _best_dim(observations))
        self._observe, self._asked = observe, dict[Case, Observation]()
        self._seconds = 0.0
        self._last_decimal, self._last_digit = _printed_to(observations)

    def observe(self, case: Case) -> Observation | None:
        """None if it was declined, or could not be asked."""
        if case not in self._asked and self.scope.allows(case) and self._seconds < _SECONDS:
            answer = (observation := self._observe(case)).answer
            self._asked[case] = observation
            self._seconds += (
                _SECONDS / 3 * (answer.trouble in ("hangs", "crashes")) + answer.seconds
            )
        found = self._asked.get(case)
        return found if found and found.answer.trouble != "unsupported" else None

    def fails(self, case: Case) -> bool:
        """To the full tolerance: a wrong distance, or none."""
        found = self.observe(case)
        return bool(found and found.failure and not found.symptoms & {"split", "pairs"})

    def result(self, case: Case) -> Amount:
        found = self.observe(case)
        if found is None or found.answer.trouble not in (None, "junk"):
            return Amount(answered=False)
        value = found.answer.distance
        return Amount(
            value, max(abs(value) * max(self.noise, self._last_digit), self._last_decimal)
        )

    @property
    def price_formula(self) -> str:
        alphas = {setting.alpha for setting in self.settings}
        return "c^p / alpha" if len(alphas) > 1 else f"c^p / {alphas.pop():g}".removesuffix(" / 1")

    def at(self, setting: Setting, d: float | None = None) -> str:
        has_alpha = self.scope.alphas not in ((1,), (2,))
        values = {
            "d": d,
            "c": setting.c,
            "p": setting.p,
            "alpha": setting.alpha if has_alpha else None,
        }
        return "at " + ", ".join(f"{name} = {v:.6g}" for name, v in values.items() if v is not None)

    def contrast(self, samples: Sequence[Sample], does: str, should: str) -> str:
        """What was measured, as a formula or else by one example, and what it should be."""
        if text := formula(samples):
            return f"{does} {text}; {should}"
        example = max(samples, key=lambda one: (one.wrong, one.measured.finite))
        place, value = self.at(example.setting, example.d), example.measured.value
        measured = "no real number" if math.isnan(value) else f"{value + 0:.7g}"
        return f"{does} {measured} {place}; {should}".removesuffix(" 0") + (
            f" = {example.right:.7g}" if example.right else " 0"
        )


def formula(samples: Sequence[Sample], **others: Sequence[float]) -> str | None:
    """In c, p, alpha, d and the `others`, which have a value for each sample."""
    usable = [index for index, sample in enumerate(samples) if sample.measured.finite]
    if len({samples[index].setting[:3] for index in usable}) < _LEAST_SETTINGS:
        return None
    columns: dict[str, Sequence[float]] = {
        **others,
        "d": [sample.d or 0 for sample in samples],
        **{name: [getattr(s.setting, name) for s in samples] for name in ("c", "p", "alpha")},
    }
    variables = {name: [column[index] for index in usable] for name, column in columns.items()}
    amounts = [samples[index].measured for index in usable]
    return fit(variables, [one.value for one in amounts], [one.error for one in amounts])


def describe_stack(n: int, m: int) -> str:
    surplus, pairs = (
        f"a {noun}" if count == 1 else f"{count} {noun}s"
        for count, noun in (
            (abs(n - m), "missed point" if n > m else "false point"),
            (min(n, m), "close pair"),
        )
    )
    if not (n and m):
        return surplus if n or m else "two empty sets"
    return pairs if n == m else f"{surplus} beside {pairs}"


def _settings(scope: Scope, dim: int) -> list[Setting]:
    ps, alphas = cycle(scope.ps or [None]), cycle(scope.alphas or [None])
    settings = []
    for c, usual_p, usual_alpha in _PARAMETERS:
        p, alpha = float(next(ps) or usual_p), float(next(alphas) or usual_alpha)
        settings.append(Setting(c ** min(3 / p, 1), p, alpha, dim))  # c^p stays near 1
    return settings


def _best_dim(observations: Sequence[Observation]) -> int:
    """The plane, unless it does clearly better elsewhere: a fault of one dimension comes later."""
    asked, score = Counter[int](), Counter[int]()
    for one in observations:
        if one.case.x and one.case.y:
            asked[one.case.dim] += 1
            score[one.case.dim] += (not one.answer.trouble) + (not one.symptoms)
    rates = {dim: score[dim] / asked[dim] + (dim == 2) / 4 for dim in sorted(asked)}
    return max(rates, key=rates.__getitem__, default=observations[0].case.dim)


def _printed_to(observations: Sequence[Observation]) -> tuple[float, float]:
    """The absolute and the relative error of results that are rounded to few digits, or zeros."""
    answered = [one for one in observations if 0 < abs(one.answer.distance) < math.inf]
    numbers = [Decimal(repr(one.answer.distance)).normalize().as_tuple() for one in answered]
    decimals = max((-int(number.exponent) for number in numbers), default=0)
    digits = max((len(number.digits) for number in numbers), default=0)
    if decimals < 2 or digits < 4:  # A constant or a count is not a rounded result.
        return 0, 0
    return 0.51 * 10.0**-decimals, 5.1 * 10.0**-digits
