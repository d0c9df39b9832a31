"""Where to look: structured families, random starts, and the steps of a climb.

Coordinates are short multiples of a power of two, so their differences and squares are exact in
anybody's arithmetic, and a counterexample is easy to read.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from random import Random

from .._case import Points
from ._trials import (
    Trial,
    Triple,
    all_sets,
    coordinates,
    each_coordinate,
    each_set,
    scaled,
    with_outcome,
    with_set,
    without_outcome,
)

Point = tuple[float, ...]

STEPS = 1024  # to a unit
REACH = 64  # units from the origin
MAX_OUTCOMES = 4
SPACINGS = (2, 1 / 4, 1 / 256, 2**24, 1 / 2, 1024)  # in units: from far apart to nearly touching


@dataclass(frozen=True)
class Space:
    """The trials that a search may try."""

    c: float
    p: float
    alpha: float
    p_prime: float | None  # None for fixed sets
    dims: tuple[int, ...]
    max_size: int
    lengths: tuple[float, ...]  # at which the distance changes its behaviour
    repeats: bool  # May a set hold a point twice?

    def trial(self, outcomes: Sequence[Triple], dim: int) -> Trial:
        weights = (1,) * len(outcomes)
        return Trial(tuple(outcomes), weights, self.c, self.p, self.alpha, dim, self.p_prime or 1.0)

    def allows(self, trial: Trial) -> bool:
        return trial.dim in self.dims and all(
            len(rows) <= self.max_size and (self.repeats or len(set(rows)) == len(rows))
            for rows in all_sets(trial)
        )

    def units(self) -> list[float]:
        """For each length, the least power of two that is no shorter."""
        return list(dict.fromkeys(2.0 ** math.ceil(math.log2(length)) for length in self.lengths))


def structured(space: Space, *, with_z: bool) -> Iterator[Trial]:
    """The families in which set distances are known to go wrong, the likeliest first."""
    for spacing in SPACINGS:
        for unit in space.units():
            yield from _subsets_of_a_row(space, spacing * unit, with_z)
        if spacing == SPACINGS[0]:
            yield from _single_points(space, with_z)


def _subsets_of_a_row(space: Space, spacing: float, with_z: bool) -> Iterator[Trial]:
    """Every choice of subsets of three points, the smallest first."""
    dim = space.dims[0]
    row = [_on_axis(k * spacing, 0, dim) for k in range(3)]
    subsets = [rows for n in range(min(3, space.max_size) + 1) for rows in combinations(row, n)]
    if space.p_prime is not None and with_z:
        for x, y in combinations(subsets[:3], 2):  # Z is X or Y, on the toss of a coin.
            yield space.trial([(x, y, x), (x, y, y)], dim)
    triples = product(subsets, subsets, subsets if with_z else [()])
    for sets in sorted(triples, key=lambda sets: sum(map(len, sets))):
        yield space.trial([sets], dim)


def _single_points(space: Space, with_z: bool) -> Iterator[Trial]:
    """Two points with their midpoint: along every axis, then at many distances."""
    unit = space.units()[0]
    places = [(unit / 2, axis, dim) for dim in space.dims for axis in range(min(dim, 8))]
    if with_z:
        places += [(k * unit / 256, 0, space.dims[0]) for k in range(1, 384)]
    for length, axis, dim in places:
        x, y, z = ((_on_axis(share * length, axis, dim),) for share in (0, 1, 0.5))
        yield space.trial([(x, y, z if with_z else ())], dim)


def _on_axis(position: float, axis: int, dim: int) -> Point:
    return tuple(position if k == axis else 0.0 for k in range(dim))


def start(space: Space, rng: Random) -> tuple[Trial, float]:
    """A trial, and the unit of length of a climb from it."""
    unit = rng.choice(space.units()) * 2.0 ** rng.choice((0, 0, 0, 0, -1, -2, rng.randint(-7, 10)))
    dim = rng.choice(space.dims)
    count = 1 if space.p_prime is None else rng.randint(1, MAX_OUTCOMES)
    return space.trial([_triple(space, dim, unit, rng) for _ in range(count)], dim), unit


def _triple(space: Space, dim: int, unit: float, rng: Random) -> Triple:
    """Sets that share points, on a lattice coarse enough for ties or fine enough for contests."""
    largest = rng.randint(1, space.max_size)
    cells, side = rng.choice((2, 4, 8, 64)), unit * rng.choice((0.5, 1, 2, 4))
    pool = [
        tuple(rng.randint(0, cells) * side / cells for _ in range(dim))
        for _ in range(rng.choice((largest + 1, 2 * largest, 6 * largest)))
    ]
    if not space.repeats:
        pool = list(dict.fromkeys(pool))
    equal_sizes = rng.random() < 0.3
    sizes = [largest if equal_sizes else rng.randint(0, largest) for _ in range(3)]
    x, y, z = (tuple(rng.sample(pool, min(size, len(pool)))) for size in sizes)
    if equal_sizes and rng.random() < 0.5:  # Z on the way from X to Y, where the triangle is flat
        z = tuple(dict.fromkeys(_midpoint(a, b, unit) for a, b in zip(x, y, strict=True)))
    return x, y, z


def step(trial: Trial, space: Space, unit: float, rng: Random) -> Trial:
    """A neighbour of the trial."""
    while True:
        index, kind = rng.randrange(len(trial.outcomes)), rng.random()
        if kind < 0.04:
            zoomed = scaled(trial, rng.choice((0.5, 0.75, 0.875, 1.125, 1.5, 2)))
            moved = each_coordinate(zoomed, lambda value, _: _snap(value, unit))
        elif kind < 0.08:
            moved = each_set(trial, lambda rows: tuple(rng.sample(rows, len(rows))))
        elif kind < 0.2 and space.p_prime is not None:
            moved = _reweighted(trial, index, rng)
        else:
            moved = with_outcome(trial, index, _changed(trial, index, unit, rng))
        within_reach = max(map(abs, coordinates(moved)), default=0) <= REACH * unit
        if moved != trial and within_reach and space.allows(moved):
            return moved


def _reweighted(trial: Trial, index: int, rng: Random) -> Trial:
    kind, count = rng.random(), len(trial.outcomes)
    if kind < 0.25 and count > 1:
        return without_outcome(trial, index)
    if kind < 0.5 and count < MAX_OUTCOMES:
        x, y, z = rng.sample(trial.outcomes[index], 3)
        return replace(trial, outcomes=(*trial.outcomes, (x, y, z)), weights=(*trial.weights, 1))
    weights = (*trial.weights[:index], rng.choice((1, 2, 3, 9, 99)), *trial.weights[index + 1 :])
    return replace(trial, weights=weights)


def _changed(trial: Trial, index: int, unit: float, rng: Random) -> Triple:
    sets, which = trial.outcomes[index], rng.randrange(3)
    rows, everyone = sets[which], [*sets[0], *sets[1], *sets[2]] or [(0.0,) * trial.dim]
    kind = rng.choice(("move", "move", "move", "jump", "add", "drop", "share", "copy", "swap"))

    def somewhere() -> Point:
        a, b, how = rng.choice(everyone), rng.choice(everyone), rng.random()
        if how < 0.3:
            return a
        if how < 0.6:
            return _midpoint(a, b, unit)
        if how < 0.7:
            return (_snap(a[0] + rng.choice((-1, 1)) * trial.c, unit), *a[1:])
        return _nudged(a, unit, rng)

    if kind == "swap":
        x, y, z = rng.sample(sets, 3)
        return x, y, z
    if kind == "share":  # A point moves in every set that has it.
        old = rng.choice(everyone)
        new = _nudged(old, unit, rng)
        x, y, z = (tuple(new if row == old else row for row in each) for each in sets)
        return x, y, z
    if kind == "copy":
        rows = rng.choice(sets)
    if kind == "add" or not rows:
        return with_set(sets, which, (*rows, somewhere()))
    k = rng.randrange(len(rows))
    put: Points = (somewhere() if kind == "jump" else _nudged(rows[k], unit, rng),)
    return with_set(sets, which, rows[:k] + (() if kind == "drop" else put) + rows[k + 1 :])


def _nudged(point: Point, unit: float, rng: Random) -> Point:
    size = unit * 2.0 ** rng.choice((rng.randint(-4, 1), rng.randint(-9, 2)))
    axes = range(len(point)) if rng.random() < 0.5 else [rng.randrange(len(point))]
    return tuple(
        _snap(value + size * rng.uniform(-1, 1), unit) if axis in axes else value
        for axis, value in enumerate(point)
    )


def _midpoint(a: Point, b: Point, unit: float) -> Point:
    return tuple(_snap((u + v) / 2, unit) for u, v in zip(a, b, strict=True))


def _snap(value: float, unit: float) -> float:
    return round(value / unit * STEPS) / STEPS * unit
