"""What the workbench can be pointed at."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .._candidates.any_distance import Bound, open_distance
from .._case import METRICS

Target = str | Callable[..., Any]

TIMEOUT = 5  # seconds for one call


@dataclass(frozen=True)
class Opened:
    name: str
    metric: str
    # For a user's function: (c, p, alpha, dims) -> Bound.
    bind: Callable[[float, float, float, tuple[int, ...]], Bound] | None = None


@contextmanager
def open_target(target: Target) -> Iterator[Opened]:
    if isinstance(target, str) and target in METRICS:
        yield Opened(target, target)
    elif callable(target) or (isinstance(target, str) and ":" in target):
        with open_distance(target, TIMEOUT) as distance:
            yield Opened(distance.name, "other", distance.bind)
    else:
        raise ValueError(
            f"target must be gospa, ospa, file.py:function or module:function, got {target!r}"
        )
