"""GOSPA and OSPA, which measure each frame by itself."""

from functools import partial
from typing import Any

import numpy as np

from ...._batches import solve_packed
from ..._frames.grid import Grid
from ..._frames.packing import Packed
from ..._tables.cells import Indices
from .metric import SPLIT, Matches, Measurement, Metric, Parameters
from .switching import count_switches, with_penalty


def _measure(
    metric: str, truth: Packed, estimate: Packed, grid: Grid, given: Parameters
) -> Measurement:
    batch = solve_packed(
        truth.points,
        truth.offsets,
        estimate.points,
        estimate.offsets,
        c=given.c,
        p=given.p,
        alpha=given.alpha,
        base=given.base,
        metric=metric,
    )
    splits = metric == "gospa" and given.alpha == 2
    columns: dict[str, Any] = {"distance": batch.distance}
    columns |= {
        part: getattr(batch, part) if splits else np.full(len(grid), np.nan) for part in SPLIT
    }
    counts: dict[str, Any] = {"missed_count": batch.missed_count, "false_count": batch.false_count}
    if penalty := given.switching_penalty:
        counts["switches"] = switches = count_switches(truth, estimate, batch._partner, grid)
        columns["distance"] = with_penalty(batch.distance, switches, penalty, given.p)
        with np.errstate(all="ignore"):
            columns["switching"] = np.where(
                switches > 0, np.float64(penalty) ** given.p * switches, 0.0
            )
    matches = _matches(truth, estimate, batch._partner, given) if given.pairs else None
    return Measurement(columns | counts, matches=matches)


def _matches(truth: Packed, estimate: Packed, partner: Indices, given: Parameters) -> Matches:
    rows = np.flatnonzero(partner >= 0)
    # Alone in a frame, a pair closer than c is at its own distance.
    each = np.arange(len(rows) + 1)
    alone = solve_packed(
        truth.points[rows],
        each,
        estimate.points[partner[rows]],
        each,
        c=given.c,
        p=1,
        base=given.base,
    )
    return Matches(rows, partner[rows], alone.distance)


GOSPA = Metric("GOSPA", partial(_measure, "gospa"), takes=("alpha", "switching_penalty", "pairs"))
OSPA = Metric("OSPA", partial(_measure, "ospa"), takes=("pairs",))
