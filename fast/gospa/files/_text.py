"""Delimited text as people save it: its encoding, its separator, its header and its rows."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ._columns import is_header
from ._table import Column, Options, Table, counted, quoted

SEPARATORS = ",\t;| "
HEAD_LINES = 200  # How far down the header may stand.
BYTE_ORDER_MARKS = {  # UTF-32's begins like UTF-16's, so it comes first.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# surrogateescape leaves U+DC80 to U+DCFF for the bytes that are not UTF-8.
WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
NUMERIC = re.compile(r"[-+\u2212(]?[.,]?\d[\d.,:/TZEe+\-)]*( [\d.:+\-Z]+)?")
TOTAL = re.compile(r"(?i)\s*((grand )?totals?|sum|summe|gesamt|mean|average):?\s*")
UNIT = re.compile(r"[(\[]?(|-+|[mnuµ]?s|sec(onds)?|[kcm]?m|met(er|re)s|deg(rees)?|°|px|#)[)\]]?")


@dataclass(frozen=True)
class Body:
    """The rows below the header: `data[start:]`, after `lines_above` lines."""

    name: str
    data: bytes
    start: int
    lines_above: int
    separator: str
    width: int


def read_text(path: Path, name: str, options: Options) -> Table:
    notes: list[str] = []
    warnings: list[str] = []
    data = _as_utf8(_read_bytes(path, name), name, options.encoding, notes)
    head = list(islice(_lines(data, 0), HEAD_LINES))
    if not re.search(rb'[^\s,;"]', data):
        return Table(name, [], lambda _: pa.array([], pa.string()), str)
    first, separator, numbered = _find_start(name, head, options)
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
    columns = _parse_regular(body) or _parse_irregular(body, warnings)
    table = Table(
        name,
        [str(k + 1) for k in range(len(header))] if numbered else header,
        columns.__getitem__,
        lambda row: f"line {next(islice(_rows(body, []), row, None))[0]}",
        numbered=numbered,
        separator=separator,
        notes=notes,
        warnings=warnings,
    )
    last = columns[0][-1] if len(columns[0]) else None
    if last is not None and TOTAL.fullmatch(last.as_py()):  # It could pass for a track's name.
        row = pc.index(columns[0], last).as_py()
        if row == len(columns[0]) - 1:
            raise table.bad_cell(row, 0, "begins a row of totals; delete that row")
    return table


def _read_bytes(path: Path, name: str) -> bytes:
    try:
        data = path.read_bytes()
        return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (OSError, EOFError, zlib.error) as error:
        raise OSError(f"cannot read {name}: {getattr(error, 'strerror', 0) or error}") from error


def _as_utf8(data: bytes, name: str, encoding: str | None, notes: list[str]) -> bytes:
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data.removeprefix(codecs.BOM_UTF8), None
    encoding = next((e for mark, e in BYTE_ORDER_MARKS.items() if data.startswith(mark)), encoding)
    if encoding is None and re.match(rb"\0?[^\0]\0[^\0]\0", data):  # UTF-16 without a mark.
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if encoding is not None:
        try:
            data = data.decode(encoding).encode()
        except (LookupError, UnicodeError) as error:
            raise ValueError(f"cannot read {name} as {encoding}: {error}") from error
    if re.search(rb"[\x01-\x08]", data[:256]) or data.startswith((b"\0", b"MATLAB 5", b"PAR1")):
        raise ValueError(f"{name} is not a text file; save it as CSV")
    if not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            # Code pages agree on digits and separators, so only the spelling of names can suffer.
            notes.append("not UTF-8, so names are read as Windows-1252 (see --encoding)")
            data = data.decode(errors="surrogateescape").translate(WINDOWS_1252).encode()
    return data.removesuffix(b"\x1a")  # The end-of-file mark that DOS tools append.


def _lines(data: bytes, start: int) -> Iterator[str]:
    stream = io.BytesIO(data)
    stream.seek(start)
    return io.TextIOWrapper(stream, encoding="utf-8", newline="")


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _cells(line: str, separator: str) -> list[str]:
    line = line[: csv.field_size_limit()]
    return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True)))


def _numbers(cells: list[str]) -> int:
    return sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)


def _is_data(cells: list[str]) -> bool:
    return _numbers(cells) >= max(2, len(cells) / 2) and not cells[0].startswith("#")


def _find_start(name: str, head: list[str], options: Options) -> tuple[int, str, bool]:
    """The table's first line, its separator, and whether that line is data rather than a header."""
    for separators in (SEPARATORS[:-1], " "):  # Spaces last: any title has some.
        for k, line in enumerate(head):
            for separator in separators:
                if re.search(r"[^\W\d]", line) and is_header(_cells(line, separator), options):
                    below = [row for row in head[k + 1 :] if row.strip()]
                    if separator != " " or not below or len(_cells(below[0], " ")) > 1:
                        return k, separator, False
    for k, line in enumerate(head):
        separator = max(SEPARATORS, key=lambda s: (_is_data(c := _cells(line, s)), _numbers(c)))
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


def _parse_regular(body: Body) -> list[Column] | None:
    """Parse at full speed, or return None if anything needs a closer look."""
    data, start = body.data, body.start
    has_quotes = data.find(b'"', start) >= 0
    if has_quotes and data.find(b' "', start) >= 0:
        return None
    if body.separator == " " and data.find(b"  ", start) >= 0:
        return None
    first = next(_lines(data, start), "")
    spare = first.rstrip().endswith(body.separator) and first.count(body.separator) == body.width
    names = [str(k) for k in range(body.width + spare)]
    try:
        columns: list[Column] = pyarrow.csv.read_csv(
            pa.py_buffer(data).slice(start),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=body.separator),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        ).columns
    except pa.ArrowInvalid:
        return None
    end = len(data) - len(data[-99:]) + len(data[-99:].rstrip())
    if has_quotes and len(columns[0]) != data.count(b"\n", start, end) + 1:
        return None  # A stray quote may have swallowed rows.
    if spare and pc.max(pc.binary_length(columns.pop())).as_py():
        return None
    if (pc.min(columns[0]).as_py() or "") >= "!":  # No row begins with a blank cell.
        return columns
    filled = False  # Ends as the rows that hold more than bare separators.
    for column in columns:
        filled = pc.or_(filled, pc.not_equal(pc.utf8_trim_whitespace(column), ""))
        if pc.all(filled).as_py():
            return columns
    return [column.filter(filled) for column in columns]


def _parse_irregular(body: Body, warnings: list[str]) -> list[Column]:
    rows = (cells for _, cells in _rows(body, warnings))
    chunks: list[list[Column]] = [[] for _ in range(body.width)]
    while batch := list(islice(rows, 500)):  # Few enough to stay in the processor's cache.
        for chunk, cells in zip(chunks, zip(*batch, strict=True), strict=True):
            chunk.append(pa.array(cells, pa.string()))
    return [pa.chunked_array(chunk, pa.string()) for chunk in chunks]


def _rows(body: Body, warnings: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each row of data with its line number. Only empty rows are passed over in silence."""
    lines = _lines(body.data, body.start)
    if b'"' in body.data:  # The strict reader allows no space after a closing quote.
        closing = re.compile(rf'" +(?={re.escape(body.separator)}|\s*$)')
        lines = (closing.sub('"', line) if '" ' in line else line for line in lines)
    reader = csv.reader(lines, delimiter=body.separator, skipinitialspace=True, strict=True)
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
            elif cells[0].startswith(("#", "```")) and not _numbers(cells[1:]):
                remarks.append(line)
            elif len(cells) > body.width >= len(_trimmed(cells)):
                yield line, cells[: body.width]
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
