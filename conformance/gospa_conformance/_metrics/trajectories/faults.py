"""Known faults of both metrics. Each has one model or more: the steps of the recipe it replaces."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..._case import Array
from ..interface import Fault
from .case import Mask, Trajectory, clusters, lifetime
from .models import Case, Misbooks, Raises
from .ospa2 import window_at
from .programs import Costs, HalfSwitches, changed_entries, is_searchable, solve_integer
from .tgospa import minimise

Solutions = Iterator[tuple[Array | None, float]]

_BASES = {
    "euclidean": "Euclidean",
    "p-norm": "the p-norm",
    "manhattan": "Manhattan",
    "chebyshev": "Chebyshev",
}
_FORBIDDEN = 1e6  # prices


def _fault(id: str, step: str | None, name: str, mend: str, *models: Any, **model: Any) -> Fault:
    return Fault(id, name, mend, step, models or (model,))


def _each_trajectory(change: Callable[[Trajectory, Case], Trajectory]) -> Callable[[Case], Case]:
    def prepare(case: Case) -> Case:
        x, y = (tuple(change(row, case) for row in side) for side in (case.x, case.y))
        return replace(case, x=x, y=y)

    return prepare


def _from_birth(row: Trajectory, case: Case) -> Trajectory:
    birth = lifetime(row).start
    return row[birth:] + row[:birth]


def _without_gaps(row: Trajectory, case: Case) -> Trajectory:
    return tuple(sorted(row, key=lambda state: state is None))


def _at_the_origin(row: Trajectory, case: Case) -> Trajectory:
    return tuple(state or (0.0,) * case.dim for state in row)


def _is_searchable(case: Case) -> bool:
    return is_searchable(len(case.x), len(case.y))


def _counting(half_switches: HalfSwitches) -> dict[str, Any]:
    def solve(costs: Costs, form: str) -> Solutions:
        yield solve_integer(costs, half_switches)

    return {"solve": solve, "covers": _is_searchable}


def _gained_or_lost(assignments: Array, axis: int) -> Array:
    """How many true (axis 2) or estimated (axis 1) trajectories gain or lose a partner."""
    return changed_entries(assignments.sum(axis=axis))


def _half_switches_count(times: int, axis: int) -> dict[str, Any]:
    return _counting(lambda a: changed_entries(a) + (times - 1) * _gained_or_lost(a, axis))


def _in_the_other_form(costs: Costs, form: str) -> Solutions:
    yield minimise(costs, "integer" if form == "lp" else "lp")


def _frame_by_frame(costs: Costs, form: str) -> Solutions:
    """First with close pairs only. Others keep far pairs or old partners: any count fits."""
    shares, gains = np.zeros(costs.pair.shape), costs.apart - costs.pair
    for at_step, gain in zip(shares, gains, strict=True):
        at_step[linear_sum_assignment(gain, maximize=True)] = 1
    shares *= gains > 0
    yield shares, costs.total(shares)
    frames = costs.total(shares) - costs.switching(shares).sum()
    for count in range(2 * min(shares.shape[1:]) * len(costs.half_switch) + 1):
        yield None, frames + count * costs.half_switch.max(initial=0)


def _weights_from_birth(costs: Costs, case: Case, skips_holes: bool = False) -> Costs:
    weights, switch_weights = case.time_weights()
    x, y = (
        weights[
            np.maximum((side if skips_holes else side.cumsum(axis=0) > 0).cumsum(axis=0) - 1, 0)
        ]
        for side in case.present()
    )
    alone = replace(costs, missed=costs.missed * x, false=costs.false * y)
    pair = np.where(costs.close, costs.pair * x[:, :, None], alone.apart)
    return replace(alone, pair=pair, half_switch=costs.half_switch * switch_weights)


def _reweighted(change: Callable[[Array, Array, float], tuple[Array, Array]]) -> dict[str, Any]:
    def prepare(case: Case) -> Case:
        weights, switch_weights = change(*case.time_weights(), case.p)
        return replace(case, weights=tuple(weights), switch_weights=tuple(switch_weights))

    return {"prepare": prepare}


def _has_cluster(*sizes: int) -> Raises:
    return Raises(lambda case, base: any(one.size in sizes for one in clusters(case, base)))


def _of_two_sets(model: Raises) -> Raises:
    return Raises(lambda case, base: bool(case.x and case.y) and model.when(case, base))


def _mean_of_distances(costs: Array, counted: Mask, case: Case) -> Array:
    means = (costs ** (1 / case.p) * counted).sum(axis=0) / np.maximum(counted.sum(axis=0), 1)
    return np.asarray(means**case.p)


def _greedy(costs: Array) -> tuple[Array, Array]:
    left, pairs = costs.copy(), np.zeros((2, min(costs.shape)), dtype=int)
    for pair in pairs.T:
        pair[:] = np.unravel_index(left.argmin(), left.shape)
        left[pair[0]] = left[:, pair[1]] = np.inf
    return pairs[0], pairs[1]


_ONE_STEP = Raises(lambda case, base: case.steps == 1)
_SMALL_CLUSTERS = [_has_cluster(*sizes) for sizes in ((1, 2), (1,), (2,))]
_NEITHER = "a charge for steps where neither trajectory is present"

_SHARED = (
    _fault(
        "aligned-by-row",
        "holes",
        "trajectories are aligned by row instead of by time",
        "compare the states of the same step, not those of the same age",
        *(
            {"prepare": _each_trajectory(shift), **where}
            for where in ({}, {"covers": lambda case: not case.window})
            for shift in (_from_birth, _without_gaps)
        ),
    ),
    _fault(
        "absent-at-origin",
        "holes",
        "an absent state is taken for one at the origin",
        "test whether each trajectory is present before measuring a distance",
        prepare=_each_trajectory(_at_the_origin),
    ),
    _fault(
        "no-root", "total", "the p-th root is missing", "return total^(1/p)", root=lambda t, case: t
    ),
    _fault(
        "no-power",
        "pair",
        "distances are not raised to the power p",
        "charge min(d, c)^p for a pair",
        {"both": lambda d, case: np.minimum(d, case.c)},
        {"both": lambda d, case: np.minimum(d, case.c**case.p)},
    ),
    _fault(
        "no-cut-off",
        "cut-off",
        "distances are not cut off at c",
        "charge min(d, c)^p for a pair, at every step",
        both=lambda d, case: d**case.p,
    ),
    *(
        _fault(
            f"{base}-distance",
            "pair",
            f"the base distance is {name}",
            f"if that is meant, pass --base {base}",
            base=base,
        )
        for base, name in _BASES.items()
    ),
    _fault(
        "error-at-one-step",
        None,
        "an error when there is only one step",
        "a single step has no switches: keep the time axis when it has length 1",
        _ONE_STEP,
        _of_two_sets(_ONE_STEP),
        Raises(
            lambda case, base: case.steps == 1 and any(c.size > 2 for c in clusters(case, base))
        ),
        Raises(lambda case, base: any(c.size > 2 and c.span == 1 for c in clusters(case, base))),
    ),
    _fault(
        "error-on-empty-set",
        "unassigned",
        "an error when a set is empty",
        "against an empty set every trajectory is unassigned, and two empty sets are at distance 0",
        Raises(lambda case, base: not (case.x and case.y)),
        Raises(lambda case, base: bool(case.x) != bool(case.y)),
        Raises(lambda case, base: not (case.x or case.y)),
    ),
)

TGOSPA_FAULTS = (
    _fault(
        "other-form",
        "assignment",
        "it gives the other form's value: the LP's for the integer form's, or the reverse",
        "compute one form throughout, and name it with --form",
        solve=_in_the_other_form,
    ),
    *_SHARED,
    _fault(
        "error-on-small-cluster",
        None,
        "an error on any cluster of one or two trajectories",
        "mend the shortcut for trajectories that are close to no other, or only to each other",
        *_SMALL_CLUSTERS,
        *map(_of_two_sets, _SMALL_CLUSTERS),
    ),
    _fault(
        "unassigned-not-halved",
        "unassigned",
        "an unassigned state costs c^p",
        "charge c^p / 2 for a state whose partner is absent, or that has none",
        {"price": lambda case: case.c**case.p},
        {"one": 2},
    ),
    _fault(
        "divided-by-steps",
        "total",
        "it is divided by the number of steps",
        "do not normalise: T-GOSPA is a sum over the steps",
        {"root": lambda total, case: (total / case.steps) ** (1 / case.p)},
        {"root": lambda total, case: total ** (1 / case.p) / case.steps},
    ),
    _fault(
        "absent-pair-charged",
        "holes",
        _NEITHER,
        "charge 0 where both are absent, also for an absent trajectory that is unassigned",
        *({"neither": k, "absent": a} for k in (1, 2) for a in (0, k)),
        {"neither": 2, "absent": 1},
    ),
    _fault(
        "absent-not-assigned",
        "holes",
        "an absent trajectory loses its partner, so births, deaths and holes cost switches",
        "let trajectories stay assigned while they are absent",
        one=_FORBIDDEN,
        neither=_FORBIDDEN,
    ),
    _fault(
        "no-half-switches",
        "switches",
        "no half switches",
        "count 1/2 where a true trajectory gains or loses a partner, and 1 where it changes it",
        *(_half_switches_count(times, axis) for times in (2, 0) for axis in (2, 1)),
    ),
    _fault(
        "dummy-switches",
        "switches",
        "changes in the dummies' row and column count as switches",
        "sum |W_{k+1} - W_k| over the real trajectories only",
        _counting(lambda a: changed_entries(a) + _gained_or_lost(a, 1) + _gained_or_lost(a, 2)),
    ),
    _fault(
        "switch-not-halved",
        "switches",
        "no half switches: each changed entry of W costs gamma^p, so every switch counts double",
        "charge gamma^p / 2 for each unit by which an entry of W changes",
        half_switch=lambda gamma, p: gamma**p,
    ),
    _fault(
        "gamma-not-raised",
        "switches",
        "gamma is not raised to the power p",
        "charge gamma^p for a switch",
        half_switch=lambda gamma, p: gamma / 2,
    ),
    _fault(
        "free-switches",
        "switches",
        "switches cost nothing, so it is GOSPA summed over the steps",
        "add gamma^p / 2 for each unit by which an entry of W changes",
        half_switch=lambda gamma, p: 0,
    ),
    _fault(
        "never-switches",
        "assignment",
        "one assignment serves all steps",
        "choose an assignment for each step, and charge for the changes",
        half_switch=lambda gamma, p: _FORBIDDEN * gamma**p,
    ),
    _fault(
        "weights-from-birth",
        "weights",
        "time weights are indexed from a trajectory's birth",
        "weight the costs of step k by weights[k], whenever the trajectory began",
        *(
            {"weigh": partial(_weights_from_birth, skips_holes=skips), "covers": covers}
            for covers in (
                lambda case: True,
                lambda case: not case.weights or not (case.distances("chebyshev") < case.c).any(),
                lambda case: not (case.weights and case.x and case.y),
            )
            for skips in (False, True)
        ),
    ),
    _fault(
        "weights-ignored",
        "weights",
        "time weights are ignored",
        "multiply the costs of step k by weights[k], and its switches by switch_weights[k]",
        _reweighted(lambda w, s, p: (w**0, s**0)),
        _reweighted(lambda w, s, p: (w**0, s)),
    ),
    _fault(
        "wrong-switch-weights",
        "weights",
        "switches are not weighted by their own weights",
        "multiply the switches from step k to k + 1 by switch_weights[k]",
        _reweighted(lambda w, s, p: (w, s**0)),
        _reweighted(lambda w, s, p: (w, w[1:])),
        _reweighted(lambda w, s, p: (w, w[:-1])),
    ),
    _fault(
        "weights-raised",
        "weights",
        "time weights are raised to the power p",
        "weight the p-th powers, not the distances",
        _reweighted(lambda w, s, p: (w**p, s**p)),
        _reweighted(lambda w, s, p: (w**p, s)),
    ),
    _fault(
        "frame-by-frame",
        "assignment",
        "each step is matched on its own, and the switches are counted afterwards",
        "minimise over all steps at once, with the switches in the objective",
        solve=_frame_by_frame,
        covers=lambda case: len(set(case.switch_weights or ())) < 2,
    ),
    _fault(
        "missed-false-swapped",
        "split",
        "the missed and the false cost are swapped",
        "book the truth's unassigned states as missed; if it takes the estimate first, say so",
        Misbooks(swapped=True),
    ),
    _fault(
        "far-pairs-as-localisation",
        "split",
        "a pair that stays assigned beyond c is booked as localisation",
        "book it as one missed state and one false one",
        Misbooks(far_pairs=True),
    ),
)

_WINDOW = "the window of step t holds the steps t - w + 1 to t"

OSPA2_FAULTS = (
    *_SHARED,
    _fault(
        "mean-inside-power",
        "total",
        "the mean over the steps is taken inside the power",
        "average min(d, c)^p over the steps, not min(d, c)",
        average=_mean_of_distances,
    ),
    _fault(
        "sum-over-steps",
        "total",
        "a pair's costs are summed over the steps, not averaged",
        "divide by the number of steps at which at least one of the pair is present",
        average=lambda costs, counted, case: (costs * counted).sum(axis=0),
    ),
    _fault(
        "wrong-divisor",
        "total",
        "the total is not divided by the size of the larger set",
        "divide the total by max(n, m) before taking the root",
        *({"divisor": by} for by in (lambda n, m: 1, min, lambda n, m: n, lambda n, m: n + m)),
    ),
    _fault(
        "no-cardinality-cost",
        "unassigned",
        "trajectories without a partner cost nothing",
        "add c^p |n - m|",
        {"surplus": 0},
        {"surplus": 0, "covers": lambda case: bool(case.x and case.y) and not case.window},
    ),
    _fault(
        "absent-pair-charged",
        "holes",
        _NEITHER,
        "average over the steps at which at least one of the pair is present",
        neither=1,
    ),
    _fault(
        "absent-pair-counted",
        "holes",
        "the mean includes the steps where neither trajectory is present",
        "divide by the number of steps at which at least one of the pair is present",
        neither=0,
    ),
    _fault(
        "lone-states-free",
        "holes",
        "steps where only one trajectory is present are left out, or cost too little",
        "charge c^p for such a step",
        {"only_shared": True},
        {"one": 0},
        {"one": 0.5},
    ),
    _fault(
        "absent-trajectories-kept",
        "holes",
        "trajectories that are never present in the window still count",
        "drop them before matching, and before counting n and m",
        keeps_absent=True,
    ),
    _fault(
        "window-off-by-one",
        "window",
        "the window is one step too long or too short",
        _WINDOW,
        {"window": lambda k, length: window_at(k, length and length + 1)},
        {"window": lambda k, length: window_at(k, length and max(length - 1, 1))},
        {
            "window": lambda k, w: window_at(k, w and w - 1),
            "covers": lambda case: bool(case.window),
        },
    ),
    _fault(
        "window-ahead",
        "window",
        "the window begins at its step instead of ending there",
        _WINDOW,
        window=lambda k, length: slice(k, length and k + length),
    ),
    _fault(
        "window-ignored",
        "window",
        "the window is ignored",
        _WINDOW,
        window=lambda k, length: window_at(k, None),
    ),
    _fault(
        "greedy",
        "assignment",
        "greedy matching",
        "solve the assignment problem, as scipy.optimize.linear_sum_assignment does",
        match=_greedy,
    ),
)
