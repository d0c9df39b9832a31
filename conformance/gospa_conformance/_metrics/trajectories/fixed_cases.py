"""Cases that every check asks: known values, edges, and the smallest that show each known fault."""

from dataclasses import replace

import numpy as np

from ..._case import Scope
from .case import TrajectoryCase, on_a_line
from .scenes import length_that_costs

_LARGEST_PLAIN_P = 5  # beyond it, the powers of small whole numbers are too far apart for a solver

# The truth, the estimate, c, p and gamma.
_SCENES = (
    ("", "", 2, 1, 1),
    ("0", "", 2, 1, 1),
    ("", "0", 3, 2, 1),
    ("0 0", "", 3, 2, 1),
    ("", "0 0; - 5", 2, 1, 1),
    ("0 - 0", "", 2, 1, 1),
    ("- -", "", 2, 1, 1),
    ("0 0; - -", "1 1", 2, 1, 1),
    ("0 0", "1 1; - -; - -", 3, 2, 1),
    ("0", "1", 2, 1, 1),
    ("0", "2", 3, 2, 1),
    ("0", "5", 3, 2, 1),
    ("0", "3", 3, 1, 1),
    ("0", "1; 2", 3, 1, 1),
    ("0; 2", "3", 5, 2, 1),
    ("0; 3", "2; 5", 9, 2, 1),
    ("0; 1", "0; 1; 2", 3, 3, 2),
    ("0 0", "0 0", 3, 2, 1),
    ("0 1; 2 3", "2 3; 0 1", 5, 3, 2),
    ("0 0", "1 1", 2, 1, 1),
    ("0 0", "0 2", 3, 2, 1),
    ("0 0", "1 5", 3, 2, 9),
    ("0 0", "1 1; 2 2", 3, 2, 2),
    ("1 1", "1 -", 2, 1, 1),
    ("1 -", "1 -", 2, 1, 9),
    ("- 1", "1 2", 3, 2, 2),
    ("1 -", "- 1", 2, 1, 1),
    ("0 0", "0 -; - 0", 5, 1, 2),
    ("0 0", "0 -; - 0", 2, 1, 9),
    ("0 -; - 0", "0 0", 9, 2, 3),
    ("0 0", "0 1; 1 0", 5, 1, 3),
    ("0 9; 9 0", "0 0", 5, 1, 2),
    ("0 0; 9 9", "0 9; 9 0", 5, 2, 3),
    ("0 0 0", "0 9 0", 3, 1, 2),
    ("1 - 1", "1 - 1", 2, 1, 9),
    ("1 1 1 - 1 1 1", "1 1 1 - 1 1 1", 2, 1, 9),
    ("0 - 0", "- - 0", 2, 1, 1),
    ("1 - 1", "1 1 1; 2 2 2", 3, 1, 2),
    ("0 0 0", "1 2 5; 2 1 1", 3, 2, 1),
    ("0 0 0", "- 1 -; - 2 -", 3, 1, 1),
    ("0 0 0 0; 10 10 10 10", "1 1 11 11; 11 11 1 1", 4, 2, 2),
    ("0 0 0 0; 10 10 10 10", "1 1 11 11; 11 11 1 1", 4, 2, 10),
    ("0 0 0 0; 10 10 10 10", "1 1 11 11", 4, 2, 2),
    ("0 0 0 0", "1 1 - -; - - 1 1", 4, 2, 2),
    ("0 0 0 0", "1 - 1 1", 4, 2, 2),
    ("0 0; 3 3", "1 -; - 1; -3 -4", 5, 1, 2),
)
# Each is asked with the weights 1, 2, 4 and so on, and with windows.
_SCENES_OVER_TIME = (
    ("0 0", "", 2, 1, 1),
    ("- 0", "", 2, 1, 1),
    ("", "- 0", 2, 2, 1),
    ("0 -", "", 2, 1, 1),
    ("- 0 0", "", 3, 1, 1),
    ("", "- - 0; 0 0 -", 2, 1, 1),
    ("0 0", "1 2", 3, 2, 1),
    ("0 0", "0 -; - 0", 9, 1, 2),
    ("0 0 0", "0 0 0; - - 9", 2, 1, 1),
    ("0 0 0", "1 2 3", 5, 1, 2),
    ("0 0 0", "1 - -; - 2 1", 9, 2, 2),
    ("0 0 0 0", "- 1 2 -; - 2 1 -", 3, 1, 1),
)


def _cases(rows: tuple[tuple[str, str, int, int, int], ...]) -> list[TrajectoryCase]:
    return [on_a_line(x, y, c=float(c), p=float(p), gamma=float(g)) for x, y, c, p, g in rows]


PLAIN, OVER_TIME = _cases(_SCENES), _cases(_SCENES_OVER_TIME)


def fitted(case: TrajectoryCase, scope: Scope) -> TrajectoryCase:
    """Much the same case, at a p and in a dimension that the scope has."""
    p = case.p if case.p in scope.ps or not scope.ps else float(scope.ps[0])
    dim = case.dim if case.dim in scope.dims or not scope.dims else int(scope.dims[0])
    if p > max(case.p, _LARGEST_PLAIN_P):
        gamma = case.gamma and length_that_costs((case.gamma / case.c) ** case.p, 1, p)
        case = replace(case.with_arrays(*(s / case.c for s in case.arrays())), c=1.0, gamma=gamma)
    padded = (np.dstack([side, *[side[:, :, 0] * 0] * (dim - case.dim)]) for side in case.arrays())
    return replace(case.with_arrays(*padded), p=p)
