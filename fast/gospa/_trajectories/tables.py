"""Sets of trajectories as long tables, with a row for each state that is present."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._bases import Base, check_points
from .._inputs import Floats, Indices, real_array, require
from .arrays import changes


@dataclass(frozen=True, eq=False)
class TrajectoryTable:
    """Row r says that `trajectory[r]` is at `state[r]` at `step[r]`, which is below `steps`."""

    step: Indices
    trajectory: Indices
    state: Floats
    steps: int


@dataclass(frozen=True, eq=False)
class Side(TrajectoryTable):
    """A table in order of trajectory and step. Its trajectory i is the caller's labels[i]."""

    labels: Indices

    def key(self, trajectory: Indices, step: Indices | int) -> Indices:
        """A number that rises with the trajectory, and then with the step, which may be `steps`."""
        return trajectory * (self.steps + 1) + step

    @cached_property
    def keys(self) -> Indices:
        return self.key(self.trajectory, self.step)

    def row(self, trajectory: Indices, step: Indices | int) -> Indices:
        """The row of a trajectory's first state from `step` on, or the row after its last."""
        return np.searchsorted(self.keys, self.key(trajectory, step))


def read_sides(truth: Any, estimate: Any, base: Base, steps_if_empty: int = 0) -> tuple[Side, Side]:
    """Two checked tables over the same steps. `[]` takes its steps from the other."""
    x, y = _table("truth", truth), _table("estimate", estimate)
    lengths = [table.steps for table in (x, y) if table is not None] or [steps_if_empty]
    if lengths[0] != lengths[-1]:
        raise ValueError(
            "truth and estimate must have the same number of steps (the axes are trajectory, step"
            f" and coordinate), got {lengths[0]} and {lengths[-1]}"
        )
    dims = [table.state.shape[1] for table in (x, y) if table and len(table.step)] or [1]
    if dims[0] != dims[-1]:
        raise ValueError(
            "truth and estimate must have the same dimension (the axes are trajectory, step and"
            f" coordinate), got {dims[0]} and {dims[-1]}"
        )
    none = np.empty(0, np.int64)
    empty = Side(none, none, np.empty((0, dims[0])), lengths[0], labels=none)
    return (
        _side("truth", x, base) if x and len(x.step) else empty,
        _side("estimate", y, base) if y and len(y.step) else empty,
    )


def _table(name: str, value: Any) -> TrajectoryTable | None:
    if isinstance(value, TrajectoryTable):
        return value
    if isinstance(value, np.ma.MaskedArray):
        raise ValueError(f"{name} is a masked array; mark absent states with .filled(nan) instead")
    array = real_array(name, value)
    if array.shape == (0,):
        return None
    if array.ndim not in (2, 3) or (array.shape[2:] == (0,) and all(array.shape[:2])):
        raise ValueError(
            f"{name} must have shape (trajectories, steps, dimensions), or (trajectories, steps)"
            f" on a line, or be [] for the empty set, got shape {array.shape}"
        )
    states = array if array.ndim == 3 else array[:, :, None]
    count, steps, dim = states.shape
    present = np.flatnonzero(~np.isnan(states[:, :, :1]))
    rows = states.reshape(count * steps, dim).take(present, axis=0)
    if not np.isfinite(rows).all() or np.count_nonzero(states == states) != rows.size:
        absent = np.isnan(states).all(axis=2, keepdims=True)
        valid = (np.isfinite(states) | absent).reshape(array.shape)
        require(name, array, valid, "finite numbers, or NaN in all coordinates of an absent state")
    trajectory, step = np.divmod(present, max(steps, 1))
    return TrajectoryTable(step, trajectory, rows, steps)


def _side(name: str, table: TrajectoryTable, base: Base) -> Side:
    step, label = np.asarray(table.step, np.int64), np.asarray(table.trajectory, np.int64)
    state = np.ascontiguousarray(table.state, np.float64)
    check_points(name, state, base)
    keys = label * table.steps + step
    if not (keys[1:] > keys[:-1]).all():
        order = np.argsort(keys)
        step, label, state = step[order], label[order], state.take(order, axis=0)
        if not (distinct := changes(keys[order])).all():
            row = distinct.argmin()
            raise ValueError(f"{name} has trajectory {label[row]} twice at step {step[row]}")
    first = changes(label)
    return Side(step, first.cumsum() - 1, state, table.steps, labels=label[first])
