"""T-GOSPA's LP form: the solver proposes, the reference checks."""

from typing import Any

from gospa._internal import solve_tgospa_with_duals
from gospa_reference import Enclosure, check_tgospa_certificate

_EXACT_BASES = ("euclidean", "manhattan", "chebyshev", "p-norm")


def certify_tgospa(
    truth: Any,
    estimate: Any,
    *,
    c: float,
    p: float = 2,
    gamma: float,
    base: str = "euclidean",
    weights: Any = None,
    switch_weights: Any = None,
    rho: float = 0.5,
    max_pairs: int | None = None,
) -> Enclosure:
    """Two Fractions that enclose the LP form of T-GOSPA. The arguments are `gospa.tgospa`'s.

    Neither the solver nor the reductions of `gospa.tgospa` are trusted: the solution and its prices
    are checked exactly against the LP as defined. Were they wrong, the enclosure would be wide, but
    true. The pairs that are ever close, times the steps, may number `max_pairs`, or a million.

    >>> from math import nan
    >>> e = certify_tgospa([[0, 0], [3, 3]], [[1, nan], [nan, 1], [-3, -4]], c=5, p=1, gamma=2)
    >>> e.lower <= 12.5 <= e.upper, e.upper - e.lower < 1e-12
    (True, True)
    """
    if not (isinstance(base, str) and base in _EXACT_BASES):
        raise ValueError(f"base must be one of {', '.join(_EXACT_BASES)} to certify, got {base!r}")
    metric: dict[str, Any] = {
        "c": c,
        "p": p,
        "gamma": gamma,
        "base": base,
        "weights": weights,
        "switch_weights": switch_weights,
        "rho": rho,
    }
    found = solve_tgospa_with_duals(truth, estimate, max_pairs=max_pairs, **metric)
    return check_tgospa_certificate(
        truth,
        estimate,
        found.shares,
        found.truth_prices,
        found.estimate_prices,
        found.switch_prices,
        scale=found.scale,
        **metric,
    )
