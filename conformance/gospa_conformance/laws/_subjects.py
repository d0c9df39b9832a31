"""What laws are about: a set distance, each of whose values comes as an enclosure.

A float is widened by its rounding, so one comparison serves exact and inexact distances alike.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import gospa
import gospa_reference
from gospa_reference import Enclosure

from .._case import METRICS, Case

LIBRARY_ACCURACY = 1e-12  # What every backend promises, relative to the distance.
UNDERFLOW = Fraction(1, 2**1064)  # A thousand of the smallest steps between doubles.


class NoValue(Exception):
    """A distance gave no finite number >= 0. It is `excused` if no law is broken by that."""

    def __init__(self, what: str, *, excused: bool) -> None:
        super().__init__(what)
        self.excused = excused


@dataclass(frozen=True)
class Split:
    """An assignment, and the three costs that were reported with it."""

    pairs: tuple[tuple[int, int], ...]
    localisation: Enclosure
    missed: Enclosure
    false: Enclosure


@dataclass(frozen=True)
class Subject:
    metric: str  # "gospa", "ospa", or "other" for a distance that claims to be neither
    value: Callable[[Case], Enclosure]
    rounding: float = 0.0  # relative; `value` already allows for it
    split: Callable[[Case], Split] | None = None  # at alpha = 2
    unnormalized: Callable[[Case], Enclosure] | None = None  # GOSPA, from the maker of this OSPA


def exact(value: float | Fraction) -> Enclosure:
    return Enclosure(Fraction(value), Fraction(value))


def reference(metric: str) -> Subject:
    def gospa_value(case: Case) -> Enclosure:
        return gospa_reference.gospa(case.x, case.y, alpha=case.alpha, **options(case))

    def ospa_value(case: Case) -> Enclosure:
        return gospa_reference.ospa(case.x, case.y, **options(case))

    def split(case: Case) -> Split:
        best = gospa_reference.optimal_assignments(case.x, case.y, **options(case))[-1]
        return Split(best.pairs, best.localisation, best.missed, best.false)

    if _is_ospa(metric):
        return Subject(metric, ospa_value, unnormalized=gospa_value)
    return Subject(metric, gospa_value, split=split)


def backend(name: str, metric: str) -> Subject:
    def gospa_value(case: Case) -> Enclosure:
        result = gospa.gospa(*case.arrays(), alpha=case.alpha, backend=name, **options(case))
        return _rounded(result.distance, LIBRARY_ACCURACY)

    def ospa_value(case: Case) -> Enclosure:
        result = gospa.ospa(*case.arrays(), backend=name, **options(case))
        return _rounded(result.distance, LIBRARY_ACCURACY)

    def split(case: Case) -> Split:
        result = gospa.gospa(*case.arrays(), backend=name, **options(case))
        # A p-th power has p times the relative error, and may underflow where its root does not.
        costs = [
            _rounded(cost, LIBRARY_ACCURACY * max(case.p, 1)) + Enclosure(-UNDERFLOW, UNDERFLOW)
            for cost in (result.localisation, result.missed, result.false)
        ]
        return Split(tuple((i, j) for i, j in result.pairs.tolist()), *costs)

    if _is_ospa(metric):
        return Subject(metric, ospa_value, LIBRARY_ACCURACY, unnormalized=gospa_value)
    return Subject(metric, gospa_value, LIBRARY_ACCURACY, split=split)


def options(case: Case) -> dict[str, Any]:
    return {"c": case.c, "p": case.p, "beyond_paper": True}


def _is_ospa(metric: str) -> bool:
    if metric not in METRICS:
        raise ValueError(f"metric must be gospa or ospa, got {metric!r}")
    return metric == "ospa"


def _rounded(value: float, relative: float) -> Enclosure:
    if value == math.inf:
        raise NoValue("overflows a double", excused=True)
    if not value >= 0:
        raise NoValue(f"is {value}", excused=False)
    if value == 0:
        return exact(0)
    error = relative * value + math.ulp(value)  # The last place counts in subnormal numbers.
    return Enclosure(Fraction(value - error), Fraction(value) + Fraction(error))
