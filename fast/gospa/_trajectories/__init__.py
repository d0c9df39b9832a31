"""Metrics between sets of trajectories.

T-GOSPA goes from `scenes` (the states, and which are close) through `reducing` (what needs no
solver), `programs` (the rest, as a linear program) and `solving` to `pricing`.
"""

from .duals import solve_tgospa_with_duals
from .metrics import ospa2, tgospa
from .results import NotOptimalError, Ospa2Result, TgospaResult
from .tables import TrajectoryTable

__all__ = [
    "NotOptimalError",
    "Ospa2Result",
    "TgospaResult",
    "TrajectoryTable",
    "ospa2",
    "solve_tgospa_with_duals",
    "tgospa",
]
