"""What a row belongs to: its track, its run and its sequence."""

import re
import shlex
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from .._formats.names import VAGUE_IDS
from .._tables.cells import NO_VALUE, Indices, count_distinct, labels, matches
from .._tables.table import Column
from .columns import Columns
from .tracks import IdColumn

Cells = Mapping[int, Column]
PERHAPS_NO_ID = (
    r"(?i)^(un(assigned|tracked|matched|linked|known)|no[ _]?(id|track)|noise|clutter|-9+)$"
)


def read_ids(
    columns: Columns, cells: Cells, time: Indices
) -> tuple[Indices | None, IdColumn | None]:
    if columns.id is None:
        return None, None
    track, names = labels(cells[columns.id])
    nameless = matches(names, r"^(|-1|-1(\.0*)?[eE]\+?0+)$")
    words = matches(names, NO_VALUE) & ~nameless
    among_numbers = words.any() and (matches(names, r"^-?\d*$") | words).all()
    nameless |= words & among_numbers
    # NA is a name, unless it is used as no name could be.
    for word in np.flatnonzero((words | matches(names, PERHAPS_NO_ID)) & ~nameless):
        nameless[word] = count_distinct(time[track == word]) < (track == word).sum()
    table = columns.layout.table
    known = table.track_names
    ids = IdColumn(
        pa.array([known.get(name) for name in names.to_pylist()], pa.string()) if known else names,
        header=table.header[columns.id],
        flag=columns.options.flag("id"),
        is_guess=columns.id_is_guess,
        is_vague=columns.layout.keys[columns.id] in VAGUE_IDS and not columns.layout.renamed,
        no_id=names.filter(nameless).to_pylist(),
    )
    return np.where(nameless[track], -1, track) if nameless.any() else track, ids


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
    if track is None and _could_be_vehicles(columns, sequence, time):
        table = columns.layout.table
        name = shlex.quote(table.header[columns.sequence[0]])
        raise ValueError(
            f"{table.name}: {name} could be a video or a vehicle; "
            f"say --sequence {name} or --id {name}"
        )
    for codes, more in others:
        used, sequence = np.unique(
            sequence.astype(np.int64) * len(more) + codes, return_inverse=True
        )
        names = [f"{names[k // len(more)]}/{more[k % len(more)]}" for k in used]
    return sequence, names


def _could_be_vehicles(columns: Columns, sequence: Indices, time: Indices) -> bool:
    if columns.options.sequence or columns.layout.keys[columns.sequence[0]] != "vid":
        return False
    return count_distinct(time) < count_distinct(sequence, time) == len(time)


def _numbers_messages(columns: Columns, cells: Cells, time: Indices, track: Indices | None) -> bool:
    """Whether `seq` counts up, as in a log: no track has one value of it at two times."""
    column, table = columns.sequence[0], columns.layout.table
    if columns.options.sequence or not columns.layout.keys[column].startswith("seq"):
        return False
    codes, names = labels(cells[column])
    owner = np.zeros_like(time) if track is None else track
    if (
        len(names) < min(5, len(codes))
        or not matches(names, r"^\d*$").all()
        or count_distinct(time) < 2
    ):
        return False
    if count_distinct(codes, owner) < count_distinct(codes, owner, time):
        return False
    name = table.header[column]
    table.warn(
        f"{name!r} changes with every time, so it is taken for a counter; --sequence "
        f"{shlex.quote(name)} makes it the sequence, and --sequence '' confirms that it is none"
    )
    return True
