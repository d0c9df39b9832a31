"""What a row belongs to: its track, its run and its sequence."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from .._tables.cells import NO_VALUE, Indices, distinct, labels, matches
from .._tables.table import Column
from .columns import Columns
from .tracks import IdColumn, Mask, Tracks

Cells = Mapping[int, Column]


def read_ids(
    columns: Columns, cells: Cells, time: Indices
) -> tuple[Indices | None, IdColumn | None]:
    if columns.id is None:
        return None, None
    track, names = labels(cells[columns.id])
    nameless = matches(names, r"^(|-1|-1(\.0*)?[eE]\+?0+)$")
    words = matches(names, NO_VALUE) & ~nameless
    among_numbers = words.any() and (matches(names, r"^-?\d*$") | words).all()
    for word in np.flatnonzero(words):  # NA is a name, unless it is used as no name could be.
        nameless[word] = among_numbers or _count(time[track == word]) < (track == word).sum()
    table = columns.layout.table
    known = table.track_names
    ids = IdColumn(
        pa.array([known.get(name) for name in names.to_pylist()], pa.string()) if known else names,
        header=table.header[columns.id],
        flag=columns.options.flag("id"),
        is_guess=columns.id_is_guess,
        no_id=names.filter(nameless).to_pylist(),
    )
    return np.where(nameless[track], -1, track) if nameless.any() else track, ids


def _count(*codes: NDArray[Any]) -> int:
    """Of distinct combinations."""
    return int((~pd.DataFrame(dict(enumerate(codes))).duplicated()).sum())


def _groups(columns: Columns, cells: Cells, column: int, noun: str) -> tuple[Indices, list[str]]:
    codes, names = labels(cells[column])
    if names[0].as_py() == "":
        raise columns.layout.table.bad_cell(int(codes.argmin()), column, f"names no {noun}")
    return codes, names.to_pylist()


def plain_name(name: str) -> str:
    """Runs and sequences are matched between files, so 01, 1 and 1e0 are one."""
    if re.fullmatch(r"\d{1,99}", name):
        return str(int(name))
    whole = re.fullmatch(r"\d(\.\d+)?[eE]\+0\d", name) and float(name).is_integer()
    return str(int(float(name))) if whole else name


def in_natural_order(name: str) -> list[tuple[int, str]]:
    """A key by which video 10 comes after video 9."""
    return [(len(part) * part.isdigit(), part) for part in re.split(r"0*(\d+)", name)]


def read_runs(columns: Columns, cells: Cells) -> tuple[Indices | None, list[str]]:
    if columns.run is None:
        return None, []
    run, names = _groups(columns, cells, columns.run, "run")
    return run, list(map(plain_name, names))


def read_sequences(
    columns: Columns, cells: Cells, time: Indices, track: Indices | None
) -> tuple[Indices | None, list[str]]:
    if not columns.sequence or _numbers_messages(columns, cells, time, track):
        return None, []
    if not columns.options.sequence and labels(cells[columns.sequence[0]])[1].to_pylist() == [""]:
        return None, []
    (sequence, names), *others = (_groups(columns, cells, k, "sequence") for k in columns.sequence)
    for codes, more in others:
        used, sequence = np.unique(
            sequence.astype(np.int64) * len(more) + codes, return_inverse=True
        )
        names = [f"{names[k // len(more)]}/{more[k % len(more)]}" for k in used]
    return sequence, names


def _numbers_messages(columns: Columns, cells: Cells, time: Indices, track: Indices | None) -> bool:
    """Whether `seq` counts up, as in a log: no track has one value of it at two times."""
    column, table = columns.sequence[0], columns.layout.table
    if columns.options.sequence or not columns.layout.keys[column].startswith("seq"):
        return False
    codes, names = labels(cells[column])
    owner = np.zeros_like(time) if track is None else track
    if len(names) < 5 or not matches(names, r"^\d*$").all() or _count(time) < 2:
        return False
    if _count(codes, owner) < _count(codes, owner, time):
        return False
    name = table.header[column]
    table.warn(
        f"{name!r} changes with every time, so it is taken for a counter; --sequence "
        f"{shlex.quote(name)} makes it the sequence, and --sequence '' confirms that it is none"
    )
    return True


def refuse_pooling(columns: Columns, cells: Cells, tracks: Tracks, counts: Mask) -> None:
    """An unused column, such as a camera's, must not put several scenes into one frame."""
    table = columns.layout.table
    frame = [own[counts] for own in (tracks.time, tracks.run, tracks.sequence) if own is not None]
    for column in columns.groupings:
        codes, names = labels(cells[column])
        if len(names) < 2 or _count(*frame, codes[counts]) == _count(*frame):
            continue
        name, example = table.header[column], names[int(codes[counts][0])].as_py()
        used = [table.header[k] for k in columns.sequence if tracks.sequences]
        apart = f"--sequence {shlex.quote(','.join([*used, name]))}"
        pooled = f"rows of several values of {name!r} share a frame"
        if columns.options.sequence:
            table.warn(f"{pooled}, and are pooled; {apart} scores them apart")
            continue
        runs = "" if tracks.runs else f"--run {shlex.quote(name)} as Monte Carlo runs, "
        together = shlex.quote(",".join(used))
        raise ValueError(
            f"{table.name}: {pooled}. Say {apart} to score them apart, {runs}--keep "
            f"{shlex.quote(f'{name}={example}')} to pick one, or --sequence {together} to pool them"
        )


def warn_of_restarts(columns: Columns, tracks: Tracks) -> None:
    """Recordings pasted together show by their shape, whatever their column is called.

    Each value has one block of rows, in which the time starts again and targets share times.
    """
    table, ungrouped = columns.layout.table, tracks.run is None and tracks.sequence is None
    candidates = [k for k in columns.unknown if len(set(table.first_cells(k)[:2])) == 1]
    if not (
        candidates and ungrouped and tracks.counts is None and columns.options.sequence is None
    ):
        return
    times = tracks.times.values[tracks.time]
    if not (falls := times[1:] < times[:-1]).any():
        return
    cells = table.typed((), candidates) or {k: table.column(k) for k in candidates}
    for column in candidates:
        codes, names = distinct(cells[column])
        ends = codes[1:] != codes[:-1]
        if (
            0 < ends.sum() == len(names) - 1
            and falls[ends].all()
            and _count(codes, times) < len(codes)
        ):
            name = table.header[column]
            table.warn(
                f"the time starts again with each value of {name!r}, yet all are pooled; "
                f"--sequence {shlex.quote(name)} scores them apart, and --sequence '' confirms it"
            )
            return
