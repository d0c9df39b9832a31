"""Making a failing case one that a person can check by hand."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .._case import Case, Scope, points, set_size

_STEPS = 1500
_SECONDS = 12
_BY_HAND = 12  # points; the single numbers of a larger case are not worth simplifying


def shrink(case: Case, scope: Scope, fails: Callable[[Case], bool]) -> Case:
    deadline = time.monotonic() + _SECONDS
    tried = {case}
    improved = True
    while improved:
        improved = False
        for moves in (
            _fewer_points,
            _fewer_axes,
            _plainer_parameters,
            _plainer_scene,
            _each_number,
        ):
            pending = moves(case)
            while (simpler := next(pending, None)) is not None:
                if len(tried) > _STEPS or time.monotonic() > deadline:
                    return case
                if simpler in tried or complexity(simpler) >= complexity(case):
                    continue
                tried.add(simpler)
                if simpler.c > 0 and scope.allows(simpler) and fails(simpler):
                    case, improved, pending = simpler, True, moves(simpler)
    return case


def complexity(case: Case) -> tuple[float, ...]:
    numbers = [case.c, *(v for point in case.x + case.y for v in point)]
    return (
        len(case.x) + len(case.y),
        case.dim,
        _digits([case.p, case.alpha]) + (case.alpha != 2),
        case.p,
        _digits(numbers),
        sum(map(abs, numbers)),
    )


def _digits(numbers: Iterable[float]) -> int:
    return sum(len(repr(v).removesuffix(".0").replace("e", "e000")) for v in numbers)


def _fewer_points(case: Case) -> Iterator[Case]:
    x, y, width = case.x, case.y, set_size(case)
    while width >= 1:
        for start in range(0, set_size(case), width):
            fewer_x, fewer_y = (rows[:start] + rows[start + width :] for rows in (x, y))
            yield replace(case, x=fewer_x, y=fewer_y)
            yield replace(case, x=fewer_x)
            yield replace(case, y=fewer_y)
        width //= 2
    for i, point in enumerate(x if y else ()):
        by_distance = sorted(range(len(y)), key=lambda j: math.dist(point, y[j]))
        for j in by_distance[: 4 if len(x + y) <= _BY_HAND else 1]:
            yield replace(case, x=x[:i] + x[i + 1 :], y=y[:j] + y[j + 1 :])


def _with(case: Case, rows: NDArray[np.floating], c: float) -> Case:
    return replace(case, x=points(rows[: len(case.x)]), y=points(rows[len(case.x) :]), c=float(c))


def _fewer_axes(case: Case) -> Iterator[Case]:
    for axis in range(case.dim if case.dim > 1 else 0):
        x, y = (points(v[:axis] + v[axis + 1 :] for v in rows) for rows in (case.x, case.y))
        yield replace(case, x=x, y=y, dim=case.dim - 1)


def _plainer_parameters(case: Case) -> Iterator[Case]:
    for alpha in (2.0, 1.0, 0.5):
        yield replace(case, alpha=alpha)
    for p in (1.0, 2.0, 3.0, 1.5, float(round(case.p)), 2.5):
        yield replace(case, p=p)


def _plainer_scene(case: Case) -> Iterator[Case]:
    rows = np.vstack(case.arrays())
    for origin in rows[:_BY_HAND]:
        yield _with(case, rows - origin, case.c)
    largest = np.abs(rows).max(initial=0) or case.c
    for unit in (largest / 3, largest / 5, largest / 9, largest / 30, largest / 99, case.c / 10):
        yield _with(case, np.round(rows / unit), np.round(case.c / unit))
    for places in range(-3, 13):
        yield _with(case, np.round(rows, places), case.c)
    for c in _plainer(case.c):
        yield replace(case, c=c)


def _each_number(case: Case) -> Iterator[Case]:
    rows = np.vstack(case.arrays())
    for place, value in np.ndenumerate(rows if len(rows) <= _BY_HAND else rows[:0]):
        for plainer in _plainer(float(value)):
            changed = rows.copy()
            changed[place] = plainer
            yield _with(case, changed, case.c)


def _plainer(value: float) -> list[float]:
    rounded = [float(f"{value:.{digits}g}") for digits in (1, 2, 3, 4, 6, 8, 9, 10, 12)]
    return [0.0, 1.0, 2.0, 3.0, 5.0, 9.0, -value, float(round(value / 2)), *rounded]
