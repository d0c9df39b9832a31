"""The distance in each frame, with its split and counts."""

from typing import Any

import numpy as np

from ..._batches import solve_packed
from .._frames.grid import Grid
from .._frames.packing import Packed
from .switching import count_switches, with_penalty


def measure(
    truth: Packed, estimate: Packed, grid: Grid, settings: dict[str, Any], penalty: float
) -> dict[str, Any]:
    batch = solve_packed(truth.points, truth.offsets, estimate.points, estimate.offsets, **settings)
    splits = settings["metric"] == "gospa" and settings["alpha"] == 2
    columns = {"distance": batch.distance}
    for part in ("localisation", "missed", "false"):
        columns[part] = getattr(batch, part) if splits else np.full(len(grid), np.nan)
    counts: dict[str, Any] = {"missed_count": batch.missed_count, "false_count": batch.false_count}
    if penalty:
        p = settings["p"]
        counts["switches"] = switches = count_switches(truth, estimate, batch._partner, grid)
        columns["distance"] = with_penalty(batch.distance, switches, penalty, p)
        with np.errstate(all="ignore"):
            columns["switching"] = np.where(switches > 0, np.float64(penalty) ** p * switches, 0.0)
    return columns | counts
