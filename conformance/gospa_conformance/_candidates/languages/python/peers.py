"""Adapters for public implementations. Each stands alone, because reports quote its source."""

from __future__ import annotations

from typing import Any, NamedTuple


def stonesoup_gospa(truth: Any, estimate: Any, c: float, p: float) -> Any:
    from stonesoup.metricgenerator.ospametric import GOSPAMetric
    from stonesoup.types.state import State

    if len(truth) + len(estimate) == 0:
        raise NotImplementedError("Stone Soup has no time step without a state")
    states = [State(point) for point in estimate], [State(point) for point in truth]
    metric, assignment = GOSPAMetric(c=c, p=p).compute_gospa_metric(*states)
    return {**metric.value, "assignment": assignment}


def stonesoup_ospa(truth: Any, estimate: Any, c: float, p: float) -> Any:
    from stonesoup.metricgenerator.ospametric import OSPAMetric
    from stonesoup.types.state import State

    if len(truth) + len(estimate) == 0:
        raise NotImplementedError("Stone Soup has no time step without a state")
    states = [State(point) for point in estimate], [State(point) for point in truth]
    return OSPAMetric(c=c, p=p).compute_OSPA_distance(*states).value


class Peer(NamedTuple):
    distribution: str
    module: str
    functions: dict[str, Any]  # for each metric, a name in that module or an adapter


PEERS = {
    "stonesoup": Peer(
        "stonesoup",
        "stonesoup.metricgenerator.ospametric",
        {"gospa": stonesoup_gospa, "ospa": stonesoup_ospa},
    ),
    "pyrecest": Peer(
        "pyrecest", "pyrecest.utils.metrics", {"gospa": "gospa_distance", "ospa": "ospa_distance"}
    ),
    "pytcl": Peer("nrl-tracker", "pytcl.performance_evaluation", {"ospa": "ospa"}),
}
