"""Delimited text as people save it: its separator, its header, and what stands around it."""

import csv
import re
from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from ..._output import counted
from .bytes import lines, read_utf8
from .rows import Body, as_text, as_typed, count_numbers, line_of, trimmed
from .table import Table, quoted

IsHeader = Callable[[list[str]], bool]

SEPARATORS = ",\t;| "
HEAD_LINES = 200  # How far down the header may stand.
TOTAL = re.compile(r"(?i)((grand )?totals?|sum|summe|gesamt|mean|average):?")
UNIT = re.compile(r"[(\[]?(|-+|[mnuµ]?s|sec(onds)?|[kcm]?m|met(er|re)s|deg(rees)?|°|px|#)[)\]]?")


def read_text(path: Path, name: str, is_header: IsHeader, encoding: str | None = None) -> Table:
    notes: list[str] = []
    warnings: list[str] = []
    data = read_utf8(path, name, encoding, notes)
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
    if not numbered and above < len(head):
        units = _cells(head[above], separator)
        if units and all(UNIT.fullmatch(cell.lower()) for cell in units):
            above += 1
            notes.append(f"skipped the units in line {above}")
    body = Body(name, data, len("".join(head[:above]).encode()), above, separator, len(header))
    columns = cache(partial(as_text, body, warnings))
    table = Table(
        name,
        [str(k + 1) for k in range(len(header))] if numbered else header,
        lambda k: columns()[k],
        lambda row: f"line {line_of(body, row)}",
        typed=partial(as_typed, body),
        numbered=numbered,
        separator=separator,
        notes=notes,
        warnings=warnings,
    )
    if TOTAL.search(data[-2000:].decode(errors="ignore")):
        _refuse_totals(table)
    return table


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


def _find_start(name: str, head: list[str], is_header: IsHeader) -> tuple[int, str, bool]:
    """The table's first line, its separator, and whether that line is data rather than a header."""
    for separators in (SEPARATORS[:-1], " "):  # Spaces last: any title has some.
        for k, line in enumerate(head):
            for separator in separators:
                if re.search(r"[^\W\d]", line) and is_header(_cells(line, separator)):
                    below = [row for row in head[k + 1 :] if row.strip()]
                    if separator != " " or not below or len(_cells(below[0], " ")) > 1:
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
