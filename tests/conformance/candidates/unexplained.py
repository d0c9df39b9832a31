"""Faults of the kinds seen in public code, each with the step that it must be traced to."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

STEPS = {}


def traced_to(step):
    def register(function):
        STEPS[function.__name__] = step
        return function

    return register


def _costs(x, y, c, p):
    return np.minimum(cdist(x, y), c) ** p


def _priced(pairs, x, y, c, p):
    costs = _costs(x, y, c, p)
    pairs = [(i, j) for i, j in pairs if i < len(x) and j < len(y)]
    total = sum(costs[pair] for pair in pairs) + c**p / 2 * (len(x) + len(y) - 2 * len(pairs))
    return total ** (1 / p)


def _optimal(costs):
    return list(zip(*linear_sum_assignment(costs), strict=True))


def _greedy(costs):
    pairs = {}
    for _, i, j in sorted((w, i, j) for (i, j), w in np.ndenumerate(costs)):
        if i not in pairs and j not in pairs.values():
            pairs[i] = j
    return pairs.items()


def _parts(x, y, c, p):
    costs = _costs(x, y, c, p)
    paid = [costs[pair] for pair in _optimal(costs) if cdist(x, y)[pair] < c]
    return sum(paid), c**p / 2 * (len(x) - len(paid)), c**p / 2 * (len(y) - len(paid))


@traced_to("cut-off")
def dropped_at_half_the_cost(x, y, c, p):
    costs = _costs(x, y, c, p)
    return _priced([pair for pair in _optimal(costs) if costs[pair] < c**p / 2], x, y, c, p)


@traced_to("assignment")
def auction_with_a_fixed_bid(x, y, c, p):
    x, y = sorted((x, y), key=len)
    values, prices, owners = -_costs(x, y, c, p), np.zeros(len(y)), {}
    waiting = list(range(len(x)))
    for _ in range(300):
        if not waiting:
            return _priced([(i, j) for j, i in owners.items()], x, y, c, p)
        i = waiting.pop(0)
        net = values[i] - prices
        j = net.argmax()
        prices[j] += net[j] - (np.delete(net, j).max() if len(y) > 1 else net[j]) + 1 / len(x)
        waiting += [owners[j]] if j in owners else []
        owners[j] = i
    raise NotImplementedError("a price war")


@traced_to("assignment")
def padding_swallows_small_costs(x, y, c, p):
    size = max(len(x), len(y))
    padded = np.full((size, size), 1e12)
    padded[: len(x), : len(y)] = _costs(x, y, c, p)
    return _priced(_optimal((padded + 1e12) - 1e12 if len(x) != len(y) else padded), x, y, c, p)


@traced_to("assignment")
def infinity_is_300000(x, y, c, p):
    return _priced(_optimal(np.minimum(_costs(x, y, c, p), 3e5)), x, y, c, p)


@traced_to("assignment")
def ospa_with_the_wrong_slice(x, y, c, p):
    n, m = len(x), len(y)
    costs = _costs(x, y, c, p)[: min(n, m)]
    total = sum(costs[pair] for pair in _optimal(costs)) + c**p * abs(n - m)
    return (total / max(n, m, 1)) ** (1 / p)


@traced_to("precision")
def total_in_32_bits(x, y, c, p):
    return float(np.float32(sum(_parts(x, y, c, p)))) ** (1 / p)


@traced_to("total")
def greedy_and_divided(x, y, c, p):
    distance = _priced(_greedy(_costs(x, y, c, p)), x, y, c, p)
    return distance / max(len(x), len(y)) ** (1 / p) if len(x) and len(y) else distance


@traced_to("split")
def powers_against_an_empty_set(x, y, c, p):
    parts = _parts(x, y, c, p)
    shown = [part ** (1 / p) if len(x) and len(y) else part for part in parts]
    return sum(parts) ** (1 / p), *shown


@traced_to("unassigned")
def price_times_p(x, y, c, p, alpha):
    costs = _costs(x, y, c, p)
    return (sum(costs[k] for k in _optimal(costs)) + c * p / alpha * abs(len(x) - len(y))) ** (
        1 / p
    )


@traced_to("total")
def doubled_and_swapped(truth, estimate, c, p):
    localisation, missed, false = _parts(truth, estimate, c, p)
    distance = 2 * (localisation + missed + false) ** (1 / p)
    return {"distance": distance, "localisation": localisation, "missed": false, "false": missed}


@traced_to("total")
def ospa_with_parts(truth, estimate, c, p):
    costs, size = _costs(truth, estimate, c, p), max(len(truth), len(estimate), 1)
    paid, surplus = sum(costs[k] for k in _optimal(costs)), c**p * (len(truth) - len(estimate))
    parts = {"localisation": paid, "missed": max(surplus, 0), "false": max(-surplus, 0)}
    return {"distance": ((paid + abs(surplus)) / size) ** (1 / p), **parts}


def in_32_bits(x, y, c, p, alpha):
    """Right, to single precision."""
    x, y, c, p, alpha = (np.float32(value) for value in (x, y, c, p, alpha))
    costs = np.minimum(np.sqrt(((x[:, None] - y) ** 2).sum(axis=2)), c) ** p
    total = costs[linear_sum_assignment(costs)].sum() + c**p / alpha * abs(len(x) - len(y))
    return total ** (1 / p)
