"""Making a failing case one that a person can check by hand."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..._case import Array
from ..._shrinking import BY_HAND, digits, plainer, shrink, without_runs
from .case import TrajectoryCase

_ATTEMPTS = 400  # each may be a call to a solver
_SECONDS = 8


def simplest(case: TrajectoryCase, fails: Callable[[TrajectoryCase], bool]) -> TrajectoryCase:
    moves = (
        _fewer_trajectories,
        _fewer_steps,
        _fewer_axes,
        _plainer_parameters,
        _plainer_scene,
        _each_number,
    )
    return shrink(case, moves, complexity, fails, max_attempts=_ATTEMPTS, seconds=_SECONDS)


def complexity(case: TrajectoryCase) -> tuple[float, ...]:
    rows = case.x + case.y
    numbers = [case.c, case.gamma or 0, *(v for row in rows for s in row for v in s or ())]
    numbers += [*(case.weights or ()), *(case.switch_weights or ())]
    return (
        len(rows),
        case.steps,
        case.dim,
        case.window or bool(case.weights),
        digits([case.p]),
        case.p,
        digits(numbers) + sum(row.count(None) for row in rows) * (case.dim + 1),
        sum(map(abs, numbers)),
    )


def _fewer_trajectories(case: TrajectoryCase) -> Iterator[TrajectoryCase]:
    yield from (replace(case, x=x, y=y) for x, y in without_runs((case.x, case.y)))
    for i, j in np.ndindex(len(case.x), len(case.y)):
        yield replace(case, x=case.x[:i] + case.x[i + 1 :], y=case.y[:j] + case.y[j + 1 :])


def _fewer_steps(case: TrajectoryCase) -> Iterator[TrajectoryCase]:
    for (kept,) in without_runs((tuple(range(case.steps)),)):
        if kept:
            yield case.during(kept)
            yield replace(case.during(kept), window=case.window and max(case.window - 1, 1))


def _fewer_axes(case: TrajectoryCase) -> Iterator[TrajectoryCase]:
    for axis in range(case.dim if case.dim > 1 else 0):
        yield case.with_arrays(*(np.delete(side, axis, 2) for side in case.arrays()))


def _plainer_parameters(case: TrajectoryCase) -> Iterator[TrajectoryCase]:
    yield replace(case, weights=None, switch_weights=None, window=None)
    yield from (replace(case, window=window) for window in range(1, case.window or 0))
    yield from (replace(case, p=p) for p in (1.0, 2.0, 3.0, 1.5, float(round(case.p))))
    if case.weights:
        ones, rising = (1.0,) * case.steps, tuple(map(float, range(1, case.steps + 1)))
        for weights in (ones, rising, case.weights):
            for switch_weights in (ones[1:], weights[1:], weights[:-1], case.switch_weights):
                yield replace(case, weights=weights, switch_weights=switch_weights)


def _with(case: TrajectoryCase, states: Array) -> TrajectoryCase:
    return case.with_arrays(states[: len(case.x)], states[len(case.x) :])


def _plainer_scene(case: TrajectoryCase) -> Iterator[TrajectoryCase]:
    states = np.concatenate(case.arrays())
    for origin in states[~np.isnan(states[:, :, 0])][:BY_HAND]:
        yield _with(case, states - origin)
    for unit in (case.c / parts for parts in (1, 2, 3, 5, 9, 30, 99)):
        gamma = case.gamma and max(float(round(case.gamma / unit)), 1.0)
        scaled = _with(case, np.round(states / unit))
        yield replace(scaled, c=float(round(case.c / unit)), gamma=gamma)
    yield from (_with(case, np.round(states, places)) for places in range(7))
    yield from (replace(case, c=c) for c in plainer(case.c) if c > 0)
    yield from (replace(case, gamma=g) for g in plainer(case.gamma or 0) if case.gamma and g > 0)


def _each_number(case: TrajectoryCase) -> Iterator[TrajectoryCase]:
    states = np.concatenate(case.arrays())
    for place, value in np.ndenumerate(states if states[:, :, 0].size <= BY_HAND else states[:0]):
        for simpler in [0.0, 9.0] if np.isnan(value) else plainer(float(value)):
            changed = states.copy()
            changed[place[:2] if np.isnan(value) else place] = simpler
            yield _with(case, changed)
