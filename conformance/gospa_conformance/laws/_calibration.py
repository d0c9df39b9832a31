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

# Far above the 1e-15 of doubles, and below the 5e-7 that 0.05% of alpha ever makes.
RELATIVE = 1e-9
CANCELLATION = 1e-13  # Of c^p for each pair, as in c^p (n + m) / 2 - gain.
UNDERFLOW = 1e-320  # Of a p-th power.
COARSEST_ROUNDING = 1e-3  # Steps larger than this are what the function does, not its rounding.
SAFETY = 30  # Between the rounding that we saw and the rounding that we allow.


@dataclass(frozen=True)
class Calibration:
    """What a few calls reveal about a function."""

    cut_off: float | None  # its value for two points very far apart, if that is constant
    power: float  # the p that it seems to use, or 1
    noise: float  # relative: single precision, or a rounded result

    @property
    def rounding(self) -> float:
        return max(RELATIVE, SAFETY * self.noise)


def calibrate(function: Function, c: float, p: float, alpha: float, dim: int) -> Calibration:
    def on_a_line(*sets: list[float]) -> float:
        x, y = (tuple((place,) + (0.0,) * (dim - 1) for place in places) for places in sets)
        value = function(Case(x, y, c, p, alpha, dim))
        return value if not isinstance(value, str) and 1e-100 < value < 1e100 else math.nan

    far = on_a_line([0.0], [c * 2**30])
    cut_off = far if far == on_a_line([0.0], [c * 2**31]) else None
    return Calibration(cut_off, _power(on_a_line, cut_off or c), _noise(on_a_line, cut_off or c))


def _power(on_a_line: Callable[..., float], scale: float) -> float:
    """In a sum of p-th powers, k equal errors weigh k^(1/p) times as much as one."""
    truth = [0.0, 4 * scale, 8 * scale]
    one, two, three = (
        on_a_line(truth, [x + 0.87 * scale for x in truth[:k]] + truth[k:]) for k in (1, 2, 3)
    )
    by_two, by_three = math.log(two / one, 2), math.log(three / one, 3)
    return 1 / by_two if 1e-4 < by_two < 1 and math.isclose(by_two, by_three, rel_tol=1e-4) else 1.0


def _noise(on_a_line: Callable[..., float], scale: float) -> float:
    """Over a short stretch a smooth function is a quintic, and what is left over is rounding."""
    rng = Random(0)
    offsets = [rng.uniform(-1, 1) for _ in range(24)]
    values = np.array([on_a_line([0.0], [scale * (0.87 + offset / 100)]) for offset in offsets])
    if np.isnan(values).any():
        return 0.0
    values /= values.max()
    noise = float(np.abs(np.polyval(np.polyfit(offsets, values, 5), offsets) - values).max())
    return noise if 1e-11 < noise < COARSEST_ROUNDING else 0.0  # The fit itself leaves less.


def function_subject(function: Function, measured: Calibration) -> Subject:
    def value(case: Case) -> Enclosure:
        answer = function(case)
        if isinstance(answer, str) or not math.isfinite(answer):
            what = f"raises {answer}" if isinstance(answer, str) else f"is {answer}"
            # Many distances are for non-empty sets only, and say so. A NaN does not say so.
            refuses_empty = not (case.x and case.y) and what not in ("is nan", "is -inf")
            raise NoValue(what, excused=refuses_empty or _powers_leave_doubles(case, measured))
        return _widened(answer, case, measured)

    return Subject("other", value, measured.rounding)


def _powers_leave_doubles(case: Case, measured: Calibration) -> bool:
    """Could a length's p-th power overflow, or underflow to a zero that is then divided by?"""
    lengths = [
        case.c,
        measured.cut_off or case.c,
        *(math.dist(a, b) for a in case.x for b in case.y),
    ]
    logs = [
        math.log2(length) - unit for length in lengths if length for unit in (0, math.log2(case.c))
    ]
    return max(case.p, measured.power) * max(map(abs, logs)) > 1000


def _widened(value: float, case: Case, measured: Calibration) -> Enclosure:
    p, scale = max(case.p, measured.power), measured.cut_off or case.c
    pairs = min(len(case.x), len(case.y))
    # floor^p is the error in value^p from cancellation or underflow.
    floor = max(
        scale * (max(CANCELLATION, SAFETY * measured.noise) * pairs) ** (1 / p),
        max(scale, 1.0) * UNDERFLOW ** (1 / p),
    )
    steps = SAFETY * measured.noise * scale
    if value < -floor - steps:
        raise NoValue(f"is {value}", excused=False)
    value = max(value, 0.0)
    if value == 0 and _separation(case, scale) > 4 * (floor + steps):
        return exact(0)  # No rounding hides so large a difference.
    lower = value * (1 - (floor / value) ** p) ** (1 / p) if value > floor else 0.0
    larger, smaller = max(value, floor), min(value, floor)
    upper = larger * (1 + (smaller / larger) ** p) ** (1 / p)
    relative = Fraction(measured.rounding / min(case.p, 1.0))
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
