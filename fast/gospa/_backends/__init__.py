"""The solvers. Each is a row in the table below, and a module with one function:

`assign(starts, columns, costs)` takes a sparse matrix in compressed rows, with at least one entry.
Each is a pair that costs less than 1, and a row costs 1 if it is left unassigned. It returns the
positions of the pairs in a cheapest matching, in rising order.
"""

from functools import cache
from importlib import import_module
from types import ModuleType

import numpy as np

from .._inputs import Indices

# The most close pairs that each takes on unless `max_pairs` says otherwise: a few gigabytes.
MAX_PAIRS = {
    "native": 50_000_000,
    "scipy": 50_000_000,
    "networkx": 1_000_000,
    "ortools": 10_000_000,
}
BACKENDS = tuple(MAX_PAIRS)
# The most entries of a distance matrix that has to be computed in full.
MAX_ENTRIES = 50_000_000


@cache
def load(backend: str) -> ModuleType:
    """Import a backend on first use: each takes longer to import than all of this package."""
    return import_module(f"{__name__}.{backend}")


def rows_of(starts: Indices) -> Indices:
    """The row of each pair."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))
