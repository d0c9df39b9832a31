"""Comparisons between enclosures, which fail only if every value inside them would."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import mpmath

from gospa_reference import Enclosure


@dataclass(frozen=True)
class Claim:
    """One thing that a law says of one trial."""

    statement: str
    values: Mapping[str, Enclosure | str]
    violated: bool
    excess: float | None = None  # by what share of itself the larger side is too large, at least
    pressure: float = 0.0  # rises on the way to a violation, for a search to climb


def at_most(
    statement: str, left: Enclosure, right: Enclosure, values: Mapping[str, Enclosure]
) -> Claim:
    excess = share(left.lower - right.upper, left.lower)
    return Claim(statement, values, left.lower > right.upper, excess, excess)


def equal(left_name: str, left: Enclosure, right_name: str, right: Enclosure) -> Claim:
    statement, values = f"{left_name} = {right_name}", {left_name: left, right_name: right}
    smaller, larger = (left, right) if left.lower <= right.lower else (right, left)
    return at_most(statement, larger, smaller, values)


def share(part: Fraction, whole: Fraction) -> float:
    """part / whole, kept within [-1000, 1000]; 0 / 0 is the least."""
    if abs(part) >= 1000 * whole:
        return 1000.0 if part > 0 else -1000.0
    return float(part / whole)


def written(value: Enclosure | str) -> str:
    """A short rational as it is, and anything else to 15 digits, at any magnitude."""
    if isinstance(value, str):
        return value
    middle = (value.lower + value.upper) / 2
    if value.lower == value.upper and max(map(abs, middle.as_integer_ratio())) < 10_000:
        return str(middle)
    with mpmath.workdps(30):
        return str(mpmath.nstr(mpmath.mpf(middle.numerator) / middle.denominator, 15))
