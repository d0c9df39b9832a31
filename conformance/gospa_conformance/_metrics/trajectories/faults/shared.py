"""Faults that both metrics can have."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...interface import Fault
from ..case import Trajectory, clusters, lifetime
from ..models import Case, Raises

_BASES = {
    "euclidean": "Euclidean",
    "p-norm": "the p-norm",
    "manhattan": "Manhattan",
    "chebyshev": "Chebyshev",
}


NEITHER = "a charge for steps where neither trajectory is present"


def fault(id: str, step: str | None, name: str, mend: str, *models: Any, **model: Any) -> Fault:
    return Fault(id, name, mend, step, models or (model,))


def _each_trajectory(change: Callable[[Trajectory, Case], Trajectory]) -> Callable[[Case], Case]:
    def prepare(case: Case) -> Case:
        x, y = (tuple(change(row, case) for row in side) for side in (case.x, case.y))
        return replace(case, x=x, y=y)

    return prepare


def _from_birth(row: Trajectory, case: Case) -> Trajectory:
    birth = lifetime(row).start
    return row[birth:] + row[:birth]


def _without_gaps(row: Trajectory, case: Case) -> Trajectory:
    return tuple(sorted(row, key=lambda state: state is None))


def _at_the_origin(row: Trajectory, case: Case) -> Trajectory:
    return tuple(state or (0.0,) * case.dim for state in row)


def of_two_sets(model: Raises) -> Raises:
    return Raises(lambda case, base: bool(case.x and case.y) and model.when(case, base))


_ONE_STEP = Raises(lambda case, base: case.steps == 1)


SHARED = (
    fault(
        "aligned-by-row",
        "holes",
        "trajectories are aligned by row instead of by time",
        "compare the states of the same step, not those of the same age",
        *(
            {"prepare": _each_trajectory(shift), **where}
            for where in ({}, {"covers": lambda case: not case.window})
            for shift in (_from_birth, _without_gaps)
        ),
    ),
    fault(
        "absent-at-origin",
        "holes",
        "an absent state is taken for one at the origin",
        "test whether each trajectory is present before measuring a distance",
        prepare=_each_trajectory(_at_the_origin),
    ),
    fault(
        "no-root", "total", "the p-th root is missing", "return total^(1/p)", root=lambda t, case: t
    ),
    fault(
        "no-power",
        "pair",
        "distances are not raised to the power p",
        "charge min(d, c)^p for a pair",
        {"both": lambda d, case: np.minimum(d, case.c)},
        {"both": lambda d, case: np.minimum(d, case.c**case.p)},
    ),
    fault(
        "no-cut-off",
        "cut-off",
        "distances are not cut off at c",
        "charge min(d, c)^p for a pair, at every step",
        both=lambda d, case: d**case.p,
    ),
    *(
        fault(
            f"{base}-distance",
            "pair",
            f"the base distance is {name}",
            f"if that is meant, pass --base {base}",
            base=base,
        )
        for base, name in _BASES.items()
    ),
    fault(
        "error-at-one-step",
        None,
        "an error when there is only one step",
        "a single step has no switches: keep the time axis when it has length 1",
        _ONE_STEP,
        of_two_sets(_ONE_STEP),
        Raises(
            lambda case, base: case.steps == 1 and any(c.size > 2 for c in clusters(case, base))
        ),
        Raises(lambda case, base: any(c.size > 2 and c.span == 1 for c in clusters(case, base))),
    ),
    fault(
        "error-on-empty-set",
        "unassigned",
        "an error when a set is empty",
        "against an empty set every trajectory is unassigned, and two empty sets are at distance 0",
        Raises(lambda case, base: not (case.x and case.y)),
        Raises(lambda case, base: bool(case.x) != bool(case.y)),
        Raises(lambda case, base: not (case.x or case.y)),
    ),
)
