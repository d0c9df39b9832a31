"""The fast solver proposes, the reference checks."""

from typing import Any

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
    if base not in _EXACT_BASES:
        raise ValueError(f"base must be one of {', '.join(_EXACT_BASES)} to certify, got {base!r}")
    certificate = solve_with_duals(truth, estimate, c=c, p=p, base=base)._asdict()
    return check_certificate(truth, estimate, **certificate, c=c, p=p, alpha=alpha, base=base)
