"""Cells in named columns, whatever they came from, and the options for reading them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

Column: TypeAlias = Any  # An Arrow array of text, or of a data frame's numbers.


@dataclass(frozen=True)
class Options:
    """What `score` was told about one input. None means "find out", and "" no such column."""

    time: str | None = None
    coords: tuple[str, ...] | None = None
    id: str | None = None
    run: str | None = None
    mapping: Sequence[int] | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    time_zone: str | None = None


@dataclass(frozen=True)
class Table:
    """`place(row)` says where the user finds a row. A file without content has no `header`."""

    name: str
    header: list[str]
    column: Callable[[int], Column]
    place: Callable[[int], str]
    # Given the columns of numbers and of labels, perhaps a quicker way to those than `column`.
    typed: Callable[[Sequence[int], Sequence[int]], dict[int, Column] | None] = lambda *_: None
    numbered: bool = False  # The source names no columns, so the header is their numbers.
    separator: str = ""
    coords: tuple[int, ...] = ()  # Columns that the source itself declares to be coordinates.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def bad_cell(self, row: int, column: int, problem: str) -> ValueError:
        cell = self.column(column)[int(row)].as_py()
        text = "" if cell is None else str(cell).strip()
        shown = quoted(text) if text else "an empty cell"
        named = "" if self.numbered else f" ({self.header[column]})"
        where = f"{self.name}, {self.place(int(row))}, column {column + 1}{named}"
        return ValueError(f"{where}: {shown} {problem}")

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def from_data_frame(name: str, frame: pd.DataFrame) -> Table:
    levels = [level for level in frame.index.names if level is not None and level not in frame]
    flat = frame.reset_index(levels) if levels else frame

    def column(index: int) -> Column:
        series = flat.iloc[:, index]
        if series.dtype.kind == "m":
            series = pd.Series(pd.TimedeltaIndex(series) / pd.Timedelta(seconds=1))
        if series.dtype.kind in "iuf":
            return pa.chunked_array(pa.array(series))
        codes, distinct = pd.factorize(series)  # A missing value has the code -1.
        texts = pa.array([*distinct.astype(str), ""], pa.string())
        return pa.chunked_array(texts.take(codes % len(texts)))

    return Table(
        name,
        [str(label).strip() for label in flat.columns],
        column,
        lambda row: f"row {frame.index[row]}",
        numbered=flat.columns.equals(pd.RangeIndex(flat.shape[1])),
    )


def from_stone_soup(name: str, tracks: Any, mapping: Sequence[int] | None) -> Table:
    """Read tracks, ground-truth paths or bare states. Stone Soup itself is not imported."""
    places, times, ids, vectors = [], [], [], []
    for number, track in enumerate([tracks] if hasattr(tracks, "states") else tracks):
        whole = hasattr(track, "states")
        for step, state in enumerate(track.states if whole else [track]):
            if not (hasattr(state, "timestamp") and hasattr(state, "state_vector")):
                raise ValueError(f"{name} holds a {type(state).__name__}, not a Stone Soup track")
            places.append(f"track {track.id}, state {step}" if whole else f"state {number}")
            times.append(state.timestamp)
            ids.append(number if whole else -1)
            vector = np.asarray(getattr(state, "mean", state.state_vector), dtype=float).ravel()
            if mapping is not None and not all(0 <= index < len(vector) for index in mapping):
                raise ValueError(
                    f"{name}, {places[-1]}: mapping={list(mapping)} does not fit "
                    f"a state vector of length {len(vector)}"
                )
            vectors.append(vector if mapping is None else vector[list(mapping)])
    if not vectors:
        return from_data_frame(name, pd.DataFrame())
    sizes = sorted({len(vector) for vector in vectors})
    if len(sizes) > 1:
        raise ValueError(f"{name} has state vectors of lengths {sizes}; give mapping=")
    axes = [f"state[{index}]" for index in (range(sizes[0]) if mapping is None else mapping)]
    frame = pd.DataFrame(np.array(vectors), columns=axes).assign(timestamp=times, track=ids)
    cells = from_data_frame(name, frame)
    coords = tuple(range(len(axes)))
    table = Table(name, cells.header, cells.column, places.__getitem__, coords=coords)
    if mapping is None and len(axes) > 1:
        table.warn(
            f"all {len(axes)} entries of the state vector count as coordinates; "
            "mapping= picks the positions, such as mapping=(0, 2)"
        )
    return table
