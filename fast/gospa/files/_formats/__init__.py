"""A module for each file format: how it is recognised, which column is what, which rows count.

To add one, write a module whose `FORMAT` is a `layout.Format`, and give it a row in `FORMATS`.
"""

from .._tables.table import Table
from . import mot, plain
from .layout import Layout as Layout

# The first that recognises a table reads it.
FORMATS = {"mot": mot.FORMAT, "table": plain.FORMAT}


def layout_of(table: Table) -> Layout:
    return next(format for format in FORMATS.values() if format.recognises(table)).layout(table)
