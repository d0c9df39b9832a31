"""Tables from data frames and from Stone Soup's tracks."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from .foreign import TABLE
from .table import FIRST_ROWS, Column, Table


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
        first_rows=[list(map(_text, row)) for row in flat.iloc[:FIRST_ROWS].to_numpy(object)],
        without_first=lambda rows: from_data_frame(name, frame.iloc[rows:]),
        numbered=flat.columns.equals(pd.RangeIndex(flat.shape[1])),
    )


def as_data_frame(table: Table) -> pd.DataFrame:
    """Its rows are numbered from 1, and a row of units becomes part of the names."""
    frame = pd.DataFrame({k: table.column(k).to_pandas() for k in range(len(table.header))})
    frame.index += 1
    if not table.numbered:
        units = zip_longest(table.header, table.units)
        frame.columns = pd.Index(
            f"{name} [{unit.strip('()[]')}]" if unit else name for name, unit in units
        )
    return frame


def _text(cell: Any) -> str:
    return "" if pd.isna(cell) is True else str(cell).strip()


def from_stone_soup(name: str, tracks: Any, mapping: Sequence[int] | None) -> Table:
    """Read tracks, ground-truth paths or bare states. Stone Soup itself is not imported."""
    places, times, ids, vectors = [], [], [], []
    lengths, names = set(), {}
    for number, track in enumerate([tracks] if hasattr(tracks, "states") else tracks):
        if whole := hasattr(track, "states"):
            names[str(number)] = str(track.id)
        for step, state in enumerate(track.states if whole else [track]):
            if not (hasattr(state, "timestamp") and hasattr(state, "state_vector")):
                raise ValueError(
                    f"{name} holds {type(state).__name__} values, not Stone Soup tracks; give a "
                    f"data frame with {TABLE}, or give arrays of points to gospa.gospa_batch"
                )
            places.append(f"track {track.id}, state {step}" if whole else f"state {number}")
            times.append(state.timestamp)
            ids.append(number if whole else -1)
            vector = np.asarray(getattr(state, "mean", state.state_vector), dtype=float).ravel()
            lengths.add(len(vector))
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
    table = Table(
        name,
        cells.header,
        cells.column,
        places.__getitem__,
        coords=coords,
        state_lengths=frozenset(lengths),
        track_names=names,
    )
    if mapping is None and len(axes) > 1:
        table.warn(
            f"all {len(axes)} entries of the state vector count as coordinates; "
            "mapping= picks the positions, such as mapping=(0, 2)"
        )
    return table
