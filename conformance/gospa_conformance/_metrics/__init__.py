"""The metrics that the oracle checks. To add one, subclass `Metric` and list it here."""

from typing import Any

from .._case import Scope, several
from .interface import Metric as Metric
from .sets.metrics import Gospa, Ospa

METRICS: dict[str, type[Metric]] = {metric.name: metric for metric in (Gospa, Ospa)}


def named(name: str) -> type[Metric]:
    if name not in METRICS:
        raise ValueError(f"metric must be {' or '.join(METRICS)}, got {name!r}")
    return METRICS[name]


def metric_of(scope: Scope) -> Metric:
    return named(scope.metric)(scope)


def narrowed(name: str, *, alpha: Any, p: Any, dim: Any, max_size: int) -> Scope:
    """The scope that a user's options describe."""
    metric = named(name)
    if several(alpha) and not metric.has_alpha:
        raise ValueError(f"{metric.title} has no alpha")
    return Scope(name, several(alpha) or metric.alphas, several(p), several(dim), max_size)
