"""What a metric is to `score`: what it is given, and what it returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from ...._bases import Base
from ..._frames.grid import Grid
from ..._frames.packing import Packed
from ..._tables.cells import Floats, Indices

SPLIT = ("localisation", "missed", "false")


@dataclass(frozen=True)
class Parameters:
    c: float
    p: float
    base: Base = "euclidean"
    alpha: float = 2
    switching_penalty: float = 0
    gamma: float | None = None
    window: int | None = None
    pairs: bool = False  # Whether to say who was matched with whom.
    progress: bool = False  # Whether a long computation may draw a bar.


@dataclass(frozen=True)
class Matches:
    """Rows of the truth and of the estimate. A `share` below 1 is a fraction of a match."""

    truth: Indices
    estimate: Indices
    distance: Floats
    share: Floats | None = None


@dataclass(frozen=True)
class Measurement:
    by_frame: Mapping[str, NDArray[Any]]  # "distance", and any of `record.MEASURES`.
    by_run: Floats | None = None  # A metric on trajectories has one distance for a whole run.
    matches: Matches | None = None


@dataclass(frozen=True)
class Metric:
    title: str
    measure: Callable[[Packed, Packed, Grid, Parameters], Measurement]
    takes: tuple[str, ...]  # Of the parameters that have a default.
    needs: tuple[str, ...] = ()
    more_bases: tuple[str, ...] = ()
    # For a metric on trajectories, which needs ids: one distance from those of the sequences,
    # given also their numbers of frames and p.
    total: Callable[[Floats, Indices, float], float] | None = None
