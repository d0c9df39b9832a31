"""The scenes of the benchmark, and all that are timed on them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import gospa

AREAS = {"ordinary": 2500, "crowded": 25}  # For each true point.

Scene = tuple[np.ndarray, np.ndarray, float]  # The truth, the estimate and c.


def scenes(kind: str, n: int, count: int = 1) -> list[Scene]:
    rng = np.random.default_rng(n)
    return [scene(rng, kind, n) for _ in range(count)]


def scene(rng: np.random.Generator, kind: str, n: int) -> Scene:
    if kind == "dense":
        return rng.uniform(0, 100, (n, 2)), rng.uniform(0, 100, (n, 2)), 200.0
    side = math.sqrt(n * AREAS[kind])
    truth = rng.uniform(0, side, (n, 2))
    detected = rng.normal(truth[rng.random(n) < 0.9], 2)
    clutter = rng.uniform(0, side, (rng.poisson(0.1 * n), 2))
    return truth, rng.permutation(np.vstack([detected, clutter])), 10.0


def baseline(truth: np.ndarray, estimate: np.ndarray, c: float) -> float:
    """What people write today: no input checks, no split, no assignment."""
    costs = np.minimum(cdist(truth, estimate), c) ** 2
    rows, columns = linear_sum_assignment(costs)
    return math.sqrt(costs[rows, columns].sum() + c**2 / 2 * abs(len(truth) - len(estimate)))


def default(truth: np.ndarray, estimate: np.ndarray, c: float) -> float:
    return gospa.gospa(truth, estimate, c=c).distance


def ours(backend: str, truth: np.ndarray, estimate: np.ndarray, c: float) -> float:
    return gospa.gospa(truth, estimate, c=c, backend=backend).distance


def pyrecest(truth: np.ndarray, estimate: np.ndarray, c: float) -> float:
    from pyrecest.utils.metrics import gospa_distance

    return gospa_distance(estimate, truth, cutoff=c, order=2)


def stonesoup(truth: np.ndarray, estimate: np.ndarray, c: float) -> float:
    from stonesoup.metricgenerator.ospametric import GOSPAMetric
    from stonesoup.types.state import State

    states = [State(point) for point in estimate], [State(point) for point in truth]
    return GOSPAMetric(c=c, p=2).compute_gospa_metric(*states)[0].value["distance"]


@dataclass(frozen=True)
class Contender:
    name: str
    distance: Callable[[np.ndarray, np.ndarray, float], float]
    most_sparse: int  # The largest n that it is given, so that the run ends in minutes.
    most_dense: int
    module: str = "gospa"

    def takes(self, kind: str, n: int) -> bool:
        most = self.most_dense if kind == "dense" else self.most_sparse
        return n <= most and find_spec(self.module) is not None


CONTENDERS = [
    Contender("baseline", baseline, 5000, 1000),
    Contender("native", default, 1_000_000, 1000),
    Contender("scipy", partial(ours, "scipy"), 5000, 1000),
    Contender("networkx", partial(ours, "networkx"), 5000, 100),
    Contender("ortools", partial(ours, "ortools"), 5000, 1000),
    Contender("PyRecEst", pyrecest, 5000, 1000, "pyrecest"),
    Contender("Stone Soup", stonesoup, 200, 100, "stonesoup"),
]
