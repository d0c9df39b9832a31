"""GOSPA and OSPA between sets of points, and T-GOSPA and OSPA(2) between sets of trajectories.

GOSPA is defined in Rahmathullah, García-Fernández and Svensson, "Generalized optimal sub-pattern
assignment metric", FUSION 2017, arXiv:1601.05585.
"""

from typing import TYPE_CHECKING

from . import rfs as rfs
from ._backends import BACKENDS
from ._bases import mahalanobis
from ._batches import gospa_batch, ospa_batch
from ._metrics import gospa, gospa_from_distances, ospa
from ._results import BatchResult, Result
from ._trajectories import NotOptimalError, Ospa2Result, TgospaResult, ospa2, tgospa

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
    from .files import score
else:

    def __getattr__(name):
        if name != "score":
            raise AttributeError(f"module 'gospa' has no attribute {name!r}")
        from .files import score  # On first use, since it imports pandas.

        return score
