"""Enclose the LP form of T-GOSPA, from a primal and a dual solution that need not be trusted.

The LP is the one of the definition, with a matrix W_k for every step and nothing merged.
"""

import itertools
import math
import operator
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from ._certificate import Number
from ._close_pairs import close_pairs
from ._enclosure import Enclosure
from ._inputs import rational, size
from ._powers import ends, fixed_point, interval, precision_for, raised
from ._sums import Term, approximate
from ._trajectory_costs import Costs, read_costs, times
from ._trajectory_inputs import P_NORM, positive

Pair = tuple[int, int]
Shares = dict[Pair, dict[int, Fraction]]  # W_k(i, j) is shares[i, j][k], or 0 if that is missing

_ZERO = Fraction(0)
_BITS = 256
_ONE = 2**_BITS  # scale ** p, in the integers that the prices are checked in


def dual_bound(
    costs: Mapping[Pair, Sequence[Number]],
    missed: Sequence[Sequence[Number]],
    false: Sequence[Sequence[Number]],
    limits: Sequence[Number],
    a: Sequence[Sequence[Number]],
    b: Sequence[Sequence[Number]],
    z: Mapping[Pair, Sequence[Number]],
) -> Number | int:
    """A lower bound on the LP from any prices a, b, z. The tests compare it with the Coq model.

    costs[i, j][k], missed[k][i] and false[k][j] are at most the weighted D_k, and limits[k] is from
    0 to the weighted gamma^p / 2. `costs` has every pair that is ever close. The prices z are
    clipped to the limits; a and b are lowered until they do not exceed `missed` and `false` and

        a[k][i] + b[k][j] <= costs[i, j][k] + z[i, j][k - 1] - z[i, j][k]

    with z = 0 before the first step and after the last; and then a and b are summed.
    """
    lowered_a = [list(map(min, prices, most)) for prices, most in zip(a, missed, strict=True)]
    lowered_b = [list(map(min, prices, most)) for prices, most in zip(b, false, strict=True)]
    for (i, j), by_step in costs.items():
        clipped: list[Any] = [0] * (len(by_step) + 1)
        for k, price in enumerate(z.get((i, j), ())):
            clipped[k + 1] = max(-limits[k], min(limits[k], price))
        for k, cost in enumerate(by_step):
            room = cost + clipped[k] - clipped[k + 1] - lowered_b[k][j]
            lowered_a[k][i] = min(lowered_a[k][i], room)
    return sum(map(sum, lowered_a + lowered_b))


def check_tgospa_certificate(
    truth: Any,
    estimate: Any,
    shares: Mapping[tuple[int, int, int], Any],
    truth_prices: Any,
    estimate_prices: Any,
    switch_prices: Mapping[Pair, Any],
    *,
    scale: Any = 1,
    c: Any,
    p: Any = 2,
    gamma: Any,
    base: Any = "euclidean",
    weights: Any = None,
    switch_weights: Any = None,
    rho: Any = Fraction(1, 2),
) -> Enclosure:
    """Enclose the LP form of T-GOSPA between what the prices guarantee and what the shares cost.

    shares[k, i, j] is W_k(i, j). What is not listed is 0, and the dummies take the rest of each row
    and column. The prices are the dual solution in units of scale ** p: truth_prices[k][i],
    estimate_prices[k][j], and switch_prices[i, j][k] from step k to k + 1, which is 0 for a pair
    that is not listed. Poor ones give a wide enclosure, never a false one; shares that are no
    solution at all are refused. If all shares are 0 or 1, the integer form is enclosed too.

    >>> shares = {(0, 0, 0): 1, (1, 0, 0): 1}
    >>> e = check_tgospa_certificate(
    ...     [[0, 0]], [[1, None]], shares, [[1], [2]], [[0], [0]], {}, c=4, p=1, gamma=1
    ... )
    >>> float(e.lower), float(e.upper)
    (3.0, 3.0)
    """
    costs = read_costs(
        truth,
        estimate,
        c=c,
        p=p,
        gamma=gamma,
        base=base,
        weights=weights,
        switch_weights=switch_weights,
        rho=rho,
    )
    upper = approximate(_primal_cost(costs, _shares(costs, shares)), costs.p).b
    scale, precision = positive("scale", scale), precision_for(costs.p)
    bound = _dual_value(costs, truth_prices, estimate_prices, switch_prices, scale)
    lower = raised(interval(Fraction(max(bound, 0), _ONE), precision), 1 / costs.p)
    return Enclosure(ends(lower)[0] * scale, ends(raised(upper, 1 / costs.p))[1])


