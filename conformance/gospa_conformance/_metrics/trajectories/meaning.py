"""Which of the right variants of a metric a candidate is held to, and how far off it may be."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..._answer import ByStep
from ..._case import Scope
from ..interface import Expected
from ..sets.judge import PRECISIONS, power_is_rounded
from .case import TrajectoryCase

OPEN = "open"  # in place of a base distance, until the candidate's is known


class Meaning(NamedTuple):
    base: str
    form: str  # of T-GOSPA
    precision: str

    @staticmethod
    def of(scope: Scope) -> "Meaning":
        base = "euclidean" if scope.base == OPEN else scope.base
        return Meaning(base, scope.form or "lp", scope.precision)

    def may_miss_far_pairs(self, case: TrajectoryCase) -> bool:
        return power_is_rounded(case.c, case.p, self.precision)


def rounding(case: TrajectoryCase, meaning: Meaning, total: float) -> float:
    """In units of c^p. It is the bound for sets, with a term for running sums over the steps."""
    size, p, precision = len(case.x) + len(case.y), case.p, PRECISIONS[meaning.precision]
    arithmetic = (p * (case.dim + 4 + abs(np.log(case.c))) + size + case.steps) * total
    reach = np.nansum(abs(np.concatenate(case.arrays())), axis=2).max(initial=0) / case.c
    first_order = arithmetic + size**2 + case.steps**2
    return float(precision.roundoff * (precision.safety * first_order + 8 * p * size * reach))


def rows_differ(
    name: str,
    given: Mapping[str, ByStep],
    right: Mapping[str, ByStep],
    case: TrajectoryCase,
    expected: Expected,
) -> bool:
    """Whether a part, or the distance, is wrong at any of the steps for which it is given."""
    both = [
        pair for pair in zip(given.get(name, ()), right[name], strict=False) if None not in pair
    ]
    values = np.array(both, dtype=float).reshape(-1, 2)
    with np.errstate(all="ignore"):
        a, b = (np.sign(values) * abs(values) ** (case.p if name == "distance" else 1)).T
        return not (abs(a - b) <= (expected.split_tolerance or 0)).all()
