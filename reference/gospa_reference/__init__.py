"""GOSPA by its definitions: slow, exhaustive and exact.

Inputs are taken as the exact rationals that they are, so `0.1` is the double nearest to a tenth.
`base` is "euclidean", "manhattan", "chebyshev", or a matrix of distances with a row for each true
object and a column for each estimated one.

A set of trajectories is n sequences of T states. A state is a point or a number, and NaN or None
where the trajectory is absent. Their `base` is one of the three names, "p-norm" (with the metric's
own p), or a symmetric function of two tuples of Fractions.
"""

from ._certificate import check_certificate
from ._definitions import (
    MAX_SIZE,
    Assignment,
    gospa,
    gospa_by_assignments,
    gospa_from_distances,
    optimal_assignments,
    ospa,
)
from ._enclosure import Enclosure
from ._sums import Distance
from ._trajectory_certificate import check_tgospa_certificate
from ._trajectory_definitions import ospa2, tgospa, tgospa_by_steps

__all__ = [
    "MAX_SIZE",
    "Assignment",
    "Distance",
    "Enclosure",
    "check_certificate",
    "check_tgospa_certificate",
    "gospa",
    "gospa_by_assignments",
    "gospa_from_distances",
    "optimal_assignments",
    "ospa",
    "ospa2",
    "tgospa",
    "tgospa_by_steps",
]
