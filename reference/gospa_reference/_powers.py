"""Rational powers of rationals: exact where they are rational, else as intervals."""

from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from mpmath.ctx_iv import MPIntervalContext
from mpmath.libmp import to_rational

Interval = Any  # mpmath's interval type, whose exponents are unbounded

PRECISION = 192  # bits; 1e-30 takes 100
EXACT_BITS = 2**18  # Python's rationals take seconds an operation beyond this length


def exact_power(x: Fraction, exponent: Fraction, max_bits: int = EXACT_BITS) -> Fraction | None:
    """x ** exponent, or None if that is irrational or longer than `max_bits`."""
    if x in (0, 1):
        return x
    top, bottom = (_exact_root(part, exponent.denominator) for part in x.as_integer_ratio())
    if top is None or bottom is None:
        return None
    if exponent.numerator > 1 and max(top, bottom).bit_length() * exponent.numerator > max_bits:
        return None
    return Fraction(top, bottom) ** exponent.numerator


def _exact_root(value: int, degree: int) -> int | None:
    if value == 1 or degree == 1:
        return value
    if degree >= value.bit_length():
        return None
    root = 1 << -(-value.bit_length() // degree)
    while (closer := ((degree - 1) * root + value // root ** (degree - 1)) // degree) < root:
        root = closer
    return root if root**degree == value else None


def precision_for(p: Fraction) -> int:
    """Enough bits for a power and a root, which multiply relative errors by p and by 1 / p."""
    return PRECISION + int(max(p, 1 / p)).bit_length() // 32 * 32


@cache
def _context(precision: int) -> Any:
    context = MPIntervalContext()  # not mpmath.iv, whose precision is the user's to set
    context.prec = precision
    return context


def interval(x: Fraction | int, precision: int) -> Interval:
    return _context(precision).mpf(x.numerator) / x.denominator


def raised(x: Interval, exponent: Fraction) -> Interval:
    """x ** exponent for x >= 0 and exponent > 0."""
    if x.b == 0:
        return x
    # mpmath rounds exp and log outwards from a few guard bits, which can miss by a last place.
    result: Interval = x ** interval(exponent, x.ctx.prec) * _margin(x.ctx.prec)
    return result


@cache
def _margin(precision: int) -> Interval:
    return 1 + _context(precision).mpf([-1, 1]) / 2 ** (precision - 24)


@lru_cache(maxsize=4096)
def power(x: Fraction, exponent: Fraction, precision: int) -> Interval:
    return raised(interval(x, precision), exponent)


def ends(x: Interval) -> tuple[Fraction, Fraction]:
    lower, upper = (Fraction(*map(int, to_rational(end))) for end in x._mpi_)
    return lower, upper


def floor(x: Interval, most: int) -> int:
    """An integer that is at most x >= 0, and at most `most`."""
    return most if x.a >= most else int(x.a)
