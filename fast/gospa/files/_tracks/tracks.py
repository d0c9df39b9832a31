"""The states of one input."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._tables.cells import Floats, Indices
from .._tables.times import Times


@dataclass(frozen=True)
class Tracks:
    """A state a row. `time`, `track` and `run` are indices; a track of -1 means no id."""

    name: str
    times: Times
    time: NDArray[np.int32]
    points: Floats
    track: Indices | None
    runs: list[str]
    run: Indices | None
    columns: dict[str, Any]  # What was used, for the report.


def no_tracks(name: str, dim: int, columns: dict[str, Any]) -> Tracks:
    none = np.empty(0, np.int64)
    time, points = np.empty(0, np.int32), np.empty((0, dim))
    return Tracks(name, Times(none), time, points, track=none, runs=[], run=None, columns=columns)
