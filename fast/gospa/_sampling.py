"""How many pairs are close, judged from a random sample, to refuse far too many at once."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._bases import Base, surely_close
from ._inputs import Floats, Indices
from ._pairs import STRIP

LOG_RISK = math.log(1e-30)  # Of a sample that refuses a problem within the limit.


class Estimate(NamedTuple):
    pairs: int  # Roughly, or 0 if the sample shows too few to say.
    is_past_limit: bool


def estimate_close_points(x: Floats, y: Floats, c: float, base: Base, limit: int) -> Estimate:
    """For a built-in base. Points that are not valid count as far."""

    def are_close(i: Indices, j: Indices) -> NDArray[np.bool_]:
        return surely_close(x.take(i, 0), y.take(j, 0), c, base)

    return estimate_close_pairs(are_close, len(x), len(y), x.shape[1], limit)


def estimate_close_pairs(
    are_close: Callable[[Indices, Indices], NDArray[np.bool_]], n: int, m: int, dim: int, limit: int
) -> Estimate:
    # So many draws tell twice the limit from the limit. But they must cost little beside the
    # search, which in few dimensions takes not much longer than to read the points.
    planned = max(512, min(256 * n * m // limit, (n + m) * dim**2 // 1024))
    expected = planned * limit / (n * m)  # At the limit.
    rng = np.random.default_rng(0)
    hits = drawn = 0
    while drawn < planned:
        size = min(planned - drawn, 1 + STRIP // dim)
        hits += int(are_close(rng.integers(n, size=size), rng.integers(m, size=size)).sum())
        drawn += size
        # Chernoff's bound on the chance of so many hits.
        if hits > expected and hits - expected - hits * math.log(hits / expected) < LOG_RISK:
            return Estimate(n * m * hits // drawn, is_past_limit=True)
    return Estimate(n * m * hits // drawn if hits >= 8 else 0, is_past_limit=False)
