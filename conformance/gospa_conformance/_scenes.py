"""Random cases aimed at what uniform points rarely reach.

Only whole numbers are drawn, and only correctly rounded operations are applied to them. So a seed
gives the same cases on every machine, and Hypothesis can stand in for the generator and shrink.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from random import Random

from ._case import Case, Scope, points

Rows = list[list[float]]
Layout = Callable[[Random, int, int, int, float], tuple[Rows, Rows]]

_CUT_OFFS = (2, 1, 5, 10, 8, 2.5, 0.5, 0.3, 7.3, 20, 50, 100, 0.02, 0.005, 0.001, 750, 5000, 40000)
_EXPONENTS = (2, 1, 2, 1, 2, 3, 1.5, 2.5, 4)
_RARE_EXPONENTS = (1.01, 1.1, 1.9, 3.7, 5, 6, 8, 12, 20)
_ALPHAS = (2, 2, 2, 2, 2, 1, 1, 0.5, 1.5, 0.1, 1.99)
_DIMENSIONS = (1, 2, 2, 3, 1, 2, 3, 4, 5, 6)
_ORDINARY_DECADES = 15  # c^p stays within 1e-15 and 1e15; beyond that lie the extreme cases


def _uniform(rng: Random, low: float, high: float) -> float:
    # Hypothesis favours small numbers; a multiple modulo a prime spreads them over the range.
    return low + (high - low) * (rng.randint(0, 999_982) * 618_023 % 999_983) / 999_983


def _cloud(rng: Random, count: int, dim: int, diameter: float) -> Rows:
    side = diameter / math.sqrt(dim)
    return [[_uniform(rng, 0, side) for _ in range(dim)] for _ in range(count)]


def _near(rng: Random, point: list[float], radius: float) -> list[float]:
    return [v + _uniform(rng, -radius, radius) / math.sqrt(len(point)) for v in point]


def _contested(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """Each point has several partners within reach."""
    diameter = c * _uniform(rng, 0.5, 3 + max(n, m) / 20)
    return _cloud(rng, n, dim, diameter), _cloud(rng, m, dim, diameter)


def _drifted(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """Two clouds side by side: all points want the same few partners."""
    drift = c * _uniform(rng, 0.2, 0.8)
    return _cloud(rng, n, dim, c / 2), [[v[0] + drift, *v[1:]] for v in _cloud(rng, m, dim, c / 2)]


def _chain(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """The sets alternate along a line, so one choice moves every pair."""
    x: Rows = []
    y: Rows = []
    axis, position = rng.randint(0, dim - 1), 0.0
    wide, narrow = c * _uniform(rng, 0.1, 1), _uniform(rng, 0, 1)
    for _ in range(max(n, m)):
        for rows, gap in ((x, wide), (y, wide * narrow)):
            rows.append(_near(rng, [position * (k == axis) for k in range(dim)], c / 50))
            position += gap
    return x[:n], y[:m]


def _ties(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """A lattice whose step divides c."""
    step, reach = c / rng.choice((2, 1, 4, 5, 8)), rng.randint(1, 4 + max(n, m) // 8)
    axes = rng.randint(1, dim)
    rows = [
        [step * rng.randint(-reach, reach) if k >= dim - axes else 0 for k in range(dim)]
        for _ in range(n + m)
    ]
    return rows[:n], rows[n:]


def _near_ties(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """The best matching wins narrowly, which an inexact solver misses."""
    radius = c / 10 ** rng.randint(2, 9)
    x, y = _ties(rng, n, m, dim, c)
    return [_near(rng, v, radius) for v in x], [_near(rng, v, radius) for v in y]


def _around_c(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """Pairs at c, a hair to either side, and where other thresholds would lie."""
    x, y = [], []
    spacing = c * rng.choice((4, 2, 1))
    for k in range(max(n, m)):
        hair = rng.choice((1, -1)) / 10 ** rng.randint(1, 12)
        length = c * rng.choice((1, 1 + hair, 1 + hair, _uniform(rng, 0.45, 2.1)))
        direction = [*rng.choice(((1,), (-1,), (0.6, -0.8))[: dim + 1]), *[0] * dim][:dim]
        rng.shuffle(direction)
        x.append([k * spacing] + [0.0] * (dim - 1))
        y.append([v + length * u for v, u in zip(x[-1], direction, strict=True)])
    return x[:n], y[:m]


def _duplicates(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    pool = _cloud(rng, rng.randint(1, 1 + max(n, m) // 2), dim, 2 * c)
    x = [rng.choice(pool) for _ in range(n)]
    return x, x[:] if rng.randint(0, 3) == 3 else [rng.choice(pool) for _ in range(m)]


def _empty(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    x, y = _contested(rng, n, m, dim, c)
    return rng.choice(((x, []), ([], y), (x, []), ([], y), ([], [])))


def _tracking(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """Spread targets with noisy estimates, misses and clutter."""
    diameter = c * rng.choice((5, 2, 20, 1000))
    noise = c * rng.choice((0.5, 1, 0.1, 1e-2, 1e-4, 1e-7))
    x, y = _cloud(rng, n, dim, diameter), _cloud(rng, m, dim, diameter)
    for j in range(min(n, m)):
        if rng.randint(0, 5) < 5:
            y[j] = _near(rng, x[j], noise)
    return x, y


def _wide_cut_off(rng: Random, n: int, _: int, dim: int, c: float) -> tuple[Rows, Rows]:
    """Distances far below c, and no unassigned point whose price would hide them."""
    diameter = c / 10 ** rng.randint(1, 5)
    return _cloud(rng, n, dim, diameter), _cloud(rng, n, dim, diameter)


def _map_coordinates(rng: Random, n: int, m: int, dim: int, c: float) -> tuple[Rows, Rows]:
    origin = [rng.choice((7e6, 5e5, -4.2e6)) + _uniform(rng, 0, 1000) for _ in range(dim)]
    x, y = (
        [[v + o for v, o in zip(point, origin, strict=True)] for point in rows]
        for rows in rng.choice((_contested, _tracking, _ties))(rng, n, m, dim, c)
    )
    return x, y


LAYOUTS: dict[str, Layout] = {
    "contested": _contested,
    "drifted": _drifted,
    "chains": _chain,
    "ties": _ties,
    "near ties": _near_ties,
    "around c": _around_c,
    "duplicates": _duplicates,
    "empty sets": _empty,
    "tracking": _tracking,
    "wide cut-off": _wide_cut_off,
    "map coordinates": _map_coordinates,
}


def _parameters(rng: Random, scope: Scope) -> tuple[float, float, float]:
    p = rng.choice(scope.ps or rng.choice((_EXPONENTS,) * 5 + (_RARE_EXPONENTS,)))
    c = rng.choice([c for c in _CUT_OFFS if abs(math.log10(c)) * p < _ORDINARY_DECADES + 0.01])
    return float(c), float(p), float(rng.choice(scope.alphas or _ALPHAS))


def scene(rng: Random, scope: Scope, kind: str, n: int, m: int) -> Case:
    """A case of this kind, with no set larger than max(n, m)."""
    c, p, alpha = _parameters(rng, scope)
    dim = int(rng.choice(scope.dims or _DIMENSIONS))
    x, y = LAYOUTS[kind](rng, n, m, dim, c)
    rng.shuffle(x)
    rng.shuffle(y)
    shift = c * rng.choice((0, 0, -1, 3))
    x, y = ([[v + shift for v in point] for point in rows] for rows in (x, y))
    if rng.randint(0, 1):
        x, y = y, x
    return Case(points(x), points(y), c, p, alpha, dim)


def small_scene(rng: Random, scope: Scope, kind: str, most: int) -> Case:
    sizes = [min(size, most, scope.max_size) for size in (1, 2, 2, 3, 3, 3, 4, 4, 5, most)]
    n = rng.choice(sizes)
    return scene(rng, scope, kind, n, rng.choice((n, rng.choice(sizes), rng.choice(sizes))))


def variation(rng: Random, scope: Scope, case: Case) -> Case:
    """The case with one thing changed, or nothing: what a careless cache takes for the same."""
    c, p, alpha = _parameters(rng, scope)
    in_range = abs(math.log10(case.c)) * p < _ORDINARY_DECADES + 0.01
    moved = [*case.y[:-1], *(_near(rng, list(point), case.c) for point in case.y[-1:])]
    changes = (
        case,
        replace(case, c=case.c * rng.choice((0.5, 1.5))),
        replace(case, p=p) if in_range else replace(case, c=c, p=p),
        replace(case, alpha=alpha),
        replace(case, x=case.y, y=case.x),
        replace(case, y=case.y[::-1]),
        replace(case, y=points(moved)),
    )
    return rng.choice(changes)
