"""Which of the right variants of a metric a candidate is held to, and what rounding may cost it."""

from typing import NamedTuple

import numpy as np

from ..._case import Scope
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
