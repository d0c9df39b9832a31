"""MOTChallenge's files under the rules that its benchmarks have had since MOT16.

In each frame the estimate's boxes are matched with all the true boxes, for the largest sum of IoU
over pairs with an IoU of 0.5 or more. Those matched with a distractor, such as a reflection, do not
count. Of the truth, only pedestrians count.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .._tables.cells import Floats, first_numbers
from .._tables.conditions import Condition
from .._tables.options import Options
from .._tables.table import Table
from . import mot
from .layout import Distractors, Format, Layout, Rule

PEDESTRIAN = Condition("class", "=", ("1",), "of other classes than pedestrian")
CLASSES = range(1, 14)
LEAST_IOU = 0.5 - np.finfo(float).eps  # The benchmark's allowance for rounding.


def _layout(table: Table, options: Options) -> Layout:
    found = mot.layout(table, options)
    if not options.is_truth:
        return found
    column = mot.class_column(found)
    if column is None or not np.isin(first_numbers(table, column), CLASSES).all():
        raise ValueError(
            f"{table.name} has no classes from 1 to 13, which the rules of {options.format} need; "
            "MOT15 has no such rules, and is read by --format mot"
        )
    classes = tuple(map(str, mot.DISTRACTORS[options.format or ""]))
    distractor = Condition("class", "=", classes, "of a distractor's class")
    return replace(
        found,
        rules=[*found.rules, Rule(column, PEDESTRIAN)],
        distractors=Distractors(Rule(column, distractor), _excused),
    )


def _excused(truth: Floats, is_distractor: NDArray[np.bool_], estimate: Floats) -> NDArray[np.intp]:
    from scipy.optimize import linear_sum_assignment

    gains = _iou(truth, estimate)
    gains[~(gains >= LEAST_IOU)] = 0
    rows, columns = linear_sum_assignment(-gains)
    return columns[is_distractor[rows] & (gains[rows, columns] > 0)]


def _iou(one: Floats, other: Floats) -> Floats:
    """From the corners, as the benchmark does, so that both round alike at the threshold."""
    (low, high), (start, end) = (
        (b[..., :2], b[..., :2] + b[..., 2:]) for b in (one[:, None], other)
    )
    shared = (np.minimum(high, end) - np.maximum(low, start)).clip(min=0).prod(axis=-1)
    with np.errstate(all="ignore"):  # Boxes without area give NaN, which matches nothing.
        return np.asarray(
            shared / ((high - low).prod(axis=-1) + (end - start).prod(axis=-1) - shared)
        )


FORMAT = Format(mot.recognises, _layout)
