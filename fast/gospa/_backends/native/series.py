"""Sines, arctangents and powers of lanes, from Taylor series that leave out less than 1e-17."""

import math

import numpy as np

from ..._inputs import Floats
from .compiling import inlined
from .lanes import Lanes, exponent_of, fused_multiply_add, multiply_add, repeat, two_to_the

# The coefficients, lowest power first. All but the last are of the odd powers.
SINE = np.array([(-1) ** k / math.factorial(2 * k + 1) for k in range(11)])
ARCTANGENT = np.array([(-1) ** k / (2 * k + 1) for k in range(21)])
LOG2 = np.array([2 / math.log(2) / (2 * k + 1) for k in range(11)])  # Of (1 + x) / (1 - x).
EXP2 = np.array([math.log(2) ** k / math.factorial(k) for k in range(14)])


@inlined
def _polynomial(coefficients: Floats, x: Lanes) -> Lanes:
    total, k = repeat(0.0), len(coefficients)
    while k > 0:
        k -= 1
        total = multiply_add(total, x, coefficients[k])
    return total


@inlined
def sine(degrees: Lanes) -> Lanes:
    """From -90 to 90 degrees."""
    x = degrees * (math.pi / 180)
    return x * _polynomial(SINE, x * x)


@inlined
def arctangent(x: Lanes) -> Lanes:
    """Up to tan(pi / 8)."""
    return x * _polynomial(ARCTANGENT, x * x)


@inlined
def power(x: Lanes, p: float) -> Lanes:
    """x ** p for x >= 0 and p >= 1, to about p roundings. What is below 1e-300 is 0."""
    if p == 2:
        return x * x
    if p == 1:
        return x
    x = np.minimum(x, 1e300)
    exponent = exponent_of(x * math.sqrt(2))
    fraction = x * two_to_the(0.0 - exponent)  # From sqrt(1/2) to sqrt(2).
    ratio = (fraction - 1.0) / (fraction + 1.0)
    log_fraction = p * ratio * _polynomial(LOG2, ratio * ratio)
    whole = np.rint(p * exponent + log_fraction)
    rest = fused_multiply_add(exponent, p, 0.0 - whole) + log_fraction
    scale = two_to_the(np.minimum(np.maximum(whole, -1000.0), 1000.0))
    return np.where((x > 1e-300) & (whole > -1000.0), scale * _polynomial(EXP2, rest), 0.0)
