"""Boxes, by the names of their four columns."""

import re
from collections.abc import Sequence

from .._tables.cells import Floats
from .layout import Space, ToBox
from .names import PLANE, key_of

SIZES = ("width|w", "height|h")


def from_sides(left: Floats, top: Floats, width: Floats, height: Floats) -> list[Floats]:
    return [left, top, width, height]


def from_corners(left: Floats, top: Floats, right: Floats, bottom: Floats) -> list[Floats]:
    return [left, top, right - left, bottom - top]


def from_centre(x: Floats, y: Floats, width: Floats, height: Floats) -> list[Floats]:
    return [x - width / 2, y - height / 2, width, height]


BOXES: dict[ToBox, tuple[str, ...]] = {
    from_corners: (
        "left|x1|xmin|xtl",
        "top|y1|ymin|ytl",
        "right|x2|xmax|xbr",
        "bottom|y2|ymax|ybr",
    ),
    from_sides: ("left|xmin", "top|ymin", *SIZES),
    from_centre: (*(f"c{a}|{a}c|cent(er|re){a}|{a}cent(er|re)" for a in PLANE), *SIZES),
}


def find_box(names: Sequence[str], noun: str = "box centre") -> Space | None:
    for to_box, sides in BOXES.items():
        if columns := _sides(names, sides):
            return Space(columns, PLANE, noun, to_box, where="image")
    return None


def _sides(names: Sequence[str], sides: Sequence[str]) -> tuple[int, ...]:
    """The column for each side of a box, if each has just one."""
    found = [
        [k for k, name in enumerate(names) if re.fullmatch(f"(bb|bbox|box)?({side})", key_of(name))]
        for side in sides
    ]
    return tuple(own[0] for own in found) if all(len(own) == 1 for own in found) else ()


def has_sizes(names: Sequence[str]) -> bool:
    return bool(_sides(names, SIZES))
