"""What the metrics on trajectories return."""

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._inputs import Floats, Indices

Value = TypeVar("Value", float, Floats)

ASSIGNMENT = np.dtype(
    [*((name, np.int64) for name in ("truth", "estimate", "start", "stop")), ("share", np.float64)]
)


@dataclass(frozen=True, eq=False)
class StepCosts:
    """The four parts of T-GOSPA, with an entry for each step.

    A switch from step k - 1 to k counts at step k.
    """

    localisation: Floats
    missed: Floats
    false: Floats
    switching: Floats


@dataclass(frozen=True, eq=False)
class TgospaResult:
    """The distance between two sets of trajectories, with an assignment that attains it.

    Attributes
    ----------
    localisation, missed, false, switching
        Weighted p-th powers that sum to `distance ** p`.
    by_step
        The same four, as arrays over the steps.
    assignment
        Records (truth, estimate, start, stop, share): the two trajectories are assigned to each
        other from step `start` to `stop - 1`, whether or not they are present. The share is 1,
        unless the LP form divides a trajectory between several.
    pairs, shares, pair_distances
        A row (step, truth, estimate) wherever two assigned trajectories are closer than c, in
        rising order, with its share and its base distance.
    """

    distance: float
    localisation: float
    missed: float
    false: float
    switching: float
    by_step: StepCosts = field(repr=False)
    assignment: NDArray[np.void] = field(repr=False)
    pairs: Indices = field(repr=False)
    shares: Floats = field(repr=False)
    pair_distances: Floats = field(repr=False)

    def __float__(self) -> float:
        return self.distance


@dataclass(frozen=True, eq=False)
class Ospa2Result(Generic[Value]):
    """OSPA(2): floats, or with a window, arrays that have an entry for each step.

    Attributes
    ----------
    localisation, cardinality
        p-th powers that sum to `distance ** p`. The second is the cost of the trajectories by
        which one set outnumbers the other, and the first is that of all the rest.
    pairs
        A row (truth, estimate) for each assigned pair of trajectories that are closer than c, or
        with a window (step, truth, estimate), in rising order.
    """

    distance: Value
    localisation: Value
    cardinality: Value
    pairs: Indices = field(repr=False)

    def __float__(self) -> float:
        if isinstance(self.distance, float):
            return self.distance
        raise TypeError("with a window there is a distance for each step; use .distance")


class NotOptimalError(RuntimeError):
    """T-GOSPA was not solved to optimality. The distance lies between `lower` and `upper`."""

    def __init__(self, reason: str, lower: float, upper: float) -> None:
        super().__init__(f"{reason}; the distance is between {lower:.10g} and {upper:.10g}")
        self._reason, self.lower, self.upper = reason, lower, upper

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._reason, self.lower, self.upper)
