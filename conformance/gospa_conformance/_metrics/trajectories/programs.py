"""T-GOSPA as it is defined, in doubles: the LP with nothing reduced, and the integer form.

Nothing here is shared with the library, which is one of the candidates. Costs are in units of c^p.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from ..._case import Array
from .case import Mask, TrajectoryCase, assignment_count

MOST_ASSIGNMENTS = 600  # at one step, for the integer form: 4 trajectories against 5 have 501

# How many half switches lie between any two assignments, from a list of them as 0/1 matrices.
HalfSwitches = Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Costs:
    """The weighted D_k and gamma^p / 2. The first axis of each array is the step."""

    pair: Array  # (steps, n, m)
    missed: Array  # (steps, n): against the dummy
    false: Array  # (steps, m)
    half_switch: Array  # (steps - 1,)
    close: Mask  # (steps, n, m): both are present, and nearer than c

    def __hash__(self) -> int:
        """Many faults leave most cases as they are, and each LP is solved once."""
        return hash(self.pair.tobytes())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Costs) and all(
            map(np.array_equal, vars(self).values(), vars(other).values())
        )

    @property
    def apart(self) -> Array:
        """What each pair's trajectories cost if both are unassigned."""
        return self.missed[:, :, None] + self.false[:, None, :]

    @property
    def unassigned(self) -> float:
        """The total if nothing is assigned."""
        return float(self.missed.sum() + self.false.sum())

    def switching(self, shares: Array) -> Array:
        """By step: a switch is booked at the step to which it leads."""
        return np.append(0, self.half_switch * np.abs(np.diff(shares, axis=0)).sum(axis=(1, 2)))

    def total(self, shares: Array) -> float:
        paired = ((self.pair - self.apart) * shares).sum()
        return max(float(self.unassigned + paired + self.switching(shares).sum()), 0)

    def split(self, shares: Array) -> Array:
        """Localisation, missed, false and switching: a row each, with a column for each step."""
        held = shares * self.close
        localisation = (self.pair * held).sum(axis=(1, 2))
        missed = (self.missed * (1 - held.sum(axis=2))).sum(axis=1)
        false = (self.false * (1 - held.sum(axis=1))).sum(axis=1)
        return np.array([localisation, missed, false, self.switching(shares)])


class Solution(NamedTuple):
    """W without the dummies, and the prices of the dual, as the reference's checker takes them."""

    shares: Array  # (steps, n, m)
    truth_prices: Array  # (steps, n)
    estimate_prices: Array  # (steps, m)
    switch_prices: Array  # (steps - 1, n, m)


def costs_of(case: TrajectoryCase, base: str) -> Costs:
    assert case.gamma is not None
    weights, switch_weights = case.time_weights()
    missed, false = (weights[:, None] * present / 2 for present in case.present())
    relative = case.distances(base) / case.c
    close = relative < 1
    localisation = weights[:, None, None] * np.fmin(relative, 1) ** case.p
    pair = np.where(close, localisation, missed[:, :, None] + false[:, None, :])
    return Costs(pair, missed, false, switch_weights * (case.gamma / case.c) ** case.p / 2, close)


@lru_cache(maxsize=256)
def constraints(steps: int, n: int, m: int) -> tuple[Any, Array]:
    """A sparse A and b of A z <= b, where z is W and then a bound on each change of W.

    The rows hold the sums of W's rows, the sums of its columns, the rises, and the falls.
    """
    shares = np.arange(steps * n * m).reshape(steps, n, m)
    step, truth, estimate = np.indices(shares.shape).reshape(3, -1)
    before, after = shares[:-1].ravel(), shares[1:].ravel()
    bound, sums = shares.size + before, steps * (n + m)
    rise, fall = sums + before, sums + before.size + before
    entries = [
        (step * n + truth, shares.ravel(), 1),
        (steps * n + step * m + estimate, shares.ravel(), 1),
        *[(rise, after, 1), (rise, before, -1), (rise, bound, -1)],
        *[(fall, after, -1), (fall, before, 1), (fall, bound, -1)],
    ]
    rows, columns, values = np.hstack([np.broadcast_arrays(*entry) for entry in entries])
    shape = sums + 2 * before.size, shares.size + before.size
    matrix = sparse.csr_array((values.astype(float), (rows, columns)), shape=shape)
    return matrix, np.append(np.ones(sums), np.zeros(2 * before.size))


@lru_cache(maxsize=1024)
def solve_lp(costs: Costs) -> Solution:
    steps, n, m = costs.pair.shape
    if (costs.pair >= costs.apart).all():
        nothing = np.zeros((steps, n, m))
        return Solution(nothing, costs.missed, costs.false, nothing[1:])
    objective = np.append(costs.pair - costs.apart, np.repeat(costs.half_switch, n * m))
    matrix, most = constraints(steps, n, m)
    options: Any = {"dual_feasibility_tolerance": 1e-10, "presolve": False}
    result = linprog(objective, matrix, most, method="highs-ds", options=options)
    if result.x is None:
        raise ArithmeticError(f"HiGHS did not solve the LP of T-GOSPA: {result.message}")
    ends = np.cumsum([steps * n, steps * m, (steps - 1) * n * m])
    rows, columns, rises, falls = np.split(result.ineqlin.marginals, ends)
    return Solution(
        result.x[: costs.pair.size].reshape(steps, n, m).round(12).clip(0, 1),
        costs.missed + rows.reshape(steps, n),
        costs.false + columns.reshape(steps, m),
        (falls - rises).reshape(steps - 1, n, m),
    )


def is_binary(shares: Array) -> bool:
    return bool((shares == shares.round()).all())


def is_searchable(n: int, m: int) -> bool:
    return assignment_count(n, m) <= MOST_ASSIGNMENTS


def changed_entries(assignments: Array) -> Array:
    """The definition's half switches: two for a new partner, and one for a gained or lost one."""
    flat = assignments.reshape(len(assignments), -1)
    counts: Array = flat @ (1 - flat).T + (1 - flat) @ flat.T
    return counts


def solve_integer(
    costs: Costs, half_switches: HalfSwitches = changed_entries
) -> tuple[Array, float]:
    """The best sequence of assignments and its total, by dynamic programming over all of them."""
    steps, n, m = costs.pair.shape
    assignments = _assignments(n, m)
    at_step = np.einsum("kij,aij->ka", costs.pair - costs.apart, assignments)
    between, least, origins = half_switches(assignments), at_step[0], []
    for k in range(1, steps):
        reached = least[:, None] + costs.half_switch[k - 1] * between
        origins.append(reached.argmin(axis=0))
        least = reached.min(axis=0) + at_step[k]
    chosen = [least.argmin()]
    for origin in reversed(origins):
        chosen.append(origin[chosen[-1]])
    return assignments[chosen[::-1]], max(costs.unassigned + float(least.min()), 0)


@lru_cache(maxsize=64)
def _assignments(n: int, m: int) -> Array:
    found = np.zeros((assignment_count(n, m), n, m))
    choices = (
        (list(rows), list(columns))
        for size in range(min(n, m) + 1)
        for rows in itertools.combinations(range(n), size)
        for columns in itertools.permutations(range(m), size)
    )
    for matrix, entries in zip(found, choices, strict=True):
        matrix[entries] = 1
    return found
