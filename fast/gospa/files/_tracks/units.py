"""Where inputs name different units, all are converted to the first that is named."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from .._formats.layout import Space
from .._formats.names import METRES, SECONDS, unit_at
from .._tables.table import Table


def in_one_length(tables: Sequence[Table], spaces: list[Space]) -> list[Space]:
    """Each space is in the unit of its first column already."""
    if any(space.geographic for space in spaces):
        return spaces
    columns = [space.columns[0] for space in spaces]
    converted = []
    for space, change in zip(spaces, _changes(tables, columns, METRES), strict=True):
        scales = space.scales or (1,) * len(space.columns)
        factor = METRES[change[0]] / METRES[change[1]] if change else 1
        converted.append(replace(space, scales=tuple(scale * factor for scale in scales)))
    return converted


def time_shifts(tables: Sequence[Table], columns: Sequence[int]) -> list[int]:
    """For each table, the power of ten by which to multiply its times."""
    changes = _changes(tables, columns, SECONDS)
    return [SECONDS[change[0]] - SECONDS[change[1]] if change else 0 for change in changes]


def _changes(
    tables: Sequence[Table], columns: Sequence[int], convertible: Collection[str]
) -> Iterator[tuple[str, str] | None]:
    """For each table's column, its unit and the one to convert it to, if any."""
    first = ""
    for table, column in zip(tables, columns, strict=True):
        unit, name = unit_at(table, column), table.header[column]
        first = first or unit
        if unit in ("", first):
            yield None
        elif unit in convertible and first in convertible:
            table.notes.append(f"{name!r} is converted from {unit} to {first}")
            yield unit, first
        else:
            table.warn(
                f"{name!r} is in {unit}, which cannot be converted to the {first} of another input"
            )
            yield None
