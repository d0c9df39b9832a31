"""Cases that every run begins or ends with."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..._case import Case, Scope, points


def _case(x: Sequence[Any], y: Sequence[Any], c: float, p: float, alpha: float = 2) -> Case:
    rows = [[point if isinstance(point, tuple) else (point,) for point in side] for side in (x, y)]
    dim = max((len(point) for side in rows for point in side), default=2)
    return Case(points(rows[0]), points(rows[1]), float(c), float(p), float(alpha), dim)


FIXED = (
    _case([0], [1], 2, 1),
    _case([0], [1], 2, 2),
    _case([0], [0], 2, 2),
    _case([], [], 2, 2),
    _case([0], [], 2, 1),
    _case([], [0], 2, 1),
    _case([0], [], 2, 2),
    _case([0], [], 3, 3, alpha=1),
    _case([], [0, 1, 2], 3, 2, alpha=0.5),
    _case([0], [3], 2, 1),  # beyond c
    _case([0], [3], 2, 1, alpha=1),
    _case([0], [5], 4, 1.5),
    _case([0], [3], 2.5, 2),
    _case([0], [1], 0.3, 4),  # c^p is not a double
    _case([0], [2], 2, 2),  # at c: two optima
    _case([0], [1, 9], 2, 2),
    _case([0], [1, 9], 2, 2, alpha=1),  # one change at a time, for a cache that overlooks it
    _case([0], [1, 9], 3, 2, alpha=1),
    _case([0], [1, 9], 3, 1, alpha=1),
    _case([0], [2, 9], 3, 1, alpha=1),
    _case([0], [9, 1], 2, 2),
    _case([9, 1], [0], 2, 2),
    _case([0], [1e-9], 1, 1),
    _case([0], [1e-13], 0.001, 1),
    _case([0, 3], [2, 5], 9, 1),  # greedy fails
    _case([3, 0], [2, 5], 9, 1),
    _case([(0, 0), (1, 0)], [(0, 0), (-1, 1)], 9, 2),  # the best matching depends on p
    _case([(0, 0), (1, 0)], [(0, 0), (-1, 1)], 9, 1),
    _case([(0, 0), (5, 0)], [(0, 0), (-3, 4)], 20, 2),
    _case([0, 4], [3, 20], 5, 2),  # and on c
    _case([0, 4], [4, 8], 5, 2),  # one pair beats two
    _case([0, 1], [1, 2], 2, 1),  # one pair ties with two
    _case([0, 0], [0], 2, 1),  # equal points count separately
    _case([1, 1], [1, 1, 1], 2, 2),
    _case([(0, 0), (10, 0)], [(0, 1), (10, 30)], 8, 1),  # Example 2
    _case([(0, 0), (10, 0)], [(0, 1)], 8, 1),
    _case([(0, 0, 0)], [(1, 2, 2)], 5, 1),
    _case([(1, 2, 3, 4, 5, 6)], [(2, 3, 4, 5, 6, 8)], 5, 2),
    _case([0, 4], [0.25], 2.5, 1.5),
    _case([0.001], [0.002, 0.009], 0.005, 2),
    _case([(500000.1, 7000000.1)], [(500000.4, 7000000.5)], 2, 2),
    _case([0, 1000], [3000, 90000], 5000, 2),
    _case([0, 9e7], [4e6], 2e7, 2),
    _case([0, 9e-6], [4e-7], 2e-6, 2),
)

WHOLE = (_case([0, 1.5], [0.7], 3, 1), _case([0.3], [1.6, 0.9, 7], 3, 2))

# The distance is an ordinary double, but a square or a p-th power on the way to it is not.
EXTREME = (
    _case([0], [1], 1000, 200),
    _case([0], [0.001], 1, 200),
    _case([0], [1e-200], 1, 1),
    _case([0], [1e200], 1e201, 2),
    _case([0, 0.003], [0.005, 0.002], 1e9, 2),
    _case([0, 0.003], [0.005, 0.002], 1e9, 1),
    _case([0, 3], [5, 2], 1e12, 3),
    _case([0, 30], [50, 20, 4000], 1000, 300),
    _case([0, 0.03], [0.05, 0.02], 1, 500),
    _case([0], [], 1e200, 2, alpha=1),
    _case([0], [], 1e-200, 2),
    _case([(0, 0)], [(3e-180, 4e-180)], 1e-170, 2),
    _case([(0, 0), (1e300, 0)], [(3, 4), (-1e300, 0)], 10, 2),
)


def within(scope: Scope, cases: Sequence[Case]) -> Iterator[Case]:
    """The cases, moved to parameters that may be asked; each once."""

    def nearest(value: float, allowed: Sequence[float]) -> float:
        return value if not allowed or value in allowed else float(allowed[0])

    fitted = []
    for case in cases:
        dim = min((int(d) for d in scope.dims if d >= case.dim), default=case.dim)
        x, y = (points(p + (0,) * (dim - case.dim) for p in side) for side in (case.x, case.y))
        p, alpha = nearest(case.p, scope.ps), nearest(case.alpha, scope.alphas)
        fitted.append(replace(case, x=x, y=y, dim=dim, p=p, alpha=alpha))
    return filter(scope.allows, dict.fromkeys(fitted))
