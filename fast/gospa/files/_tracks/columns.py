"""Which column is which: by the user's choice, by the file's format, or by its usual name."""

from collections.abc import Sequence
from dataclasses import dataclass

from .._formats import Layout, layout_of
from .._formats.names import (
    AXES,
    FRAMES,
    GEOGRAPHIC,
    IDS,
    RUNS,
    TIMES,
    axis_of,
    folded,
    key_of,
    unit_of,
)
from .._tables.table import Options, Table


@dataclass(frozen=True)
class Columns:
    """Positions in a table. If the layout has a box, that is the `coords`."""

    layout: Layout
    time: int
    coords: tuple[int, ...]
    id: int | None
    run: int | None
    geographic: bool
    date: int | None  # Completes `time`, should that hold only the time of day.

    @property
    def dim(self) -> int:
        return 2 if self.layout.box else len(self.coords)


def choose_columns(tables: Sequence[Table], all_options: Sequence[Options]) -> list[Columns | None]:
    """Choose for all tables together, so that like is compared with like. None if it is blank."""
    filled = [
        (table, options) for table, options in zip(tables, all_options, strict=True) if table.header
    ]
    for role in ("time", "coords", "id", "run"):
        for names in dict.fromkeys(_asked_for(options, role) for _, options in filled):
            asked = [table for table, options in filled if _asked_for(options, role) == names]
            if names and not any(_named(table, names) for table in asked):
                raise _lacks(asked[0], f"no column named {' and '.join(map(repr, names))}")
    keys = [{"frame"} if table.numbered else set(map(key_of, table.header)) for table, _ in filled]
    # Prefer a name that all tables have, then a kind of time that all of them have.
    times = sorted(
        FRAMES + TIMES,
        key=lambda name: (
            not all(name in own for own in keys) or name == "date",
            any(own.isdisjoint(FRAMES if name in FRAMES else TIMES) for own in keys),
        ),
    )
    spaces = {
        next(iter(found)) for table, options in filled if len(found := _spaces(table, options)) == 1
    }
    chosen = [
        _choose(table, options, times, spaces) if table.header else None
        for table, options in zip(tables, all_options, strict=True)
    ]
    _compare([(table, own) for table, own in zip(tables, chosen, strict=True) if own])
    return chosen


def _asked_for(options: Options, role: str) -> tuple[str, ...]:
    names = getattr(options, role) or ()
    return (names,) if isinstance(names, str) else tuple(names)


def _lacks(table: Table, what: str) -> ValueError:
    has = "no header" if table.numbered else f"the columns {', '.join(table.header)}"
    return ValueError(f"{table.name} has {what}. It has {has}")


def _only(table: Table, found: list[int], role: str) -> int | None:
    if len(found) > 1:
        both = " and ".join(f"{k + 1} ({table.header[k]})" for k in found)
        raise ValueError(
            f"{table.name}: columns {both} could be the same thing; "
            f"rename one, or choose with --{role}"
        )
    return found[0] if found else None


def _named(table: Table, names: Sequence[str], role: str = "coords") -> tuple[int, ...]:
    """The columns with these names, or none unless all are there."""
    columns = []
    for name in names:
        for spell in (str.strip, folded, key_of):
            found = [k for k, own in enumerate(table.header) if spell(own) == spell(name) != ""]
            if (column := _only(table, found, role)) is not None:
                columns.append(column)
                break
    return tuple(columns) if len(columns) == len(names) else ()


def _find(table: Table, options: Options, role: str, usual: Sequence[str]) -> int | None:
    if getattr(options, role) == "":
        return None
    if named := _named(table, _asked_for(options, role), role):
        return named[0]
    keys = list(map(key_of, table.header))
    present = [name for name in usual if name in keys]
    if not present:
        return None
    column = _only(table, [k for k, key in enumerate(keys) if key == present[0]], role)
    if rivals := [table.header[keys.index(name)] for name in present[1:] if name != "date"]:
        used = table.header[keys.index(present[0])]
        table.warn(f"the {role} is taken from {used!r}, not {rivals[0]!r}; --{role} chooses")
    return column


