"""The right T-GOSPA of a case, and how far from it a solver at its defaults can land.

Totals are p-th powers in units of c^p. docs/checking-trajectories.md derives the slack.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

import gospa_reference

from ..._answer import Answer, Pairs
from ..._case import Array
from ..interface import Expected, Optimum
from . import splits
from .case import TrajectoryCase
from .meaning import Meaning, rounding
from .programs import Costs, Solution, costs_of, is_binary, is_searchable, solve_integer, solve_lp

PARTS = ("localisation", "missed", "false", "switching")

_SOLVER_TOLERANCE = 1e-6  # for each trajectory and step: ten times the usual default
_INTEGER_GAP = 1e-4  # the relative gap at which HiGHS, Gurobi, CPLEX and intlinprog stop
_REACH = (1e-2, 1e8)  # of a missed state's cost and a half switch's
_DENOMINATOR = 10**6  # of a share at a vertex of the LP


class Best(NamedTuple):
    costs: Costs
    shares: Array
    total: float


def is_within_reach(case: TrajectoryCase) -> bool:
    """Solvers' tolerances are absolute, so they fail on costs that are far from 1."""
    assert case.gamma is not None
    least, most = map(math.log, _REACH)
    return all(
        least <= math.log(weight / 2) + case.p * math.log(length) <= most
        for length, weights in zip((case.c, case.gamma), case.time_weights(), strict=True)
        for weight in {*weights, 1}
    )


def minimise(costs: Costs, form: str) -> tuple[Array, float]:
    """The shares and the total, by the quickest way."""
    steps, n, m = costs.pair.shape
    has_no_gap = steps == 1 or min(n, m) <= 1  # Then the LP has a binary optimum.
    if is_searchable(n, m) and (form == "integer" or has_no_gap):
        return solve_integer(costs)
    shares = solve_lp(costs).shares
    return shares, costs.total(shares)


@lru_cache(maxsize=8192)
def best(case: TrajectoryCase, base: str, form: str) -> Best:
    costs = costs_of(case, base)
    return Best(costs, *minimise(costs, form))


def is_known(case: TrajectoryCase, meaning: Meaning) -> bool:
    """Whether the case has a value in this form that can be found and confirmed."""
    if meaning.form == "lp" or (meaning.form == "integer" and _is_searchable(case)):
        return True
    relaxed = best(case, meaning.base, "lp")
    if not _is_searchable(case):
        return is_binary(relaxed.shares)
    return math.isclose(relaxed.total, best(case, meaning.base, "integer").total, abs_tol=1e-9)


def _is_searchable(case: TrajectoryCase) -> bool:
    return is_searchable(len(case.x), len(case.y))


def in_doubles(case: TrajectoryCase, meaning: Meaning) -> Expected:
    total = best(case, meaning.base, meaning.form).total
    return _within(case, meaning, case.c * total ** (1 / case.p), total, total)


@lru_cache(maxsize=4096)
def exactly(case: TrajectoryCase, meaning: Meaning) -> Expected:
    """The reference prices the optimum, and checks the prices that bound it from below."""
    if not is_known(case, meaning):
        raise ValueError(f"a case's value in the form {meaning.form!r} cannot be confirmed")
    costs, shares, total = best(case, meaning.base, meaning.form)
    solution = solve_lp(costs)
    enclosure = _enclosure(case, meaning.base, solution._replace(shares=shares))
    least, most = ((float(end) / case.c) ** case.p for end in (enclosure.lower, enclosure.upper))
    if meaning.form == "integer" and _is_searchable(case):
        least = min(total, most)  # No prices can show it, but every sequence was compared.
    return _within(case, meaning, float(enclosure.upper), least, most)


def _enclosure(case: TrajectoryCase, base: str, solution: Solution) -> gospa_reference.Enclosure:
    shares = {
        (k, i, j): Fraction(solution.shares[k, i, j]).limit_denominator(_DENOMINATOR)
        for k, i, j in assigned(solution.shares)
    }
    pairs = np.ndindex(len(case.x), len(case.y))
    return gospa_reference.check_tgospa_certificate(
        *case.arrays(),
        shares,
        solution.truth_prices.tolist(),
        solution.estimate_prices.tolist(),
        {(i, j): solution.switch_prices[:, i, j].tolist() for i, j in pairs},
        scale=case.c,
        c=case.c,
        p=case.p,
        gamma=case.gamma,
        base=base,
        weights=case.weights,
        switch_weights=case.switch_weights,
    )


def _within(
    case: TrajectoryCase, meaning: Meaning, distance: float, least: float, most: float
) -> Expected:
    costs, unit = best(case, meaning.base, meaning.form).costs, case.c**case.p
    dearest = max(case.time_weights()[0].max(), costs.half_switch.max(initial=0))
    size = case.steps * (len(case.x) + len(case.y))
    slack = _SOLVER_TOLERANCE * size * (dearest + 1 / unit)
    slack += rounding(case, meaning, most) * dearest * case.steps
    gap = 0 if meaning.form == "lp" else _INTEGER_GAP * costs.unassigned
    lowest, highest = (
        float(case.c * max(total, 0) ** (1 / case.p))
        for total in (least - slack, most + slack + gap)
    )
    slack = float(slack + gap)
    return Expected(distance, lowest, highest, False, slack * unit, most, slack)


def symptoms(
    case: TrajectoryCase, meaning: Meaning, expected: Expected, answer: Answer
) -> frozenset[str]:
    if not expected.lowest <= answer.distance <= expected.highest:
        return frozenset(["distance"])
    return (
        frozenset() if has_optimal_split(case, meaning, expected, answer) else frozenset(["split"])
    )


def has_optimal_split(
    case: TrajectoryCase, meaning: Meaning, expected: Expected, answer: Answer, far: bool = False
) -> bool:
    """With `far`, a pair beyond c may be booked as localisation."""
    costs, shares, _ = best(case, meaning.base, meaning.form)
    claims = list(splits.claims(answer, PARTS, case))
    if splits.agree(claims, costs.split(shares), expected.slack):
        return True
    relative = case.distances(meaning.base) / case.c
    far = far or meaning.may_miss_far_pairs(case)
    bookable = relative <= (math.inf if far else 1 + expected.slack)
    return splits.are_optimal(claims, costs, bookable, expected, meaning.form == "integer")


def optimum(case: TrajectoryCase, meaning: Meaning) -> Optimum:
    split = by_step(case, meaning)
    shares = best(case, meaning.base, meaning.form).shares
    return Optimum(tuple(math.fsum(split[part]) for part in PARTS), assigned(shares))


def by_step(case: TrajectoryCase, meaning: Meaning) -> dict[str, tuple[float, ...]]:
    costs, shares, _ = best(case, meaning.base, meaning.form)
    rows = (costs.split(shares) * case.c**case.p).tolist()
    return dict(zip(PARTS, map(tuple, rows), strict=True))


def assigned(shares: Array) -> Pairs:
    """(step, truth, estimate)."""
    return tuple(map(tuple, np.argwhere(shares).tolist()))
