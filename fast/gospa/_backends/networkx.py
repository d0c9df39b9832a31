"""NetworkX's minimum-cost flow."""

import networkx as nx
import numpy as np

from .._inputs import Floats, Indices
from .backend import Backend
from .flow import network

# Its simplex method can cycle for ever on floats. Python's integers are exact at any width, and
# at this one the bits that are dropped are far below the rounding of the costs themselves.
UNIT = 2.0**100


class NetworkX(Backend):
    name = "networkx"
    max_pairs = 1_000_000

    def assign(self, starts: Indices, columns: Indices, costs: Floats) -> Indices:
        net = network(starts, columns, costs)
        arcs = list(zip(net.tails.tolist(), net.heads.tolist(), strict=True))
        graph: nx.DiGraph[int] = nx.DiGraph()
        for node, supply in enumerate(net.supplies.tolist()):
            graph.add_node(node, demand=-supply)
        for arc, cost in zip(arcs, net.costs.tolist(), strict=True):
            graph.add_edge(*arc, capacity=1, weight=int(cost * UNIT))
        flow = nx.min_cost_flow(graph)
        return np.flatnonzero([flow[tail][head] for tail, head in arcs[: len(costs)]])


BACKEND = NetworkX()
