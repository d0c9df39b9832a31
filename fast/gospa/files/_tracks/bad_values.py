"""Cells that are no position, and how to leave out their rows."""

import shlex

import numpy as np

from ..._output import counted
from .._tables.cells import NO_VALUE, Floats, matches, tidy
from .._tables.table import Table
from .columns import Columns
from .tracks import Mask, Tracks


def check_values(columns: Columns, values: dict[int, Floats], tracks: Tracks, counts: Mask) -> Mask:
    """Refuse bad cells in rows that count. Return those rows, less any that hold only a time."""
    table, space = columns.layout.table, columns.space
    if not all(np.isfinite(column).all() for column in values.values()):
        counts = counts & ~_bare_rows(table, list(values), tracks, counts)
        bad = ~np.isfinite(np.column_stack(list(values.values()))) & counts[:, None]
        if bad.any():
            row, k = divmod(int(bad.argmax()), len(values))
            raise _not_finite(columns, row, list(values)[k])
    for column, floats in values.items():
        _refuse_rounded_integers(table, column, floats, counts)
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
        _, _, width, height = space.converted(values)
        if (negative := ((width < 0) | (height < 0)) & counts).any():
            problem = f"the box in {table.place(int(negative.argmax()))} has a negative size"
            if columns.options.base == "iou":
                raise ValueError(f"{table.name}: {problem}")
            table.warn(f"{problem}; if these are not boxes, name the coordinates with --coords")
    return counts


def _refuse_rounded_integers(table: Table, column: int, floats: Floats, counts: Mask) -> None:
    """As the library does. Only a data frame or Parquet has integers; text is always rounded."""
    large = np.flatnonzero(((floats >= 2**53) | (floats <= -(2**53))) & counts)
    cells = table.column(column).take(large).to_pylist() if len(large) else []
    for row, cell in zip(large.tolist(), cells, strict=True):
        if isinstance(cell, int) and cell != float(cell):
            problem = "is an integer that a double cannot hold exactly; subtract a common origin"
            raise table.bad_cell(row, column, f"{problem}, or convert to float")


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
