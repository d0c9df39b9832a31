"""Rational powers of rationals: exact where they are rational, else as intervals."""

from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from mpmath import libmp
from mpmath.ctx_iv import MPIntervalContext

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
    bits = value.bit_length() // degree + 64
    root = int(libmp.to_int(libmp.mpf_nthroot(libmp.from_int(value, bits), degree, bits), "n"))
    return root if root**degree == value else None


def precision_for(p: Fraction) -> int:
    """Enough bits for a power and a root, which multiply relative errors by p and by 1 / p."""
    return PRECISION + int(max(p, 1 / p)).bit_length() // 32 * 32


@cache
def _context(precision: int) -> Any:
    context = MPIntervalContext()  # not mpmath.iv, whose precision is the user's to set
    context.prec = precision
    return context


@lru_cache(maxsize=256)
def interval(x: Fraction | int, precision: int) -> Interval:
    bounds = (libmp.from_rational(x.numerator, x.denominator, precision, way) for way in "fc")
    return _context(precision).make_mpf(tuple(bounds))  # f is the floor, c the ceiling


def raised(x: Interval, exponent: Fraction) -> Interval:
    """x ** exponent for x >= 0 and exponent > 0."""
    if is_zero(x):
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
    lower, upper = (Fraction(*map(int, libmp.to_rational(end))) for end in x._mpi_)
    return lower, upper


def is_zero(x: Interval) -> bool:
    return bool(x._mpi_ == (libmp.fzero, libmp.fzero))


def fixed_point(x: Interval, bits: int, most: int) -> int:
    """An integer that is at most x * 2 ** bits, for x >= 0, and at most `most`."""
    _, mantissa, exponent, _ = x._mpi_[0]
    shift = min(exponent + bits, most.bit_length())
    return min(int(mantissa << shift if shift >= 0 else mantissa >> -shift), most)
