"""Cases so easy that nearly any implementation gets some right, if it is called rightly."""

import math
from dataclasses import dataclass, replace
from typing import Any

from ..._case import Scope
from ..._metrics import metric_of
from ..._metrics.trajectories.case import TrajectoryCase, on_a_line
from ..._metrics.trajectories.fixed_cases import fitted
from ..results import flat

# Each has one optimum. Their shapes differ, so that no axis can pass for another, and some have a
# single cluster and no absent state, so that the commonest faults spare them. In the first no axis
# has length 1, which would let NumPy stretch it to fit a wrong layout.
_SCENES = (
    ("0 0 0; 9 9 9", "-4 -4 -5; 5 6 6; 15 15 15"),
    ("0 0 0 0 0", "4 5 3 6 2"),
    ("0 0 0; 20 20 20", "1 25 24; 22 5 -; - - 50"),
    ("0 0 0", "4 4 5; 5 6 6; 6 6 6"),
    ("3 4 4 5; 5 5 6 6; 6 6 6 6", "0 0 0 0"),
    ("0 0 0 0 0", "4 5 20 20 20; 20 20 5 2 3"),
    ("0 0 0 0", "4 - - -; - 5 3 -"),
    ("- 0 0 0; 30 30 30 -", "1 5 - 6"),
)
SCREENING = 3  # the first probes, of which a way of calling must answer one to be tried on all


@dataclass(frozen=True)
class Sample:
    """A probe with its distance and its parts by step, and what the function returned for it."""

    case: TrajectoryCase
    distance: float
    by_step: dict[str, tuple[float, ...]]
    result: Any = None

    @property
    def is_right(self) -> bool:
        """Wherever in the result the distance may be."""
        return any(resembles(value, self.distance) for value in numbers_in(self.result))


def probes(scope: Scope, dim: int, powers: tuple[float, ...], window: bool = False) -> list[Sample]:
    """The scenes take turns at these values of p. With `window`, half have a short one."""
    found, gamma = [], 3.0 if "gamma" in metric_of(scope).parameters else None
    for k, (x, y) in enumerate(_SCENES):
        case = on_a_line(x, y, c=7.0, p=2.0, gamma=gamma)
        case = replace(case, x=case.x[: scope.max_size], y=case.y[: scope.max_size])
        case = replace(case, window=2) if window and k % 2 else case
        narrow = replace(scope, ps=(powers[k // 2 % len(powers)],), dims=(dim,))
        found.append(sample(fitted(case, narrow), scope))
    return found


def sample(case: TrajectoryCase, scope: Scope) -> Sample:
    metric = metric_of(scope)
    return Sample(case, metric.expect(case).distance, metric.by_step(case))


def resembles(value: float, expected: float) -> bool:
    """Loose, since it only recognises a quantity; the judging comes later."""
    return math.isclose(value, expected, rel_tol=1e-3, abs_tol=1e-4)


def numbers_in(result: Any) -> list[float]:
    if isinstance(result, dict):
        result = list(result.values())
    if isinstance(result, list):
        return [value for entry in flat(result) for value in numbers_in(entry)]
    return [result] if type(result) in (int, float) and abs(result) < 1e300 else []
