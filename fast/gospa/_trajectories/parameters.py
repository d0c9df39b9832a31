"""The parameters of T-GOSPA, checked."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._inputs import Floats, positive, real_array, require, show
from .._metrics import check_rho

# Beyond this order the distance changes by less than 2e-10, whatever the weights.
MAX_ORDER = 1e13


@dataclass(frozen=True, eq=False)
class Parameters:
    c: float
    p: float
    gamma: float
    rho: float
    weights: Floats
    switch_weights: Floats  # Entry k is for a switch into step k, so the first and last are 0.

    @property
    def unassigned(self) -> tuple[float, float]:
        """What a missed state costs, and a false one, in units of c ** p."""
        return 1 - self.rho, self.rho

    def with_round_rho(self) -> "Parameters":
        """The lesser price becomes the nearest power of 2, so that sums of prices are exact.

        Every rho has the same optimal assignments, and no cost changes by a factor above 1.5.
        """
        lesser = 2.0 ** round(math.log2(min(self.unassigned)))
        return replace(self, rho=lesser if self.rho < 0.5 else 1 - lesser)

    @property
    def even_switch_weights(self) -> bool:
        return bool((self.switch_weights[1:-2] == self.switch_weights[2:-1]).all())


def order(p: Any) -> float:
    if (number := positive("p", p)) < 1:
        raise ValueError(f"p must be at least 1, got {show(p)}")
    return min(number, MAX_ORDER)


def steps_of(weights: Any, switch_weights: Any) -> int:
    """How many steps the weights are for, which two empty lists of trajectories do not say."""
    if weights is not None:
        return len(real_array("weights", weights))
    return 0 if switch_weights is None else len(real_array("switch_weights", switch_weights)) + 1


def read_parameters(
    steps: int, *, c: Any, p: Any, gamma: Any, rho: Any, weights: Any, switch_weights: Any
) -> Parameters:
    between = np.zeros(steps + 1)
    between[1:-1] = _weights("switch_weights", switch_weights, max(steps - 1, 0), "but the last")
    return Parameters(
        c=positive("c", c),
        p=order(p),
        gamma=positive("gamma", gamma),
        rho=check_rho(rho),
        weights=_weights("weights", weights, steps, "of the trajectories"),
        switch_weights=between,
    )


def _weights(name: str, value: Any, count: int, which: str) -> Floats:
    if value is None:
        return np.ones(count)
    array = real_array(name, value)
    if array.shape != (count,):
        raise ValueError(
            f"{name} must have shape ({count},), an entry for each step {which},"
            f" got shape {array.shape}"
        )
    require(name, array, (array > 0) & (array < np.inf), "finite numbers above 0")
    if (array / 2).sum() > np.finfo(float).max / 4:
        raise ValueError(f"{name} must sum to less than 9e307, got entries up to {array.max()}")
    return array
