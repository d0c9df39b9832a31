"""Set distances such as users bring to the workbench: metrics, and things that nearly are."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist


def least(costs):
    return costs[linear_sum_assignment(costs)].sum()


def surplus(x, y):
    return abs(len(x) - len(y))


# Metrics, in all sorts of arithmetic.


def plain(x, y, c, p, alpha):
    return (least(np.minimum(cdist(x, y), c) ** p) + c**p / alpha * surplus(x, y)) ** (1 / p)


def by_gain(x, y, c, p):
    """Cancels, so it knows nothing of distances far below c."""
    gain = -least(np.minimum(cdist(x, y), c) ** p - c**p)
    return max(c**p / 2 * (len(x) + len(y)) - gain, 0) ** (1 / p)


def by_gain_with_own_parameters(x, y):
    return by_gain(x, y, 12345.678, 5)


def by_inner_products(x, y, c, p, alpha):
    squares = (x * x).sum(1)[:, None] + (y * y).sum(1) - 2 * x @ y.T
    costs = np.minimum(np.sqrt(squares.clip(0)), c) ** p
    return (least(costs) + c**p / alpha * surplus(x, y)) ** (1 / p)


def in_single_precision(x, y, c, p, alpha):
    costs = np.minimum(cdist(x, y).astype(np.float32).astype(float), c) ** p
    return (least(costs) + c**p / alpha * surplus(x, y)) ** (1 / p)


def to_six_decimals(x, y, c, p, alpha):
    return round(plain(x, y, c, p, alpha), 6)


def hausdorff(x, y):
    """Raises on the empty set."""
    distances = cdist(x, y)
    return max(distances.min(0).max(), distances.min(1).max())


def hausdorff_or_infinity(x, y):
    return hausdorff(x, y) if len(x) and len(y) else np.inf if len(x) or len(y) else 0


def jaccard(x, y):
    a, b = set(map(tuple, x)), set(map(tuple, y))
    return len(a ^ b) / max(len(a | b), 1)


def in_the_plane(x, y):
    return plain(x @ np.eye(2), y @ np.eye(2), 5, 1, 2)


# Not metrics.


def squared(x, y, c):
    return plain(x, y, c, 2, 2) ** 2


def chamfer(x, y):
    distances = cdist(x, y)
    return distances.min(0).mean() + distances.min(1).mean()


def divided_by_size(x, y, c):
    return plain(x, y, c, 1, 2) / max(len(x), len(y), 1) ** 1.001


def own_alpha_too_large(x, y):
    return plain(x, y, 250, 2, 4.002)


def greedy(x, y, c):
    """Nearest pair first, with ties broken alike in any order of the points and the sets."""
    pairs = sorted(
        (min(np.linalg.norm(a - b), c), sorted([tuple(a), tuple(b)]), i, j)
        for i, a in enumerate(x)
        for j, b in enumerate(y)
    )
    rows, columns, total = set(), set(), c / 2 * surplus(x, y)
    for length, _, i, j in pairs:
        if i not in rows and j not in columns:
            rows, columns, total = rows | {i}, columns | {j}, total + length
    return total


def matches_before_the_power(x, y, c):
    distances = np.minimum(cdist(x, y), c)
    matched = distances[linear_sum_assignment(distances)]
    return np.sqrt((matched**2).sum() + c**2 / 2 * surplus(x, y))


def cuts_off_after_matching(x, y, c):
    distances = cdist(x, y)
    return np.minimum(distances[linear_sum_assignment(distances)], c).sum() + c / 2 * surplus(x, y)


def base_is_not_a_norm(x, y, c):
    return least(np.minimum(cdist(x, y, "minkowski", p=0.999), c)) + c / 2 * surplus(x, y)


def wrong_in_large_sets(x, y, c):
    return plain(x, y, c, 1, 2) * (1.001 if min(len(x), len(y)) >= 4 else 1)


def wrong_in_a_narrow_band(x, y, c):
    value = plain(x, y, c, 1, 2)
    return value * (1.01 if 0.61 < value / c < 0.62 else 1)


def dearer_misses(x, y, c):
    return plain(x, y, c, 1, 2) + 1e-4 * c * max(len(x) - len(y), 0)


def blind_to_the_last_axis(x, y, c):
    return plain(x[:, :2], y[:, :2], c, 2, 2)


def dead_zone(x, y, c):
    return max(plain(x, y, c, 1, 2) - c / 100, 0)


def in_the_order_given(x, y, c):
    lengths = [min(np.linalg.norm(a - b), c) for a, b in zip(x, y, strict=False)]
    return sum(lengths) + c / 2 * surplus(x, y)


def nan_for_two_empty_sets(x, y, c):
    return plain(x, y, c, 1, 1) / max(len(x), len(y)) if len(x) or len(y) else np.nan


def negative(x, y, c):
    return plain(x, y, c, 1, 2) - c / 10


def raises_on_large_sets(x, y, c):
    if len(x) > 2 and len(y):
        raise IndexError("too many \x1b[31m[bold]points")
    return plain(x, y, c, 1, 2)


def always_raises(x, y):
    raise RuntimeError("not written yet")
