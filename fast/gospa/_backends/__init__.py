"""The solvers. Each is a row in the table below, and a module with one function:

`assign(rows, columns, costs)` returns the positions of the pairs in a matching that minimises the
sum of (cost - 1): a pair costs less than 1, and leaving it unmade costs 1. There is at least one
pair, and `rows` is sorted.
"""

from functools import cache
from importlib import import_module
from types import ModuleType

# The most close pairs that each takes on unless `max_pairs` says otherwise: about 2 GB of them.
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
