"""Two rationals with a real number between them."""

import math
from dataclasses import dataclass
from fractions import Fraction

from ._powers import ends, exact_power, power, precision_for


@dataclass(frozen=True)
class Enclosure:
    """lower <= value <= upper, for a value >= 0. Sums, products and powers enclose theirs.

    >>> root = Enclosure(Fraction(2), Fraction(2)) ** 0.5
    >>> root.lower**2 < 2 < root.upper**2, float(root)
    (True, 1.4142135623730951)
    """

    lower: Fraction
    upper: Fraction

    def __float__(self) -> float:
        try:
            return float((self.lower + self.upper) / 2)
        except OverflowError:
            return math.inf

    def __add__(self, other: "Enclosure | Fraction | float") -> "Enclosure":
        other = enclosure(other)
        return Enclosure(self.lower + other.lower, self.upper + other.upper)

    def __mul__(self, other: "Enclosure | Fraction | float") -> "Enclosure":
        other = enclosure(other)
        return Enclosure(self.lower * other.lower, self.upper * other.upper)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: Fraction | float) -> "Enclosure":
        if not exponent > 0:
            raise ValueError(f"exponent must be positive, got {exponent!r}")
        lower, upper = (_power(end, Fraction(exponent)) for end in (self.lower, self.upper))
        return Enclosure(lower[0], upper[1])


def enclosure(value: Enclosure | Fraction | float) -> Enclosure:
    if isinstance(value, Enclosure):
        return value
    if value < 0:
        raise ValueError(f"an enclosure holds a value >= 0, got {value!r}")
    return Enclosure(Fraction(value), Fraction(value))


def _power(x: Fraction, exponent: Fraction) -> tuple[Fraction, Fraction]:
    exact = exact_power(x, exponent)
    return ends(power(x, exponent, precision_for(exponent))) if exact is None else (exact, exact)
