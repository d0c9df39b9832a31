"""The fast solver proposes, the reference checks."""

from fractions import Fraction
from typing import Any

import numpy as np

from gospa._internal import solve_with_duals
from gospa_reference import Enclosure, check_certificate

_EXACT_BASES = ("euclidean", "manhattan", "chebyshev")


def certify(
    truth: Any, estimate: Any, *, c: float, p: float = 2, alpha: float = 2, base: str = "euclidean"
) -> Enclosure:
    """Two Fractions that enclose GOSPA, at any size.

    Nothing that the solver says is trusted: were it wrong, the enclosure would be wide, but true.

    >>> e = certify(range(100), range(1, 101), c=2, p=1)
    >>> e.lower <= 2 <= e.upper, e.upper - e.lower < 1e-12
    (True, True)
    """
    if not (isinstance(base, str) and base in _EXACT_BASES):
        raise ValueError(f"base must be one of {', '.join(_EXACT_BASES)} to certify, got {base!r}")
    solution = solve_with_duals(truth, estimate, c=c, p=p, base=base)
    # The solver has refused whatever an array cannot hold, so this conversion loses nothing.
    x, y = (np.asarray(s) if hasattr(s, "__array__") else s for s in (truth, estimate))
    # Each distance was rounded, about once an axis, and a p-th power multiplies that by p. In a
    # unit that is smaller by as much, the prices hold for the exact distances, however large p is.
    roundings = 2 + (np.size(x[0]) if len(x) else 0)
    return check_certificate(
        x,
        y,
        solution.pairs,
        solution.truth_prices,
        solution.estimate_prices,
        scale=Fraction(solution.scale) * (1 - Fraction(roundings, 2**53)),
        c=c,
        p=p,
        alpha=alpha,
        base=base,
    )
