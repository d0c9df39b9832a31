"""OSPA(2)'s known faults."""

import numpy as np

from ...._case import Array
from ..case import Mask
from ..models import Case
from ..ospa2 import window_at
from .shared import NEITHER, SHARED, fault

_WINDOW = "the window of step t holds the steps t - w + 1 to t"


def _mean_of_distances(costs: Array, counted: Mask, case: Case) -> Array:
    means = (costs ** (1 / case.p) * counted).sum(axis=0) / np.maximum(counted.sum(axis=0), 1)
    return np.asarray(means**case.p)


def _greedy(costs: Array) -> tuple[Array, Array]:
    left, pairs = costs.copy(), np.zeros((2, min(costs.shape)), dtype=int)
    for pair in pairs.T:
        pair[:] = np.unravel_index(left.argmin(), left.shape)
        left[pair[0]] = left[:, pair[1]] = np.inf
    return pairs[0], pairs[1]


OSPA2_FAULTS = (
    *SHARED,
    fault(
        "mean-inside-power",
        "total",
        "the mean over the steps is taken inside the power",
        "average min(d, c)^p over the steps, not min(d, c)",
        average=_mean_of_distances,
    ),
    fault(
        "sum-over-steps",
        "total",
        "a pair's costs are summed over the steps, not averaged",
        "divide by the number of steps at which at least one of the pair is present",
        average=lambda costs, counted, case: (costs * counted).sum(axis=0),
    ),
    fault(
        "wrong-divisor",
        "total",
        "the total is not divided by the size of the larger set",
        "divide the total by max(n, m) before taking the root",
        *({"divisor": by} for by in (lambda n, m: 1, min, lambda n, m: n, lambda n, m: n + m)),
    ),
    fault(
        "no-cardinality-cost",
        "unassigned",
        "trajectories without a partner cost nothing",
        "add c^p |n - m|",
        {"surplus": 0},
        {"surplus": 0, "covers": lambda case: bool(case.x and case.y) and not case.window},
    ),
    fault(
        "absent-pair-charged",
        "holes",
        NEITHER,
        "average over the steps at which at least one of the pair is present",
        neither=1,
    ),
    fault(
        "absent-pair-counted",
        "holes",
        "the mean includes the steps where neither trajectory is present",
        "divide by the number of steps at which at least one of the pair is present",
        neither=0,
    ),
    fault(
        "lone-states-free",
        "holes",
        "steps where only one trajectory is present are left out, or cost too little",
        "charge c^p for such a step",
        {"only_shared": True},
        {"one": 0},
        {"one": 0.5},
    ),
    fault(
        "absent-trajectories-kept",
        "holes",
        "trajectories that are never present in the window still count",
        "drop them before matching, and before counting n and m",
        keeps_absent=True,
    ),
    fault(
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
    fault(
        "window-ahead",
        "window",
        "the window begins at its step instead of ending there",
        _WINDOW,
        window=lambda k, length: slice(k, length and k + length),
    ),
    fault(
        "window-ignored",
        "window",
        "the window is ignored",
        _WINDOW,
        window=lambda k, length: window_at(k, None),
    ),
    fault(
        "greedy",
        "assignment",
        "greedy matching",
        "solve the assignment problem, as scipy.optimize.linear_sum_assignment does",
        match=_greedy,
    ),
)
