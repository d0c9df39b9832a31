"""Cases so easy that nearly any implementation gets them right, if it is called rightly."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..._answer import PARTS, Pairs
from ..._case import Case, Scope, points
from ..._metrics import metric_of
from .forms import distances


@dataclass(frozen=True)
class Sample:
    """A probe with its only optimum, and what the function returned for it."""

    case: Case
    distance: float
    split: dict[str, float]
    pairs: Pairs
    result: Any = None
    metric: str = "gospa"


class Setting(NamedTuple):
    """The parameters of a series of probes."""

    dim: int
    p: float
    alpha: float
    widening: float = 1  # of c, with the points left where they are


def probe(n: int, m: int, setting: Setting, scope: Scope) -> Sample:
    """Targets far apart, each with an estimate close by."""
    dim, p, alpha, widening = setting
    c, k = 7.0 if p < 100 else 1.5, min(n, m)
    x = [[20.0 * i + axis for axis in range(dim)] for i in range(n)]
    y = [[20.0 * (j + n) + 3 * axis for axis in range(dim)] for j in range(m)]
    pairs = tuple((n - 1 - i, (i + 1) % m) for i in range(k))
    for i, j in pairs:
        y[j] = [v + c * (2 + (i + axis) % 3) / 16 / dim for axis, v in enumerate(x[i])]
    c *= widening
    case = Case(points(x), points(y), c, p, alpha, dim)
    between = distances(*case.arrays(), scope.base)
    near = sum(float(between[pair] / c) ** p for pair in pairs)
    total = (near + abs(n - m) / alpha) / metric_of(scope).divisor(n, m)
    unit = c ** min(p, 1000)
    split = dict(zip(PARTS, (near * unit, (n - k) * unit / 2, (m - k) * unit / 2), strict=True))
    return Sample(case, c * total ** (1 / p), split, pairs, metric=scope.metric)
