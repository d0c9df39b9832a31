"""A module for each file format: how it is recognised, which column is what, which rows count.

To add one, write a module whose `FORMAT` is a `layout.Format`, and give it a row in `FORMATS`.
"""

from .._tables.options import Options
from .._tables.table import Table
from . import kitti, mot, mot_benchmark, plain, trackmate, trackpy
from .layout import Layout
from .names import is_header

# By their names for --format. The first that recognises a table reads it, so those after the plain
# table are only read when asked for.
FORMATS = {
    "kitti": kitti.FORMAT,
    "mot": mot.FORMAT,
    "trackmate": trackmate.FORMAT,
    "trackpy": trackpy.FORMAT,
    "table": plain.FORMAT,
    "mot17": mot_benchmark.FORMAT,
    "mot20": mot_benchmark.FORMAT,
}


def layout_of(table: Table, options: Options) -> Layout:
    if table.coords:  # The source itself says which column is what.
        return Layout(table)
    if options.format:
        forced = FORMATS[options.format]
        if not is_header(table.header, options) or forced.recognises(table, options):
            return forced.layout(table, options)
        say = table.warn if options.is_truth else table.notes.append
        say(f"its header is not that of the format {options.format}, so it goes by its own names")
    recognised = next(own for own in FORMATS.values() if own.recognises(table, options))
    return recognised.layout(table, options)
