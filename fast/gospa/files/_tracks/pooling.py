"""An unused column, such as a camera's, must not put separate scenes into one frame unseen."""

import shlex

import numpy as np

from .._formats.names import DESCRIPTIONS
from .._tables.cells import Indices, count_distinct, distinct, labels
from .columns import Columns
from .labels import Cells
from .tracks import Tracks


def check_groupings(columns: Columns, cells: Cells, tracks: Tracks) -> None:
    """Stop where several values share a frame, or warn if they seem to describe its targets."""
    if not columns.groupings:
        return
    table, rows = columns.layout.table, tracks.counted()
    frame = [rows.time, *_recording(rows)]
    for column in columns.groupings:
        codes, names = labels(cells[column])
        codes = codes if tracks.counts is None else codes[tracks.counts]
        if len(names) < 2 or count_distinct(*frame, codes) == count_distinct(*frame):
            continue
        name, is_shared = table.header[column], columns.layout.keys[column] in columns.shared
        used = [table.header[k] for k in columns.sequence if tracks.sequences]
        ways = []
        if is_shared:
            ways.append(f"--sequence {shlex.quote(','.join([*used, name]))} scores them apart")
        if not tracks.runs and (is_shared or not columns.options.is_truth):
            ways.append(f"--run {shlex.quote(name)} scores them as Monte Carlo runs")
        ways.append(f"--keep {shlex.quote(f'{name}={names[int(codes[0])].as_py()}')} picks one")
        if not columns.options.sequence:
            ways.append(
                f"--sequence {shlex.quote(','.join(used))} confirms that they are one scene"
            )
        found = f"rows of several values of {name!r} share a frame"
        if not (columns.options.sequence or _is_one_scene(columns, column, rows, codes)):
            raise ValueError(f"{table.name}: {found}; {', '.join(ways)}")
        table.warn(f"{found}, and are scored together; {', '.join(ways)}")


def _recording(tracks: Tracks) -> list[Indices]:
    return [codes for codes in (tracks.run, tracks.sequence) if codes is not None]


def _is_one_scene(columns: Columns, column: int, rows: Tracks, codes: Indices) -> bool:
    """Separate scenes use the same ids, and no track goes from one to another."""
    if rows.track is not None:
        named = np.flatnonzero(rows.track >= 0)
        track = [own[named] for own in (rows.track, *_recording(rows))]
        state = [*track, rows.time[named]]
        if count_distinct(*state, codes[named]) > count_distinct(*state):
            return False
        if count_distinct(*track, codes[named]) > count_distinct(*track):
            return True
    key = columns.layout.keys[column]
    return key in DESCRIPTIONS and (rows.geographic or key not in columns.shared)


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
            and count_distinct(codes, times) < len(codes)
        ):
            name = table.header[column]
            table.warn(
                f"the time starts again with each value of {name!r}, yet all are pooled; "
                f"--sequence {shlex.quote(name)} scores them apart, and --sequence '' confirms it"
            )
            return
