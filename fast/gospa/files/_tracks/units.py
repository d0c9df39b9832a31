"""Where inputs name different units, all are converted to the first that is named."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from .._formats.layout import Space
from .._formats.names import METRES, SECONDS, unit_at
from .._tables.table import Table
from .._tables.times import DURATION


def in_one_length(tables: Sequence[Table], spaces: list[Space]) -> list[Space]:
    """Each space is in the unit of its first column already."""
    if any(space.geographic for space in spaces):
        return spaces
    units = [unit_at(table, space.columns[0]) for table, space in zip(tables, spaces, strict=True)]
    first = next(filter(None, units), "")
    converted = []
    for table, space, unit in zip(tables, spaces, units, strict=True):
        if not (unit or space.named) and first in METRES.keys() - {"m"}:
            table.notes.append(f"its coordinates name no unit, and are taken to be in {first}")
        if _converts(table, "coordinates", unit, first, METRES):
            scales = space.scales or (1,) * len(space.columns)
            factor = METRES[unit] / METRES[first]
            space = replace(space, scales=tuple(scale * factor for scale in scales))
        converted.append(space)
    return converted


def time_shifts(tables: Sequence[Table], columns: Sequence[int]) -> list[int]:
    """For each table, the power of ten by which to multiply its times."""
    units = list(map(_time_unit, tables, columns))
    first = next(filter(None, units), "")
    return [
        SECONDS[unit] - SECONDS[first] if _converts(table, "times", unit, first, SECONDS) else 0
        for table, unit in zip(tables, units, strict=True)
    ]


def _time_unit(table: Table, column: int) -> str:
    """Cells with a unit of their own, such as 20 ms, are read as seconds."""
    has_own = any(re.match(DURATION, cell) for cell in table.first_cells(column)[:1])
    return "s" if has_own else unit_at(table, column)


def _converts(table: Table, what: str, unit: str, wanted: str, known: Collection[str]) -> bool:
    """Whether to convert. Either way, a difference is reported."""
    if unit in ("", wanted):
        return False
    if unit in known and wanted in known:
        table.notes.append(f"its {what} are converted from {unit} to {wanted}")
        return True
    table.warn(f"its {what} are in {unit}, which cannot be converted to another input's {wanted}")
    return False
