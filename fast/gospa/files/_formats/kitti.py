"""KITTI's tracking labels, and trackers' results, which add a score.

The 3-D location is scored, in metres. Trackers that work in the image fill it with -1000, -10,
-1 or 0, and then the boxes are scored. DontCare rows mark regions, and are no targets.
"""

from pathlib import Path

from .._tables.cells import constant
from .._tables.conditions import Condition
from .._tables.options import Options
from .._tables.table import Table
from .boxes import from_corners
from .layout import Format, Layout, Rule, Space
from .names import CLASSES, PLANE, axis_of, is_header, key_of

COLUMNS = ("frame", "id", "class", "truncated", "occluded", "alpha", "left", "top", "right",
           "bottom", "height", "width", "length", "x", "y", "z", "rotation_y", "score")  # fmt: skip
KINDS = {"car", "van", "truck", "pedestrian", "person", "person_sitting", "cyclist", "tram", "misc",
         "dontcare"}  # fmt: skip
FILLERS = {-1000, -10, -1}
A_TARGET = Condition("class", "!=", ("DontCare",), "of the class DontCare")
LOCATION = Space((13, 14, 15), (*PLANE, "z"), "KITTI location", where="world", missing=-1000)


def _kinds(table: Table, column: int) -> set[str]:
    return {cell.casefold() for cell in table.first_cells(column)}


def _class_column(table: Table) -> int | None:
    return next(
        (k for k, name in enumerate(table.header) if key_of(name) in (*CLASSES, "label")), None
    )


def _recognises(table: Table, options: Options) -> bool:
    if table.numbered:
        width = len(table.header)
        is_object_file = width in (15, 16) and _kinds(table, 0) & KINDS
        return bool(is_object_file or (width in (17, 18) and _kinds(table, 2) & KINDS))
    column = _class_column(table)
    return column is not None and (
        "dontcare" in _kinds(table, column)
        or not {"truncated", "rotationy"}.isdisjoint(map(key_of, table.header))
    )


def _only_order_tells(table: Table) -> bool:
    """Whether a header has KITTI's order, but its own names for the location, such as tx."""
    keys = list(map(key_of, table.header))
    return (
        len(keys) in (17, 18)
        and _class_column(table) == 2
        and keys[3].startswith("trunc")
        and all(axis in keys[k] for k, axis in zip(LOCATION.columns, "xyz", strict=True))
        and "x" not in map(axis_of, table.header)
    )


def _layout(table: Table, options: Options) -> Layout:
    is_named = is_header(table.header, options) or (not table.numbered and not options.format)
    if is_named and not _only_order_tells(table):
        column = _class_column(table)
        return Layout(table, rules=[] if column is None else [Rule(column, A_TARGET)])
    width = len(table.header)
    if width not in (17, 18):
        labels = "KITTI's object labels of one image" if _kinds(table, 0) & KINDS else ""
        raise ValueError(
            f"{table.name} has {labels or f'{width} columns'}; KITTI's tracking labels have 17 or "
            "18 columns, and begin with the frame and the id"
        )
    in_pixels = (
        "not every input has 3-D locations, so the centres of the boxes are scored, in pixels"
    )
    box = Space(
        (6, 7, 8, 9),
        PLANE,
        "KITTI box centre",
        from_corners,
        where="image",
        only_alike=True,
        warning=in_pixels if options.is_truth and options.base != "iou" else "",
    )
    unlocated = _is_unlocated(table)
    boxless = not unlocated and {constant(table, k) for k in box.columns} in ({0}, {-1})
    filler = LOCATION if unlocated else box if boxless else None
    return Layout(
        table,
        renamed=dict(enumerate(COLUMNS[:width])),
        spaces=[space for space in (LOCATION, box) if space is not filler],
        placeholders=frozenset(filler.columns if filler else ()),
        rules=[Rule(2, A_TARGET)],
    )


def _is_unlocated(table: Table) -> bool:
    """Whether fillers stand in all rows for the location, or 0 for the size as well."""
    if _kinds(table, 2) == {"dontcare"}:  # Such rows have fillers in any file.
        return False
    location = {constant(table, k) for k in LOCATION.columns}
    return location <= FILLERS or (location == {0} and constant(table, 10) in (0, *FILLERS))


def _sequences(folder: Path, is_truth: bool) -> dict[str, Path]:
    for labels in ("label_02", "training/label_02"):
        if files := sorted((folder / labels).glob("[!.]*.txt")):
            return {file.stem: file for file in files}
    return {}


FORMAT = Format(_recognises, _layout, _sequences)
