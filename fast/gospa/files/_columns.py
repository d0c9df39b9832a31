"""Which column is which: by its usual name, by the user's choice, or by MOTChallenge's layout."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ._table import Options, Table

# Names as `_key` spells them. Where a table has several of a kind, the earlier is preferred.
FRAMES = ("frame", "frameid", "frameno", "framenum", "framenumber", "frameindex", "frameidx",
          "scan", "step", "timestep", "k")  # fmt: skip
TIMES = ("time", "timestamp", "datetime", "t", "seconds", "timeutc", "utc", "epoch", "date")
IDS = ("trackid", "track", "trackno", "tracknumber", "targetid", "objectid", "objid", "truthid",
       "gtid", "id", "target", "object")  # fmt: skip
RUNS = ("run", "runid", "runno", "runnumber", "runindex", "mcrun", "mc", "montecarlo",
        "montecarlorun", "trial", "realisation", "realization", "replicate")  # fmt: skip
WORD = "(?:pos|position|coord(?:inate)?|cent(?:er|re)|true|truth|gt|est|estimated?)"
AXES = {
    "x": f"{WORD}?[pc]?x{WORD}?|east(ing)?",
    "y": f"{WORD}?[pc]?y{WORD}?|north(ing)?",
    "z": f"{WORD}?[pc]?z{WORD}?|up",
    "latitude": f"{WORD}?lat(itude)?{WORD}?",
    "longitude": f"{WORD}?(long?|lng|longitude){WORD}?",
}
GEOGRAPHIC = ("latitude", "longitude")
BOX = tuple(f"(bb|bbox|box)?{side}" for side in ("left", "top", "width", "height"))
FLAGS = ("conf", "confidence", "flag", "consider")
UNIT = re.compile(r"(?<=.)(?:[(\[](.*)[)\]]|[ _/]([mnu]?s|sec|[kcm]?m|px|deg|rad))$")


@dataclass(frozen=True)
class Columns:
    """Positions in a table. With `boxes`, `coords` are left, top, width and height."""

    time: int
    coords: tuple[int, ...]
    id: int | None
    run: int | None
    geographic: bool = False
    boxes: bool = False
    flag: int | None = None
    date: int | None = None  # Completes `time`, should that hold only the time of day.

    @property
    def dim(self) -> int:
        return 2 if self.boxes else len(self.coords)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip()


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", UNIT.sub("", _folded(name)))


def _unit(name: str) -> str:
    match = UNIT.search(_folded(name))
    return (match[1] or match[2] or "") if match else ""


def _axis(name: str) -> str | None:
    return next((axis for axis, usual in AXES.items() if re.fullmatch(usual, _key(name))), None)


def is_header(cells: list[str], options: Options) -> bool:
    """Whether the cells name a time and a coordinate."""
    keys = {key for key in map(_key, cells) if key and not key.isdigit()}
    if keys.isdisjoint([*FRAMES, *TIMES, _key(options.time or "")]):
        return False
    named = set(map(_key, options.coords or ()))
    return any(key in named or _axis(key) or re.fullmatch(BOX[0], key) for key in keys)


def choose_columns(tables: Sequence[Table], options: Sequence[Options]) -> list[Columns | None]:
    """Choose for all tables together, so that like is compared with like. None if it is blank."""
    filled = [(table, wish) for table, wish in zip(tables, options, strict=True) if table.header]
    for role in ("time", "coords", "id", "run"):
        for names in dict.fromkeys(_wished(wish, role) for _, wish in filled):
            asked = [table for table, wish in filled if _wished(wish, role) == names]
            if names and not any(_named(table, names) for table in asked):
                raise _lacks(asked[0], f"no column named {' and '.join(map(repr, names))}")
    keys = [{"frame"} if table.numbered else set(map(_key, table.header)) for table, _ in filled]
    # Prefer a name that all tables have, then a kind of time that all of them have.
    times = sorted(
        FRAMES + TIMES,
        key=lambda name: (
            not all(name in own for own in keys) or name == "date",
            any(own.isdisjoint(FRAMES if name in FRAMES else TIMES) for own in keys),
        ),
    )
    spaces = {
        next(iter(found)) for table, wish in filled if len(found := _spaces(table, wish)) == 1
    }
    chosen = [
        _choose(table, wish, times, spaces) if table.header else None
        for table, wish in zip(tables, options, strict=True)
    ]
    _compare([(table, own) for table, own in zip(tables, chosen, strict=True) if own])
    return chosen


def _wished(options: Options, role: str) -> tuple[str, ...]:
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
        for spell in (str.strip, _folded, _key):
            found = [k for k, own in enumerate(table.header) if spell(own) == spell(name) != ""]
            if (column := _only(table, found, role)) is not None:
                columns.append(column)
                break
    return tuple(columns) if len(columns) == len(names) else ()


def _find(table: Table, wish: Options, role: str, usual: Sequence[str]) -> int | None:
    if getattr(wish, role) == "":
        return None
    if named := _named(table, _wished(wish, role), role):
        return named[0]
    keys = list(map(_key, table.header))
    present = [name for name in usual if name in keys]
    if not present:
        return None
    column = _only(table, [k for k, key in enumerate(keys) if key == present[0]], role)
    if rivals := [table.header[keys.index(name)] for name in present[1:] if name != "date"]:
        used = table.header[keys.index(present[0])]
        table.warn(f"the {role} is taken from {used!r}, not {rivals[0]!r}; --{role} chooses")
    return column


def _boxes(table: Table) -> tuple[int, ...]:
    if table.numbered:
        return (2, 3, 4, 5) if 6 <= len(table.header) <= 10 else ()
    keys = list(map(_key, table.header))
    found = [[k for k, key in enumerate(keys) if re.fullmatch(side, key)] for side in BOX]
    return tuple(side[0] for side in found) if all(len(side) == 1 for side in found) else ()


def _spaces(table: Table, wish: Options) -> dict[bool, tuple[int, ...]]:
    """The coordinates on offer, by whether they are latitude and longitude."""
    if table.coords:
        return {False: table.coords}
    if named := _named(table, _wished(wish, "coords")):
        if len(set(named)) < len(named):
            raise ValueError(f"--coords names a column twice: {', '.join(wish.coords or ())}")
        roles = {_axis(table.header[k]): k for k in named}
        if not roles.keys() >= set(GEOGRAPHIC):
            return {False: named}
        if len(named) > 2:
            raise ValueError("latitude and longitude cannot be combined with a third coordinate")
        return {True: (roles["latitude"], roles["longitude"])}
    if boxes := _boxes(table):
        return {False: boxes}
    axes = list(map(_axis, table.header))
    at = {a: _only(table, [k for k, own in enumerate(axes) if own == a], "coords") for a in AXES}
    return {
        names == GEOGRAPHIC: tuple(k for name in names if (k := at[name]) is not None)
        for names, needed in ((("x", "y", "z"), ("x",)), (GEOGRAPHIC, GEOGRAPHIC))
        if all(at[name] is not None for name in needed)
    }


def _choose(table: Table, wish: Options, times: list[str], sole_spaces: set[bool]) -> Columns:
    spaces = _spaces(table, wish)
    if not spaces:
        by = "number them with --time and" if table.numbered else "name them with"
        raise _lacks(table, f"no coordinates (x, y, z or latitude, longitude); {by} --coords")
    if len(spaces) > 1 and len(sole_spaces) != 1:
        raise _lacks(table, "both x and latitude, longitude; choose with --coords")
    geographic = next(iter(spaces if len(spaces) == 1 else sole_spaces))
    coords = spaces[geographic]
    named = bool(table.coords or _named(table, _wished(wish, "coords")))
    boxes = not named and coords == _boxes(table)
    if boxes and table.numbered:
        if len(table.header) < 9:
            table.warn(
                f"read as MOTChallenge boxes, although it has {len(table.header)} columns and not "
                "9 or 10; if it is something else, number its columns with --time and --coords"
            )
        flag = 6 if len(table.header) > 6 else None
        usual = {"time": table.header[:1], "id": table.header[1:2], "run": []}
        time, track, run = (_find(table, wish, role, names) for role, names in usual.items())
        return Columns(time or 0, coords, track, run, boxes=True, flag=flag)
    time = _find(table, wish, "time", times)
    if time is None:
        raise _lacks(table, "no time or frame column; name it with --time")
    keys = list(map(_key, table.header))
    if wish.coords and not named:
        table.warn(f"there are no columns {', '.join(wish.coords)}, so the usual ones are used")
    if not (named or boxes) and ({"width", "height"} <= set(keys) or {"w", "h"} <= set(keys)):
        table.warn("the coordinates are scored as they are; name a box's corner left and top")
    if geographic and _unit(table.header[coords[0]]).startswith("rad"):
        raise ValueError(f"{table.name}: latitude and longitude must be in degrees, not radians")
    return Columns(
        time,
        coords,
        _find(table, wish, "id", IDS),
        _find(table, wish, "run", RUNS),
        geographic,
        boxes,
        flag=next((k for k, key in enumerate(keys) if key in FLAGS and boxes), None),
        date=next((k for k, key in enumerate(keys) if key == "date" and k != time), None),
    )


def _compare(chosen: list[tuple[Table, Columns]]) -> None:
    """Refuse tables whose coordinates cannot mean the same."""

    def shape(table: Table, columns: Columns) -> tuple[list[str], list[str | None]]:
        names = ["x", "y"] if columns.boxes else [table.header[k] for k in columns.coords]
        return names, list(map(_axis, names))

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
            if "" != _unit(own) != _unit(other) != "":
                table.warn(f"{own!r} is compared with {other!r}, and units are not converted")
