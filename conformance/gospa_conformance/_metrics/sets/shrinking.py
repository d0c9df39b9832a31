"""Making a failing case one that a person can check by hand."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..._case import Case, Scope, points
from ..._shrinking import BY_HAND, digits, fewer_axes, fewer_points, plainer, shrink

_ATTEMPTS = 1500
_SECONDS = 12


def simplest(case: Case, scope: Scope, fails: Callable[[Case], bool]) -> Case:
    def still_fails(simpler: Case) -> bool:
        return simpler.c > 0 and scope.allows(simpler) and fails(simpler)

    moves = (_fewer_points, _fewer_axes, _plainer_parameters, _plainer_scene, _each_number)
    return shrink(case, moves, complexity, still_fails, max_attempts=_ATTEMPTS, seconds=_SECONDS)


def complexity(case: Case) -> tuple[float, ...]:
    numbers = [case.c, *(v for point in case.x + case.y for v in point)]
    return (
        len(case.x) + len(case.y),
        case.dim,
        digits([case.p, case.alpha]) + (case.alpha != 2),
        case.p,
        digits(numbers),
        sum(map(abs, numbers)),
    )


def _fewer_points(case: Case) -> Iterator[Case]:
    return (replace(case, x=x, y=y) for x, y in fewer_points((case.x, case.y)))


def _with(case: Case, rows: NDArray[np.floating], c: float) -> Case:
    return replace(case, x=points(rows[: len(case.x)]), y=points(rows[len(case.x) :]), c=float(c))


def _fewer_axes(case: Case) -> Iterator[Case]:
    for x, y in fewer_axes((case.x, case.y), case.dim):
        yield replace(case, x=x, y=y, dim=case.dim - 1)


def _plainer_parameters(case: Case) -> Iterator[Case]:
    for alpha in (2.0, 1.0, 0.5):
        yield replace(case, alpha=alpha)
    for p in (1.0, 2.0, 3.0, 1.5, float(round(case.p)), 2.5):
        yield replace(case, p=p)


def _plainer_scene(case: Case) -> Iterator[Case]:
    rows = np.vstack(case.arrays())
    for origin in rows[:BY_HAND]:
        yield _with(case, rows - origin, case.c)
    largest = np.abs(rows).max(initial=0) or case.c
    for unit in (largest / 3, largest / 5, largest / 9, largest / 30, largest / 99, case.c / 10):
        yield _with(case, np.round(rows / unit), np.round(case.c / unit))
    for places in range(-3, 13):
        yield _with(case, np.round(rows, places), case.c)
    for c in plainer(case.c):
        yield replace(case, c=c)


def _each_number(case: Case) -> Iterator[Case]:
    rows = np.vstack(case.arrays())
    for place, value in np.ndenumerate(rows if len(rows) <= BY_HAND else rows[:0]):
        for simpler in plainer(float(value)):
            changed = rows.copy()
            changed[place] = simpler
            yield _with(case, changed, case.c)
