"""Wrong implementations, each with the id of the finding that it must get.

They share no code with the oracle's models of faults. "wrong-distance" is an unknown fault: the
oracle must catch it, and must not claim to know it.
"""

import itertools
import math
import random

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

ALL = {}


def found_as(id="wrong-distance"):
    def register(function):
        ALL[function.__name__] = id
        return function

    return register


def _best(cost):
    return cost[linear_sum_assignment(cost)].sum()


def _cost(x, y, c, p):
    return np.minimum(cdist(x, y), c) ** p


def _finish(paid, x, y, c, p, alpha):
    return (paid + c**p / alpha * abs(len(x) - len(y))) ** (1 / p)


def _right(x, y, c, p, alpha=2):
    return _finish(_best(_cost(x, y, c, p)), x, y, c, p, alpha)


def _on(distances, x, y, c, p, alpha):
    return _finish(_best(np.minimum(distances, c) ** p), x, y, c, p, alpha)


def _matched_on(weights, x, y, c, p, alpha):
    return _finish(_cost(x, y, c, p)[linear_sum_assignment(weights)].sum(), x, y, c, p, alpha)


def _parts(x, y, c, p):
    d = cdist(x, y)
    permutation = list(zip(*linear_sum_assignment(np.minimum(d, c) ** p), strict=True))
    pairs = [pair for pair in permutation if d[pair] < c]
    return permutation, {
        "distance": _right(x, y, c, p),
        "localisation": sum(d[pair] ** p for pair in pairs),
        "missed": c**p / 2 * (len(x) - len(pairs)),
        "false": c**p / 2 * (len(y) - len(pairs)),
        "pairs": pairs,
    }


def _greedy(cost):
    pairs = {}
    for _, i, j in sorted((w, i, j) for (i, j), w in np.ndenumerate(cost)):
        if i not in pairs and j not in pairs.values():
            pairs[i] = j
    return pairs


# Wrong formulas


@found_as("proposition-1-at-any-alpha")
def proposition_1_everywhere(x, y, c, p, alpha):
    parts = _parts(x, y, c, p)[1]
    return (parts["localisation"] + (parts["missed"] + parts["false"]) * 2 / alpha) ** (1 / p)


@found_as("full-price")
def full_price(x, y, c, p):
    return _right(x, y, c, p, 1)


@found_as("no-root")
def no_root(x, y, c, p, alpha):
    return _best(_cost(x, y, c, p)) + c**p / alpha * abs(len(x) - len(y))


@found_as("normalised")
def normalised(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) / max(len(x), len(y), 1) ** (1 / p)


@found_as("alpha-ignored")
def alpha_ignored(x, y, c, p, alpha):
    return _right(x, y, c, p)


@found_as("alpha-inside-power")
def alpha_inside_power(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha**p)


@found_as("square-root")
def square_root(x, y, c, p, alpha):
    return math.sqrt(no_root(x, y, c, p, alpha))


@found_as("no-cut-off")
def no_cut_off(x, y, c, p, alpha):
    return _finish(_best(cdist(x, y) ** p), x, y, c, p, alpha)


@found_as("cut-off-on-powers")
def cut_off_on_powers(x, y, c, p, alpha):
    return _finish(_best(np.minimum(cdist(x, y) ** p, c)), x, y, c, p, alpha)


@found_as("empty-set-shortcut")
def empty_is_zero(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) if len(x) and len(y) else 0.0


@found_as("surplus-not-counted")
def false_targets_are_free(x, y, c, p, alpha):
    return (_best(_cost(x, y, c, p)) + c**p / alpha * max(len(x) - len(y), 0)) ** (1 / p)


@found_as("squared-base")
def squared_base(x, y, c, p, alpha):
    return _on(cdist(x, y) ** 2, x, y, c, p, alpha)


@found_as("other-norm")
def manhattan(x, y, c, p, alpha):
    return _on(abs(x[:, None] - y).sum(axis=2), x, y, c, p, alpha)


@found_as()
def p_norm_as_base(x, y, c, p, alpha):
    return _on(cdist(x, y, "minkowski", p=p), x, y, c, p, alpha)


@found_as("repeats-merged")
def as_true_sets(x, y, c, p, alpha):
    return _right(np.unique(x, axis=0), np.unique(y, axis=0), c, p, alpha)


