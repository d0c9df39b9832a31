"""GOSPA and OSPA between sets of points, and T-GOSPA and OSPA(2) between sets of trajectories.

GOSPA is defined in Rahmathullah, García-Fernández and Svensson, "Generalized optimal sub-pattern
assignment metric", FUSION 2017, arXiv:1601.05585.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from . import rfs as rfs
from ._backends import BACKENDS
from ._bases import mahalanobis
from ._batches import gospa_batch, ospa_batch
from ._metrics import gospa, gospa_from_distances, ospa
from ._results import BatchResult, Result

__all__ = [
    "BACKENDS",
    "BatchResult",
    "NotOptimalError",
    "Ospa2Result",
    "Result",
    "TgospaResult",
    "gospa",
    "gospa_batch",
    "gospa_from_distances",
    "mahalanobis",
    "ospa",
    "ospa2",
    "ospa_batch",
    "score",
    "tgospa",
]

if TYPE_CHECKING:
    from . import files as files
    from ._trajectories import NotOptimalError, Ospa2Result, TgospaResult, ospa2, tgospa
    from .files import score
else:

    def __getattr__(name):
        """`files` and the rest of `__all__` on first use, so that `import gospa` is quick."""
        if name == "files":
            return _import_module(".files", __name__)
        if name not in __all__:
            raise AttributeError(f"module 'gospa' has no attribute {name!r}")
        home = ".files" if name == "score" else "._trajectories"
        return getattr(_import_module(home, __name__), name)

    def __dir__():
        return sorted({*globals(), *__all__})
