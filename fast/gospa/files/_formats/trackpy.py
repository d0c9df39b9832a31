"""trackpy's linked features: `particle` is the track, and y, x, z and frame go by their names."""

from .._tables.options import Options
from .._tables.table import Table
from .layout import Format, Layout
from .names import key_of


def _recognises(table: Table, options: Options) -> bool:
    return {"particle", "frame"} <= set(map(key_of, table.header))


def _layout(table: Table, options: Options) -> Layout:
    keys = list(map(key_of, table.header))
    usual = "track" if "trackid" in keys else "track id"  # A track id of the user's comes first.
    return Layout(table, renamed={k: usual for k, key in enumerate(keys) if key == "particle"})


FORMAT = Format(_recognises, _layout)