@found_as("p-truncated")
def whole_p(x, y, c, p, alpha):
    return _right(x, y, c, int(p), alpha)


@found_as()
def alpha_at_least_half(x, y, c, p, alpha):
    return _right(x, y, c, p, max(alpha, 0.5))


@found_as()
def gate_a_little_short(x, y, c, p, alpha):
    d = cdist(x, y)
    return _on(np.where(d < 0.9999 * c, d, c), x, y, c, p, alpha)


@found_as("matching-on-d+no-root")
def two_faults(x, y, c, p, alpha):
    return matching_on_d(x, y, c, p, alpha) ** p


# Wrong splits and assignments


@found_as("far-pairs-localised")
def far_pairs_localised(x, y, c, p):
    surplus = c**p / 2 * (len(x) - len(y))
    return _right(x, y, c, p), _best(_cost(x, y, c, p)), max(surplus, 0), max(-surplus, 0)


@found_as("missed-false-swapped")
def swapped(truth, estimate, c, p):
    parts = _parts(truth, estimate, c, p)[1]
    return {**parts, "missed": parts["false"], "false": parts["missed"]}


@found_as("far-pairs-kept")
def far_pairs_kept(x, y, c, p):
    permutation, parts = _parts(x, y, c, p)
    return {**parts, "pairs": permutation}


@found_as("wrong-split")
def swap_not_undone(x, y, c, p):
    parts = _parts(*sorted((x, y), key=len), c, p)[1]
    return {name: parts[name] for name in ("distance", "localisation", "missed", "false")}


@found_as("wrong-split")
def split_at_full_price(x, y, c, p):
    parts = _parts(x, y, c, p)[1]
    return parts["distance"], parts["localisation"], 2 * parts["missed"], 2 * parts["false"]


@found_as("wrong-assignment")
def pairs_of_the_sorted_truth(x, y, c, p):
    return _parts(x[np.argsort(x[:, 0])], y, c, p)[1]


# Inexact solvers


@found_as("greedy")
def greedy(x, y, c, p, alpha):
    cost = _cost(x, y, c, p)
    return _finish(sum(cost[pair] for pair in _greedy(cost).items()), x, y, c, p, alpha)


@found_as("greedy")
def nearest_free_estimate(x, y, c, p):
    free, total = list(y), 0.0
    for point in x:
        distances = [math.dist(point, other) for other in free]
        if distances and min(distances) < c:
            total += min(distances) ** p
            free.pop(distances.index(min(distances)))
        else:
            total += c**p / 2
    return (total + c**p / 2 * len(free)) ** (1 / p)


@found_as("matching-on-d")
def matching_on_d(x, y, c, p, alpha):
    return _matched_on(np.minimum(cdist(x, y), c), x, y, c, p, alpha)


@found_as("matching-on-squares")
def matching_on_squares(x, y, c, p, alpha):
    return _matched_on(_cost(x, y, c, 2), x, y, c, p, alpha)


@found_as("cut-off-after-matching")
def cut_off_after_matching(x, y, c, p, alpha):
    return _matched_on(cdist(x, y) ** p, x, y, c, p, alpha)


@found_as("most-pairs-first")
def gated_by_a_big_number(x, y, c, p, alpha):
    return _matched_on(np.where(cdist(x, y) < c, _cost(x, y, c, p), 1e3 * c**p), x, y, c, p, alpha)


@found_as()
def greedy_then_swaps(x, y, c, p, alpha):
    size = max(len(x), len(y))
    cost = np.zeros((size, size))
    cost[: len(x), : len(y)] = _cost(x, y, c, p)
    order = np.arange(size)
    while size:
        now = cost[:, order]
        gain = now.diagonal()[:, None] + now.diagonal() - now - now.T
        i, j = divmod(gain.argmax(), size)
        if gain[i, j] <= 1e-15 * c**p:
            break
        order[[i, j]] = order[[j, i]]
    return _finish(cost[np.arange(size), order].sum(), x, y, c, p, alpha)


@found_as()
def integer_costs(x, y, c, p, alpha):
    return _matched_on(np.round(_cost(x, y, c, p) / c**p * 1e9), x, y, c, p, alpha)


@found_as()
def ten_nearest_only(x, y, c, p, alpha):
    d = cdist(x, y)
    return _on(np.where(d.argsort(axis=1).argsort(axis=1) < 10, d, c), x, y, c, p, alpha)


