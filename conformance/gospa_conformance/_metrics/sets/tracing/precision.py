"""Errors that are too small, or too dependent on the place, to come from a wrong formula."""

from dataclasses import replace

import numpy as np

from ...._case import Case, points
from ...interface import WRONG, Step
from .probes import Probes

_SHAPES = ((1, 0), (1, 1), (0, 2), (2, 2), (2, 1), (1, 3))
_ROUGH = 1e-3  # a relative error; below it in every probe, the formula is right but imprecise
_REMOTE = 100  # times c, from the origin


def noise(probes: Probes) -> float:
    """The largest relative error on the simplest cases, if all are small; else 0."""
    asked = (probes.observe(s.stack(*shape)) for s in probes.settings for shape in _SHAPES)
    failed = (one for one in asked if one and "distance" in one.symptoms)
    errors = [abs(one.answer.distance / one.expected.distance - 1) for one in failed]
    return max(errors, default=0) if all(error < _ROUGH for error in errors) else 0


def is_right_at_the_origin(probes: Probes, case: Case) -> bool:
    """For a case far from it, whose coordinates are much larger than their differences."""
    origin = np.vstack(case.arrays())[:1]
    if not (case.x and case.y and abs(origin).max() > _REMOTE * case.c):
        return False
    x, y = (points(rows - origin) for rows in case.arrays())
    moved = probes.observe(replace(case, x=x, y=y))
    return moved is not None and not moved.symptoms


def blame(probes: Probes, text: str) -> Step:
    if probes.definition.precision == "double":
        answers = "Every answer is" if probes.right_to_single else "Not every answer is"
        text += f". {answers} right to single precision"
    return Step("precision", WRONG, text)
