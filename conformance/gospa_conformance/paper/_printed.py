"""Table I as it is printed.

The figures are from Rahmathullah, García-Fernández and Svensson, "Generalized optimal sub-pattern
assignment metric", FUSION 2017, arXiv:1601.05585.
"""

from itertools import product
from typing import NamedTuple

POWERS, MISSED, FALSE = (1, 2), (0, 1, 2), (0, 1, 3, 10)
TITLES = {"gospa": "GOSPA", "ospa": "OSPA", "unnormalized_ospa": "Unnormalized OSPA"}

# A row for each count of false targets. Across: 0, 1 and 2 missed at p = 1, then at p = 2.
_ROWS = {
    "gospa": (
        (4.55, 6.05, 8, 3.60, 6.10, 8),
        (8.62, 10.04, 12, 6.72, 8.32, 9.79),
        (16.52, 18.07, 20, 10.42, 11.54, 12.64),
        (44.49, 46.05, 48, 18.23, 18.90, 19.59),
    ),
    "ospa": (
        (2.27, 5.02, 8, 2.55, 5.88, 8),
        (4.20, 5.02, 8, 5.07, 5.88, 8),
        (5.70, 6.51, 8, 6.39, 7.02, 8),
        (7.04, 7.45, 8, 7.37, 7.65, 8),
    ),
    "unnormalized_ospa": (
        (4.55, 10.04, 16, 3.60, 8.32, 11.31),
        (12.62, 10.04, 16, 8.79, 8.32, 11.31),
        (28.52, 26.07, 24, 14.30, 14.04, 13.85),
        (84.49, 82.05, 80, 25.54, 25.40, 25.29),
    ),
}


class Place(NamedTuple):
    """Where a cell stands in the table."""

    metric: str
    p: int
    missed: int
    false: int


PRINTED = {
    Place(metric, p, missed, false): float(rows[row][column])
    for metric, rows in _ROWS.items()
    for (column, (p, missed)), (row, false) in product(
        enumerate(product(POWERS, MISSED)), enumerate(FALSE)
    )
}
