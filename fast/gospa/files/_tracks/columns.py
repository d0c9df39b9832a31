"""Which column is which: by the user's choice, by the file's format, or by its usual name."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._formats import layout_of
from .._formats.layout import Layout, Rule, Space
from .._formats.names import (
    AIRCRAFT,
    CLASSES,
    FRAMES,
    IDS,
    RUNS,
    SCORES,
    SEQUENCES,
    TIMES,
    folded,
    is_grouping,
    key_of,
    unit_at,
)
from .._formats.spaces import named_space, only, usual_spaces
from .._tables.cells import first_numbers
from .._tables.options import ROLES, Options
from .._tables.table import Table
from .positions import Offer, choose_spaces, lacks
from .units import in_one_length, time_shifts


@dataclass(frozen=True)
class Columns:
    """Positions in the layout's table."""

    layout: Layout
    options: Options
    space: Space
    time: int
    date: int | None  # Completes `time`, should that hold only the time of day.
    id: int | None
    id_is_guess: bool
    run: int | None
    sequence: tuple[int, ...]
    groupings: tuple[int, ...]  # Unused, but with names such as "camera".
    unknown: tuple[int, ...]  # Unused, with names that say nothing to us or to the format.
    keep: tuple[Rule, ...]
    shared: frozenset[str] = frozenset()  # The keys of the columns that every input has.
    time_shift: int = 0  # The power of ten that brings the times to the other inputs' unit.


def choose_columns(tables: Sequence[Table], options: Sequence[Options]) -> list[Columns | None]:
    """Choose for all tables together, so that like is compared with like. None if it is blank."""
    filled = [
        (layout_of(table, own), own)
        for table, own in zip(tables, options, strict=True)
        if table.header
    ]
    if len(filled) == len(tables):  # Otherwise the column might be one of a blank file.
        _require_named_columns(filled)
    layouts = [layout for layout, _ in filled]
    times, sequences = _time_names(layouts), _shared_first(SEQUENCES, layouts)
    spaces = choose_spaces([_offer(layout, own) for layout, own in filled])
    read = [layout.table for layout in layouts]
    spaces = in_one_length(read, spaces)
    chosen = [
        _columns(layout, own, space, times, sequences)
        for (layout, own), space in zip(filled, spaces, strict=True)
    ]
    shared = frozenset(key for own in layouts[:1] for key in own.keys if _all_have(key, layouts))
    shifts = time_shifts(read, [columns.time for columns in chosen])
    remaining = (
        replace(columns, shared=shared, time_shift=shift)
        for columns, shift in zip(chosen, shifts, strict=True)
    )
    return [next(remaining) if table.header else None for table in tables]


def sequence_column(table: Table, options: Options) -> int | None:
    return _find(Layout(table), options, "sequence", SEQUENCES)


def _require_named_columns(filled: list[tuple[Layout, Options]]) -> None:
    for role in ROLES:
        for names in dict.fromkeys(options.names(role) for _, options in filled):
            asked = [layout for layout, options in filled if options.names(role) == names]
            if names and not any(_named(layout, names, f"--{role}") for layout in asked):
                raise lacks(asked[0], f"no column named {' and '.join(map(repr, names))}")
    for condition in filled[0][1].keep:
        if all(_kept_column(layout, condition.column) is None for layout, _ in filled):
            raise lacks(
                filled[-1][0], f"no column {condition.column!r} for --keep, nor has another input"
            )


def _all_have(key: str, layouts: list[Layout]) -> bool:
    return all(key in layout.keys for layout in layouts)


def _shared_first(names: Sequence[str], layouts: list[Layout]) -> list[str]:
    return sorted(names, key=lambda name: not _all_have(name, layouts))


def _time_names(layouts: list[Layout]) -> list[str]:
    """Prefer a name that all tables have, then a kind of time that all of them have."""
    frames_shared = all(not set(FRAMES).isdisjoint(layout.keys) for layout in layouts)
    times_shared = all(not set(TIMES).isdisjoint(layout.keys) for layout in layouts)
    names = TIMES + FRAMES if times_shared and not frames_shared else FRAMES + TIMES
    return [*(name for name in _shared_first(names, layouts) if name != "date"), "date"]


def _named(layout: Layout, names: Sequence[str], flag: str) -> tuple[int, ...]:
    """The columns with these names, in the file or in its format; none unless all are there."""
    columns = [_column_named(layout, name, flag) for name in names]
    return () if None in columns else tuple(k for k in columns if k is not None)


