"""The positions that a table offers, going by the names of its columns."""

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .._tables.cells import distinct_numbers, first_numbers
from .._tables.options import Options
from .._tables.table import Table
from .boxes import find_box, from_sides, has_sizes
from .layout import Layout, Space
from .names import AIRCRAFT, EARTH, METRES, PLANE, UNITS, axis_in, axis_of, key_of, unit_at, unit_of

UPWARDS = {"altitude": "up", "height": "up", "level": "up", "depth": "down"}
VERTICAL = ("z", "up", "down", *UPWARDS)
IMPLIED_UNITS = {"altbaro": "ft", "altgeom": "ft", "flightlevel": "100 ft"}  # As in ADS-B.


def only(table: Table, found: Sequence[int], flag: str) -> int | None:
    """The one column among these. A copy, as pandas writes of an index, is no other."""
    first = found[0] if found else None
    if first is not None and not all(
        table.header[k] == table.header[first] and table.column(k).equals(table.column(first))
        for k in found[1:]
    ):
        both = " and ".join(f"{k + 1} ({table.header[k]})" for k in found)
        choose = f", or choose with {flag}" if len({table.header[k] for k in found}) > 1 else ""
        raise ValueError(
            f"{table.name}: columns {both} could be the same thing; rename one{choose}"
        )
    return first


def usual_spaces(layout: Layout, options: Options) -> list[Space]:
    """In order of preference. Names that merely contain an axis count if no usual one does."""
    table, box = layout.table, find_box(layout.names)
    spaces: list[Space] = []
    for tell in (axis_of, axis_in):
        axes = list(map(tell, layout.names))
        at = {axis: [k for k, own in enumerate(axes) if own == axis] for axis in (*PLANE, *EARTH)}
        if tell is axis_in and any(len(found) > 1 for found in at.values()):
            break
        x, y, latitude, longitude = (only(table, at[axis], options.flag("coords")) for axis in at)
        if x is not None:
            spaces += _cartesian(layout, options, (x,) if y is None else (x, y))
        if latitude is not None and longitude is not None:
            spaces += _geographic(layout, options, (latitude, longitude))
        if spaces:
            break
    if box and spaces and tell is axis_in and spaces[0].axes == PLANE:
        if set(spaces[0].columns).isdisjoint(box.columns):
            instead = _coords(table, options, spaces[0].columns)
            box = replace(box, warning=f"its boxes are scored; {instead} scores those columns")
        return [box]
    return [*spaces, box] if box else spaces


def _leftovers(layout: Layout, axes: Sequence[str]) -> list[int]:
    """Columns of numbers that look like one of these axes."""
    table = layout.table
    is_sized = not {"width", "w", "length"}.isdisjoint(layout.keys)
    is_polar = not {"azimuth", "az", "bearing"}.isdisjoint(layout.keys)

    def is_size_or_angle(axis: str | None, key: str) -> bool:
        if key.startswith("ele"):
            return is_polar
        return is_sized and axis in ("height", "depth", "level")

    return [
        k
        for k, name in enumerate(layout.names)
        if (axis := axis_in(name)) in axes
        and not is_size_or_angle(axis, layout.keys[k])
        and unit_at(table, k) not in ("deg", "rad")
        and _may_hold_numbers(table, k)
    ]


def _may_hold_numbers(table: Table, column: int) -> bool:
    first = first_numbers(table, column)
    return not len(first) or bool(
        np.isfinite(first).any() or np.isfinite(distinct_numbers(table, column)).any()
    )


def _coords(table: Table, options: Options, columns: Sequence[int]) -> str:
    return f"{options.flag('coords')} {shlex.quote(','.join(table.header[k] for k in columns))}"


def _undecided(table: Table, options: Options, known: Sequence[int], more: list[int]) -> str:
    names = " and ".join(repr(table.header[k]) for k in more)
    return (
        f"{names} could be a coordinate; say {_coords(table, options, [*known, more[0]])} to score "
        f"{table.header[more[0]]!r} too, or {_coords(table, options, known)} to leave it out"
    )


def _cartesian(layout: Layout, options: Options, known: tuple[int, ...]) -> Iterator[Space]:
    table, axes = layout.table, PLANE[: len(known)]
    heights = [k for k, name in enumerate(layout.names) if axis_of(name) in ("z", "up")]
    if (z := only(table, heights, options.flag("coords"))) is not None:
        yield _in_one_unit(table, Space((*known, z), (*axes, axis_of(layout.names[z]))))
        return
    flat = _in_one_unit(table, Space(known, axes))
    box = find_box(layout.names)
    if has_sizes(layout.names) and not (box and box.columns[:2] == known):
        flat = replace(
            flat, warning="the coordinates are scored as they are; name a box's corner left and top"
        )
    if more := _leftovers(layout, VERTICAL if len(known) == 2 else ("y", *VERTICAL)):
        axis, first = axis_in(layout.names[more[0]]) or "", layout.names[known[0]]
        sure = {"altitude": True, "down": "east" in key_of(first), "z": not axis_of(first)}
        refusal = (
            "" if len(more) == 1 and sure.get(axis) else _undecided(table, options, known, more)
        )
        space = Space((*known, more[0]), (*axes, UPWARDS.get(axis, axis)), refusal=refusal)
        yield _in_one_unit(table, space)
        unused = f"{table.header[more[0]]!r} is not scored, as not every input has such a column"
        flat = replace(flat, warning=f"{unused}; {_coords(table, options, known)} confirms that")
    yield flat


