"""One program to a relative accuracy, from a solver whose tolerances are absolute.

The costs go to the solver in a unit near the optimum, which has to be searched for, and capped at
a multiple of it. Capping only lowers them, so a solution that uses no capped column is optimal for
the true costs. A linear program's solution is then verified by its prices, and refined.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .._inputs import Floats
from . import highs
from .programs import Program

GAP = 1e-10  # The most by which a solution may cost more than the optimum, relatively.
_FINEST = 1e-40  # Nor is it refined beyond this.
_REFINEMENTS = 6  # Each gains about ten digits.
_UNITS = 100  # Far more than bisecting the costs of any program takes.


@dataclass(frozen=True)
class _Scaling:
    """Logarithms to base 2, chosen for HiGHS's tolerances of 1e-7, and its integer gap of 1e-6."""

    magnify: int  # The solver sees the unit as this large.
    cap: int  # No cost is more than this above the unit.
    depth: int  # An optimum further than this below the unit is solved again in a smaller one.


_LINEAR = _Scaling(magnify=14, cap=8, depth=20)
_INTEGER = _Scaling(magnify=23, cap=2, depth=4)


class Unsolved(Exception):
    """The solver ran out of time, or failed, in which case the argument says how."""


@dataclass(eq=False)
class Search:
    """The best solution of a program so far, and bounds on the optimum as logarithms to base 2."""

    program: Program
    deadline: float
    tick: Callable[[], object]
    x: Floats = field(init=False)
    upper: float = field(init=False)
    lower: float = -math.inf
    unit: float = 0.0
    prices: list[Floats] = field(default_factory=list)  # Their exact sum, in units of 2 ** unit.

    def __post_init__(self) -> None:
        self.start_from(np.zeros(len(self.program.is_share)))

    def start_from(self, shares: Floats) -> None:
        self.x = self.program.completed(shares)
        self.upper = self.program.costs.log_total(self.x)

    def minimise(self, *, integer: bool) -> None:
        scaling = _INTEGER if integer else _LINEAR
        too_low = -math.inf
        for attempt in range(_UNITS):
            if self.upper == -math.inf:
                self.prices = []
                return
            self.unit = self._next_unit(too_low, scaling, bisect=attempt >= 2)
            costs = self.program.costs.in_units(self.unit, scaling.cap)
            x, prices = self._solve(costs, scaling, integer)
            is_capped = costs == 2**scaling.cap
            if not x[is_capped].any():
                if costs @ x < 2**-scaling.depth and self.unit > too_low + scaling.cap:
                    continue
                x = x if prices is None else self._refined(costs, x, prices)
            if x[is_capped].any():
                too_low = self.unit
                continue
            self.start_from(x)
            if self.upper > -math.inf and self.lower < self.upper + math.log2(1 - GAP):
                break
            return
        raise Unsolved("its solution could not be shown to be optimal")

    def _next_unit(self, too_low: float, scaling: _Scaling, bisect: bool) -> float:
        """The best value so far. At large p that may fall slowly, so then try a median cost."""
        unit = self.upper
        if bisect:
            logs = self.program.costs.logs()
            between = logs[(logs > too_low + scaling.cap) & (logs < unit - scaling.depth)]
            unit = float(np.quantile(between, 0.5, method="lower")) if len(between) else unit
        return float(np.ceil(max(unit, too_low + scaling.cap)))

    def _solve(
        self, costs: Floats, scaling: _Scaling, integer: bool
    ) -> tuple[Floats, Floats | None]:
        """A solution, which is kept if it is the best so far, and its prices unless `integer`."""
        program, factor = self.program, 2.0**scaling.magnify
        problem = highs.Problem(
            costs=costs * factor,
            matrix=program.matrix,
            totals=program.totals,
            integral=program.is_share if integer else None,
        )
        answer = highs.solve(problem, self.deadline, self.tick)
        if (x := answer["x"]) is not None:
            x = program.completed(x.round() if integer else x)
        if x is not None and program.is_feasible(x):
            if program.costs.log_total(x) < self.upper:
                self.start_from(x)
        elif answer["optimal"]:
            raise Unsolved("its solution breaks the constraints")
        if integer:  # Its bound is only as good as its tolerances, which are far below this margin.
            self._raise_lower(answer["bound"] / factor - 2.0**-scaling.depth * GAP / 2)
        if not answer["optimal"]:
            raise Unsolved(*([] if answer["out_of_time"] else [answer["message"]]))
        return x, None if integer else answer["prices"] / factor

    def _refined(self, costs: Floats, x: Floats, prices: Floats) -> Floats:
        """Solve again for the reduced costs, magnified, until they show that x is optimal.

        The aim is relative to the localisation and switching costs alone, so that these are right
        also where they are negligible beside c^p.
        """
        details, unassigned = (
            part.in_units(self.unit, _LINEAR.cap)
            for part in (self.program.details, self.program.unassigned)
        )
        rounded_off = np.where(costs < 2**_LINEAR.cap, unassigned - costs + details, 0)
        best, least_gap, reduced, layers = x, math.inf, costs, [prices]
        while True:
            reduced = _reduced_costs(self.program, reduced, layers[-1])
            if len(layers) == 1:  # The prices have taken out c^p, which makes room for the rest.
                reduced += rounded_off
            gap = reduced @ x - np.minimum(reduced, 0).sum()  # No column need exceed 1.
            if gap < least_gap:
                best, least_gap, self.prices = x, gap, layers.copy()
                self._raise_lower(costs @ x - gap)
            aim = GAP / 16 * (details @ x or costs @ x)
            if gap <= max(aim, _FINEST * (costs @ x)) or len(layers) > _REFINEMENTS:
                return best
            step = 2.0 ** math.ceil(math.log2(gap))
            try:
                x, found = self._solve(np.minimum(reduced / step, 2**_LINEAR.cap), _LINEAR, False)
            except Unsolved:
                if least_gap > GAP / 2 * (costs @ best):
                    raise
                return best
            assert found is not None
            layers.append(found * step)

    def _raise_lower(self, bound: float) -> None:
        if bound > 0:
            self.lower = max(self.lower, self.unit + math.log2(bound))


def _reduced_costs(program: Program, costs: Floats, prices: Floats) -> Floats:
    """costs - matrix' prices, without cancellation: the prices' leading bits sum exactly."""
    grid = 2.0 ** max(math.frexp(abs(prices).max())[1] - 28, -1000)
    leading = (prices / grid).round() * grid
    return np.asarray(costs - program.matrix.T @ leading - program.matrix.T @ (prices - leading))
