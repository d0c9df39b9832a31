"""One question about two sets of trajectories."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from ..._case import Array

State = tuple[float, ...] | None  # None where the trajectory is absent
Trajectory = tuple[State, ...]
Trajectories = tuple[Trajectory, ...]
Mask = NDArray[np.bool_]

_NORM_ORDERS = {"euclidean": 2, "manhattan": 1, "chebyshev": math.inf}


@dataclass(frozen=True)
class TrajectoryCase:
    """The truth `x` and the estimate `y`, each trajectory with a state for each of `steps`."""

    x: Trajectories
    y: Trajectories
    steps: int
    dim: int
    c: float
    p: float
    gamma: float | None = None  # T-GOSPA's, as are the weights: either both kinds or none
    weights: tuple[float, ...] | None = None
    switch_weights: tuple[float, ...] | None = None
    window: int | None = None  # OSPA(2)'s; None for all steps

    def arrays(self) -> tuple[Array, Array]:
        """Fresh arrays of shapes (n, steps, dim) and (m, steps, dim), with NaN where absent."""
        absent = (math.nan,) * self.dim
        x, y = (
            np.array([[state or absent for state in row] for row in side], dtype=float)
            for side in (self.x, self.y)
        )
        return x.reshape(-1, self.steps, self.dim), y.reshape(-1, self.steps, self.dim)

    def present(self) -> tuple[Mask, Mask]:
        """Of shapes (steps, n) and (steps, m)."""
        x, y = self.arrays()
        return ~np.isnan(x[:, :, 0].T), ~np.isnan(y[:, :, 0].T)

    def norm_order(self, base: str) -> float:
        return self.p if base == "p-norm" else _NORM_ORDERS[base]

    def distances(self, base: str) -> Array:
        """Of shape (steps, n, m), with NaN unless both are present."""
        x, y = (side.transpose(1, 0, 2) for side in self.arrays())
        differences = (x[:, :, None] - y[:, None]) / self.c
        with np.errstate(over="ignore", under="ignore"):
            found: Array = self.c * np.linalg.norm(differences, self.norm_order(base), axis=3)
        return found

    def time_weights(self) -> tuple[Array, Array]:
        """Those of the steps and those of the switches, which are ones where it has none."""
        if self.weights is None:
            return np.ones(self.steps), np.ones(self.steps - 1)
        return np.array(self.weights), np.array(self.switch_weights)

    def with_arrays(self, x: Array, y: Array) -> "TrajectoryCase":
        return replace(self, x=trajectories(x), y=trajectories(y), dim=x.shape[2])

    def with_empty_step(self, k: int) -> "TrajectoryCase":
        """Of a case without weights: a new step k, at which all are absent."""
        x, y = (tuple((*row[:k], None, *row[k:]) for row in side) for side in (self.x, self.y))
        return replace(self, x=x, y=y, steps=self.steps + 1)

    def during(self, steps: Iterable[int]) -> "TrajectoryCase":
        """The case with only these steps."""
        kept = list(steps)
        x, y = (tuple(tuple(row[k] for k in kept) for row in side) for side in (self.x, self.y))
        case = replace(self, x=x, y=y, steps=len(kept))
        if self.weights is None or self.switch_weights is None:
            return case
        return replace(
            case,
            weights=tuple(self.weights[k] for k in kept),
            switch_weights=tuple(self.switch_weights[k - 1] for k in kept[1:]),
        )


class Cluster(NamedTuple):
    size: int
    span: int  # of the steps from its first close pair to its last


def trajectories(rows: Iterable[Iterable[Any]]) -> Trajectories:
    """From states that are sequences of coordinates; an absent one is None or all NaN."""

    def state(values: Any) -> State:
        if values is None or math.isnan(values[0]):
            return None
        return tuple(float(value) + 0.0 for value in values)  # no negative zeros

    return tuple(tuple(map(state, row)) for row in rows)


def on_a_line(truth: str, estimate: str, **parameters: Any) -> TrajectoryCase:
    """From text such as "0 0 0; - 4 4", which is two trajectories, the second born late."""
    x, y = (
        trajectories(
            [None if word == "-" else [float(word)] for word in row.split()]
            for row in text.split(";")
            if text
        )
        for text in (truth, estimate)
    )
    return TrajectoryCase(x, y, len((x + y)[0]) if x or y else 2, 1, **parameters)


def set_size(case: TrajectoryCase) -> int:
    return max(len(case.x), len(case.y))


def lifetime(trajectory: Trajectory) -> range:
    """From the first step at which it is present to the last."""
    present = [k for k, state in enumerate(trajectory) if state]
    return range(present[0], present[-1] + 1) if present else range(0)


def has_holes(case: TrajectoryCase) -> bool:
    return any(row[k] is None for row in case.x + case.y for k in lifetime(row))


def clusters(case: TrajectoryCase, base: str) -> list[Cluster]:
    """The groups that close pairs join. A trajectory that is never present is in none."""
    close, n = case.distances(base) < case.c, len(case.x)
    links = np.zeros((n + len(case.y),) * 2, dtype=bool)
    links[:n, n:] = close.any(axis=0)
    labels, found = connected_components(links, directed=False)[1], []
    for label in set(labels[np.hstack(case.present()).any(axis=0)]):
        steps = np.flatnonzero(close[:, labels[:n] == label].any(axis=(1, 2)))
        found.append(
            Cluster(int(sum(labels == label)), int(np.ptp(steps)) + 1 if len(steps) else 0)
        )
    return found


def assignment_count(n: int, m: int) -> int:
    """Of one-to-one partial assignments."""
    return sum(math.comb(n, size) * math.perm(m, size) for size in range(min(n, m) + 1))
