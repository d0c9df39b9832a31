"""Whether the parts that a candidate gives for T-GOSPA are those of some optimum.

The optima of the LP are a polytope, so their splits cannot be listed. Instead the LP is solved once
more, held to the candidate's parts.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from ..._answer import Answer
from ..._case import Array
from ..interface import Expected
from .case import Mask, TrajectoryCase
from .programs import Costs, constraints

_INFEASIBLE = 2  # as `milp` reports it


class Claim(NamedTuple):
    """That a part, summed over some steps, has this value in units of c^p."""

    part: int
    steps: slice
    value: float


def claims(answer: Answer, parts: Sequence[str], case: TrajectoryCase) -> Iterator[Claim]:
    unit = case.c**case.p
    for index, part in enumerate(parts):
        if answer.split and (total := answer.split[index]) is not None:
            yield Claim(index, slice(None), total / unit)
        for k, value in enumerate(answer.by_step.get(part, ())):
            if value is not None:
                yield Claim(index, slice(k, k + 1), value / unit)


def agree(claimed: Sequence[Claim], split: Array, slack: float) -> bool:
    return all(abs(split[part, steps].sum() - value) <= slack for part, steps, value in claimed)


def are_optimal(
    claimed: Sequence[Claim], costs: Costs, bookable: Mask, expected: Expected, integer: bool
) -> bool:
    """`bookable` are the pairs that may count as localisation: one at c costs the same either way.

    The variables are W, the bounds on its changes, and the share of W that is so booked.
    """
    values = np.array([claim.value for claim in claimed])
    if not bookable.any() or not (abs(values) <= expected.optimum + 2 * expected.slack).all():
        return False
    steps, n, m = costs.pair.shape
    size, changes = costs.pair.size, (steps - 1) * n * m
    matrix, most = constraints(steps, n, m)
    booked_within_shares = sparse.hstack([-sparse.eye(size, size + changes), sparse.eye(size)])
    fixed, varying = _parts(costs)
    rows = np.vstack([varying[part][when].sum(axis=0) for part, when, _ in claimed])
    wanted = values - [fixed[part, when].sum() for part, when, _ in claimed]
    # Of a part that no variable changes, the HiGHS of SciPy 1.14 says "unknown", not "infeasible".
    if (abs(wanted[~rows.any(axis=1)]) > expected.slack).any():
        return False
    total = sparse.vstack(varying).sum(axis=0)
    result = milp(
        np.zeros(2 * size + changes),
        constraints=[
            LinearConstraint(sparse.hstack([matrix, sparse.csr_array((len(most), size))]), ub=most),
            LinearConstraint(booked_within_shares, ub=0),
            LinearConstraint(rows, wanted - expected.slack, wanted + expected.slack),
            LinearConstraint(total, ub=expected.optimum + expected.slack - costs.unassigned),
        ],
        integrality=np.repeat([integer, False, integer], [size, changes, size]),
        bounds=Bounds(0, np.append(np.ones(size + changes), bookable)),
        options={"presolve": False},
    )
    return bool(result.status != _INFEASIBLE)


def _parts(costs: Costs) -> tuple[Array, list[sparse.csr_array]]:
    """Each part at each step, as a constant and a row of coefficients on the variables."""
    steps, n, m = costs.pair.shape
    size, changes = costs.pair.size, (steps - 1) * n * m
    step = np.repeat(np.arange(steps), n * m)

    def by_step(values: Array, at: NDArray[np.integer], first_variable: int) -> sparse.csr_array:
        entries = (at, first_variable + np.arange(len(at)))
        return sparse.csr_array((values.ravel(), entries), shape=(steps, 2 * size + changes))

    saved = np.broadcast_arrays(-costs.missed[:, :, None], -costs.false[:, None, :])
    varying = [by_step(values, step, size + changes) for values in (costs.pair, *saved)]
    varying.append(by_step(np.repeat(costs.half_switch, n * m), step[n * m :], size))
    return costs.split(np.zeros((steps, n, m))), varying
