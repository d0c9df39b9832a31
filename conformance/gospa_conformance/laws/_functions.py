"""A user's function as a subject. Nothing exact stands behind it, so its rounding is estimated."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random

import numpy as np

from gospa_reference import Enclosure

from .._case import Case
from ._subjects import NoValue, Subject, exact

# Returns the distance, or the text of what the function raised.
Function = Callable[[Case], float | str]

RELATIVE = (
    1e-9  # Far above the 1e-15 of doubles, and below the 5e-7 that 0.05% of alpha ever makes.
)
CANCELLATION = 1e-13  # Of c^p for each pair, as in c^p (n + m) / 2 - gain.
UNDERFLOW = 1e-320  # Of a p-th power.
COARSEST_ROUNDING = 1e-3  # Steps larger than this are what the function does, not its rounding.
SAFETY = 30  # Between the rounding that we saw and the rounding that we allow.


@dataclass(frozen=True)
class Habits:
    """What a few calls reveal about a function."""

    cut_off: float | None = None  # its value for two points very far apart, if that is constant
    noise: float = 0.0  # relative: single precision, or a rounded result

    @property
    def rounding(self) -> float:
        return max(RELATIVE, SAFETY * self.noise)


def habits(function: Function, c: float, p: float, alpha: float, dim: int) -> Habits:
    def apart(length: float) -> float:
        rest = (0.0,) * (dim - 1)
        value = function(Case(((0.0, *rest),), ((length, *rest),), c, p, alpha, dim))
        return math.nan if isinstance(value, str) else value

    far = apart(c * 2**30)
    cut_off = far if 1e-100 < far < 1e100 and far == apart(c * 2**31) else None
    # Over so short a stretch a smooth function is a quintic, and what is left over is rounding.
    rng = Random(0)
    offsets = [rng.uniform(-1, 1) for _ in range(24)]
    values = np.array([apart((cut_off or c) * (0.87 + offset / 100)) for offset in offsets])
    if not (np.isfinite(values).all() and values.min() > 0):
        return Habits(cut_off)
    values /= values.max()
    noise = float(np.abs(np.polyval(np.polyfit(offsets, values, 5), offsets) - values).max())
    return Habits(cut_off, noise if 1e-11 < noise < COARSEST_ROUNDING else 0.0)


def function_subject(function: Function, seen: Habits) -> Subject:
    def value(case: Case) -> Enclosure:
        answer = function(case)
        if isinstance(answer, str) or not math.isfinite(answer):
            what = f"raises {answer}" if isinstance(answer, str) else f"is {answer}"
            # Many distances are for non-empty sets only, and say so. A NaN does not say so.
            refuses_empty = not (case.x and case.y) and what not in ("is nan", "is -inf")
            raise NoValue(what, excused=refuses_empty or _powers_leave_doubles(case, seen))
        return _widened(answer, case, seen)

    return Subject("other", value, seen.rounding)


def _powers_leave_doubles(case: Case, seen: Habits) -> bool:
    """Could a length's p-th power overflow, or underflow to a zero that is then divided by?"""
    lengths = [case.c, seen.cut_off or case.c, *(math.dist(a, b) for a in case.x for b in case.y)]
    logs = [
        math.log2(length) - unit for length in lengths if length for unit in (0, math.log2(case.c))
    ]
    return case.p * max(map(abs, logs)) > 1000


def _widened(value: float, case: Case, seen: Habits) -> Enclosure:
    p, scale = max(case.p, 1.0), seen.cut_off or case.c
    pairs = min(len(case.x), len(case.y))
    # floor^p is the error in value^p from cancellation or underflow.
    floor = max(
        scale * (max(CANCELLATION, SAFETY * seen.noise) * pairs) ** (1 / p),
        max(scale, 1.0) * UNDERFLOW ** (1 / p),
    )
    steps = SAFETY * seen.noise * scale
    if value < -floor - steps:
        raise NoValue(f"is {value}", excused=False)
    value = max(value, 0.0)
    if value == 0 and _separation(case, scale) > 4 * (floor + steps):
        return exact(0)  # No rounding hides so large a difference.
    lower = value * (1 - (floor / value) ** p) ** (1 / p) if value > floor else 0.0
    larger, smaller = max(value, floor), min(value, floor)
    upper = larger * (1 + (smaller / larger) ** p) ** (1 / p)
    relative = Fraction(seen.rounding / min(case.p, 1.0))
    return Enclosure(
        max(Fraction(lower) * (1 - relative) - Fraction(steps), Fraction(0)),
        Fraction(upper) * (1 + relative) + Fraction(steps),
    )


def _separation(case: Case, scale: float) -> float:
    """Roughly the least that a distance of this scale should make of the two sets."""
    if len(case.x) != len(case.y):
        return scale * float(max(case.alpha, 1.0) ** (-1 / case.p))
    gaps = [
        min(math.dist(a, b) for b in others)
        for rows, others in ((case.x, case.y), (case.y, case.x))
        for a in rows
    ]
    return min(scale, max(gaps, default=0.0))
