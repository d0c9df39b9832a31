"""The table of frames, and the ranking that sums it up."""

from typing import Any

import numpy as np
import pandas as pd

from .._frames.grid import Grid
from .._tables.cells import Floats, Indices
from .._tables.times import shown
from .record import MEASURES


def tabulate(measured: dict[str, dict[str, Any]], grid: Grid) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ranking and the frames, from each estimate's columns."""
    first = next(iter(measured.values()))
    estimate, frame = np.divmod(np.arange(len(measured) * len(grid)), len(grid))
    run, time = np.divmod(frame, len(grid.times))
    frames = pd.DataFrame(
        {"time": shown(grid.times[time], grid.kind)}
        | {name: np.concatenate([own[name] for own in measured.values()]) for name in first}
    )
    if grid.runs:
        frames.insert(0, "run", _categories(run, grid.runs))
    names = pd.Index(list(measured), dtype=object, name="estimate")
    frames.insert(0, "estimate", _categories(estimate, list(measured)))
    with np.errstate(over="ignore", under="ignore"):
        rows = [
            _averages(own["distance"]) | {name: own[name].sum() for name in MEASURES if name in own}
            for own in measured.values()
        ]
    ranking = pd.DataFrame(rows, index=names).sort_values(["mean", "rms"], kind="stable")
    ranking.insert(0, "rank", ranking["mean"].rank(method="min").astype(int))
    ranking.insert(1, "rms_rank", ranking["rms"].rank(method="min").astype(int))
    return ranking.assign(frames=len(grid)), frames


def _categories(codes: Indices, names: list[str]) -> Any:
    return pd.Categorical.from_codes(codes, pd.Index(names, dtype=object))


def _averages(distances: Floats) -> dict[str, float]:
    # Scaling by a power of two is exact, and keeps the squares within the range of doubles.
    scale = np.ldexp(1.0, np.frexp(distances.max())[1] - 1)
    scaled = distances / scale
    return {"mean": scale * scaled.mean(), "rms": scale * np.sqrt((scaled**2).mean())}
