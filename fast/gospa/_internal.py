"""The one seam: all that `gospa_conformance` may use of this package's private parts.

Nothing here is promised to users. Importing it must stay quick, so it loads neither pandas, Numba
nor matplotlib.
"""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from ._duals import solve_with_duals
from ._output import counted, installed_version, printable, write_text
from ._plotting import figure
from ._trajectories import solve_tgospa_with_duals

if TYPE_CHECKING:
    from .files._tables.records import Records

__all__ = [
    "counted",
    "figure",
    "installed_version",
    "printable",
    "read_records",
    "solve_tgospa_with_duals",
    "solve_with_duals",
    "write_text",
]


def read_records(path: Path, required: Collection[str], numeric: Collection[str]) -> "Records":
    """A table's rows, read as tolerantly as `score` reads them. Only a call loads pandas."""
    from .files._tables import records

    return records.read_records(path, required, numeric)
