"""Joint distributions of a truth and an estimate."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._inputs import Floats, point_sets, require, show
from ._densities import Density, check_density, draw_points, finite_array, point_set
from ._sets import Draws, RandomSet, check_probability, checked_set, draw_sets, union

Joint = Callable[[Generator], tuple[ArrayLike, ArrayLike]]
Pair = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class Independent:
    """A truth and an estimate that are drawn apart from each other."""

    truth: RandomSet
    estimate: RandomSet

    def __post_init__(self) -> None:
        vars(self).update({name: checked_set(name, value) for name, value in vars(self).items()})

    def __call__(self, rng: Generator) -> Pair:
        return _draw_at_once(self, rng, 1)[0]

    def _draw(self, rng: Generator, count: int) -> tuple[Draws, Draws]:
        truth = draw_sets("truth", self.truth, rng, count)
        return truth, draw_sets("estimate", self.estimate, rng, count)


@dataclass(frozen=True, eq=False)
class Detections:
    """An estimate that is derived from the truth by misses, noise and clutter.

    Each true point is kept with probability `detection` and moved by a draw from the density
    `noise`. The points of the random set `clutter` are added.
    """

    truth: RandomSet
    detection: float = 1.0
    noise: Density | None = None
    clutter: RandomSet | None = None

    def __post_init__(self) -> None:
        check_probability("detection", self.detection)
        if self.noise is not None:
            check_density("noise", self.noise)
        clutter = None if self.clutter is None else checked_set("clutter", self.clutter)
        vars(self).update(truth=checked_set("truth", self.truth), clutter=clutter)

    def __call__(self, rng: Generator) -> Pair:
        return _draw_at_once(self, rng, 1)[0]

    def _draw(self, rng: Generator, count: int) -> tuple[Draws, Draws]:
        truth = draw_sets("truth", self.truth, rng, count)
        seen = rng.random(len(truth.owners)) < self.detection
        detected = truth.points[seen]
        if self.noise is not None and len(detected):
            errors = draw_points(self.noise, rng, len(detected))
            if errors.shape != detected.shape:
                raise ValueError(
                    f"noise must have the truth's dimension, {detected.shape[1]},"
                    f" got {errors.shape[1]}"
                )
            detected += errors
        parts = [Draws(detected, truth.owners[seen])]
        if self.clutter is not None:
            parts.append(draw_sets("clutter", self.clutter, rng, count))
        return truth, union(parts)


@dataclass(frozen=True, eq=False)
class FiniteSupport:
    """Listed outcomes (truth, estimate), with probabilities in proportion to `weights`.

    Without weights they are equally likely. `distance` sums over them and does not sample.
    """

    outcomes: Iterable[tuple[ArrayLike, ArrayLike]]
    weights: ArrayLike | None = None

    def __post_init__(self) -> None:
        listed = self.outcomes if isinstance(self.outcomes, Iterable) else ()
        outcomes = tuple(checked_pair(f"outcome {k}", pair) for k, pair in enumerate(listed))
        if not outcomes:
            raise ValueError(f"outcomes must hold at least one pair, got {show(self.outcomes)}")
        given = np.ones(len(outcomes)) if self.weights is None else self.weights
        weights = finite_array("weights", given)
        if weights.shape != (len(outcomes),):
            raise ValueError(
                f"weights must be {len(outcomes)} numbers, one for each outcome,"
                f" got shape {weights.shape}"
            )
        require("weights", weights, weights >= 0, "no negative number")
        if not weights.any():
            raise ValueError("weights must not all be 0")
        weights /= weights.max()  # or their sum could overflow
        vars(self).update(outcomes=outcomes, weights=weights / weights.sum())

    def __call__(self, rng: Generator) -> Pair:
        outcomes = tuple(self.outcomes)
        chosen = rng.choice(len(outcomes), p=np.asarray(self.weights, dtype=float))
        return checked_pair("the outcome", outcomes[chosen])


def draw_pairs(joint: Joint, rng: Generator, count: int, at_once: int) -> Iterator[Pair]:
    """`count` samples. Our own distributions draw `at_once` of them together."""
    if isinstance(joint, Independent | Detections):
        for first in range(0, count, at_once):
            yield from _draw_at_once(joint, rng, min(at_once, count - first))
    else:
        yield from (checked_pair("a sample of joint", joint(rng)) for _ in range(count))


def _draw_at_once(joint: Independent | Detections, rng: Generator, count: int) -> list[Pair]:
    truth, estimate = joint._draw(rng, count)
    if len(truth.points) and len(estimate.points):
        (_, dim), (_, other) = truth.points.shape, estimate.points.shape
        if dim != other:
            raise ValueError(f"truth has dimension {dim}, but estimate has {other}")
    return list(zip(truth.sets(count), estimate.sets(count), strict=True))


def checked_pair(name: str, pair: Any) -> Pair:
    # An array with two rows is one set, although it would unpack.
    if not (isinstance(pair, tuple | list) or getattr(pair, "ndim", 0) == 3) or len(pair) != 2:
        raise ValueError(f"{name} must be a pair (truth, estimate), got {show(pair)}")
    try:
        return point_sets(point_set("truth", pair[0]), point_set("estimate", pair[1]))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
