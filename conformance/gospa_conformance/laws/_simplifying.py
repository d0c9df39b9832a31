"""The moves that shrink a trial. They keep coordinates short binary fractions, which are exact."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from .._shrinking import fewer_axes, fewer_points, shrink
from ._trials import (
    Trial,
    all_sets,
    coordinates,
    each_coordinate,
    scaled,
    with_outcome,
    without_outcome,
)

MAX_ATTEMPTS = 3000


def simplest(trial: Trial, fails: Callable[[Trial], bool]) -> Trial:
    moves = (_plainer_distribution, _fewer_points, _fewer_axes, _rounder)
    return shrink(trial, moves, _complexity, fails, max_attempts=MAX_ATTEMPTS)


def _complexity(trial: Trial) -> tuple[float, ...]:
    values = coordinates(trial)
    return (
        len(trial.outcomes),
        sum(map(len, all_sets(trial))),
        trial.dim,
        sum(trial.weights),
        sum(len(repr(value)) for value in values),
        math.fsum(map(abs, values)),
    )


def _plainer_distribution(trial: Trial) -> Iterator[Trial]:
    if len(trial.outcomes) > 1:
        yield from (without_outcome(trial, index) for index in range(len(trial.outcomes)))
    yield replace(trial, weights=(1,) * len(trial.weights))


def _fewer_points(trial: Trial) -> Iterator[Trial]:
    for index, sets in enumerate(trial.outcomes):
        for x, y, z in fewer_points(sets):
            yield with_outcome(trial, index, (x, y, z))


def _fewer_axes(trial: Trial) -> Iterator[Trial]:
    for outcomes in zip(*(fewer_axes(sets, trial.dim) for sets in trial.outcomes), strict=True):
        yield replace(trial, outcomes=tuple((x, y, z) for x, y, z in outcomes), dim=trial.dim - 1)


def _rounder(trial: Trial) -> Iterator[Trial]:
    everyone = [row for rows in all_sets(trial) for row in rows]
    if not everyone:
        return
    corner = [min(column) for column in zip(*everyone, strict=True)]
    yield each_coordinate(trial, lambda value, axis: value - corner[axis])
    for factor in (0.5, 2, 4, 16, 256):
        yield scaled(trial, factor)
    top = math.frexp(max(map(abs, coordinates(trial))))[1]
    grids = [2.0 ** (top - k) for k in range(-1, 12)]
    yield from (_rounded(trial, grid) for grid in grids)
    places = dict.fromkeys((value, axis) for row in everyone for axis, value in enumerate(row))
    yield from (_rounded(trial, grid, place) for place in places for grid in grids)


def _rounded(trial: Trial, grid: float, only: tuple[float, int] | None = None) -> Trial:
    def snap(value: float, axis: int) -> float:
        return round(value / grid) * grid if only in (None, (value, axis)) else value

    return each_coordinate(trial, snap)
