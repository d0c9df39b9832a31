"""Cells in named columns, whatever they came from, and the options for reading them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

Column: TypeAlias = Any  # An Arrow array of text, or of a data frame's numbers.


@dataclass(frozen=True)
class Options:
    """What `score` was told about one input. None means "find out", and "" no such column."""

    time: str | None = None
    coords: tuple[str, ...] | None = None
    id: str | None = None
    run: str | None = None
    mapping: Sequence[int] | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    time_zone: str | None = None


@dataclass(frozen=True)
class Table:
    """`place(row)` says where the user finds a row. A file without content has no `header`."""

    name: str
    header: list[str]
    column: Callable[[int], Column]
    place: Callable[[int], str]
    # Given the columns of numbers and of labels, perhaps a quicker way to those than `column`.
    typed: Callable[[Sequence[int], Sequence[int]], dict[int, Column] | None] = lambda *_: None
    numbered: bool = False  # The source names no columns, so the header is their numbers.
    separator: str = ""
    coords: tuple[int, ...] = ()  # Columns that the source itself declares to be coordinates.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def bad_cell(self, row: int, column: int, problem: str) -> ValueError:
        cell = self.column(column)[int(row)].as_py()
        text = "" if cell is None else str(cell).strip()
        shown = quoted(text) if text else "an empty cell"
        named = "" if self.numbered else f" ({self.header[column]})"
        where = f"{self.name}, {self.place(int(row))}, column {column + 1}{named}"
        return ValueError(f"{where}: {shown} {problem}")

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")