def _in_one_unit(table: Table, space: Space, units: Sequence[str] = ()) -> Space:
    """Convert lengths to the unit of the first coordinate."""
    units = units or [unit_at(table, k) for k in space.columns]
    first, *others = units = [unit if unit in UNITS else "" for unit in units]
    if set(others) <= {"", first or "m"}:
        return space
    names = [table.header[k] for k in space.columns]
    odd = next(name for name, unit in zip(names, units, strict=True) if unit not in ("", first))
    differs = f"{odd!r} is not in the unit of {names[0]!r}"
    if {first, *filter(None, others)} <= METRES.keys():
        scales = tuple(METRES[unit or first] / METRES[first] for unit in units)
        return replace(space, scales=scales, note=f"{differs}, and is converted to {first}")
    if space.named or space.refusal:
        return space
    advice = f"say --coords {shlex.quote(','.join(names))} to score them as they are"
    if not first and set(others) <= {"", *METRES}:
        in_metres = shlex.quote(",".join([f"{names[0]}[m]", *names[1:]]))
        advice += f", or --coords {in_metres} if {names[0]!r} is in metres"
    return replace(space, refusal=f"{differs}; {advice}")


def _geographic(layout: Layout, options: Options, known: tuple[int, int]) -> Iterator[Space]:
    table, more = layout.table, _leftovers(layout, VERTICAL)
    if "x" in map(axis_of, layout.names):  # Then z goes with x.
        more = [k for k in more if axis_of(layout.names[k]) != "z"]
    ground = _on_earth(layout, known, [unit_at(table, k) for k in known])
    if more and options.base in (None, "euclidean"):
        columns = (*known, more[0])
        space = _on_earth(layout, columns, [unit_at(table, k) for k in columns])
        name = layout.names[more[0]]
        sure = len(more) == 1 and (
            axis_of(name) not in (None, "depth", "level") or axis_in(name) == "altitude"
        )
        yield space if sure else replace(space, refusal=_undecided(table, options, known, more))
    if more:
        why = (
            "not every input has an altitude"
            if options.base in (None, "euclidean")
            else "the base takes none"
        )
        ground = replace(ground, note=f"{table.header[more[0]]!r} is not scored, as {why}")
    yield ground


def _on_earth(layout: Layout, columns: tuple[int, ...], units: Sequence[str]) -> Space:
    """Latitude and longitude in degrees, and perhaps an altitude in metres."""
    scales = tuple(180 / np.pi if unit == "rad" else 1 for unit in units[:2])
    if len(columns) == 2:
        return Space(columns, EARTH, scales=scales)
    name = layout.table.header[columns[2]]
    unit = units[2] or IMPLIED_UNITS.get(key_of(name), "")
    sign = -1 if axis_in(name) in ("down", "depth") else 1
    space = Space(
        columns,
        (*EARTH, "up"),
        scales=(*scales, sign * METRES.get(unit, 1)),
        note=f"{name!r} is read in {unit or 'm'}; distances are straight lines in space, in metres",
    )
    if unit in METRES:
        return space
    if unit:
        return replace(space, refusal=f"the unit of {name!r} is not known; give it in m, km or ft")
    ground = ",".join(layout.table.header[k] for k in columns[:2])
    feet, metres = (shlex.quote(f"{ground},{name}[{own}]") for own in ("ft", "m"))
    doubt = f"{name!r} names no unit; say --coords {feet} for feet, or --coords {metres} for metres"
    if (first_numbers(layout.table, columns[2]) > 20_000).any():  # No aircraft flies 20 km high.
        return replace(space, refusal=doubt)
    keys = set(layout.keys)
    is_opensky = key_of(name) in ("geoaltitude", "baroaltitude") and "groundspeed" not in keys
    if keys.isdisjoint([*AIRCRAFT, "callsign", "squawk"]) or is_opensky:  # OpenSky has metres.
        return space
    return replace(space, warning=f"{doubt}, as it is read now")


def named_space(layout: Layout, options: Options, columns: tuple[int, ...]) -> Space:
    """The user's choice. A unit in it, as in alt[ft], says what the column leaves open."""
    table, asked = layout.table, options.names("coords")
    if len(set(columns)) < len(columns):
        raise ValueError(f"--coords names a column twice: {', '.join(asked)}")
    if layout.placeholders.issuperset(columns):
        raise ValueError(f"{table.name} has only placeholders in columns {', '.join(asked)}")
    names = [layout.names[k] for k in columns]
    if options.base == "iou":
        if len(columns) != 4:
            raise ValueError("--base iou takes four coordinates: left, top, width and height")
        box = find_box(names) or Space((0, 1, 2, 3), PLANE, to_box=from_sides, where="image")
        return replace(box, columns=tuple(columns[k] for k in box.columns), named=True)
    units = {k: unit_at(table, k) or unit_of(name) for k, name in zip(columns, asked, strict=True)}
    axes = [axis_in(name, of_any_point=True) for name in names]
    if set(EARTH) <= set(axes):
        if len(columns) > (2 if options.base == "great_circle" else 3):
            raise ValueError(
                "latitude and longitude can be combined only with an altitude, and then not under "
                f"--base great_circle; got {', '.join(asked)}"
            )
        ground = [columns[axes.index(axis)] for axis in EARTH]
        ordered = (*ground, *(k for k in columns if k not in ground))
        return replace(_on_earth(layout, ordered, [units[k] for k in ordered]), named=True)
    known = next((own for own in layout.spaces or () if set(columns) <= set(own.columns)), None)
    space = Space(
        columns,
        tuple(UPWARDS.get(axis or "", axis) for axis in axes),
        where=known.where if known else "",
        missing=known.missing if known and len(columns) > 1 else None,
        named=True,
    )
    return _in_one_unit(table, space, list(units.values()))
