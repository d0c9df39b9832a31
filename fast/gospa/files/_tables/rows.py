"""The rows below a header: by Arrow where they are regular, else one by one with `csv`."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ..._output import counted
from .bytes import Data, lines
from .table import Column

NUMERIC = re.compile(r"[-+\u2212(]?[.,]?\d[\d.,:/TZEe+\-)]*( [\d.:+\-Z]+)?")


@dataclass(frozen=True)
class Body:
    """The rows below the header: `data[start:]`, after `lines_above` lines."""

    name: str
    data: Data
    start: int
    lines_above: int
    separator: str
    width: int
    pad: bool  # Whether a row may leave out its last cells.


def as_text(body: Body, warnings: list[str]) -> list[Column]:
    """Every column, without the empty rows."""
    parsed = _parse_regular(body, dict.fromkeys(range(body.width), pa.string()))
    if parsed is None:
        return _parse_irregular(body, warnings)
    filled = False  # Ends as the rows that hold more than bare separators.
    for column in parsed.values():
        filled = pc.or_(filled, pc.not_equal(pc.utf8_trim_whitespace(column), ""))
        if pc.all(filled).as_py():
            return list(parsed.values())
    return [column.filter(filled) for column in parsed.values()]


def as_typed(body: Body, numbers: Sequence[int], labels: Sequence[int]) -> dict[int, Column] | None:
    """These columns as doubles and dictionaries, if every row is plain. That takes least memory."""
    if body.separator != "," and (body.separator == ";" or body.data.find(b",", body.start) >= 0):
        return None  # The decimal mark is open.
    if not set(numbers).isdisjoint(labels):
        return None
    types = dict.fromkeys(labels, pa.dictionary(pa.int32(), pa.string()))
    return _parse_regular(body, types | dict.fromkeys(numbers, pa.float64()))


def line_of(body: Body, row: int) -> int:
    return next(islice(_rows(body, []), row, None))[0]


def trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def count_numbers(cells: list[str]) -> int:
    return sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)


def _parse_regular(body: Body, types: dict[int, Any]) -> dict[int, Column] | None:
    """Parse at full speed, or return None if anything needs a closer look."""
    data, start = body.data, body.start
    has_quotes = data.find(b'"', start) >= 0
    if has_quotes and data.find(b' "', start) >= 0:
        return None
    if body.separator == " " and data.find(b"  ", start) >= 0:
        return None
    first = next(lines(data, start), "")
    spare = first.rstrip().endswith(body.separator) and first.count(body.separator) == body.width
    wanted = {str(k): kind for k, kind in types.items()} | ({"spare": pa.string()} if spare else {})
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data).slice(start),
            pyarrow.csv.ReadOptions(
                column_names=[*map(str, range(body.width)), *["spare"] * spare]
            ),
            pyarrow.csv.ParseOptions(delimiter=body.separator),
            pyarrow.csv.ConvertOptions(
                column_types=wanted, include_columns=list(wanted), null_values=[], check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    if has_quotes and len(table) != _count_lines(data, start):
        return None  # A stray quote may have swallowed rows.
    if spare and pc.max(pc.binary_length(table["spare"])).as_py():
        return None
    return {k: table[str(k)] for k in types}


def _count_lines(data: Data, start: int) -> int:
    end, step = len(data) - len(data[-99:]) + len(data[-99:].rstrip()), 2**16
    return 1 + sum(data[k : min(k + step, end)].count(b"\n") for k in range(start, end, step))


def _parse_irregular(body: Body, warnings: list[str]) -> list[Column]:
    rows = (cells for _, cells in _rows(body, warnings))
    chunks: list[list[Column]] = [[] for _ in range(body.width)]
    while batch := list(islice(rows, 500)):  # Few enough to stay in the processor's cache.
        for chunk, cells in zip(chunks, zip(*batch, strict=True), strict=True):
            chunk.append(pa.array(cells, pa.string()))
    return [pa.chunked_array(chunk, pa.string()) for chunk in chunks]


def _rows(body: Body, warnings: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each row of data with its line number. Only empty rows are passed over in silence."""
    text = lines(body.data, body.start)
    if body.data.find(b'"', body.start) >= 0:
        # The strict reader allows no space after a closing quote.
        closing = re.compile(rf'" +(?={re.escape(body.separator)}|\s*$)')
        text = (closing.sub('"', line) if '" ' in line else line for line in text)
    reader = csv.reader(text, delimiter=body.separator, skipinitialspace=True, strict=True)
    end = body.lines_above
    remarks, joined = [], []
    try:
        for cells in reader:
            line, end = end + 1, body.lines_above + reader.line_num
            if end > line:
                joined.append(line)
            if not "".join(cells).strip():
                continue
            if len(cells) == body.width:
                yield line, cells
            elif cells[0].startswith(("#", "```")) and not count_numbers(cells[1:]):
                remarks.append(line)
            elif len(cells) > body.width >= len(trimmed(cells)):
                yield line, cells[: body.width]
            elif body.pad and len(cells) < body.width:
                yield line, cells + [""] * (body.width - len(cells))
            else:
                commas = body.separator == "," and len(cells) > body.width
                raise ValueError(
                    f"{body.name}, line {line}, column {min(len(cells), body.width) + 1}: the row "
                    f"has {counted(len(cells), 'cell')} but the table has {body.width} columns"
                    + ("; a number with a comma in it needs quotes" if commas else "")
                )
    except csv.Error as error:
        raise ValueError(f"{body.name}, line {end + 1}: unbalanced quotes ({error})") from error
    for found, what in ((remarks, "skipped {} of comment"), (joined, "quotes join {} to the next")):
        if found:
            told = what.format(counted(len(found), "line"))
            warnings.append(f"{body.name}: {told}, first at line {found[0]}")
