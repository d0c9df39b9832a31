"""The right OSPA(2) of a case, and how far from it rounding alone can lead.

A case's distance is that of the window that ends with its last step. Totals are in units of c^p.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

import gospa_reference

from ..._answer import Answer
from ..._case import Array
from ..interface import Expected, Optimum
from .case import TrajectoryCase, set_size
from .meaning import Meaning, rounding, rows_differ

PARTS = ("localisation", "cardinality")
ENUMERATED_SIZE = 5


class Window(NamedTuple):
    """OSPA(2) over some steps."""

    localisation: float
    cardinality: float
    pairs: tuple[tuple[int, int], ...]

    @property
    def total(self) -> float:
        return self.localisation + self.cardinality


def step_costs(case: TrajectoryCase, base: str) -> Array:
    """Of shape (steps, n, m): min(d / c, 1)^p, 1 where one is present, and NaN where neither is."""
    x, y = case.present()
    either = x[:, :, None] | y[:, None, :]
    return np.where(either, np.fmin(case.distances(base) / case.c, 1) ** case.p, np.nan)


def window_at(step: int, length: int | None) -> slice:
    return slice(0 if length is None else max(step + 1 - length, 0), step + 1)


@lru_cache(maxsize=8192)
def windows(case: TrajectoryCase, base: str) -> list[Window]:
    """The one that ends with each step."""
    costs, present, found = step_costs(case, base), case.present(), []
    for steps in (window_at(k, case.window) for k in range(case.steps)):
        x, y = (np.flatnonzero(side[steps].any(axis=0)) for side in present)
        between = np.nanmean(costs[steps][:, x][:, :, y], axis=0)
        rows, columns = linear_sum_assignment(between)
        size, pairs = (
            max(len(x), len(y), 1),
            zip(x[rows].tolist(), y[columns].tolist(), strict=True),
        )
        localisation = math.fsum(between[rows, columns])
        found.append(Window(localisation / size, abs(len(x) - len(y)) / size, tuple(pairs)))
    return found


def in_doubles(case: TrajectoryCase, meaning: Meaning) -> Expected:
    total = windows(case, meaning.base)[-1].total
    return _within(case, meaning, case.c * total ** (1 / case.p))


@lru_cache(maxsize=4096)
def exactly(case: TrajectoryCase, meaning: Meaning) -> Expected:
    if set_size(case) > ENUMERATED_SIZE:
        return in_doubles(case, meaning)
    exact = gospa_reference.ospa2(
        *case.arrays(), c=case.c, p=case.p, base=meaning.base, window=case.window
    )
    return _within(case, meaning, float(exact))


def _within(case: TrajectoryCase, meaning: Meaning, distance: float) -> Expected:
    c, p, total = case.c, case.p, (distance / case.c) ** case.p
    slack = rounding(case, meaning, 1)
    lowest, highest = (c * max(end, 0) ** (1 / p) for end in (total - slack, total + slack))
    return Expected(distance, lowest, highest, False, slack * c**p, total, slack)


def symptoms(
    case: TrajectoryCase, meaning: Meaning, expected: Expected, answer: Answer
) -> frozenset[str]:
    if not expected.lowest <= answer.distance <= expected.highest:
        return frozenset(["distance"])
    right = by_step(case, meaning)
    if rows_differ("distance", answer.by_step, right, case, expected):
        return frozenset(["earlier distance"])
    earlier = (None,) * (case.steps - 1)
    last = {part: (*earlier, value) for part, value in zip(PARTS, answer.split or (), strict=False)}
    claims = ((part, rows) for part in PARTS for rows in (answer.by_step, last))
    is_wrong = any(rows_differ(part, rows, right, case, expected) for part, rows in claims)
    return frozenset(["split"] * is_wrong)


def optimum(case: TrajectoryCase, meaning: Meaning) -> Optimum:
    """Its pairs are (step, truth, estimate), at each step of the last window."""
    last, unit = windows(case, meaning.base)[-1], case.c**case.p
    steps = range(case.steps)[window_at(case.steps - 1, case.window)]
    pairs = tuple((k, i, j) for k in steps for i, j in last.pairs)
    return Optimum((last.localisation * unit, last.cardinality * unit), pairs)


def by_step(case: TrajectoryCase, meaning: Meaning) -> dict[str, tuple[float, ...]]:
    found, unit = windows(case, meaning.base), case.c**case.p
    return {
        "distance": tuple(case.c * window.total ** (1 / case.p) for window in found),
        **{part: tuple(getattr(window, part) * unit for window in found) for part in PARTS},
    }
