"""MOTChallenge: frame, id, left, top, width, height, flag, and up to three more columns.

With 10 columns the last three are x, y and z in the world, or -1. With 9 the last two are the class
and the visibility. The boxes are scored, unless an input has only world coordinates. Rows of the
truth whose flag is 0 do not count; in an estimate that column is a confidence. seqinfo.ini gives
the number of frames. py-motmetrics' data frames hold the same columns under other names.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from .._tables.bytes import as_utf8, read_bytes
from .._tables.cells import Floats, constant, distinct, distinct_numbers, first_numbers, tidy
from .._tables.conditions import Condition, number
from .._tables.options import Options
from .._tables.table import Table
from .boxes import find_box, from_sides
from .layout import Format, Layout, Rule, Space
from .names import PLANE, axis_in, axis_of, is_header, key_of

COLUMNS = ("frame", "id", "left", "top", "width", "height", "score")
FLAGS = ("conf", "confidence", "flag", "consider")
MOTMETRICS = ("X", "Y", "Width", "Height")
NOUN = "MOTChallenge box centre"
NOT_IGNORED = Condition("ignore flag", "!=", ("0",), "with the ignore flag")
DISTRACTORS = {"mot17": (2, 7, 8, 12), "mot20": (2, 6, 7, 8, 12)}  # By benchmark, their classes.
MOST_FRAMES = 10**7
OTHERWISE = "if it is something else, number its columns with --time and --coords"


def recognises(table: Table, options: Options) -> bool:
    if not table.numbered:
        return _named_box(table) is not None
    if not (options.coords and set(options.coords) <= set(table.header)):
        return 6 <= len(table.header) <= 10
    # The user numbers the coordinates, so this could be any table. The rest must bear it out.
    if len(table.header) not in (9, 10) or options.time not in (None, "1"):
        return False
    frames, ids, width, height, flags = (distinct_numbers(table, k) for k in (0, 1, 4, 5, 6))
    sizes = np.append(width, height)
    flagged = np.isin(flags, (-1, 0, 1)).all() and flags.any()
    return bool(
        _whole(np.append(frames, ids))
        and ((sizes >= 0) | (sizes == -1)).all()
        and (flagged or not options.is_truth)
    )


def _whole(values: Floats) -> bool:
    return bool((values == np.rint(values)).all())


def _named_box(table: Table) -> Space | None:
    if {"FrameId", *MOTMETRICS} <= set(table.header):
        columns = tuple(map(table.header.index, MOTMETRICS))
        return Space(columns, PLANE, NOUN, _from_motmetrics, where="image")
    box = find_box(table.header, NOUN)
    return box if box and box.to_box is from_sides else None


def _from_motmetrics(x: Floats, y: Floats, width: Floats, height: Floats) -> list[Floats]:
    return [x + 1, y + 1, width, height]  # It counts pixels from 0, and the files from 1.


def layout(table: Table, options: Options) -> Layout:
    box = _named_box(table) if is_header(table.header, options) or not options.format else None
    found = _by_name(table, box) if box else _by_position(table, options)
    if not options.is_truth:
        return found
    flag = next((k for k, key in enumerate(found.keys) if key in FLAGS), None) if box else 6
    if flag is not None and flag < len(table.header):
        renamed = {**found.renamed, flag: "flag"}
        found = replace(found, renamed=renamed, rules=[Rule(flag, NOT_IGNORED)])
    if options.format not in DISTRACTORS and _has_distractors(found):
        table.notes.append(
            "it has distractor classes; --format mot17 or mot20 applies the benchmark's rules"
        )
    return replace(found, frames=_frames)


def _by_name(table: Table, box: Space) -> Layout:
    tell = axis_of if "x" in map(axis_of, table.header) else axis_in
    axes = [None if k in box.columns else tell(name) for k, name in enumerate(table.header)]
    world = tuple(axes.index(axis) for axis in (*PLANE, "z") if axis in axes)
    renamed = {k: "class" for k, name in enumerate(table.header) if key_of(name) == "classid"}
    found = _with_spaces(Layout(table, renamed), box, world if len(world) > 1 else ())
    unknown = {k for k, key in enumerate(found.keys) if key == "class" and constant(table, k) == -1}
    return replace(found, placeholders=found.placeholders | unknown)


def _by_position(table: Table, options: Options) -> Layout:
    width = len(table.header)
    if width < 6:
        raise ValueError(
            f"{table.name} has {width} columns, and MOTChallenge's files have 6 or more"
        )
    otherwise = "" if options.format else f"; {OTHERWISE}"
    if width < 9 and not options.format:
        table.warn(f"read as MOTChallenge boxes, although it has {width} columns{otherwise}")
    ids = first_numbers(table, 1)
    if not _whole(ids[np.isfinite(ids)]) and options.id is None and not options.format:
        raise ValueError(f"{table.name}: the ids in column 2 are not whole numbers{otherwise}")
    if options.coords and set(options.coords) <= set(table.header) and not options.format:
        table.notes.append("its other columns are MOTChallenge's; --format table reads it plainly")
    has_boxes = set(first_numbers(table, 4)) != {-1}
    with_classes = (width in (8, 9) and has_boxes) or (
        options.is_truth and options.format in DISTRACTORS
    )
    tail = ("class", "visibility") if with_classes else (*PLANE, "z")
    found = _with_spaces(
        Layout(
            table,
            renamed=dict(enumerate((*COLUMNS, *tail)[:width])),
            not_frames=f"the frames in column 1 are not whole numbers{otherwise}",
        ),
        Space((2, 3, 4, 5), PLANE, NOUN, from_sides, where="image"),
        (7, 8, 9)[: width - 7] if width >= 9 and not with_classes else (),
    )
    unknown = {k for k in range(7, width) if with_classes and set(first_numbers(table, k)) == {-1}}
    return replace(found, placeholders=found.placeholders | unknown)


def _with_spaces(found: Layout, box: Space, world: tuple[int, ...]) -> Layout:
    """Offer the boxes and the world coordinates, as far as they are more than placeholders."""
    table = found.table
    sizeless = all((first_numbers(table, k) <= 0).all() for k in box.columns[2:]) and all(
        (distinct_numbers(table, k) <= 0).all() for k in box.columns[2:]
    )
    first = [set(first_numbers(table, k)) for k in world[:2]]
    unfilled = {-1} in first or first in ([{0}, {0}], [{1}, {1}])
    if unfilled and sizeless:  # Boxes without size are points, unless they never move.
        nowhere = all(constant(table, k) == -1 for k in world[:2])
        unfilled = nowhere or constant(table, box.columns[0]) is None
    if not world or unfilled:
        if sizeless and all(constant(table, k) == -1 for k in box.columns):
            box = replace(box, refusal="its boxes are all -1, and it has no world coordinates")
        return replace(found, spaces=[box], placeholders=frozenset(world))
    space = Space(
        world, (*PLANE, "z")[: len(world)], "MOTChallenge world point", where="world", missing=-1
    )
    plane = replace(space, columns=world[:2], axes=PLANE)
    z = constant(table, world[2]) if len(world) == 3 else None
    spaces = [plane] if z == -1 else [space, plane] if z == 0 else [space]
    still = all(constant(table, k) is not None for k in box.columns)
    if sizeless or (still and any(constant(table, k) is None for k in world)):
        return replace(found, spaces=spaces, placeholders=frozenset(box.columns))
    if not all(_whole(first_numbers(table, k)) for k in world[:2]):  # Else perhaps classes.
        names = ", ".join(table.header[k] for k in world)
        box = replace(box, note=f"the world coordinates in columns {names} are not scored")
    return replace(found, spaces=[box, *spaces])


def class_column(found: Layout) -> int | None:
    column = found.keys.index("class") if "class" in found.keys else None
    return None if column in found.placeholders else column


def _has_distractors(found: Layout) -> bool:
    if (column := class_column(found)) is None:
        return False
    quick = found.table.typed((), (column,))
    cells = distinct(quick[column] if quick else found.table.column(column))[1]
    classes = np.array([number(cell) for cell in tidy(cells).to_pylist()])
    return _whole(classes) and bool(np.isin(classes, DISTRACTORS["mot20"]).any())


def _frames(truth: Path) -> range | None:
    """Only gt.txt covers the whole sequence; gt_val_half.txt and its like do not."""
    folder = truth.parent.parent if truth.parent.name == "gt" else truth.parent
    info = folder / "seqinfo.ini"
    if truth.name.split(".")[0] != "gt" or not info.is_file():
        return None
    text = bytes(as_utf8(read_bytes(info, str(info)), str(info), None, [])).decode()
    if not (match := re.search(r"(?im)^\s*seqLength\s*[=:]\s*([^\s#;]*)", text)):
        return None
    if not re.fullmatch(r"\d{1,9}", match[1]) or not 0 < int(match[1]) <= MOST_FRAMES:
        raise ValueError(f"{info}: seqLength must be from 1 to {MOST_FRAMES:,}, got {match[1]!r}")
    return range(1, int(match[1]) + 1)


def _sequences(folder: Path, is_truth: bool) -> dict[str, Path]:
    """The truth is NAME/gt/gt.txt or NAME/gt.txt. An estimate may lie beside it."""
    if _truth_in(folder):
        sequences = {folder.resolve().name: folder}
    else:
        inside = [*sorted(folder.glob("[!.]*/")), *sorted(folder.glob("train/[!.]*/"))]
        sequences = {own.name: own for own in inside if _truth_in(own) or (own / "det").is_dir()}
    if not is_truth and any((folder / f"{name}.txt").is_file() for name in sequences):
        return {}
    # One kind of file for all sequences, lest the truth stand in for a result that is lacking.
    for find in (_truth_in,) if is_truth else (_result_in, _detections_in, _truth_in):
        if files := {name: file for name, own in sequences.items() if (file := find(own))}:
            return files
    return {}


def _truth_in(sequence: Path) -> Path | None:
    return next(
        (file for name in ("gt/gt.txt", "gt.txt") if (file := sequence / name).is_file()), None
    )


def _result_in(sequence: Path) -> Path | None:
    files = sorted(sequence.glob("[!.]*.txt"))
    others = [file for file in files if file.stem.lower() not in ("gt", "readme")]
    if len(others) > 1:
        names = " and ".join(file.name for file in others[:2])
        raise ValueError(f"{sequence} holds both {names}; give each tracker a folder of its own")
    return others[0] if others else None


def _detections_in(sequence: Path) -> Path | None:
    return file if (file := sequence / "det/det.txt").is_file() else None


FORMAT = Format(recognises, layout, _sequences)
