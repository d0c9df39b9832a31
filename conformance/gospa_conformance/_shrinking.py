"""Making a counterexample small enough to check by hand, for the oracle and for the laws.

Hypothesis can shrink only what it generated itself. These counterexamples also come from fixed
lists, hill climbing and saved reports, and each attempt may be a call to another process.
"""

import math
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import product
from typing import TypeVar

Example = TypeVar("Example", bound=Hashable)
Member = TypeVar("Member")
Points = tuple[tuple[float, ...], ...]
Sets = tuple[Points, ...]

BY_HAND = 12  # points; a larger example gets only the moves that make it smaller quickly


def shrink(
    example: Example,
    moves: Sequence[Callable[[Example], Iterable[Example]]],
    complexity: Callable[[Example], tuple[float, ...]],
    fails: Callable[[Example], bool],
    *,
    max_attempts: int,
    seconds: float = math.inf,
) -> Example:
    """Apply the moves in turn, keeping each result that is less complex and still fails."""
    deadline = time.monotonic() + seconds
    tried, least = {example}, complexity(example)
    improved = True
    while improved:
        improved = False
        for move in moves:
            pending = iter(move(example))
            while (simpler := next(pending, None)) is not None:
                if len(tried) > max_attempts or time.monotonic() > deadline:
                    return example
                if simpler in tried or complexity(simpler) >= least:
                    continue
                tried.add(simpler)
                if fails(simpler):
                    example, least, improved = simpler, complexity(simpler), True
                    pending = iter(move(example))
    return example


def fewer_points(sets: Sets) -> Iterator[Sets]:
    """The sets less runs of points, the longest runs first, and then less groups of neighbours."""
    yield from without_runs(sets)
    yield from _without_neighbours(sets)


def fewer_axes(sets: Sets, dim: int) -> Iterator[Sets]:
    """The sets less one of their `dim` coordinates."""
    for axis in range(dim if dim > 1 else 0):
        yield tuple(tuple(point[:axis] + point[axis + 1 :] for point in rows) for rows in sets)


def digits(numbers: Iterable[float]) -> int:
    return sum(len(repr(v).removesuffix(".0").replace("e", "e000")) for v in numbers)


def plainer(value: float) -> list[float]:
    rounded = [float(f"{value:.{count}g}") for count in (1, 2, 3, 4, 6, 8, 9, 10, 12)]
    return [0.0, 1.0, 2.0, 3.0, 5.0, 9.0, -value, float(round(value / 2)), *rounded]


def without_runs(sets: tuple[tuple[Member, ...], ...]) -> Iterator[tuple[tuple[Member, ...], ...]]:
    width = largest = max(map(len, sets))
    while width >= 1:
        for start in range(0, largest, width):
            shorter = tuple(rows[:start] + rows[start + width :] for rows in sets)
            yield shorter
            yield from ((*sets[:k], rows, *sets[k + 1 :]) for k, rows in enumerate(shorter))
        width //= 2


def _without_neighbours(sets: Sets) -> Iterator[Sets]:
    """A point leaves with its likely partners in later sets, which keeps their sizes in step."""
    partners = 4 if sum(map(len, sets)) <= BY_HAND else 1

    def less_a_neighbour(rows: Points, point: tuple[float, ...]) -> list[Points]:
        nearest = sorted(range(len(rows)), key=lambda j: math.dist(point, rows[j]))
        return [*(rows[:j] + rows[j + 1 :] for j in nearest[:partners]), rows]

    for k, rows in enumerate(sets[:-1]):
        for i, point in enumerate(rows):
            for later in product(*(less_a_neighbour(others, point) for others in sets[k + 1 :])):
                yield (*sets[:k], rows[:i] + rows[i + 1 :], *later)
