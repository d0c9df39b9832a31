"""The metrics that the oracle checks. To add one, subclass `Metric` and list it here."""

from typing import Any

from .._case import Scope, several
from .interface import Metric as Metric
from .sets.metrics import Gospa, Ospa
from .trajectories.metrics import Ospa2, Tgospa

METRICS: dict[str, type[Metric]] = {metric.name: metric for metric in (Gospa, Ospa, Tgospa, Ospa2)}


def named(name: str) -> type[Metric]:
    if name not in METRICS:
        raise ValueError(f"metric must be {' or '.join(METRICS)}, got {name!r}")
    return METRICS[name]


def metric_of(scope: Scope) -> Metric:
    metric = named(scope.metric)
    for option, allowed in (("base", metric.bases), ("precision", metric.precisions)):
        if (value := getattr(scope, option)) not in allowed:
            raise ValueError(f"{option} must be {' or '.join(allowed)}, got {value!r}")
    for option in ("form", "weights", "window"):
        if (value := getattr(scope, option)) is not None and option not in metric.options:
            raise ValueError(f"{metric.title} has no {option}")
        if value not in (None, *(choices := metric.options.get(option, ()))):
            raise ValueError(f"{option} must be {' or '.join(map(str, choices))}, got {value!r}")
    return metric(scope)


def narrowed(name: str, *, alpha: Any, p: Any, dim: Any, **others: Any) -> Scope:
    """The scope that a user's options describe. `others` are its fields, or None if not given."""
    metric = named(name)
    if several(alpha) and not metric.has_alpha:
        raise ValueError(f"{metric.title} has no alpha")
    given: dict[str, Any] = {"base": metric.bases[0]} | {
        option: value for option, value in others.items() if value is not None
    }
    scope = Scope(name, several(alpha) or metric.alphas, several(p), several(dim), **given)
    return metric_of(scope).scope
