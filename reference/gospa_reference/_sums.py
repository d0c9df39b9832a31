"""Exact order and roots of sums of p-th powers of lengths whose squares are rational.

Such powers are real radicals. Radicals whose ratios are irrational are linearly independent over
the rationals (Besicovitch, Mordell), so ties and rational values can be recognised exactly.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from typing import TypeVar

from ._enclosure import Enclosure, enclosure
from ._powers import (
    Interval,
    ends,
    exact_power,
    fixed_point,
    interval,
    is_zero,
    power,
    precision_for,
    raised,
)

Choice = TypeVar("Choice")

_BITS = 160
_UNIT = 2**_BITS  # the best sum so far, in the integers that rule out worse ones quickly


@dataclass(frozen=True, eq=False)
class Term:
    """weight * length ** p, where length ** 2 = square."""

    square: Fraction
    weight: Fraction = Fraction(1)


@dataclass(frozen=True)
class Distance(Enclosure):
    """A distance, with lower == upper where it is rational."""

    _terms: tuple[Term, ...] = field(repr=False, compare=False)
    _p: Fraction = field(repr=False, compare=False)

    @cached_property
    def power(self) -> Enclosure:
        """The p-th power of the distance."""
        return total(self._terms, self._p)


def total(terms: Iterable[Term], p: Fraction) -> Enclosure:
    return sum((enclosure(t.square) ** (p / 2) * t.weight for t in terms), enclosure(0))


def root(terms: Sequence[Term], p: Fraction) -> Distance:
    """(sum of the terms) ** (1 / p)."""
    exact = _rational_root([term for term in terms if term.square], p)
    if exact is not None:
        return Distance(exact, exact, tuple(terms), p)
    return Distance(*ends(raised(approximate(terms, p), 1 / p)), tuple(terms), p)


def _rational_root(terms: Sequence[Term], p: Fraction) -> Fraction | None:
    if not terms:
        return Fraction(0)
    first, multiple = terms[0].square, Fraction(0)
    for term in terms:
        ratio = exact_power(term.square / first, p / 2)
        if ratio is None:
            return None
        multiple += term.weight * ratio
    factor = exact_power(multiple, 2 / p)
    return None if factor is None else exact_power(factor * first, Fraction(1, 2))


def approximate(terms: Iterable[Term], p: Fraction, precision: int | None = None) -> Interval:
    precision = precision or precision_for(p)
    result, half_p = interval(0, precision), p / 2
    for term in terms:
        value = power(term.square, half_p, precision)
        result += value if term.weight == 1 else value * interval(term.weight, precision)
    return result


def minimisers(
    choices: Iterable[Choice], cost: Callable[[Choice], list[Term]], p: Fraction
) -> list[Choice]:
    """Every choice whose terms have the least sum."""
    value = cache(lambda term: approximate([term], p))
    rest = iter(choices)
    best = [next(rest)]
    best_terms = cost(best[0])
    shares = _Shares(best_terms, value)
    for choice in rest:
        terms = cost(choice)
        if sum(map(shares.__getitem__, terms)) > _UNIT:
            continue
        sign = 0 if terms == best_terms else _compare(terms, best_terms, p)
        if sign < 0:
            best, best_terms, shares = [choice], terms, _Shares(terms, value)
        elif sign == 0:
            best.append(choice)
    return best


class _Shares(dict[Term, int]):
    """Lower bounds on terms, in units in which the sum of `whole` is at most _UNIT."""

    def __init__(self, whole: list[Term], value: Callable[[Term], Interval]) -> None:
        self.value = value
        self.whole = sum(map(value, whole), value(Term(Fraction(0))))

    def __missing__(self, term: Term) -> int:
        if is_zero(self.whole):
            share = 2 * _UNIT if term.square else 0
        else:
            share = fixed_point(self.value(term) / self.whole, _BITS, 2 * _UNIT)
        return self.setdefault(term, share)


def _compare(left: list[Term], right: list[Term], p: Fraction) -> int:
    """The sign of sum(left) - sum(right)."""
    counts = Counter(left)
    counts.subtract(right)
    weights: dict[Fraction, Fraction] = {}
    for term, count in counts.items():
        if count and term.square:
            weights[term.square] = weights.get(term.square, 0) + count * term.weight
    difference = [Term(square, weight) for square, weight in weights.items() if weight]
    precision = precision_for(p)
    while difference:
        value = approximate(difference, p, precision)
        if value.a > 0 or value.b < 0:
            return 1 if value.a > 0 else -1
        difference = _collected(difference, p, max_bits=1024 * precision)
        precision *= 2
    return 0


def _collected(terms: list[Term], p: Fraction, max_bits: int) -> list[Term]:
    """The same sum, with terms that are rational multiples of each other merged."""
    weights: dict[Fraction, Fraction] = {}
    for term in terms:
        for square in weights:
            if ratio := exact_power(term.square / square, p / 2, max_bits):
                weights[square] += term.weight * ratio
                break
        else:
            weights[term.square] = term.weight
    return [Term(square, weight) for square, weight in weights.items() if weight]
