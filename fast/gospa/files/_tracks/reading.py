"""From the cells of a table to states: a time, a point, and perhaps a track and a run."""

import re
from typing import Any

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._output import counted
from .._tables import cells as _cells
from .._tables.cells import Blame, Floats, Indices
from .._tables.table import Column, Options, Table
from .._tables.times import TIME_OF_DAY, parse_times
from .columns import Columns
from .tracks import Tracks, no_tracks


def read_tracks(table: Table, columns: Columns, options: Options, *, is_truth: bool) -> Tracks:
    flag = (
        columns.layout.ignore_flag if is_truth else None
    )  # A tracker's confidence is no ignore flag.
    numeric = [*columns.coords, *([] if flag is None else [flag])]
    labels = [k for k in (columns.time, columns.id, columns.run) if k is not None]
    quick = None if options.decimal == "," else table.typed(numeric, labels)
    read = quick or {k: table.column(k) for k in (*numeric, *labels)}
    time, time_cells, date = _distinct_times(table, columns, read[columns.time])
    used = _describe(table, columns, date, flag)
    if not len(time):
        return no_tracks(table.name, columns.dim, used)

    def blame_time(position: int, problem: str) -> ValueError:
        row = int((time == position).argmax())
        if date is not None:
            problem = f"with the date {table.column(date)[row].as_py()!r} {problem}"
        return table.bad_cell(row, columns.time, problem)

    def blame(column: int) -> Blame:
        return lambda row, problem: table.bad_cell(row, column, problem)

    cells = [(read[k], blame(k)) for k in numeric]
    values, decimal = _cells.numbers(table, (time_cells, blame_time), cells, options.decimal)
    times = parse_times(table, time_cells, blame_time, decimal, options)
    track = None if columns.id is None else _track_numbers(read[columns.id])
    run, runs = (
        (None, []) if columns.run is None else _run_numbers(read[columns.run], blame(columns.run))
    )

    keep = _check_finite(table, numeric, values, track)
    if columns.geographic and (beyond := np.abs(values[0]) > 90).any():
        raise table.bad_cell(int(beyond.argmax()), numeric[0], "is not a latitude in degrees")
    if flag is not None and (ignored := values.pop() == 0).any():
        table.notes.append(f"left out {counted(int(ignored.sum()), 'row')} with the ignore flag")
        keep = ~ignored if keep is None else keep & ~ignored
    columns.layout.check(table, times, values)
    points = np.column_stack(_centres(*values) if columns.layout.box else values)
    if keep is not None:
        time, points = time[keep], points[keep]
        track, run = (None if column is None else column[keep] for column in (track, run))
    return Tracks(table.name, times, time, points, track, runs, run, used)


def _distinct_times(
    table: Table, columns: Columns, column: Column
) -> tuple[NDArray[np.int32], Column, int | None]:
    """Also the column of dates, if it was needed to complete times of day."""
    time, cells = _cells.distinct(column)
    if columns.date is None or not len(cells):
        return time, cells, None
    if not _cells.matches(_cells.tidy(cells), TIME_OF_DAY).any():
        used, unused = table.header[columns.time], table.header[columns.date]
        table.warn(f"the time is taken from {used!r}, not {unused!r}; --time chooses")
        return time, cells, None
    halves = (_cells.tidy(table.column(k)) for k in (columns.date, columns.time))
    return *_cells.distinct(pc.binary_join_element_wise(*halves, " ")), columns.date


def _track_numbers(column: Column) -> Indices:
    track, names = _cells.labels(column)
    nameless = _cells.matches(names, r"^(|-1|-1(\.0*)?[eE]\+?0+)$")
    return np.where(nameless[track], -1, track) if nameless.any() else track


def _run_numbers(column: Column, blame: Blame) -> tuple[Indices, list[str]]:
    """Runs are matched between files, so 01, 1 and 1e0 are one run."""
    run, labels = _cells.labels(column)
    names: list[str] = labels.to_pylist()
    if names[0] == "":
        raise blame(int(run.argmin()), "names no run")
    for k, name in enumerate(names):
        if re.fullmatch(r"\d{1,99}", name):
            names[k] = str(int(name))
        elif re.fullmatch(r"\d(\.\d+)?[eE]\+0\d", name) and float(name).is_integer():
            names[k] = str(int(float(name)))
    return run, names


def _check_finite(
    table: Table, numeric: list[int], values: list[Floats], track: Indices | None
) -> NDArray[np.bool_] | None:
    """Refuse bad cells. Return the rows to keep, if some hold a time and nothing else."""
    if all(np.isfinite(column).all() for column in values):
        return None
    blank = [_cells.matches(_cells.tidy(table.column(k)), "^$") for k in numeric]
    bare = np.logical_and.reduce(blank if track is None else [*blank, track < 0])
    if len(numeric) == 1 and track is None:
        bare[:] = False  # One empty cell could as well be a slip.
    bad = ~np.isfinite(np.column_stack(values)) & ~bare[:, None]
    if bad.any():
        row, k = divmod(int(bad.argmax()), len(numeric))
        raise table.bad_cell(row, numeric[k], "is not a finite number")
    table.warn(
        f"{counted(int(bare.sum()), 'row')} with a time but no target, first at "
        f"{table.place(int(bare.argmax()))}; such times are scored like the others"
    )
    return np.asarray(~bare)


def _centres(left: Floats, top: Floats, width: Floats, height: Floats) -> list[Floats]:
    return [left + width / 2, top + height / 2]


def _describe(table: Table, columns: Columns, date: int | None, flag: int | None) -> dict[str, Any]:
    roles = {
        "time": (date, columns.time),
        "box" if columns.layout.box else "coords": columns.coords,
        "id": (columns.id,),
        "run": (columns.run,),
        "ignore_flag": (flag,),
    }
    taken = {k for group in roles.values() for k in group}
    roles["unused"] = tuple(k for k, name in enumerate(table.header) if k not in taken and name)
    named = {role: [table.header[k] for k in at if k is not None] for role, at in roles.items()}
    return {role: names for role, names in named.items() if names}
