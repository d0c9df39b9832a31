"""From the cells of a table to states: a time, a point, and perhaps a track, run and sequence."""

import shlex
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._output import counted
from .._formats.boxes import find_box
from .._formats.layout import Space
from .._tables.cells import NO_VALUE, Floats, distinct, matches, numbers, tidy
from .._tables.table import Column, Table
from .._tables.times import NUMBERS, TIME_OF_DAY, Times, parse_times, shifted
from .columns import Columns
from .labels import Cells, read_ids, read_runs, read_sequences
from .pooling import check_groupings, warn_of_restarts
from .selection import holds_at, holds_in, select
from .tracks import Mask, Tracks, no_tracks


@dataclass(frozen=True)
class Account:
    """How a file was read, for the report."""

    columns: dict[str, list[str]] = field(default_factory=dict)  # By role; none if it is blank.
    noun: str = "point"
    left_out: Counter[str] = field(default_factory=Counter)  # Rows, by reason.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_tracks(columns: Columns, path: Path | None, *, with_boxes: bool) -> tuple[Tracks, Account]:
    """`with_boxes` also keeps the boxes, whatever is scored, for the truth's distractors."""
    table, space = columns.layout.table, columns.space
    box = _box(columns) if with_boxes else None
    numeric = list(dict.fromkeys([*space.columns, *(box.columns if box else ())]))
    cells = _cells(columns, numeric)
    time, time_cells, date = _distinct_times(columns, cells[columns.time])
    if not len(time):
        tracks = no_tracks(table.name, dimension(columns))
        return _with_frames(columns, tracks, path), _account(columns, tracks, date, Counter())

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
    counts = _check_values(columns, values, tracks, selection.counts)
    tracks = replace(tracks, counts=None if counts.all() else counts)
    check_groupings(columns, cells, tracks)
    warn_of_restarts(columns, tracks)
    if box:
        tracks = _with_boxes(columns, cells, tracks, np.column_stack(_converted(box, values)))
    account = _account(columns, tracks, date, selection.left_out)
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


def _converted(space: Space, values: dict[int, Floats]) -> list[Floats]:
    own = [values[k] for k in space.columns]
    with np.errstate(invalid="ignore"):  # Bad cells are named later.
        if space.scales:
            own = [
                v if scale == 1 else v * scale for v, scale in zip(own, space.scales, strict=True)
            ]
        return space.to_box(*own) if space.to_box else own


def _points(columns: Columns, values: dict[int, Floats]) -> Floats:
    converted = _converted(columns.space, values)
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


def _check_values(
    columns: Columns, values: dict[int, Floats], tracks: Tracks, counts: Mask
) -> Mask:
    """Refuse bad cells in rows that count. Return those rows, less any that hold only a time."""
    table, space = columns.layout.table, columns.space
    if not all(np.isfinite(column).all() for column in values.values()):
        counts = counts & ~_bare_rows(table, list(values), tracks, counts)
        bad = ~np.isfinite(np.column_stack(list(values.values()))) & counts[:, None]
        if bad.any():
            row, k = divmod(int(bad.argmax()), len(values))
            raise _not_finite(columns, row, list(values)[k])
    first = space.columns[0]
    if space.geographic and (beyond := (np.abs(tracks.points[:, 0]) > 90) & counts).any():
        row = int(beyond.argmax())
        absent = tracks.points[row, 0] == 91  # AIS says so that it has no position.
        advice = _leave_out(table, first, "<=90") if absent else ""
        raise table.bad_cell(row, first, f"is not a latitude in degrees{advice}")
    if space.missing is not None:
        absent = np.logical_and.reduce(
            [counts, *(values[k] == space.missing for k in space.columns[:2])]
        )
        if absent.any():
            advice = _leave_out(table, first, f"!={space.missing:g}")
            raise table.bad_cell(int(absent.argmax()), first, f"stands for no position{advice}")
    if space.to_box:
        _, _, width, height = _converted(space, values)
        if (negative := ((width < 0) | (height < 0)) & counts).any():
            problem = f"the box in {table.place(int(negative.argmax()))} has a negative size"
            if columns.options.base == "iou":
                raise ValueError(f"{table.name}: {problem}")
            table.warn(f"{problem}; if these are not boxes, name the coordinates with --coords")
    return counts


def _leave_out(table: Table, column: int, relation: str) -> str:
    return f"; --keep {shlex.quote(table.header[column] + relation)} leaves out such rows"


def _not_finite(columns: Columns, row: int, column: int) -> ValueError:
    table, advice = columns.layout.table, ""
    cell = tidy(table.column(column)[row : row + 1])
    if matches(cell, f"{NO_VALUE}|^ground$" if columns.space.geographic else "^$").all():
        advice = _leave_out(table, column, f"!={cell[0].as_py()}")
    if columns.space.geographic and column in columns.space.columns[2:] and not columns.space.named:
        ground = shlex.quote(",".join(table.header[k] for k in columns.space.columns[:2]))
        advice += f"; --coords {ground} leaves out the altitude"
    return table.bad_cell(row, column, f"is not a finite number{advice}")


def _bare_rows(table: Table, numeric: list[int], tracks: Tracks, counts: Mask) -> Mask:
    """Those that hold a time and nothing else, which is how a table names an empty frame."""
    if len(numeric) == 1 and tracks.track is None:
        return np.zeros_like(counts)  # One empty cell could as well be a slip.
    blank = [counts, *(matches(tidy(table.column(k)), "^$") for k in numeric)]
    bare: Mask = np.logical_and.reduce(
        blank if tracks.track is None else [*blank, tracks.track < 0]
    )
    if bare.any():
        table.warn(
            f"{counted(int(bare.sum()), 'row')} with a time but no target, first at "
            f"{table.place(int(bare.argmax()))}; such times are scored like the others"
        )
    return bare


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


def _account(columns: Columns, tracks: Tracks, date: int | None, left_out: Counter[str]) -> Account:
    layout, table = columns.layout, columns.layout.table
    roles: dict[str, tuple[int | None, ...]] = {
        "time": (date, columns.time),
        "box" if columns.space.to_box else "coords": columns.space.columns,
        "id": (columns.id,),
        "run": (columns.run,),
        "sequence": columns.sequence if tracks.sequences else (),
    }
    for rule in layout.rules:
        roles[rule.condition.column.replace(" ", "_")] = (rule.column,)
    roles["keep"] = tuple(dict.fromkeys(rule.column for rule in columns.keep))
    taken = {k for group in roles.values() for k in group}
    roles["unused"] = tuple(k for k, name in enumerate(table.header) if k not in taken and name)
    named = {role: [table.header[k] for k in at if k is not None] for role, at in roles.items()}
    used = {role: names for role, names in named.items() if names}
    whole_boxes = columns.options.base == "iou"
    noun = columns.space.noun.removesuffix(" centre") if whole_boxes else columns.space.noun
    return Account(used, noun, left_out, table.notes, table.warnings)
