"""The partial assignment as a minimum-cost flow, for the two solvers of flows."""

from dataclasses import dataclass

import numpy as np

from .._inputs import Floats, Indices
from .._pairs import renumbered, rows_of


@dataclass(frozen=True, eq=False)
class Network:
    """Arcs of capacity 1, of which the first are the pairs, in their order."""

    tails: Indices
    heads: Indices
    costs: Floats
    supplies: Indices


def network(starts: Indices, columns: Indices, costs: Floats) -> Network:
    """Each row sends a unit to the sink: through a column, or straight there at a cost of 1."""
    rows, columns = renumbered(rows_of(starts)), renumbered(columns)
    n, m = int(rows.max()) + 1, int(columns.max()) + 1
    sink = n + m
    return Network(
        tails=np.concatenate([rows, np.arange(sink)]),
        heads=np.concatenate([n + columns, np.full(sink, sink)]),
        costs=np.concatenate([costs, np.ones(n), np.zeros(m)]),
        supplies=np.repeat([1, 0, -n], [n, m, 1]),
    )
