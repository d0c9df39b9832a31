"""T-GOSPA's known faults."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...._case import Array
from ..case import clusters
from ..models import Case, Misbooks, Raises
from ..programs import Costs, HalfSwitches, changed_entries, is_searchable, solve_integer
from ..tgospa import minimise
from .shared import NEITHER, SHARED, fault, of_two_sets

Solutions = Iterator[tuple[Array | None, float]]


_FORBIDDEN = 1e6  # prices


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


def _absent_at_full_price(case: Case) -> float:
    return float(case.time_weights()[0] @ (~np.hstack(case.present())).sum(axis=1) * case.c**case.p)


def _has_an_empty_step(case: Case) -> bool:
    return not np.hstack(case.present()).any(axis=1).all()


def _only_if_close(d: Array, case: Case) -> Array:
    return np.where(d < case.c, d**case.p, _FORBIDDEN * case.c**case.p)


def _has_cluster(*sizes: int) -> Raises:
    return Raises(lambda case, base: any(one.size in sizes for one in clusters(case, base)))


_SMALL_CLUSTERS = [_has_cluster(*sizes) for sizes in ((1, 2), (1,), (2,))]


TGOSPA_FAULTS = (
    fault(
        "other-form",
        "assignment",
        "it gives the other form's value: the LP's for the integer form's, or the reverse",
        "compute one form throughout, and name it with --form",
        solve=_in_the_other_form,
    ),
    *SHARED,
    fault(
        "error-on-small-cluster",
        None,
        "an error on any cluster of one or two trajectories",
        "mend the shortcut for trajectories that are close to no other, or only to each other",
        *_SMALL_CLUSTERS,
        *map(of_two_sets, _SMALL_CLUSTERS),
    ),
    fault(
        "unassigned-not-halved",
        "unassigned",
        "an unassigned state costs c^p",
        "charge c^p / 2 for a state that has no partner",
        price=lambda case: case.c**case.p,
    ),
    fault(
        "lone-state-not-halved",
        "holes",
        "a state whose partner is absent costs c^p",
        "charge c^p / 2 for it, as if it had no partner",
        one=2,
    ),
    fault(
        "divided-by-steps",
        "total",
        "it is divided by the number of steps",
        "do not normalise: T-GOSPA is a sum over the steps",
        {"root": lambda total, case: (total / case.steps) ** (1 / case.p)},
        {"root": lambda total, case: total ** (1 / case.p) / case.steps},
    ),
    fault(
        "absent-pair-charged",
        "holes",
        NEITHER,
        "charge 0 where both are absent, also for an absent trajectory that is unassigned",
        *({"neither": k, "absent": a} for k in (1, 2) for a in (0, k)),
        {"neither": 2, "absent": 1},
        {"leeway": _absent_at_full_price, "shows_in": _has_an_empty_step},
    ),
    fault(
        "absent-not-assigned",
        "holes",
        "an absent trajectory loses its partner, so births, deaths and holes cost switches",
        "let trajectories stay assigned while they are absent",
        one=_FORBIDDEN,
        neither=_FORBIDDEN,
    ),
    fault(
        "far-pairs-not-assigned",
        "cut-off",
        "a pair may be assigned only at the steps where it is close",
        "let a pair stay assigned beyond c, where it costs c^p: that may save two half switches",
        {"both": _only_if_close},
        {"both": _only_if_close, "one": _FORBIDDEN, "neither": _FORBIDDEN},
    ),
    fault(
        "no-half-switches",
        "switches",
        "no half switches",
        "count 1/2 where a true trajectory gains or loses a partner, and 1 where it changes it",
        *(_half_switches_count(times, axis) for times in (2, 0) for axis in (2, 1)),
    ),
    fault(
        "dummy-switches",
        "switches",
        "changes in the dummies' row and column count as switches",
        "sum |W_{k+1} - W_k| over the real trajectories only",
        _counting(lambda a: changed_entries(a) + _gained_or_lost(a, 1) + _gained_or_lost(a, 2)),
    ),
    fault(
        "switch-not-halved",
        "switches",
        "no half switches: each changed entry of W costs gamma^p, so every switch counts double",
        "charge gamma^p / 2 for each unit by which an entry of W changes",
        half_switch=lambda gamma, p: gamma**p,
    ),
    fault(
        "gamma-not-raised",
        "switches",
        "gamma is not raised to the power p",
        "charge gamma^p for a switch",
        half_switch=lambda gamma, p: gamma / 2,
    ),
    fault(
        "free-switches",
        "switches",
        "switches cost nothing, so it is GOSPA summed over the steps",
        "add gamma^p / 2 for each unit by which an entry of W changes",
        half_switch=lambda gamma, p: 0,
    ),
    fault(
        "never-switches",
        "assignment",
        "one assignment serves all steps",
        "choose an assignment for each step, and charge for the changes",
        half_switch=lambda gamma, p: _FORBIDDEN * gamma**p,
    ),
    fault(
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
    fault(
        "weights-ignored",
        "weights",
        "time weights are ignored",
        "multiply the costs of step k by weights[k], and its switches by switch_weights[k]",
        _reweighted(lambda w, s, p: (w**0, s**0)),
        _reweighted(lambda w, s, p: (w**0, s)),
    ),
    fault(
        "wrong-switch-weights",
        "weights",
        "switches are not weighted by their own weights",
        "multiply the switches from step k to k + 1 by switch_weights[k]",
        _reweighted(lambda w, s, p: (w, s**0)),
        _reweighted(lambda w, s, p: (w, w[1:])),
        _reweighted(lambda w, s, p: (w, w[:-1])),
    ),
    fault(
        "weights-raised",
        "weights",
        "time weights are raised to the power p",
        "weight the p-th powers, not the distances",
        _reweighted(lambda w, s, p: (w**p, s**p)),
        _reweighted(lambda w, s, p: (w**p, s)),
    ),
    fault(
        "frame-by-frame",
        "assignment",
        "each step is matched on its own, and the switches are counted afterwards",
        "minimise over all steps at once, with the switches in the objective",
        solve=_frame_by_frame,
        covers=lambda case: len(set(case.switch_weights or ())) < 2,
    ),
    fault(
        "missed-false-swapped",
        "split",
        "the missed and the false cost are swapped",
        "book the truth's unassigned states as missed; if it takes the estimate first, say so",
        Misbooks(swapped=True),
    ),
    fault(
        "far-pairs-as-localisation",
        "split",
        "a pair that stays assigned beyond c is booked as localisation",
        "book it as one missed state and one false one",
        Misbooks(far_pairs=True),
    ),
)
