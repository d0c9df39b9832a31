"""Enclose GOSPA at any size, from a matching and prices that need not be trusted."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from ._close_pairs import close_pairs
from ._enclosure import Enclosure
from ._inputs import parameters, rational, size
from ._powers import ends, fixed_point, interval, power, precision_for, raised
from ._sums import Term, approximate

Number = TypeVar("Number", int, Fraction)

_BITS = 256  # of the largest price, at least, in the integers that the prices are checked in
_ROUGH_BITS = 6  # of a squared distance; most pairs are cleared by a bound this rough


def dual_bound(
    costs: Iterable[tuple[int, int, Number]], half: Number, a: Sequence[Number], b: Sequence[Number]
) -> Number:
    """A lower bound on GOSPA(2)^p from any prices a, b. The tests compare it with the Coq model.

    `costs` has (i, j, w) with w <= d_ij^p for every pair closer than c, and half <= c^p / 2.
    The prices are lowered until none exceeds `half` and a_i + b_j <= w, and then summed.
    """
    lowered_a, lowered_b = [min(price, half) for price in a], [min(price, half) for price in b]
    for i, j, w in costs:
        lowered_a[i] = min(lowered_a[i], w - lowered_b[j])
    return sum(lowered_a + lowered_b, 0 * half)


def check_certificate(
    truth: Any,
    estimate: Any,
    pairs: Any,
    truth_prices: Any,
    estimate_prices: Any,
    *,
    scale: Any = 1,
    c: Any,
    p: Any = 2,
    alpha: Any = 2,
    base: Any = "euclidean",
    beyond_paper: bool = False,
) -> Enclosure:
    """Enclose GOSPA between what the prices guarantee and what the matching costs.

    The prices are the dual solution at alpha = 2, in units of scale ** p. A poor matching or poor
    prices give a wide enclosure, never a false one; what is no matching at all is refused.

    >>> e = check_certificate([0, 3], [2, 5], [(0, 0), (1, 1)], [2, 0], [0, 2], c=9, p=1)
    >>> float(e.lower), float(e.upper)
    (4.0, 4.0)
    """
    c, p, alpha = parameters(c, p, alpha, beyond_paper)
    n, m = size("truth", truth), size("estimate", estimate)
    matching = _matching(pairs, n, m)
    given = _prices("truth_prices", truth_prices, n), _prices("estimate_prices", estimate_prices, m)
    bits = _bits_for([*given[0], *given[1]])
    one = 1 << bits  # scale ** p
    a, b = ([price.numerator * one // price.denominator for price in prices] for prices in given)
    if (scale := rational("scale", scale)) <= 0:
        raise ValueError(f"scale must be positive, got {scale}")
    close, denominator = close_pairs(truth, estimate, base, c)
    precision = precision_for(p)
    most = 4 * max(map(abs, [*a, *b, one]))  # no larger cost could lower a price
    unit, half_p = interval(denominator * scale**2, precision), p / 2
    matched: list[Term] = []

    @cache
    def cost(square: int) -> int:
        return fixed_point(raised(interval(square, precision) / unit, half_p), bits, most)

    def costs() -> Iterator[tuple[int, int, int]]:
        for i, j, square in close:
            if matching.get(i) == j:
                matched.append(Term(Fraction(square, denominator)))
            dropped = max(square.bit_length() - _ROUGH_BITS, 0)
            rough = cost(square >> dropped << dropped)
            yield i, j, rough if rough >= a[i] + b[j] else cost(square)

    half = fixed_point(power(c / scale, p, precision), bits - 1, most)
    bound = interval(dual_bound(costs(), half, a, b), precision) * power(scale, p, precision) / one

    # Definition 1's cardinality term is the only part that depends on alpha.
    cardinality = approximate([Term(c * c, abs(n - m) / alpha)], p)
    least = (bound - approximate([Term(c * c, Fraction(abs(n - m), 2))], p)).a
    lower = (cardinality + (least if least > 0 else 0)).a
    forced = Term(c * c, Fraction(min(n, m) - len(matched)))
    upper = (cardinality + approximate([*matched, forced], p)).b
    return Enclosure(ends(raised(lower, 1 / p))[0], ends(raised(upper, 1 / p))[1])


def _matching(pairs: Any, n: int, m: int) -> dict[int, int]:
    try:
        listed = [(operator.index(i), operator.index(j)) for i, j in pairs]
    except (TypeError, ValueError) as error:
        raise ValueError(f"pairs must be pairs of indices: {error}") from None
    for name, count, side in (("truth", n, 0), ("estimate", m, 1)):
        seen = set()
        for index in (pair[side] for pair in listed):
            if index in seen or not 0 <= index < count:
                raise ValueError(f"pairs must use {name}'s {count} points once at most: {index}")
            seen.add(index)
    return dict(listed)


def _prices(name: str, values: Any, count: int) -> list[Fraction]:
    if size(name, values) != count:
        raise ValueError(f"{name} must have {count} entries, got {len(values)}")
    return [rational(name, value) for value in values]


def _bits_for(prices: list[Fraction]) -> int:
    """How many bits after the point to keep, so that tiny prices are not rounded away."""
    zeros = (v.denominator.bit_length() - v.numerator.bit_length() for v in prices if v)
    return _BITS + max(0, min(zeros, default=0))