def _primal_cost(costs: Costs, shares: Shares) -> list[Term]:
    """sum_k <D_k, W_k>, and gamma^p / 2 for each unit by which a real entry of W changes."""
    steps, terms = costs.scene.steps, []
    rows: defaultdict[Pair, Fraction] = defaultdict(Fraction)
    columns: defaultdict[Pair, Fraction] = defaultdict(Fraction)
    for (i, j), by_step in shares.items():
        for k, share in by_step.items():
            terms += times(share, costs.pair(k, i, j))
            rows[k, i] += share
            columns[k, j] += share
        for k in range(steps - 1):
            if change := by_step.get(k + 1, _ZERO) - by_step.get(k, _ZERO):
                terms += times(abs(change), [costs.half_switch(k)])
    for name, count, sums, alone in (
        ("truth", len(costs.scene.truth), rows, costs.missed),
        ("estimate", len(costs.scene.estimate), columns, costs.false),
    ):
        for k, index in itertools.product(range(steps), range(count)):
            if (rest := 1 - sums[k, index]) < 0:
                raise ValueError(f"the shares of {name}[{index}] at step {k} sum to more than 1")
            if rest:
                terms += times(rest, alone(k, index))
    collected: defaultdict[Fraction, Fraction] = defaultdict(Fraction)
    for term in terms:
        collected[term.square] += term.weight
    return [Term(square, weight) for square, weight in collected.items()]


def _dual_value(
    costs: Costs, truth_prices: Any, estimate_prices: Any, switch_prices: Any, scale: Fraction
) -> int:
    """`dual_bound`, with the prices and the costs rounded down to integers."""
    n, m, steps = costs.scene.shape
    a = _price_table("truth_prices", truth_prices, steps, n)
    b = _price_table("estimate_prices", estimate_prices, steps, m)
    z = {
        _indices("switch_prices", pair, (n, m)): _prices("switch_prices", row, max(steps - 1, 0))
        for pair, row in _items("switch_prices", switch_prices)
    }
    # No larger cost could lower a price.
    most = 4 * max(map(abs, itertools.chain([_ONE], *a, *b, *z.values())))

    @cache
    def rounded(square: Fraction, weight: Fraction) -> int:
        return fixed_point(approximate([Term(square / scale**2, weight)], costs.p), _BITS, most)

    def whole(terms: list[Term]) -> int:
        return sum(rounded(term.square, term.weight) for term in terms)

    missed = [[whole(costs.missed(k, i)) for i in range(n)] for k in range(steps)]
    false = [[whole(costs.false(k, j)) for j in range(m)] for k in range(steps)]
    limits = [whole([costs.half_switch(k)]) for k in range(steps - 1)]
    near = _maybe_close(costs)
    pairs = {
        (i, j): [
            whole(costs.pair(k, i, j)) if (k, i, j) in near else missed[k][i] + false[k][j]
            for k in range(steps)
        ]
        for i, j in {*z, *((i, j) for _, i, j in near)}
    }
    return dual_bound(pairs, missed, false, limits, a, b, z)


def _maybe_close(costs: Costs) -> set[tuple[int, int, int]]:
    """Triples (k, i, j) among which are all those that are closer than c."""
    base = "chebyshev" if costs.base == P_NORM else costs.base  # No p-norm is less.
    found = set()
    for k in range(costs.scene.steps):
        x, y = (
            [(index, trajectory[k]) for index, trajectory in enumerate(side) if trajectory[k]]
            for side in (costs.scene.truth, costs.scene.estimate)
        )
        if callable(base):
            found |= {(k, i, j) for i, _ in x for j, _ in y}
        else:
            close, _ = close_pairs([u for _, u in x], [v for _, v in y], base, costs.c)
            found |= {(k, x[row][0], y[column][0]) for row, column, _ in close}
    return found


def _shares(costs: Costs, given: Any) -> Shares:
    counts = costs.scene.steps, len(costs.scene.truth), len(costs.scene.estimate)
    shares: Shares = defaultdict(dict)
    for key, value in _items("shares", given):
        k, i, j = _indices("shares", key, counts)
        if (share := rational("shares", value)) < 0:
            raise ValueError(f"shares must be at least 0, got {value!r} at {key}")
        if share:
            shares[i, j][k] = share
    return shares


def _items(name: str, given: Any) -> Any:
    if not isinstance(given, Mapping):
        raise ValueError(f"{name} must be a mapping, got a {type(given).__name__}")
    return given.items()


def _indices(name: str, key: Any, counts: tuple[int, ...]) -> Any:
    try:
        indices = tuple(map(operator.index, key))
        if all(0 <= index < count for index, count in zip(indices, counts, strict=True)):
            return indices
    except (TypeError, ValueError):
        pass
    raise ValueError(f"the keys of {name} must be indices below {counts}, got {key!r}")


def _price_table(name: str, table: Any, steps: int, count: int) -> list[list[int]]:
    if size(name, table) != steps:
        raise ValueError(f"{name} must have a row for each of {steps} steps, got {len(table)}")
    return [_prices(f"{name}[{k}]", row, count) for k, row in enumerate(table)]


def _prices(name: str, values: Any, count: int) -> list[int]:
    if size(name, values) != count:
        raise ValueError(f"{name} must have {count} entries, got {len(values)}")
    return [math.floor(rational(name, value) * _ONE) for value in values]