def _spaces(table: Table, options: Options) -> dict[bool, tuple[int, ...]]:
    """The coordinates on offer, by whether they are latitude and longitude."""
    if table.coords:
        return {False: table.coords}
    if named := _named(table, _asked_for(options, "coords")):
        if len(set(named)) < len(named):
            raise ValueError(f"--coords names a column twice: {', '.join(options.coords or ())}")
        roles = {axis_of(table.header[k]): k for k in named}
        if not roles.keys() >= set(GEOGRAPHIC):
            return {False: named}
        if len(named) > 2:
            raise ValueError("latitude and longitude cannot be combined with a third coordinate")
        return {True: (roles["latitude"], roles["longitude"])}
    if box := layout_of(table).box:
        return {False: box}
    axes = list(map(axis_of, table.header))
    at = {a: _only(table, [k for k, own in enumerate(axes) if own == a], "coords") for a in AXES}
    return {
        names == GEOGRAPHIC: tuple(k for name in names if (k := at[name]) is not None)
        for names, needed in ((("x", "y", "z"), ("x",)), (GEOGRAPHIC, GEOGRAPHIC))
        if all(at[name] is not None for name in needed)
    }


def _choose(table: Table, options: Options, times: list[str], sole_spaces: set[bool]) -> Columns:
    spaces = _spaces(table, options)
    if not spaces:
        by = "number them with --time and" if table.numbered else "name them with"
        raise _lacks(table, f"no coordinates (x, y, z or latitude, longitude); {by} --coords")
    if len(spaces) > 1 and len(sole_spaces) != 1:
        raise _lacks(table, "both x and latitude, longitude; choose with --coords")
    geographic = next(iter(spaces if len(spaces) == 1 else sole_spaces))
    coords = spaces[geographic]
    named = bool(table.coords or _named(table, _asked_for(options, "coords")))
    layout = Layout() if named else layout_of(table)
    for doubt in layout.doubts:
        table.warn(doubt)
    time = _find(table, options, "time", layout.times or times)
    if time is None:
        raise _lacks(table, "no time or frame column; name it with --time")
    if options.coords and not named and not table.numbered:
        table.warn(f"there are no columns {', '.join(options.coords)}, so the usual ones are used")
    keys = list(map(key_of, table.header))
    if not (named or layout.box) and ({"width", "height"} <= set(keys) or {"w", "h"} <= set(keys)):
        table.warn("the coordinates are scored as they are; name a box's corner left and top")
    if geographic and unit_of(table.header[coords[0]]).startswith("rad"):
        raise ValueError(f"{table.name}: latitude and longitude must be in degrees, not radians")
    return Columns(
        layout,
        time=time,
        coords=coords,
        id=_find(table, options, "id", layout.ids or IDS),
        run=_find(table, options, "run", RUNS),
        geographic=geographic,
        date=next((k for k, key in enumerate(keys) if key == "date" and k != time), None),
    )


def _compare(chosen: list[tuple[Table, Columns]]) -> None:
    """Refuse tables whose coordinates cannot mean the same."""

    def shape(table: Table, columns: Columns) -> tuple[list[str], list[str | None]]:
        names = ["x", "y"] if columns.layout.box else [table.header[k] for k in columns.coords]
        return names, list(map(axis_of, names))

    for table, columns in chosen[1:]:
        first, theirs = chosen[0]
        (names, axes), (first_names, first_axes) = shape(table, columns), shape(first, theirs)
        clash = any(a and b and a != b for a, b in zip(axes, first_axes, strict=False))
        if len(axes) != len(first_axes) or clash:
            raise ValueError(
                f"{first.name} has the coordinates {', '.join(first_names)} but {table.name} has "
                f"{', '.join(names)}; name those to compare with --coords"
            )
        times = (table.header[columns.time], first.header[theirs.time])
        for own, other in [times, *zip(names, first_names, strict=True)]:
            if "" != unit_of(own) != unit_of(other) != "":
                table.warn(f"{own!r} is compared with {other!r}, and units are not converted")
