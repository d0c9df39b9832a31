"""TrackMate's table of spots.

Since version 7, three more rows stand below the header: names, short names and units. TRACK_ID is
the track, and ID only numbers the spots. Images in the plane have a POSITION_Z of 0.
"""

import math
from dataclasses import replace
from itertools import takewhile

from .._tables.cells import constant
from .._tables.conditions import number
from .._tables.options import Options
from .._tables.table import Table
from .layout import Format, Layout, Space
from .names import key_of

MORE_HEADER_ROWS = 3
RENAMED = {"positiont": "t", "id": "spot id", "positionx": "x", "positiony": "y", "positionz": "z"}
OTHER_TABLES = {"spotsourceid": "edges", "numberspots": "tracks"}


def _recognises(table: Table, options: Options) -> bool:
    keys = set(map(key_of, table.header))
    spots = {"positionx", "positiony"} <= keys and (
        "POSITION_X" in table.header or "quality" in keys
    )
    return spots or ("trackid" in keys and not keys.isdisjoint(OTHER_TABLES))


def _layout(table: Table, options: Options) -> Layout:
    keys = list(map(key_of, table.header))
    if not {"positionx", "positiony"} <= set(keys):
        kind = next((kind for key, kind in OTHER_TABLES.items() if key in keys), None)
        what = f"is TrackMate's table of {kind}" if kind else "has no POSITION_X and POSITION_Y"
        raise ValueError(f"{table.name} {what}; export TrackMate's table of spots")
    table = _below_headers(table)
    renamed = {k: RENAMED[key] for k, key in enumerate(keys) if key in RENAMED}
    if "trackid" not in keys and "quality" not in keys:  # Then ID is not TrackMate's own.
        renamed = {k: name for k, name in renamed.items() if keys[k] != "id"}
    plane = Space((keys.index("positionx"), keys.index("positiony")), ("x", "y"))
    if "positionz" not in keys:
        return Layout(table, renamed, [plane])
    z = keys.index("positionz")
    space = Space((*plane.columns, z), ("x", "y", "z"))
    return Layout(table, renamed, [space, plane] if constant(table, z) == 0 else [space])


def _below_headers(table: Table) -> Table:
    filled = [k for k, row in enumerate(table.first_rows) if row][:MORE_HEADER_ROWS]
    headers = list(
        takewhile(lambda k: all(map(math.isnan, map(number, table.first_rows[k]))), filled)
    )
    if not headers or table.without_first is None:
        return table
    last = table.first_rows[headers[-1]]
    units = last if any(cell.startswith("(") for cell in last) else ()
    return replace(table.without_first(headers[-1] + 1), units=units)


FORMAT = Format(_recognises, _layout)
