"""Random trajectories, aimed at swaps, holes, fragments, ties and cases where the forms differ.

Only whole numbers are drawn, so a seed gives the same cases on every machine. Scenes are laid out
in units of c.
"""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from .case import TrajectoryCase, trajectories

Row = list[list[float] | None]
Sides = tuple[list[Row], list[Row]]
Layout = Callable[[Random, int, int, int, int], Sides]  # from n, m, steps and dim


def _offset(rng: Random, dim: int, radius: float) -> list[float]:
    return [radius * rng.randint(-1000, 1000) / 1000 / (1 + dim // 2) for _ in range(dim)]


def _near(rng: Random, point: list[float], radius: float) -> list[float]:
    return [a + b for a, b in zip(point, _offset(rng, len(point), radius), strict=True)]


def _walks(rng: Random, count: int, steps: int, dim: int, room: float) -> list[list[list[float]]]:
    walks = [[_offset(rng, dim, room)] for _ in range(count)]
    for walk in walks:
        while len(walk) < steps:
            walk.append(_near(rng, walk[-1], 0.5))
    return walks


def _born_and_dead(rng: Random, rows: list[Row]) -> list[Row]:
    lives = (sorted(rng.randint(-len(row), 2 * len(row)) for _ in range(2)) for row in rows)
    return [
        [s if min(birth, len(row) - 1) <= k <= max(death, 0) else None for k, s in enumerate(row)]
        for row, (birth, death) in zip(rows, lives, strict=True)
    ]


def _with_holes(rng: Random, rows: list[Row], one_in: int) -> list[Row]:
    return [[state if rng.randrange(one_in) else None for state in row] for row in rows]


def _contested(rng: Random, n: int, m: int, steps: int, dim: int) -> Sides:
    """Noise, in which each state has several partners within reach."""
    room = rng.choice((0.4, 0.7, 1, 1.5)) * (1 + max(n, m) // 6)
    x, y = ([[_offset(rng, dim, room) for _ in range(steps)] for _ in range(k)] for k in (n, m))
    return [[*row] for row in x], [[*row] for row in y]


def _swaps(rng: Random, n: int, m: int, steps: int, dim: int) -> Sides:
    """Estimates that follow the truth, and now and then exchange their targets."""
    walks = _walks(rng, max(n, m), steps, dim, rng.choice((1, 3, 6)) * (1 + max(n, m) // 4))
    targets, noise = list(range(len(walks))), rng.choice((0, 0.1, 0.5, 0.9))
    y: list[Row] = [[] for _ in range(m)]
    for k in range(steps):
        if targets and not rng.randrange(2 + steps // 8):
            a, b = (rng.randrange(len(targets)) for _ in range(2))
            targets[a], targets[b - 1] = targets[b - 1], targets[a]
        for row, target in zip(y, targets, strict=False):
            row.append(_near(rng, walks[target][k], noise))
    return [[*walk] for walk in walks[:n]], y


def _fragments(rng: Random, n: int, m: int, steps: int, dim: int) -> Sides:
    """Each target is followed by one estimate after another."""
    walks = _walks(rng, max(n, 1), steps, dim, 4)
    y: list[Row] = [[None] * steps for _ in range(m)]
    for target, walk in enumerate(walks):
        own = y[target :: len(walks)]
        for k, piece in enumerate(sorted(rng.randrange(len(own)) for _ in walk) if own else ()):
            own[piece][k] = _near(rng, walk[k], 0.6)
    return [[*walk] for walk in walks[:n]], y


def _births(rng: Random, n: int, m: int, steps: int, dim: int) -> Sides:
    x, y = rng.choice((_swaps, _contested))(rng, n, m, steps, dim)
    return _born_and_dead(rng, x), _born_and_dead(rng, y)


def _holes(rng: Random, n: int, m: int, steps: int, dim: int) -> Sides:
    x, y = rng.choice((_swaps, _contested))(rng, n, m, steps, dim)
    return _with_holes(rng, x, 4), _with_holes(rng, y, 3)


def _ties(rng: Random, n: int, m: int, steps: int, dim: int) -> Sides:
    """A lattice whose step divides c."""
    step, axis = 1 / rng.choice((1, 2, 4)), rng.randrange(dim)

    def row() -> Row:
        return [[step * rng.randint(-2, 2) * (a == axis) for a in range(dim)] for _ in range(steps)]

    x, y = (_with_holes(rng, [row() for _ in range(k)], 8) for k in (n, m))
    return x, y


def _remote(rng: Random, n: int, m: int, steps: int, dim: int) -> Sides:
    """Map coordinates."""
    origin = [rng.choice((1000, 60_000, -500_000)) for _ in range(dim)]
    x, y = (
        [[s and [a + b for a, b in zip(s, origin, strict=True)] for s in row] for row in side]
        for side in _births(rng, n, m, steps, dim)
    )
    return x, y


LAYOUTS: dict[str, Layout] = {
    "contested": _contested,
    "swaps": _swaps,
    "fragments": _fragments,
    "births": _births,
    "holes": _holes,
    "ties": _ties,
    "remote": _remote,
}


def laid_out(rng: Random, blank: TrajectoryCase, kind: str, n: int, m: int) -> TrajectoryCase:
    """`blank` has the steps, the dimension and the parameters."""
    sides = LAYOUTS[kind](rng, n, m, blank.steps, blank.dim)
    x, y = (
        trajectories([s and [round(blank.c * v, 9) for v in s] for s in row] for row in side)
        for side in (sides if n != m or rng.randrange(2) else sides[::-1])
    )
    return replace(blank, x=x, y=y)


def length_that_costs(share: float, c: float, p: float) -> float:
    """About that whose p-th power is `share` times c^p, in digits on which all machines agree."""
    return float(f"{c * share ** (1 / p):.{3 if p < 5 else 7}g}")


def fractional(rng: Random, blank: TrajectoryCase, absences: bool) -> TrajectoryCase:
    """Two trajectories against three over two steps, on which the LP is below the integer form.

    Both targets want one estimate at the first step and another at the second. The LP shares them.
    """
    c, p, axis = blank.c, blank.p, rng.randrange(blank.dim)
    a, b, e, f, gamma = (
        length_that_costs(share + rng.randint(-20, 20) / 1000, c, p)
        for share in (0.2, 0.4, 0.6, 0.8, 0.4)
    )
    away = None if absences else 9 * c
    places: list[list[list[float | None]]] = [
        [[0, 0], [a + b, a + b]],
        [[a, away], [away, a], [-e, -f]],
    ]
    x, y = (
        trajectories(
            [
                None if v is None else [round(v, 9) * (k == axis) for k in range(blank.dim)]
                for v in row
            ]
            for row in rng.sample(side, len(side))
        )
        for side in rng.sample(places, 2)
    )
    case = replace(blank, x=x, y=y, steps=2, gamma=gamma, weights=None, switch_weights=None)
    return case.during(rng.sample(range(2), 2))
