"""The solvers. Each is a module with a function `assign`, and a row in the table below."""

from functools import cache
from importlib import import_module

from .._matching import Solver

# The most pairs that each takes on unless `max_pairs` says otherwise: a gigabyte or two.
MAX_PAIRS = {
    "scipy": 50_000_000,
    "networkx": 1_000_000,
    "ortools": 10_000_000,
}
BACKENDS = tuple(MAX_PAIRS)
DEFAULT = "scipy"
# The most entries of a distance matrix that is computed in full.
MAX_ENTRIES = 50_000_000


@cache
def solver(backend: str) -> Solver:
    """Import the backend on first use: each takes longer to import than all of this package."""
    assign: Solver = import_module(f"{__name__}.{backend}").assign
    return assign
