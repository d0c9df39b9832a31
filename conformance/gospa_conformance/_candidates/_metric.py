"""What calling needs to know of a metric."""

from collections.abc import Callable
from dataclasses import dataclass

from .._case import Scope


@dataclass(frozen=True)
class Metric:
    name: str
    has_alpha: bool
    has_split: bool
    divisor: Callable[[int, int], int]


_METRICS = {
    "gospa": Metric("gospa", True, True, lambda n, m: 1),
    "ospa": Metric("ospa", False, False, lambda n, m: max(n, m, 1)),
}


def metric_of(scope: Scope) -> Metric:
    return _METRICS[scope.metric]
