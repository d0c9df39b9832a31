"""The outcomes of all sequences as tables: by frame, by pair, by sequence, and the ranking."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._frames.grid import Grid
from .._tables.cells import Floats, Indices
from .._tables.times import shown
from .metrics import METRICS
from .metrics.metric import Measurement
from .record import MEASURES, over_runs
from .settings import Settings


@dataclass(frozen=True)
class Cell:
    """One estimate in one sequence."""

    estimate: str
    sequence: str | None
    grid: Grid
    measured: Measurement
    pairs: Mapping[str, NDArray[Any]] | None


def frames_table(cells: Sequence[Cell]) -> pd.DataFrame:
    frames = [np.arange(len(cell.grid)) for cell in cells]
    return pd.DataFrame(
        _labels(cells, frames) | _joined([cell.measured.by_frame for cell in cells])
    )


def pairs_table(cells: Sequence[Cell]) -> pd.DataFrame:
    pairs = [cell.pairs for cell in cells if cell.pairs]
    columns = _joined(pairs)
    del columns["frame"]
    return pd.DataFrame(_labels(cells, [own["frame"] for own in pairs]) | columns)


def _joined(parts: Sequence[Mapping[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _labels(cells: Sequence[Cell], frames: Sequence[Indices]) -> dict[str, Any]:
    """The estimate, sequence, run and time of these frames of each cell."""
    zeros = [np.zeros(len(own), np.int8) for own in frames]
    labels = {"estimate": _categories([[cell.estimate] for cell in cells], zeros)}
    if cells[0].sequence is not None:
        labels["sequence"] = _categories([[cell.sequence or ""] for cell in cells], zeros)
    runs, times = zip(
        *(np.divmod(own, len(cell.grid.times)) for cell, own in zip(cells, frames, strict=True)),
        strict=True,
    )
    if any(cell.grid.runs for cell in cells):
        labels["run"] = _categories([cell.grid.runs or [""] for cell in cells], runs)
    values = np.concatenate([cell.grid.times[own] for cell, own in zip(cells, times, strict=True)])
    return labels | {"time": shown(values, cells[0].grid.kind)}


def _categories(names: Sequence[list[str]], codes: Sequence[Indices]) -> Any:
    """From codes into a list of names for each cell."""
    position = {name: k for k, name in enumerate(dict.fromkeys(n for own in names for n in own))}
    joined = [
        np.array([position[name] for name in own])[at] for own, at in zip(names, codes, strict=True)
    ]
    return pd.Categorical.from_codes(np.concatenate(joined), pd.Index(list(position), dtype=object))


def sequences_table(cells: Sequence[Cell], settings: Settings) -> pd.DataFrame:
    return pd.DataFrame(
        {"estimate": cell.estimate, "sequence": cell.sequence} | _summary([cell], settings)
        for cell in cells
    )


def ranking_table(cells: Sequence[Cell], settings: Settings) -> pd.DataFrame:
    names = list(dict.fromkeys(cell.estimate for cell in cells))
    rows = [_summary([cell for cell in cells if cell.estimate == name], settings) for name in names]
    ranking = pd.DataFrame(rows, index=pd.Index(names, dtype=object, name="estimate"))
    by = "distance" if "distance" in ranking else "mean"
    ranking = ranking.sort_values([by, "rms"], kind="stable")
    ranking.insert(0, "rank", ranking[by].rank(method="min").astype(int))
    ranking.insert(1, "rms_rank", ranking["rms"].rank(method="min").astype(int))
    return ranking


def _summary(cells: Sequence[Cell], settings: Settings) -> dict[str, Any]:
    """Over all frames of one estimate in these sequences."""
    columns = _joined([cell.measured.by_frame for cell in cells])
    with np.errstate(over="ignore", under="ignore"):
        sums = {name: columns[name].sum() for name in MEASURES if name in columns}
        averages = _averages(columns["distance"])
    return _whole_distance(cells, settings) | averages | sums | {"frames": len(columns["distance"])}


def _whole_distance(cells: Sequence[Cell], settings: Settings) -> dict[str, float]:
    """Of a metric on trajectories: first over each sequence's runs, then over the sequences."""
    if (total := METRICS[settings.metric].total) is None:
        return {}
    by_run = [cell.measured.by_run for cell in cells if cell.measured.by_run is not None]
    results = [over_runs(own, settings.p_prime, settings.confidence) for own in by_run]
    if len(cells) > 1:
        frames = np.array([len(cell.grid) for cell in cells])
        distances = np.array([result.distance for result in results])
        return {"distance": total(distances, frames, settings.parameters.p)}
    return results[0]._asdict() if len(by_run[0]) > 1 else {"distance": results[0].distance}


def _averages(distances: Floats) -> dict[str, float]:
    # Scaling by a power of two is exact, and keeps the squares within the range of doubles.
    scale = np.ldexp(1.0, np.frexp(distances.max())[1] - 1)
    scaled = distances / scale
    return {"mean": scale * scaled.mean(), "rms": scale * np.sqrt((scaled**2).mean())}
