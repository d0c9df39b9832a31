"""OSPA(2). A frame has the distance of the window that ends there, or else that of the whole run.

A run's distance is the mean over its frames.
"""

import numpy as np

from ...._trajectories import ospa2
from ..._frames.grid import Grid
from ..._frames.packing import Packed
from ..._tables.cells import Floats, Indices
from .metric import SPLIT, Measurement, Metric, Parameters
from .trajectories import runs_of


def _measure(truth: Packed, estimate: Packed, grid: Grid, given: Parameters) -> Measurement:
    by_run = [
        ospa2(
            true.table,
            own.table,
            c=given.c,
            p=given.p,
            base=given.base,
            window=given.window,
            progress=given.progress,
        ).distance
        for true, own in zip(runs_of(truth, grid), runs_of(estimate, grid), strict=True)
    ]
    distance = np.concatenate([np.broadcast_to(own, len(grid.times)) for own in by_run])
    no_split = {part: np.full(len(grid), np.nan) for part in SPLIT}
    return Measurement(
        {"distance": distance, **no_split}, np.array([np.mean(own) for own in by_run])
    )


def _total(distances: Floats, frames: Indices, p: float) -> float:
    return float(distances @ (frames / frames.sum()))


METRIC = Metric("OSPA(2)", _measure, takes=("window",), more_bases=("p-norm",), total=_total)
