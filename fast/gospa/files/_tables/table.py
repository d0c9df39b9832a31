"""Cells in named columns, whatever they came from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

Column: TypeAlias = Any  # An Arrow array of text, or of a data frame's numbers.
# Given a position in a column and what is wrong there, make the error to raise.
Blame = Callable[[int, str], ValueError]
FIRST_ROWS = 20  # Enough to recognise a format by.


@dataclass(frozen=True)
class Table:
    """`place(row)` says where the user finds a row. A file without content has no `header`."""

    name: str
    header: list[str]
    column: Callable[[int], Column]
    place: Callable[[int], str]
    # Given the columns of numbers and of labels, perhaps a quicker way to those than `column`.
    typed: Callable[[Sequence[int], Sequence[int]], dict[int, Column] | None] = lambda *_: None
    first_rows: Sequence[Sequence[str]] = ()  # As text, perhaps without their last, empty cells.
    without_first: Callable[[int], "Table"] | None = None  # Less so many of those rows.
    units: Sequence[str] = ()  # From a row of units.
    numbered: bool = False  # The source names no columns, so the header is their numbers.
    separator: str = ""
    coords: tuple[int, ...] = ()  # Columns that the source itself declares to be coordinates.
    state_lengths: frozenset[int] = frozenset()  # Of the vectors that those were picked from.
    # The source's own names of the tracks that the id column numbers.
    track_names: Mapping[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def bad_cell(self, row: int, column: int, problem: str) -> ValueError:
        cell = self.column(column)[int(row)].as_py()
        text = "" if cell is None else str(cell).strip()
        shown = quoted(text) if text else "an empty cell"
        named = "" if self.numbered else f" ({self.header[column]})"
        where = f"{self.name}, {self.place(int(row))}, column {column + 1}{named}"
        return ValueError(f"{where}: {shown} {problem}")

    def blame(self, column: int) -> Blame:
        return lambda row, problem: self.bad_cell(row, column, problem)

    def first_cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.first_rows if row]

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")
