"""A plain table: its columns go by their usual names, and every row counts."""

import re

from .._tables.options import Options
from .._tables.table import Table
from .layout import Format, Layout
from .names import axis_of, key_of

COMPASS = {"n": "north", "e": "east", "d": "down", "u": "up"}
INITIAL = re.compile("(?:pos|p)?(n(?:orth)?|e(?:ast)?|d|u)")


def _layout(table: Table, options: Options) -> Layout:
    """Beside north and east, however short their names, d is down and u is up."""
    keys = list(map(key_of, table.header))
    found = {k: COMPASS[own[1][0]] for k, key in enumerate(keys) if (own := INITIAL.fullmatch(key))}
    others = {axis_of(name) for k, name in enumerate(table.header) if k not in found}
    is_local = {"north", "east"} < set(found.values()) and others.isdisjoint(("x", "latitude"))
    return Layout(table, renamed=found if is_local else {})


FORMAT = Format(lambda table, options: True, _layout)
