"""Making a counterexample small enough to check by hand."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from .._case import Points
from ._trials import (
    Trial,
    all_sets,
    coordinates,
    each_coordinate,
    each_set,
    scaled,
    with_outcome,
    with_set,
    without_outcome,
)

MOST_ATTEMPTS = 3000


def shrink(trial: Trial, fails: Callable[[Trial], bool]) -> Trial:
    attempts = 0
    while True:
        size = _complexity(trial)
        for simpler in _simplifications(trial):
            if _complexity(simpler) < size:
                attempts += 1
                if attempts > MOST_ATTEMPTS:
                    return trial
                if fails(simpler):
                    trial = simpler
                    break
        else:
            return trial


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


def _simplifications(trial: Trial) -> Iterator[Trial]:
    if len(trial.outcomes) > 1:
        yield from (without_outcome(trial, index) for index in range(len(trial.outcomes)))
    yield replace(trial, weights=(1,) * len(trial.weights))
    yield from _fewer_points(trial)
    for axis in range(trial.dim if trial.dim > 1 else 0):
        yield replace(_without_axis(trial, axis), dim=trial.dim - 1)
    yield from _rounder(trial)


def _fewer_points(trial: Trial) -> Iterator[Trial]:
    for index, sets in enumerate(trial.outcomes):
        for which, rows in enumerate(sets):
            for fewer in ((), *_less_one(rows)):
                yield with_outcome(trial, index, with_set(sets, which, fewer))
        if sum(map(len, sets)) <= 15:  # Taking from several sets at once keeps their sizes in step.
            for x, y, z in product(*([*_less_one(rows), rows] for rows in sets)):
                yield with_outcome(trial, index, (x, y, z))


def _less_one(rows: Points) -> list[Points]:
    return [rows[:k] + rows[k + 1 :] for k in range(len(rows))]


def _without_axis(trial: Trial, axis: int) -> Trial:
    return each_set(trial, lambda rows: tuple(row[:axis] + row[axis + 1 :] for row in rows))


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
