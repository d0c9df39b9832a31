"""The states of one input."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._tables.cells import Floats, Indices
from .._tables.table import Column
from .._tables.times import Times

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class IdColumn:
    """Where the ids came from, for the pairs and for advice."""

    names: Column  # Of the tracks, by their numbers.
    header: str
    flag: str
    is_guess: bool
    is_vague: bool  # Its name could mean something else.
    no_id: list[str]  # The cells that stand for none.


@dataclass(frozen=True)
class Tracks:
    """A state a row. `time`, `track`, `run` and `sequence` are indices; a track of -1 is no id.

    `times` may hold some that no row has. They are frames all the same.
    """

    name: str
    times: Times
    time: NDArray[np.int32]
    points: Floats
    track: Indices | None = None
    ids: IdColumn | None = None
    runs: list[str] = field(default_factory=list)
    run: Indices | None = None
    sequences: list[str] = field(default_factory=list)
    sequence: Indices | None = None
    # For a role that it lacks, how to name the column; nothing if it has none to spare.
    how_to_name: dict[str, str] = field(default_factory=dict)
    geographic: bool = False  # The points are latitude, longitude and perhaps altitude.
    counts: Mask | None = None  # Which rows are scored, unless all are.
    # Under a benchmark's rules: each row's box, and in the truth its `layout.Distractors`.
    boxes: Floats | None = None
    is_distractor: Mask | None = None
    excused: Callable[[Floats, Mask, Floats], NDArray[np.intp]] | None = None

    @property
    def states(self) -> int:
        return len(self.time) if self.counts is None else int(self.counts.sum())

    def lacks_ids(self, purpose: str) -> ValueError:
        if self.ids is None:
            advice = self.how_to_name.get("id", "")
            return ValueError(f"{purpose} needs ids, and {self.name} has no such column{advice}")
        cells = " or ".join(repr(cell) if cell else "empty" for cell in self.ids.no_id)
        condition = shlex.quote(f"{self.ids.header}!={','.join(self.ids.no_id)}")
        some = self.track is not None and (self.track >= 0).any()
        rows = "rows" if some else "only rows"
        return ValueError(
            f"{purpose} needs ids, and {self.name} has {rows} whose id is {cells}"
            + (f"; --keep {condition} leaves them out" if some else "")
        )

    def rows(self, chosen: Any) -> "Tracks":
        by_row = ("time", "points", "track", "run", "sequence", "counts", "boxes", "is_distractor")
        columns = {name: getattr(self, name) for name in by_row}
        return replace(self, **{name: c[chosen] for name, c in columns.items() if c is not None})

    def counted(self) -> "Tracks":
        return self if self.counts is None else replace(self.rows(self.counts), counts=None)

    def part(self, chosen: Any) -> "Tracks":
        """As `rows`, but the times, runs and sequences that only the other rows had go too."""
        part = self.rows(chosen)
        used, time = np.unique(part.time, return_inverse=True)
        runs, run = _used(part.runs, part.run)
        sequences, sequence = _used(part.sequences, part.sequence)
        return replace(
            part,
            times=Times(self.times.values[used], self.times.kind),
            time=time.astype(np.int32),
            runs=runs,
            run=run,
            sequences=sequences,
            sequence=sequence,
        )


def _used(names: list[str], codes: Indices | None) -> tuple[list[str], Indices | None]:
    if codes is None or not len(codes):
        return [], None
    used, codes = np.unique(codes, return_inverse=True)
    return [names[k] for k in used], codes


def no_tracks(name: str, dim: int) -> Tracks:
    none = np.empty(0, np.int64)
    return Tracks(name, Times(none), np.empty(0, np.int32), np.empty((0, dim)), track=none)
