"""Delimited text as people save it: its separator, its header, and what stands around it."""

import csv
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc

from ..._output import counted
from .bytes import Data, lines
from .rows import Body, as_text, as_typed, count_numbers, line_of, trimmed
from .table import FIRST_ROWS, Table, quoted

IsHeader = Callable[[list[str]], bool]

SEPARATORS = ",\t;| "
HEAD_LINES = 200  # How far down the header may stand.
TOTAL = re.compile(r"(?i)((grand )?totals?|sum|summe|gesamt|mean|average):?")
UNIT = re.compile(
    r"[(\[].*[)\]]|-*|[mnuµ]?s|sec(onds)?|[kcmuµ]?m|met(er|re)s|microns?|ft|feet|px|pixels?|#"
    r"|deg(rees)?(_north|_east)?|°|rad|utc"
)


def from_text(data: Data, name: str, is_header: IsHeader, pad: bool) -> Table:
    notes: list[str] = []
    head = list(islice(lines(data), HEAD_LINES))
    if not re.search(rb'[^\s,;"]', data):
        return Table(name, [], lambda _: pa.array([], pa.string()), str)
    first, separator, numbered = _find_start(name, head, is_header)
    header = _cells(head[first], separator)
    if numbered:  # The first row's last cells may be empty.
        widest = max(len(_cells(line, separator)) for line in head[first:])
        header += [""] * (min(widest, head[first].strip(" ").count(separator) + 1) - len(header))
    elif separator == " " and header[0] == "#":  # As numpy.savetxt writes it.
        header = header[1:]
    titles = [k for k in range(first) if _cells(head[k], separator)]
    for k in titles:
        cells = _cells(head[k], separator)
        if len(cells) >= len(header) > 2 and _is_data(cells):
            raise ValueError(f"{name}, line {k + 1}: a row of data stands above the header")
    if titles:
        notes.append(f"skipped {counted(len(titles), 'line')} above the table")
    above = first if numbered else first + 1
    units = _cells(head[above], separator) if not numbered and above < len(head) else []
    if units and all(UNIT.fullmatch(cell.lower()) for cell in units):
        above += 1
        notes.append(f"line {above} holds the units")
    else:
        units = []
    start = len("".join(head[:above]).encode())
    body = Body(name, data, start, above, separator, len(header), pad)
    header = [str(k + 1) for k in range(len(header))] if numbered else header
    table = _table(body, header, units, numbered, notes)
    if TOTAL.search(data[-2000:].decode(errors="ignore")) and not pad:
        _refuse_totals(table)
    return table


def _table(
    body: Body, header: list[str], units: list[str], numbered: bool, notes: list[str]
) -> Table:
    warnings: list[str] = []
    columns = cache(partial(as_text, body, warnings))
    first = list(islice(lines(body.data, body.start), FIRST_ROWS))

    def without_first(rows: int) -> Table:
        start = body.start + len("".join(first[:rows]).encode())
        rest = replace(body, start=start, lines_above=body.lines_above + rows)
        return _table(rest, header, units, numbered, notes)

    return Table(
        body.name,
        header,
        lambda k: columns()[k],
        lambda row: f"line {line_of(body, row)}",
        typed=partial(as_typed, body),
        first_rows=[_first_row(line, body.separator) for line in first],
        without_first=without_first,
        units=units,
        numbered=numbered,
        separator=body.separator,
        notes=notes,
        warnings=warnings,
    )


def _first_row(line: str, separator: str) -> list[str]:
    cells = _cells(line, separator)
    return [] if line.startswith(("#", "```")) and not count_numbers(cells[1:]) else cells


def _refuse_totals(table: Table) -> None:
    """In a column of ids, "Total" would pass for a track's name."""
    first = table.column(0)
    row = len(first) - 1
    if row < 0 or not TOTAL.fullmatch(first[row].as_py().strip()):
        return
    if pc.index(first, first[row]).as_py() == row:
        raise table.bad_cell(row, 0, "begins a row of totals; delete that row")


def _cells(line: str, separator: str) -> list[str]:
    line = line[: csv.field_size_limit()]
    return trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True)))


def _is_data(cells: list[str]) -> bool:
    return count_numbers(cells) >= max(2, len(cells) / 2) and not cells[0].startswith("#")


def _heads(line: str, row: str) -> bool:
    """Whether words are a header of this row, and no title. "#" or a date adds one to either."""
    cells = _cells(row, " ")
    return len(cells) > 1 and abs(len(cells) - len(_cells(line, " "))) <= 1


def _find_start(name: str, head: list[str], is_header: IsHeader) -> tuple[int, str, bool]:
    """The table's first line, its separator, and whether that line is data rather than a header."""
    for separators in (SEPARATORS[:-1], " "):  # Spaces last: any title has some.
        for k, line in enumerate(head):
            for separator in separators:
                if re.search(r"[^\W\d]", line) and is_header(_cells(line, separator)):
                    below = [row for row in head[k + 1 :] if row.strip()]
                    if separator != " " or not below or _heads(line, below[0]):
                        return k, separator, False
    for k, line in enumerate(head):
        separator = max(
            SEPARATORS, key=lambda s: (_is_data(c := _cells(line, s)), count_numbers(c))
        )
        if _is_data(cells := _cells(line, separator)):
            # A line of as many words above it is a header, though of names that we do not know.
            for j in reversed(range(k)):
                if len(_cells(head[j], separator)) == len(cells) and separator != " ":
                    return j, separator, False
            return k, separator, True
    k, separator = max(
        ((k, s) for k in range(len(head)) for s in SEPARATORS[:-1]),
        key=lambda place: len(_cells(head[place[0]], place[1])),
    )
    if len(_cells(head[k], separator)) < 2:
        raise ValueError(f"{name} holds no table; it begins {quoted(''.join(head).strip())}")
    return k, separator, False
