"""The one seam: all that `gospa_conformance` may use of this package's private parts.

Nothing here is promised to users. Importing it must stay quick, so it loads neither pandas, Numba
nor matplotlib.
"""

from ._duals import solve_with_duals
from ._output import counted, installed_version, printable, write_text
from ._plotting import figure
from ._trajectories import solve_tgospa_with_duals

__all__ = [
    "counted",
    "figure",
    "installed_version",
    "printable",
    "solve_tgospa_with_duals",
    "solve_with_duals",
    "write_text",
]
