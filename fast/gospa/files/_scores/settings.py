"""What to measure, checked before any file is read."""

import math
from dataclasses import dataclass, replace
from typing import Any

from ..._bases import Base, check_base
from ..._inputs import is_real, optional_count, parameters, positive, show
from .._frames.timing import WHOSE_TIMES, Timing
from .metrics import METRICS
from .metrics.metric import Metric, Parameters

OPTIONAL = ("alpha", "switching_penalty", "gamma", "window", "pairs")


@dataclass(frozen=True)
class Settings:
    metric: str
    parameters: Parameters  # Its base is Euclidean until `base` or the coordinates say otherwise.
    base: Base | None
    timing: Timing
    p_prime: float
    confidence: float

    @property
    def needs_ids(self) -> str:
        """What does, if anything."""
        if METRICS[self.metric].total:
            return METRICS[self.metric].title
        return "a switching penalty" if self.parameters.switching_penalty else ""


def checked(settings: Settings) -> Settings:
    metric = METRICS[one_of("metric", settings.metric, METRICS)]
    one_of("times", settings.timing.whose, WHOSE_TIMES)
    base, tolerance = settings.base, settings.timing.tolerance
    if base is not None and not (isinstance(base, str) and base in metric.more_bases):
        check_base(base)
    given = _checked_parameters(settings.parameters, metric)
    if not (is_real(settings.p_prime) and 1 <= settings.p_prime < math.inf):
        raise ValueError(
            f"p_prime must be a finite number, 1 or more, got {show(settings.p_prime)}"
        )
    if not (is_real(settings.confidence) and 0 < settings.confidence < 1):
        raise ValueError(f"confidence must lie between 0 and 1, got {show(settings.confidence)}")
    tolerance = None if tolerance is None else _not_negative("time_tolerance", tolerance)
    return replace(
        settings,
        parameters=given,
        timing=replace(settings.timing, tolerance=tolerance),
        p_prime=float(settings.p_prime),
        confidence=float(settings.confidence),
    )


def _checked_parameters(given: Parameters, metric: Metric) -> Parameters:
    c, p, alpha = parameters(given.c, given.p, given.alpha, False)
    given = replace(
        given,
        c=c,
        p=p,
        alpha=alpha,
        switching_penalty=_not_negative("switching_penalty", given.switching_penalty),
        gamma=None if given.gamma is None else positive("gamma", given.gamma),
        window=optional_count("window", given.window),
        pairs=bool(given.pairs),
    )
    for name in OPTIONAL:
        is_given = getattr(given, name) != getattr(Parameters, name)
        if is_given and name not in metric.takes:
            takers = " or ".join(key for key, other in METRICS.items() if name in other.takes)
            raise ValueError(f"{name} is for the metric {takers}; {metric.title} does not take it")
        if not is_given and name in metric.needs:
            raise ValueError(f"{name} must be given for {metric.title}, as --{name}")
    return given


def one_of(name: str, value: Any, allowed: Any) -> str:
    if not (isinstance(value, str) and value in allowed):
        *others, last = allowed
        raise ValueError(f"{name} must be {', '.join(others)} or {last}, got {show(value)}")
    return value


def _not_negative(name: str, value: Any) -> float:
    if not (is_real(value) and 0 <= value < math.inf):
        raise ValueError(f"{name} must be a finite number, 0 or more, got {show(value)}")
    return float(value)
