"""Random finite sets, and the distance (E[d(X, Y)^p'])^(1/p') between two of them.

Whatever is random here is a function of a `numpy.random.Generator`, so your own functions can stand
wherever ours do:

    a density               (rng, n) -> n points, or a frozen distribution of `scipy.stats`
    a random set            rng -> a set; a fixed set will also do
    a joint distribution    rng -> (truth, estimate)
"""

from ._densities import Gaussian, Uniform
from ._distance import distance, distance_from_samples
from ._expectation import Expectation
from ._joints import Detections, FiniteSupport, Independent
from ._sets import Bernoulli, MultiBernoulli, Poisson

__all__ = [
    "Bernoulli",
    "Detections",
    "Expectation",
    "FiniteSupport",
    "Gaussian",
    "Independent",
    "MultiBernoulli",
    "Poisson",
    "Uniform",
    "distance",
    "distance_from_samples",
]
