"""Whether the matching is optimal, and which one the candidate paid for if it is not."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...._answer import Pairs
from ...._case import Array, Case, points, set_size
from ...interface import CANNOT_TELL, RIGHT, WRONG, Observation, Step
from .. import model
from ..exact import total_in_doubles
from .probes import Amount, Probes
from .total import Totals

_SCENES = 48
_SEARCHED = 4000  # partial matchings
_SEARCHED_WHOLE = 5  # points a set, up to which those are all
_NUDGE = 1e-3  # of the largest distance
_SHOWN_PAIRS = 6
_DECADES = 8  # by which a counterexample is scaled, either way
_POWER_DECADES = 28  # c^p stays a 32-bit float


def measure(totals: Totals, formula_is_right: bool) -> Step:
    """On contested scenes. Beside a wrong price or cut-off, only on close sets of equal size."""
    compared = 0
    for case in _scenes(totals.probes, formula_is_right):
        total = totals.of(case) * case.c**-case.p
        compared += total.answered
        if total.answered and not total.equals(total_in_doubles(case, totals.probes.definition)[1]):
            if (pairs := _matching_that_costs(totals.probes, case, total)) is None:
                return Step("assignment", CANNOT_TELL)
            sizes = f"{len(case.x)} against {len(case.y)} points"
            return Step("assignment", WRONG, f"on {sizes}, {_contrast(totals.probes, case, pairs)}")
    if not compared:
        return Step("assignment", CANNOT_TELL)
    return Step("assignment", RIGHT, "" if formula_is_right else "on close sets of equal size")


def _scenes(probes: Probes, any_scene: bool) -> Iterator[Case]:
    rng = Random(0)
    for index in range(_SCENES):
        setting = probes.settings[index % len(probes.settings)]
        n = m = 2 + 3 * index // _SCENES
        width = setting.near[1]
        if any_scene:
            m, width = n + rng.choice((0, 0, 1, -1)), setting.c * rng.choice((0.7, 2))
        x, y = ([[rng.random() * width, rng.random() * width] for _ in range(k)] for k in (n, m))
        yield setting.case(x, y)


def paid_for(probes: Probes, shown: Observation, loosely: bool) -> Pairs | None:
    """A matching that is not optimal, and costs what the candidate returned.

    A counterexample has round numbers, so a matching may have that cost by chance. If the case
    still fails with its points nudged, the matching must explain that result too.
    """

    def total(one: Observation) -> Amount:
        found = Totals.as_defined(probes).of(one.case) * math.pow(one.case.c, -one.case.p)
        return found if loosely else Amount(found.value, one.expected.slack)

    case = shown.case
    if not (case.x and case.y) or set_size(case) < 2:
        return None
    if total(shown).equals(total_in_doubles(case, probes.definition)[1]):
        return None
    nudged = probes.observe(_nudged(probes, case)) if set_size(case) <= _SEARCHED_WHOLE else None
    if nudged and "distance" in nudged.symptoms:
        if (pairs := _matching_that_costs(probes, nudged.case, total(nudged))) is None:
            return None
        costs = probes.definition.relative_costs(case, 1)
        surplus = abs(len(case.x) - len(case.y)) / case.alpha
        if total(shown).equals(min(costs.shape) + surplus - sum(1 - costs[k] for k in pairs)):
            return tuple(pair for pair in pairs if costs[pair] < 1)
    return _matching_that_costs(probes, case, total(shown))


def _nudged(probes: Probes, case: Case) -> Case:
    reach = _NUDGE * min(probes.definition.distances(*case.arrays()).max(), case.c)
    rng = np.random.default_rng(0)
    x, y = (points(rows + reach * rng.random(rows.shape)) for rows in case.arrays())
    return replace(case, x=x, y=y)


def _matching_that_costs(probes: Probes, case: Case, total: Amount) -> Pairs | None:
    """Close pairs whose total, in units of c^p, is this one. Far ones need not be listed."""
    n, m = len(case.x), len(case.y)
    gains = 1 - probes.definition.relative_costs(case, 1)
    wanted = min(n, m) + abs(n - m) / case.alpha - total.value
    error = total.error + 4 * (n + m) * 2.0**-53
    if not (n and m and total.finite):
        return None
    for pairs in _guesses(gains):
        if abs(math.fsum(gains[pair] for pair in pairs) - wanted) <= error:
            return pairs
    return _search(gains, wanted, error)


def _guesses(gains: Array) -> Iterator[Pairs]:
    """What simple solvers give, as a search cannot reach far in large sets."""
    for order in ("overall", "truth", "estimate"):
        rows, columns = model.greedy(order, skips_far=True)(1 - gains, gains > 0)
        yield tuple(sorted(zip(map(int, rows), map(int, columns), strict=True)))


def _search(gains: Array, wanted: float, error: float) -> Pairs | None:
    """Row by row, leaving out what could not gain enough even if the rest were optimal."""
    pending: list[tuple[int, Pairs, float]] = [(0, (), 0.0)]
    for _ in range(_SEARCHED):
        if not pending:
            break
        row, pairs, gained = pending.pop()
        free = np.delete(np.arange(gains.shape[1]), [j for _, j in pairs])
        rest = gains[row:, free]
        best = rest[linear_sum_assignment(rest, maximize=True)].sum()
        if gained > wanted + error or gained + best < wanted - error:
            continue
        if row == len(gains):
            return pairs
        pending.append((row + 1, pairs, gained))
        for j in sorted((int(j) for j in free if gains[row, j] > 0), key=lambda j: gains[row, j]):
            pending.append((row + 1, (*pairs, (row, j)), gained + gains[row, j]))
    return None


def explain(probes: Probes, case: Case, pairs: Pairs, failed: Sequence[Case]) -> Step:
    """For the counterexample, whose matching is known."""
    fewest = min([case, *failed], key=lambda one: len(one.x) + len(one.y))
    size = f"It was seen to go wrong from {len(fewest.x)} against {len(fewest.y)} points"
    text = f"{_contrast(probes, case, pairs)}. {size}, {_scales(probes, case)}"
    return Step("assignment", WRONG, text)


def _contrast(probes: Probes, case: Case, pairs: Pairs) -> str:
    costs = probes.definition.relative_costs(case, 1)
    chosen = zip(*map(np.ndarray.tolist, linear_sum_assignment(costs)), strict=True)
    best = tuple(pair for pair in chosen if costs[pair] < 1)
    if max(len(pairs), len(best)) <= _SHOWN_PAIRS:
        return (
            f"it returns the cost of a matching with {_listed(pairs)}; the best has {_listed(best)}"
        )
    theirs, ours = (tuple(sorted(set(a) - set(b))) for a, b in ((pairs, best), (best, pairs)))
    return f"it returns the cost of a matching with {_listed(theirs)}; the best has {_listed(ours)}"


def _listed(pairs: Pairs) -> str:
    shown = ", ".join(map(str, pairs[:_SHOWN_PAIRS])) + " and others" * (len(pairs) > _SHOWN_PAIRS)
    return f"the pair{'s' * (len(pairs) > 1)} {shown}" if pairs else "no close pair"


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def _scales(probes: Probes, case: Case) -> str:
    """Scaling the points and c alike scales the distance, and leaves the best matching as it is."""

    def scaled(factor: float) -> Case:
        x, y = (points(rows * factor) for rows in case.arrays())
        return replace(case, x=x, y=y, c=case.c * factor)

    def edge(direction: int) -> tuple[float, bool]:
        """The last c at which it still fails, and whether it is right just beyond."""
        last = 1.0
        for octave in range(1, round(_DECADES * math.log2(10))):
            factor = 2.0 ** (direction * octave)  # Powers of 2 round nothing.
            if abs(math.log10(case.c * factor)) * max(case.p, 2) > _POWER_DECADES:
                break
            if not probes.fails(scaled(factor)):
                return case.c * last, probes.observe(scaled(factor)) is not None
            last = factor
        return case.c * last, False

    (low, right_below), (high, right_above) = edge(-1), edge(1)
    if not (right_below or right_above):
        return f"and at every scale tried, from c = {low:.2g} to {high:.2g}"
    limits = [f"c = {_rounded(low)} or more"] * right_below + [
        f"c = {_rounded(high)} or less"
    ] * right_above
    rights = [f"{_rounded(low / 2)}"] * right_below + [f"{_rounded(high * 2)}"] * right_above
    return (
        f"and scale matters: with the points and c scaled alike, this case fails at "
        f"{' and '.join(limits)}, and is right at c = {' and at '.join(rights)}"
    )
