"""Cells as numbers and as labels. Arrow's parser rounds every decimal correctly."""

import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .conditions import number
from .table import Blame, Column, Table, quoted

Floats = NDArray[np.float64]
Indices = NDArray[np.signedinteger[Any]]

NO_VALUE = r"(?i)^(|none|nan|na|n/a|#n/a|<na>|null|nil|-+|\?)$"
THOUSANDS = {".": "[, ']", ",": "[. ']"}


def _number(decimal: str) -> str:
    whole = rf"(\d+|[1-9]\d{{0,2}}({THOUSANDS[decimal]}\d{{3}})+)"
    return rf"^[-+]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eE][-+]?\d+)?$"


def cast(column: Column, kind: Any) -> NDArray[Any] | None:
    try:
        return np.asarray(pc.cast(column, kind))
    except pa.ArrowInvalid:
        return None


def tidy(column: Column) -> Column:
    """As text, with no surrounding space and with plain digits, spaces and minus signs."""
    texts = pc.fill_null(pc.cast(column, pa.string()), "")
    if not pc.all(pc.string_is_ascii(texts), min_count=0).as_py():
        odd = "\u2212\u2013\u00a0\u202f\u2019\uff0e\uff0d" + "".join(
            map(chr, range(0xFF10, 0xFF1A))
        )
        for character, plain in zip(odd, "--  '.-0123456789", strict=True):
            texts = pc.replace_substring(texts, character, plain)
    return pc.utf8_trim_whitespace(pc.utf8_rtrim(texts, "\0"))  # Fixed-width exports pad with NUL.


def matches(texts: Column, pattern: str) -> NDArray[np.bool_]:
    return np.asarray(pc.match_substring_regex(texts, pattern))


def _marks(column: Column) -> dict[str, int]:
    """The first cell that is a number only with each decimal mark, and that leaves a mark open.

    12.5 is under ".", 12,5 under ",", 1.234 under ".?" and 1,234 under ",?".
    """
    if not pa.types.is_string(column.type):
        return {}
    texts = tidy(column)
    if not any(pc.any(pc.match_substring(texts, mark)).as_py() for mark in ".,"):
        return {}
    point, comma = matches(texts, _number(".")), matches(texts, _number(","))
    kinds = {".": point & ~comma, ",": comma & ~point}
    kinds |= {f"{mark}?": point & comma & matches(texts, f"[{mark}]") for mark in ".,"}
    return {kind: int(cells.argmax()) for kind, cells in kinds.items() if cells.any()}


def numbers(
    table: Table, times: tuple[Column, Blame], columns: list[tuple[Column, Blame]], told: str | None
) -> tuple[list[Floats], str]:
    """The columns' values, NaN where there is none, and the decimal mark, which `times` shares."""
    cells = [column for column, _ in columns]
    # Usually the first rows tell the mark, and the quick way checks the other rows.
    seen = {mark for column in (times[0], *(c[:99] for c in cells)) for mark in _marks(column)}
    if table.separator == "," and not seen & {",", ",?"}:
        seen.add(".")
    proved = {told} if told else seen & {".", ","}
    if len(proved) == 1 and (values := _plain_floats(cells, decimal := proved.pop())):
        return values, decimal
    decimal = told or _decimal_mark(table, [times, *columns])
    if values := _plain_floats(cells, decimal):
        return values, decimal
    respelled = (plain_numbers(table, column, decimal) for column in cells)
    return [np.asarray(pc.cast(column, pa.float64())) for column in respelled], decimal


def _decimal_mark(table: Table, columns: Sequence[tuple[Column, Blame]]) -> str:
    """The mark that the numbers themselves prove. 1,234 alone proves nothing."""
    found: dict[str, tuple[str, Blame, int]] = {}
    for column, blame in columns:
        for kind, k in _marks(column).items():
            found.setdefault(kind, (quoted(column[k].as_py().strip()), blame, k))
    if "." in found and "," in found:
        _, blame, k = found[","]
        raise blame(k, f"has a decimal comma, but {found['.'][0]} has a decimal point")
    proved = found.keys() & {".", ","}
    if found and not proved:  # Perhaps the other columns can tell.
        others = (_marks(table.column(k)[:9999]) for k in range(len(table.header)))
        proved = {".", ","}.intersection(kind for marks in others for kind in marks)
    if len(proved) == 1:
        return proved.pop()
    if ",?" in found and table.separator == ";" and ".?" not in found:
        return ","  # Spreadsheets use semicolons where the comma is the decimal mark.
    if ",?" in found:
        _, blame, k = found[",?"]
        raise blame(k, "has a decimal comma or a thousands comma; say --decimal , or --decimal .")
    if found and table.separator == ";":
        table.warn(f"the point in {found['.?'][0]} is read as a decimal point; --decimal chooses")
    return "."


