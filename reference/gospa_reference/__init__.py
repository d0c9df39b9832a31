"""GOSPA by its definitions: slow, exhaustive and exact.

Inputs are taken as the exact rationals that they are, so `0.1` is the double nearest to a tenth.
`base` is "euclidean", "manhattan", "chebyshev", or a matrix of distances with a row for each true
object and a column for each estimated one.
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

__all__ = [
    "MAX_SIZE",
    "Assignment",
    "Distance",
    "Enclosure",
    "check_certificate",
    "gospa",
    "gospa_by_assignments",
    "gospa_from_distances",
    "optimal_assignments",
    "ospa",
]
