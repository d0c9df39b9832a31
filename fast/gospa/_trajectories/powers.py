"""Weighted p-th powers of lengths, whose range is far beyond that of doubles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._inputs import Floats, Indices
from .arrays import group_maxima, group_sums

_TINY = 2.0**-1000


@dataclass(frozen=True, eq=False)
class Powers:
    """The numbers mantissa * 2 ** exponent, with whole exponents; -inf is that of 0."""

    mantissa: Floats
    exponent: Floats

    @staticmethod
    def of(
        length: Floats | float, p: float, *factors: Floats | float, relative_to: float = 1.0
    ) -> "Powers":
        """(length / relative_to) ** p times the factors.

        Where length is `relative_to`, the result is the plain product, so equal sums stay equal.
        """
        (top, top_exponent), (bottom, bottom_exponent) = np.frexp(length), np.frexp(relative_to)
        log = p * (np.log2(top / bottom) + (top_exponent - bottom_exponent))
        exponent = np.floor(log)
        mantissa = np.where(top > 0, np.exp2(log - exponent), 0.0)
        for factor in factors:
            part, shift = np.frexp(factor)
            mantissa, exponent = mantissa * part, exponent + shift
        return Powers(mantissa, np.where(mantissa > 0, exponent, -np.inf))

    @staticmethod
    def zeros(count: int) -> "Powers":
        return Powers(np.zeros(count), np.full(count, -np.inf))

    @staticmethod
    def joined(parts: Sequence["Powers"]) -> "Powers":
        return Powers(
            np.concatenate([part.mantissa for part in parts]),
            np.concatenate([part.exponent for part in parts]),
        )

    def __getitem__(self, chosen: Indices | slice) -> "Powers":
        return Powers(self.mantissa[chosen], self.exponent[chosen])

    def __add__(self, other: "Powers") -> "Powers":
        exponent = np.maximum(self.exponent, other.exponent)
        return Powers(self.in_units(exponent) + other.in_units(exponent), exponent)

    def in_units(self, unit: Floats | float, cap: float = 2000) -> Floats:
        """As multiples of 2 ** unit, for a whole `unit`, but at most 2 ** cap."""
        shift = np.where(self.mantissa > 0, np.clip(self.exponent - unit, -2000, 2000), 0)
        return np.asarray(np.minimum(np.ldexp(self.mantissa, shift.astype(np.int32)), np.exp2(cap)))

    def sums(self, groups: Indices, count: int) -> "Powers":
        exponent = group_maxima(groups, self.exponent, count, -np.inf)
        return Powers(group_sums(groups, self.in_units(exponent[groups]), count), exponent)

    def logs(self) -> Floats:
        return np.log2(self.mantissa) + self.exponent

    def log_total(self, factors: Floats | None = None) -> float:
        """The logarithm to base 2 of the sum, with each number times its factor."""
        used = self if factors is None else self[np.flatnonzero(factors)]
        unit = used.exponent.max(initial=-np.inf)
        terms = used.in_units(unit)
        return float(
            unit + np.log2(terms.sum() if factors is None else terms @ factors[factors != 0])
        )


def weighted_powers(length: Floats | float, p: float, *factors: Floats | float) -> Floats:
    """length ** p times the factors, as doubles: infinite or 0 only if the product has to be."""
    product = np.power(length, p)
    exact = (product >= _TINY) | (np.asarray(length) == 0)
    for factor in factors:
        product = product * factor
        exact = exact & ((product >= _TINY) | (np.asarray(length) == 0))
    if (exact := exact & (product < np.inf)).all():
        return np.asarray(product)
    return np.where(exact, product, Powers.of(length, p, *factors).in_units(0))
