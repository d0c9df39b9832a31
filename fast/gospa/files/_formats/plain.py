"""A plain table: its columns go by their usual names, and every row counts."""

from .layout import Format, Layout

FORMAT = Format(recognises=lambda table, options: True, layout=lambda table, options: Layout(table))