def _column_named(layout: Layout, name: str, flag: str) -> int | None:
    usable = ["" if k in layout.placeholders else own for k, own in enumerate(layout.names)]
    for header in (layout.table.header, usable):
        for spell in (str.strip, folded, key_of):
            if found := [k for k, own in enumerate(header) if spell(own) == spell(name) != ""]:
                return only(layout.table, found, flag)
    return None


def _kept_column(layout: Layout, name: str) -> int | None:
    """One condition serves files that call the class or the confidence by different names."""
    if (column := _column_named(layout, name, "--keep")) is not None:
        return column
    synonyms = next((names for names in (CLASSES, SCORES) if key_of(name) in names), ())
    found = (layout.keys.index(key) for key in synonyms if key in layout.keys)
    return next((k for k in found if k not in layout.placeholders), None)


def _offer(layout: Layout, options: Options) -> Offer:
    table = layout.table
    if table.coords:
        return Offer(
            layout, options, [Space(table.coords, (None,) * len(table.coords), named=True)]
        )
    if named := _named(layout, options.names("coords"), "--coords"):
        return Offer(layout, options, [named_space(layout, options, named)])
    if options.coords and not table.numbered:
        table.warn(f"there are no columns {', '.join(options.coords)}, so the usual ones are used")
    usual = usual_spaces(layout, options) if layout.spaces is None else layout.spaces
    return Offer(layout, options, list(usual))


def _columns(
    layout: Layout, options: Options, space: Space, times: list[str], sequences: list[str]
) -> Columns:
    keys = layout.keys
    time = _find(layout, options, "time", times)
    if time is None:
        raise lacks(layout, f"no time or frame column{options.how_to_name('time')}")
    named = {role: _named(layout, options.names(role), f"--{role}") for role in ROLES}
    taken = {time, *space.columns, *(k for columns in named.values() for k in columns)}

    def free(names: Sequence[str]) -> list[str]:
        return [name for name in names if name in keys and keys.index(name) not in taken]

    ids = [name for name in free(IDS) if not (name == "track" and _track_is_heading(layout))]
    track, run = _find(layout, options, "id", ids), _find(layout, options, "run", free(RUNS))
    guessed = _find(layout, options, "sequence", free(sequences)[:1])
    sequence = named["sequence"] or (() if guessed is None else (guessed,))
    unused = [k for k in range(len(keys)) if k not in {*taken, track, run, *sequence}]
    kept = ((_kept_column(layout, condition.column), condition) for condition in options.keep)
    return Columns(
        layout,
        options,
        space,
        time=time,
        date=next((k for k in unused if keys[k] == "date"), None),
        id=track,
        id_is_guess=not (named["id"] or layout.table.coords),
        run=run,
        sequence=sequence,
        groupings=tuple(
            k for k in unused if is_grouping(layout.names[k]) and options.sequence != ""
        ),
        unknown=tuple(
            k
            for k in unused
            if not (
                layout.renamed or keys[k] in (*CLASSES, "label") or is_grouping(layout.names[k])
            )
        ),
        keep=tuple(Rule(column, condition) for column, condition in kept if column is not None),
    )


def _find(layout: Layout, options: Options, role: str, usual: Sequence[str]) -> int | None:
    table, keys, flag = layout.table, layout.keys, options.flag(role)
    if getattr(options, role) == "":
        return None
    if named := _named(layout, options.names(role), flag):
        return named[0]
    present = [name for name in usual if name in keys]
    if not present:
        return None
    first, *rivals = map(keys.index, present)
    # A format knows its own columns, and a date may complete the time.
    rivals = [
        k for k in rivals if keys[k] != "date" and layout.renamed.keys().isdisjoint((first, k))
    ]
    if rivals:
        used, unused = table.header[first], table.header[rivals[0]]
        table.warn(f"the {role} is taken from {used!r}, not {unused!r}; {flag} chooses")
    return only(table, [k for k, key in enumerate(keys) if key == present[0]], flag)


def _track_is_heading(layout: Layout) -> bool:
    """Pilots and sailors call the direction over the ground the track."""
    column = layout.keys.index("track")
    values = first_numbers(layout.table, column)
    fractions = values[np.isfinite(values)] % 1
    is_traffic = not {*AIRCRAFT, "callsign", "mmsi", "groundspeed", "sog"}.isdisjoint(layout.keys)
    is_angle = unit_at(layout.table, column) in ("deg", "rad")
    return bool(is_angle or fractions.any() or (is_traffic and len(fractions)))
