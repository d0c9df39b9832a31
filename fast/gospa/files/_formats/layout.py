"""What a format is, and what it can say about a table."""

from collections.abc import Callable
from dataclasses import dataclass

from .._tables.cells import Floats
from .._tables.table import Table
from .._tables.times import Times


@dataclass(frozen=True)
class Layout:
    """Which column is what. Whatever it leaves open is found by its usual name."""

    noun: str = "point"  # What the report calls a row.
    times: tuple[str, ...] = ()  # The names that the time may have,
    ids: tuple[str, ...] = ()  # and the id.
    box: tuple[int, ...] = ()  # Left, top, width and height.
    ignore_flag: int | None = None  # Rows of the truth with 0 here do not count.
    doubts: tuple[str, ...] = ()
    # Given the times and the coordinates, object to values that the format cannot have.
    check: Callable[[Table, Times, list[Floats]], None] = lambda *_: None


@dataclass(frozen=True)
class Format:
    recognises: Callable[[Table], bool]
    layout: Callable[[Table], Layout]
