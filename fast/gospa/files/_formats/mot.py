"""MOTChallenge: frame, id, left, top, width, height, flag, and up to three more columns.

The centres of the boxes are scored. Rows of the truth whose flag is 0 do not count.
"""

import re

from .._tables.cells import Floats
from .._tables.table import Table
from .._tables.times import Times
from .layout import Format, Layout
from .names import BOX, key_of

NOUN = "MOTChallenge box centre"
FLAGS = ("conf", "confidence", "flag", "consider")


def _box(table: Table) -> tuple[int, ...]:
    if table.numbered:
        return (2, 3, 4, 5) if 6 <= len(table.header) <= 10 else ()
    keys = list(map(key_of, table.header))
    found = [[k for k, key in enumerate(keys) if re.fullmatch(side, key)] for side in BOX]
    return tuple(side[0] for side in found) if all(len(side) == 1 for side in found) else ()


def _layout(table: Table) -> Layout:
    if not table.numbered:
        flag = next((k for k, name in enumerate(table.header) if key_of(name) in FLAGS), None)
        return Layout(NOUN, box=_box(table), ignore_flag=flag, check=_check)
    width = len(table.header)
    doubt = (
        f"read as MOTChallenge boxes, although it has {width} columns and not 9 or 10; if it is "
        "something else, number its columns with --time and --coords"
    )
    return Layout(
        NOUN,
        times=(table.header[0],),
        ids=(table.header[1],),
        box=_box(table),
        ignore_flag=6 if width > 6 else None,
        doubts=(doubt,) if width < 9 else (),
        check=_check,
    )


def _check(table: Table, times: Times, box: list[Floats]) -> None:
    _, _, width, height = box
    doubt = "if these are not MOTChallenge boxes, name the columns with --time and --coords"
    if table.numbered and times.values.dtype.kind != "i":
        raise ValueError(f"{table.name}: the frames in column 1 are not whole numbers; {doubt}")
    if (negative := (width < 0) | (height < 0)).any():
        table.warn(f"the box in {table.place(int(negative.argmax()))} has a negative size; {doubt}")


FORMAT = Format(recognises=lambda table: bool(_box(table)), layout=_layout)
