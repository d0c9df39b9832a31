"""The laws of GOSPA and of set distances: as assertions, and as a search for counterexamples."""

from ._assertions import assert_law
from ._findings import Counterexample, LawFinding
from ._laws import LAWS, Law
from ._search import Search, search
from ._sweep import Sweep, sweep
from ._trials import Trial

__all__ = [
    "LAWS",
    "Counterexample",
    "Law",
    "LawFinding",
    "Search",
    "Sweep",
    "Trial",
    "assert_law",
    "search",
    "sweep",
]
