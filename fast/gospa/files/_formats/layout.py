"""What a format is, and what it can say about a table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .._tables.cells import Floats
from .._tables.conditions import Condition
from .._tables.options import Options
from .._tables.table import Table
from .names import EARTH, key_of

# From the values of four columns to left, top, width and height.
ToBox = Callable[[Floats, Floats, Floats, Floats], list[Floats]]


@dataclass(frozen=True)
class Space:
    """Columns that could be scored as the position. A box stands for its centre, but under IoU."""

    columns: tuple[int, ...]
    axes: tuple[str | None, ...]  # Keys of `names.AXES`, or None where the name does not tell.
    noun: str = "point"  # What the report calls a row.
    to_box: ToBox | None = None
    scales: tuple[float, ...] = ()  # Factors for the columns.
    where: str = ""  # "image" or "world", if known. The one is never compared with the other.
    only_alike: bool = False  # Not even with a space of which that is unknown.
    missing: float | None = None  # In all of the columns, this stands for no position.
    named: bool = False  # By the user.
    # What to say if this space is chosen.
    note: str = ""
    warning: str = ""
    refusal: str = ""

    @property
    def geographic(self) -> bool:
        return self.axes[:2] == EARTH

    def converted(self, values: Mapping[int, Floats]) -> list[Floats]:
        """Its columns, scaled. Those of a box become left, top, width and height."""
        scales = self.scales or (1,) * len(self.columns)
        with np.errstate(invalid="ignore"):  # Bad cells are named later.
            own = [
                values[k] if scale == 1 else values[k] * scale
                for k, scale in zip(self.columns, scales, strict=True)
            ]
            return self.to_box(*own) if self.to_box else own


@dataclass(frozen=True)
class Rule:
    """Only rows that meet the condition in this column count."""

    column: int
    condition: Condition


@dataclass(frozen=True)
class Distractors:
    """Rows of the truth that excuse an estimate's boxes."""

    rule: Rule  # Which rows they are.
    # In one frame: given all true boxes, which are distractors, and the estimate's boxes, the
    # positions of those to leave out.
    excused: Callable[[Floats, NDArray[np.bool_], Floats], NDArray[np.intp]]


@dataclass(frozen=True)
class Layout:
    """Which column is what, and which rows count. The rest is found by the usual names."""

    table: Table  # Without any rows that are no data.
    renamed: Mapping[int, str] = field(default_factory=dict)  # Usual names for columns.
    spaces: Sequence[Space] | None = None  # In order of preference.
    placeholders: frozenset[int] = frozenset()  # Columns that only fill their place.
    rules: Sequence[Rule] = ()
    distractors: Distractors | None = None
    not_frames: str = ""  # If the times must be whole numbers, the error where they are not.
    # Given the truth's path, its frames, those without any row included.
    frames: Callable[[Path], range | None] = lambda path: None

    @cached_property
    def names(self) -> list[str]:
        return [self.renamed.get(k, name) for k, name in enumerate(self.table.header)]

    @cached_property
    def keys(self) -> list[str]:
        return list(map(key_of, self.names))


@dataclass(frozen=True)
class Format:
    recognises: Callable[[Table, Options], bool]
    layout: Callable[[Table, Options], Layout]
    # Given a folder and whether it is the truth's, the file of each sequence in the format's own
    # arrangement of folders. A folder of like-named files needs no format.
    sequences: Callable[[Path, bool], dict[str, Path]] = lambda folder, is_truth: {}
