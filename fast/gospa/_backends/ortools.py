"""OR-Tools' minimum-cost flow.

It takes integer costs, with too little room for all the bits of a double. So the bits are fed to
it in rounds, leading bits first. After a round, node potentials are taken out of the costs, which
changes no optimum and leaves small numbers, with room below them for the next bits.
"""

from contextlib import suppress
from functools import partial

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from .. import _child_process
from .._inputs import Floats, Indices
from .backend import Backend
from .flow import Network, network

# The solver holds the GIL, so that not even another thread could heed Ctrl-C. With so many pairs
# a round can take a second, and it is worth a third of one to start a process.
MANY_PAIRS = 300_000


class ORTools(Backend):
    name = "ortools"
    max_pairs = 10_000_000

    def assign(self, starts: Indices, columns: Indices, costs: Floats) -> Indices:
        job = partial(_assign, starts, columns, costs)
        if len(costs) >= MANY_PAIRS:
            with suppress(ChildProcessError):  # Run here, the job raises its own error.
                return _child_process.run(job)
        return job()


BACKEND = ORTools()


def _assign(starts: Indices, columns: Indices, costs: Floats) -> Indices:
    net = network(starts, columns, costs)
    nodes = len(net.supplies)
    # A cost is below nodes * 2**step. The solver multiplies it by the number of nodes, and
    # needs some room beyond that for its prices; if it says that it lacks room, it gets more.
    step = 56 - 2 * nodes.bit_length()
    wanted = 56 + nodes.bit_length()  # All that is dropped sums to less than a rounding.
    whole, fraction = np.zeros(len(net.costs), np.int64), net.costs
    while step > 0:
        rest, digits = np.modf(fraction * 2.0**step)
        integers = (whole << step) + digits.astype(np.int64)
        used = _optimal_flow(net, integers)
        if used is None:
            step -= 4
            continue
        fraction, wanted = rest, wanted - step
        if wanted <= 0 or not fraction.any():
            return np.flatnonzero(used[: len(costs)])
        # The bits to come change the cost of a cycle by less than its length, so an arc that
        # is beyond that keeps its flow, whatever its exact cost.
        whole = _reduced_costs(net, integers, used).clip(-nodes, nodes)
    raise ValueError(f"backend ortools has too few bits for {nodes:,} points; use native")


def _optimal_flow(net: Network, costs: Indices) -> NDArray[np.bool_] | None:
    """Which arcs carry flow, or None if the costs are too large for the solver."""
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        net.tails, net.heads, np.ones_like(costs), costs
    )
    solver.set_nodes_supplies(np.arange(len(net.supplies)), net.supplies)
    status = solver.solve()
    if status == solver.BAD_COST_RANGE:
        return None
    if status != solver.OPTIMAL:
        raise RuntimeError(f"OR-Tools did not solve a feasible flow problem: {status}")
    return np.asarray(solver.flows(arcs) > 0)


def _reduced_costs(net: Network, costs: Indices, used: NDArray[np.bool_]) -> Indices:
    """Costs less potentials, by Bellman-Ford: at most 0 on used arcs, at least 0 on the others."""
    tails, heads = np.where(used, net.heads, net.tails), np.where(used, net.tails, net.heads)
    lengths = np.where(used, -costs, costs)
    potentials = np.zeros(len(net.supplies), np.int64)
    for _ in net.supplies:
        reached = potentials[tails] + lengths
        shorter = reached < potentials[heads]
        if not shorter.any():
            return costs + potentials[net.tails] - potentials[net.heads]
        np.minimum.at(potentials, heads[shorter], reached[shorter])
    raise RuntimeError("OR-Tools called a flow optimal that is not")
