"""A small table as a dictionary a row, for readers other than `score`."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .cells import numbers, tidy
from .opening import open_table


@dataclass(frozen=True)
class Records:
    """Keys are in lower case. `place(k)` says where row k is, such as "line 7", and is slow."""

    header: list[str]
    rows: list[dict[str, str | float]]
    place: Callable[[int], str]
    warnings: list[str]


def read_records(path: Path, required: Collection[str], numeric: Collection[str]) -> Records:
    """The header is the line that has the `required` names.

    A cell of a `numeric` column is a float if it spells a finite number. All others are text.
    """
    table = open_table(
        path, str(path), lambda cells: set(required) <= set(map(_key, cells)), pad=True
    )
    header = list(map(_key, table.header))
    columns = [tidy(table.column(k)).to_pylist() for k in range(len(header))]
    if chosen := [k for k, name in enumerate(header) if name in numeric]:
        cells = [(table.column(k), table.blame(k)) for k in chosen]
        try:
            values, _ = numbers(table, cells[0], cells, None)
        except ValueError:  # Both marks occur, or only such as 1,234.
            values, _ = numbers(table, cells[0], cells, ",")
        for k, own in zip(chosen, values, strict=True):
            columns[k] = np.where(
                np.isfinite(own), own.astype(object), np.array(columns[k], object)
            ).tolist()
    rows = [dict(zip(header, row, strict=True)) for row in zip(*columns, strict=True)]
    return Records(header, rows, table.place, table.warnings)


def _key(name: str) -> str:
    return name.casefold().lstrip("# ")