@found_as()
def mutual_neighbours_first(x, y, c, p, alpha):
    cost = _cost(x, y, c, p)
    if not cost.size:
        return _right(x, y, c, p, alpha)
    rows = [i for i, j in enumerate(cost.argmin(axis=1)) if cost[i, j] < 1e-4 * c**p]
    rows = [i for i in rows if cost[:, cost[i].argmin()].argmin() == i]
    columns = cost.argmin(axis=1)[rows]
    rest = np.delete(np.delete(cost, rows, axis=0), columns, axis=1)
    return _finish(cost[rows, columns].sum() + _best(rest), x, y, c, p, alpha)


# Careless numerics


@found_as("single-precision")
def single_precision(x, y, c, p, alpha):
    return _right(x.astype(np.float32), y.astype(np.float32), c, p, alpha)


@found_as("expanded-square")
def expanded_square(x, y, c, p, alpha):
    squares = (x * x).sum(axis=1)[:, None] + (y * y).sum(axis=1)[None, :] - 2 * x @ y.T
    return _on(np.sqrt(squares.clip(0)), x, y, c, p, alpha)


@found_as("rounded")
def six_decimals(x, y, c, p, alpha):
    return round(_right(x, y, c, p, alpha), 6)


@found_as()
def epsilon_under_the_root(x, y, c, p, alpha):
    return _on(np.sqrt(cdist(x, y) ** 2 + 1e-18), x, y, c, p, alpha)


@found_as()
def tiny_distances_are_zero(x, y, c, p, alpha):
    d = cdist(x, y)
    return _on(np.where(np.isclose(d, 0), 0, d), x, y, c, p, alpha)


@found_as()
def zero_means_no_edge(x, y, c, p, alpha):
    d = cdist(x, y)
    return _on(np.where(d > 0, d, c), x, y, c, p, alpha)


@found_as()
def billion_is_infinity(x, y, c, p, alpha):
    return _finish(_best(np.minimum(_cost(x, y, c, p), 1e9)), x, y, c, p, alpha)


@found_as()
def nan_for_two_empty_sets(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) if len(x) + len(y) else math.nan


# Faults of only some sizes or dimensions


@found_as()
def greedy_beyond_30(x, y, c, p, alpha):
    return (greedy if max(len(x), len(y)) > 30 else _right)(x, y, c, p, alpha)


@found_as()
def byte_sized_count(x, y, c, p, alpha):
    return _right(x[: len(x) % 256], y[: len(y) % 256], c, p, alpha)


@found_as("coordinates-ignored")
def planar(x, y, c, p, alpha):
    return _right(x[:, :2], y[:, :2], c, p, alpha)


@found_as()
def guesses_rows_or_columns(x, y, c, p, alpha):
    return _right(*((x.T, y.T) if x.shape == y.shape == (4, 4) else (x, y)), c, p, alpha)


@found_as()
def positions_of_six(x, y, c, p, alpha):
    step = 2 if x.shape[1] == 6 else 1
    return _right(x[:, ::step], y[:, ::step], c, p, alpha)


@found_as()
def three_surplus_points_at_most(x, y, c, p, alpha):
    return (_best(_cost(x, y, c, p)) + c**p / alpha * min(abs(len(x) - len(y)), 3)) ** (1 / p)


@found_as()
def twenty_estimates_for_few_targets(x, y, c, p, alpha):
    return _right(x, y[:20] if len(x) <= 3 else y, c, p, alpha)


@found_as()
def wrong_at_seventeen(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) + c * (len(x) == 17)


@found_as("error")
def raises_without_estimates(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) + 0 * y[0][0]


# Hidden state

_answers, _prices, _calls = {}, {}, itertools.count(1)


@found_as("hidden-state")
def cache_forgets_alpha(x, y, c, p, alpha):
    key = x.tobytes(), y.tobytes(), x.shape, c, p
    return _answers.setdefault(key, _right(x, y, c, p, alpha))


@found_as("hidden-state")
def price_is_remembered(x, y, c, p, alpha):
    price = _prices.setdefault((c, alpha), c**p / alpha)
    return (_best(_cost(x, y, c, p)) + price * abs(len(x) - len(y))) ** (1 / p)


@found_as("hidden-state")
def wears_out(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) + (next(_calls) > 500)


@found_as("hidden-state")
def sometimes_wrong(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) + (random.random() < 0.03)
