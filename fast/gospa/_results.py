"""What the metrics return."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from ._inputs import Floats, Indices


class Metric(NamedTuple):
    """Which metric. Pickles hold its fields in this order, some as a plain tuple."""

    c: float
    p: float
    alpha: float
    normalised: bool = False  # Divided by the size of the larger set, as OSPA is.
    rho: float = 0.5  # The share of c^p that a false point costs; a missed one costs the rest.


# Read-only by its properties: to freeze it would add a fifth to the time of a small problem.
@dataclass(slots=True, eq=False, repr=False)
class Result:
    """The distance between two sets, with the assignment that attains it.

    `localisation`, `missed` and `false` are p-th powers that sum to `distance ** p`. They exist
    for GOSPA at alpha = 2 only (Proposition 1 of the paper), and raise ValueError otherwise.
    """

    _distance: float
    _localisation: float
    _partner: Indices  # For each truth, the index of its estimate, or -1.
    _estimates: int
    _metric: Metric

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        _restore(self, state[1])

    def __float__(self) -> float:
        return self.distance

    def __repr__(self) -> str:
        names = ["distance"]
        if self._metric.alpha == 2:
            names += ["localisation", "missed", "false"]
        return f"Result({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    @property
    def distance(self) -> float:
        return self._distance

    @property
    def localisation(self) -> float:
        """The sum of d ** p over `pairs`."""
        _require_split(self._metric)
        return self._localisation

    @property
    def missed(self) -> float:
        """(1 - rho) * c ** p, by default c ** p / 2, for each of `missed_indices`."""
        count = np.count_nonzero(self._partner < 0)
        return float(_unassigned_cost(count, 1 - self._metric.rho, self._metric))

    @property
    def false(self) -> float:
        """rho * c ** p, by default c ** p / 2, for each of `false_indices`."""
        count = self._estimates - np.count_nonzero(self._partner >= 0)
        return float(_unassigned_cost(count, self._metric.rho, self._metric))

    @property
    def pairs(self) -> Indices:
        """A row (truth index, estimate index) for each assigned pair, all closer than c."""
        truths = np.flatnonzero(self._partner >= 0)
        return np.column_stack([truths, self._partner[truths]])

    @property
    def missed_indices(self) -> Indices:
        """The truths in no pair."""
        return np.flatnonzero(self._partner < 0)

    @property
    def false_indices(self) -> Indices:
        """The estimates in no pair."""
        unassigned = np.ones(self._estimates, dtype=bool)
        unassigned[self._partner[self._partner >= 0]] = False
        return np.flatnonzero(unassigned)


@dataclass(frozen=True, eq=False, repr=False)
class BatchResult:
    """Arrays with an entry for each frame; `batch[k]` is the full `Result` of frame k."""

    distance: Floats
    missed_count: Indices
    false_count: Indices
    _localisation: Floats
    _in_frame: Indices  # For each truth of each frame, the index of its estimate there, or -1.
    _offsets: Indices  # Row k is where frame k starts among all truths and all estimates.
    _metric: Metric

    def __setstate__(self, state: dict[str, Any]) -> None:
        _restore(self, state)

    def __len__(self) -> int:
        return len(self.distance)

    def __repr__(self) -> str:
        return f"BatchResult(distance={self.distance!r})"

    def __iter__(self) -> Iterator[Result]:
        return (self[frame] for frame in range(len(self)))

    def __getitem__(self, frame: SupportsIndex) -> Result:
        k = operator.index(frame)
        if not -len(self) <= k < len(self):
            raise IndexError(f"there is no frame {k} in a batch of {len(self)}")
        k %= len(self)
        (x_first, y_first), (x_end, y_end) = self._offsets[k : k + 2].tolist()
        return Result(
            float(self.distance[k]),
            float(self._localisation[k]),
            self._in_frame[x_first:x_end].copy(),
            y_end - y_first,
            self._metric,
        )

    @cached_property
    def _partner(self) -> Indices:
        """For each truth of each frame, a row among all the estimates, or -1."""
        firsts = np.repeat(self._offsets[:-1, 1], np.diff(self._offsets[:, 0]))
        return np.where(self._in_frame < 0, -1, self._in_frame + firsts)

    @property
    def localisation(self) -> Floats:
        _require_split(self._metric)
        return self._localisation

    @property
    def missed(self) -> Floats:
        return _unassigned_cost(self.missed_count, 1 - self._metric.rho, self._metric)

    @property
    def false(self) -> Floats:
        return _unassigned_cost(self.false_count, self._metric.rho, self._metric)


def _restore(result: Result | BatchResult, fields: dict[str, Any]) -> None:
    for name, value in fields.items():
        object.__setattr__(result, name, Metric(*value) if name == "_metric" else value)


def _require_split(metric: Metric) -> None:
    if metric.alpha != 2:
        name = "OSPA" if metric.normalised else f"alpha = {metric.alpha}"
        raise ValueError(
            "only GOSPA with alpha = 2 splits into localisation, missed and false"
            f" (Proposition 1), and this is {name}:"
            " an unassigned point has no price of its own there"
        )


def _unassigned_cost(count: int | np.intp | Indices, share: float, metric: Metric) -> Floats:
    _require_split(metric)
    c, p = np.float64(metric.c), metric.p
    with np.errstate(all="ignore"):
        # A share of c^p may fit a double when c^p does not.
        each = c**p * share if c**p < np.inf else c ** (p / 2) * share * c ** (p / 2)
        return np.where(count > 0, count * each, 0.0)
