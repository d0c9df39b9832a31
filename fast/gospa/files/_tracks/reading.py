"""From the cells of a table to states: a time, a point, and perhaps a track, run and sequence."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._formats.boxes import find_box
from .._formats.layout import Space
from .._tables.cells import Floats, distinct, matches, numbers, tidy
from .._tables.table import Column
from .._tables.times import NUMBERS, TIME_OF_DAY, Times, parse_times, shifted
from .account import Account, account_of
from .bad_values import check_values
from .columns import Columns
from .labels import Cells, read_ids, read_runs, read_sequences
from .pooling import check_groupings, warn_of_restarts
from .selection import holds_at, holds_in, select
from .tracks import Tracks, no_tracks


def read_tracks(columns: Columns, path: Path | None, *, with_boxes: bool) -> tuple[Tracks, Account]:
    """`with_boxes` also keeps the boxes, whatever is scored, for the truth's distractors."""
    table, space = columns.layout.table, columns.space
    box = _box(columns) if with_boxes else None
    numeric = list(dict.fromkeys([*space.columns, *(box.columns if box else ())]))
    cells = _cells(columns, numeric)
    time, time_cells, date = _distinct_times(columns, cells[columns.time])
    if not len(time):
        tracks = no_tracks(table.name, dimension(columns))
        return _with_frames(columns, tracks, path), account_of(columns, tracks, date, Counter())

    def blame_time(position: int, problem: str) -> ValueError:
        row = int((time == position).argmax())
        if date is not None:
            problem = f"with the date {table.column(date)[row].as_py()!r} {problem}"
        return table.bad_cell(row, columns.time, problem)

    blamed = [(cells[k], table.blame(k)) for k in numeric]
    parsed, decimal = numbers(table, (time_cells, blame_time), blamed, columns.options.decimal)
    values = dict(zip(numeric, parsed, strict=True))
    times = parse_times(table, time_cells, blame_time, decimal, columns.options)
    times = shifted(times, columns.time_shift, blame_time)
    if columns.layout.not_frames and times.values.dtype.kind != "i":
        raise ValueError(f"{table.name}: {columns.layout.not_frames}")
    tracks = _labelled(columns, cells, Tracks(table.name, times, time, _points(columns, values)))

    selection = select(columns, cells, tracks)
    counts = check_values(columns, values, tracks, selection.counts)
    tracks = replace(tracks, counts=None if counts.all() else counts)
    check_groupings(columns, cells, tracks)
    warn_of_restarts(columns, tracks)
    if box:
        tracks = _with_boxes(columns, cells, tracks, np.column_stack(box.converted(values)))
    account = account_of(columns, tracks, date, selection.left_out)
    if "unused" in account.columns:
        advice = {role: columns.options.how_to_name(role) for role in ("id", "run", "sequence")}
        tracks = replace(tracks, how_to_name=advice)
    if not selection.scope.all():
        tracks = tracks.part(selection.scope)
    return _with_frames(columns, tracks, path), account


def dimension(columns: Columns) -> int:
    centres = columns.space.to_box and columns.options.base != "iou"
    return 2 if centres else len(columns.space.columns)


def _box(columns: Columns) -> Space:
    layout = columns.layout
    offered = (space for space in (columns.space, *(layout.spaces or ())) if space.to_box)
    if box := next(offered, None) or (layout.spaces is None and find_box(layout.names)):
        return box
    raise ValueError(
        f"{layout.table.name} has no boxes, which the rules of {columns.options.format} need"
    )


def _cells(columns: Columns, numeric: list[int]) -> Cells:
    table, rules = columns.layout.table, (*columns.layout.rules, *columns.keep)
    roles = (columns.time, columns.id, columns.run, *columns.sequence, *columns.groupings)
    labels = [k for k in roles if k is not None]
    labels += [rule.column for rule in rules if rule.column not in numeric]
    quick = None if columns.options.decimal == "," else table.typed(numeric, labels)
    return quick or {k: table.column(k) for k in (*numeric, *labels)}


def _distinct_times(
    columns: Columns, column: Column
) -> tuple[NDArray[np.int32], Column, int | None]:
    """Also the column of dates, if it was needed to complete times of day."""
    table = columns.layout.table
    time, cells = distinct(column)
    if columns.date is None or not len(cells):
        return time, cells, None
    if not matches(tidy(cells), TIME_OF_DAY).any():
        if not columns.options.time:
            used, unused = table.header[columns.time], table.header[columns.date]
            table.warn(f"the time is taken from {used!r}, not {unused!r}; --time chooses")
        return time, cells, None
    halves = (tidy(table.column(k)) for k in (columns.date, columns.time))
    return *distinct(pc.binary_join_element_wise(*halves, " ")), columns.date


def _points(columns: Columns, values: dict[int, Floats]) -> Floats:
    converted = columns.space.converted(values)
    if len(converted) > dimension(columns):
        left, top, width, height = converted
        with np.errstate(invalid="ignore"):
            converted = [left + width / 2, top + height / 2]
    return np.column_stack(converted)


def _labelled(columns: Columns, cells: Cells, tracks: Tracks) -> Tracks:
    track, ids = read_ids(columns, cells, tracks.time)
    run, runs = read_runs(columns, cells)
    sequence, sequences = read_sequences(columns, cells, tracks.time, track)
    return replace(
        tracks,
        track=track,
        ids=ids,
        run=run,
        runs=runs,
        sequence=sequence,
        sequences=sequences,
        geographic=columns.space.geographic,
    )


def _with_boxes(columns: Columns, cells: Cells, tracks: Tracks, boxes: Floats) -> Tracks:
    if (distractors := columns.layout.distractors) is None:
        return replace(tracks, boxes=boxes)
    rule = distractors.rule
    marked = holds_in(rule, cells[rule.column], columns, np.ones(len(boxes), bool))
    return replace(tracks, boxes=boxes, is_distractor=marked, excused=distractors.excused)


def _with_frames(columns: Columns, tracks: Tracks, path: Path | None) -> Tracks:
    """Add the frames that the format knows of from elsewhere."""
    frames = columns.layout.frames(path) if path and tracks.times.kind == NUMBERS else None
    if frames is None:
        return tracks
    table, known = columns.layout.table, np.arange(frames.start, frames.stop)
    span = f"the sequence's frames, {frames[0]} to {frames[-1]}"
    table.notes.append("the sequence's own description gives its frames, the empty ones included")
    if len(outside := np.setdiff1d(tracks.times.values, known)):
        table.warn(f"frame {outside[0]} lies outside {span}; such frames are scored too")
    for rule in columns.keep:
        if rule.column == columns.time:
            known = known[holds_at(rule.condition, Times(known), columns)]
    return replace(tracks, times=Times(np.append(tracks.times.values, known)))
