"""T-GOSPA in its LP form. A frame's distance is the p-th root of what that frame adds."""

import numpy as np

from ...._trajectories import tgospa
from ..._frames.grid import Grid
from ..._frames.packing import Packed
from ..._tables.cells import Floats, Indices
from .metric import SPLIT, Matches, Measurement, Metric, Parameters
from .trajectories import runs_of

PARTS = (*SPLIT, "switching")


def _measure(truth: Packed, estimate: Packed, grid: Grid, given: Parameters) -> Measurement:
    assert given.gamma is not None
    results, true_rows, rows = [], [], []
    for true, own in zip(runs_of(truth, grid), runs_of(estimate, grid), strict=True):
        result = tgospa(
            true.table,
            own.table,
            c=given.c,
            p=given.p,
            gamma=given.gamma,
            base=given.base,
            progress=given.progress,
        )
        step, true_track, track = result.pairs.T
        results.append(result)
        true_rows.append(true.rows(step, true_track))
        rows.append(own.rows(step, track))
    share = np.concatenate([result.shares for result in results])
    distances = np.concatenate([result.pair_distances for result in results])
    matches = Matches(np.concatenate(true_rows), np.concatenate(rows), distances, share)

    parts = {
        part: np.concatenate([getattr(result.by_step, part) for result in results])
        for part in PARTS
    }
    matched = np.bincount(truth.frame[matches.truth], share, len(grid))
    with np.errstate(all="ignore"):
        distance = np.sum(list(parts.values()), axis=0) ** (1 / given.p)
        switches = np.where(
            parts["switching"] > 0, parts["switching"] / np.float64(given.gamma) ** given.p, 0
        )
    counts = {
        "missed_count": (np.diff(truth.offsets) - matched).clip(min=0),
        "false_count": (np.diff(estimate.offsets) - matched).clip(min=0),
        "switches": switches.round(12),  # Dividing by gamma^p again leaves its rounding.
    }
    by_run = np.array([result.distance for result in results])
    return Measurement(
        {"distance": distance, **parts, **counts}, by_run, matches if given.pairs else None
    )


def _total(distances: Floats, frames: Indices, p: float) -> float:
    """The p-norm, which is T-GOSPA on the sequences laid end to end."""
    scale = distances.max() or 1.0
    with np.errstate(under="ignore"):
        return float(scale * ((distances / scale) ** p).sum() ** (1 / p))


METRIC = Metric(
    "T-GOSPA",
    _measure,
    takes=("gamma", "pairs"),
    needs=("gamma",),
    more_bases=("p-norm",),
    total=_total,
)