def plain_numbers(table: Table, column: Column, decimal: str) -> Column:
    """Respell the numbers as a program would write them. Other cells become null."""
    texts = tidy(column)
    if not pa.types.is_string(column.type):
        decimal = "."
    texts = pc.if_else(pc.match_substring_regex(texts, _number(decimal)), texts, None)
    if (first := pc.index(pc.match_substring_regex(texts, THOUSANDS[decimal]), True).as_py()) >= 0:
        grouped = texts[first].as_py()
        texts = pc.replace_substring_regex(texts, THOUSANDS[decimal], "")
        table.warn(f"thousands separators: {quoted(grouped)} is read as {texts[first].as_py()}")
    return pc.replace_substring(texts, ",", ".")


def _plain_floats(columns: Sequence[Column], decimal: str) -> list[Floats] | None:
    """The quick way, for columns that hold nothing but plain numbers."""
    parsed = []
    for column in columns:
        if not pa.types.is_string(column.type):
            parsed.append(np.asarray(column, dtype=np.float64))
            continue
        if decimal == ",":
            if pc.any(pc.match_substring(column, ".")).as_py():
                return None
            column = pc.replace_substring(column, ",", ".")
        if (values := cast(column, pa.float64())) is None:
            values = cast(pc.utf8_trim_whitespace(column), pa.float64())
        if values is None:
            return None
        parsed.append(values)
    return parsed


def distinct(column: Column) -> tuple[NDArray[np.int32], Column]:
    """Each row's index into the column's distinct cells, and those cells."""
    encoded = column
    if not pa.types.is_dictionary(column.type):
        encoded = pc.dictionary_encode(column, null_encoding="encode")
    if isinstance(encoded, pa.ChunkedArray):
        encoded = encoded.combine_chunks()
    return np.asarray(encoded.indices), encoded.dictionary


def count_distinct(*columns: NDArray[Any]) -> int:
    """The number of different rows that these columns form."""
    return int((~pd.DataFrame(dict(enumerate(columns))).duplicated()).sum())


def first_numbers(table: Table, column: int) -> Floats:
    """Of the first rows, roughly: enough to recognise a format by. NaN where there is none."""
    return np.array([number(cell) for cell in table.first_cells(column)])


def distinct_numbers(table: Table, column: int) -> Floats:
    """As `first_numbers`, for all distinct cells."""
    cells = tidy(distinct(table.column(column))[1]).to_pylist()
    return np.unique([number(cell) for cell in cells])


def constant(table: Table, column: int) -> float | None:
    """The column's number, if it is the same in every row."""
    if len(np.unique(first_numbers(table, column))) != 1:
        return None
    values = distinct_numbers(table, column)
    return float(values[0]) if len(values) == 1 else None


def labels(column: Column) -> tuple[Indices, Column]:
    """As `distinct`, for sorted names. 007 is not 7, but 7.0 is: spreadsheets write it so."""
    codes, cells = distinct(column)
    if pa.types.is_floating(cells.type):  # Arrow would spell a large whole number as 1e+10.
        cells = pa.array([None if v is None else repr(v) for v in cells.to_pylist()], pa.string())
    names = pc.replace_substring_regex(_composed(tidy(cells)), r"^(-?\d+)\.0+$", r"\1")
    ordered = pc.unique(names).sort()  # And then by length, which puts 10 after 9.
    ordered = ordered.take(pc.sort_indices(pc.binary_length(ordered)))
    return np.asarray(pc.index_in(names, ordered))[codes], ordered


def _composed(names: Column) -> Column:
    """Accents in one spelling. Arrow 17's own normalisation takes them apart instead."""
    if not pc.any(pc.invert(pc.string_is_ascii(names))).as_py():
        return names
    return pa.array([name and unicodedata.normalize("NFC", name) for name in names.to_pylist()])
