"""Random sets. Each draws many samples at once, since one at a time costs more than the metric."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._inputs import Floats, Indices, is_real, show
from ._densities import Density, Gaussian, Uniform, check_density, draw_points, point_set

RandomSet = Callable[[Generator], ArrayLike] | ArrayLike


class Draws(NamedTuple):
    """Many samples of a set: points[k] belongs to sample owners[k]."""

    points: Floats
    owners: Indices

    def sets(self, count: int) -> list[Floats]:
        ordered = self.points[np.argsort(self.owners, kind="stable")]
        ends = np.cumsum(np.bincount(self.owners, minlength=count)).tolist()
        return [ordered[start:end] for start, end in pairwise([0, *ends])]


@dataclass(frozen=True, eq=False)
class Bernoulli:
    """One point from `density` with probability `existence`, and otherwise the empty set."""

    existence: float
    density: Density

    def __post_init__(self) -> None:
        check_probability("existence", self.existence)
        check_density("density", self.density)

    def __call__(self, rng: Generator) -> Floats:
        return self._draw(rng, 1).points

    def _draw(self, rng: Generator, count: int) -> Draws:
        owners = np.flatnonzero(rng.random(count) < self.existence)
        return Draws(draw_points(self.density, rng, len(owners)), owners)


@dataclass(frozen=True, eq=False)
class MultiBernoulli:
    """The union of independent Bernoulli sets.

    >>> from gospa.rfs import Gaussian
    >>> targets = MultiBernoulli([Bernoulli(1, Gaussian([0, 0])), Bernoulli(1, Gaussian([9, 9]))])
    >>> targets(np.random.default_rng(0)).shape
    (2, 2)
    """

    components: Iterable[Bernoulli]

    def __post_init__(self) -> None:
        listed = tuple(self.components) if isinstance(self.components, Iterable) else (None,)
        if not all(isinstance(component, Bernoulli) for component in listed):
            raise ValueError(f"components must be Bernoulli sets, got {show(self.components)}")
        vars(self).update(components=listed)

    def __call__(self, rng: Generator) -> Floats:
        return self._draw(rng, 1).points

    def _draw(self, rng: Generator, count: int) -> Draws:
        return union([component._draw(rng, count) for component in self.components])


@dataclass(frozen=True, eq=False)
class Poisson:
    """A Poisson number of points with mean `rate`, each drawn from `density` on its own."""

    rate: float
    density: Density

    def __post_init__(self) -> None:
        if not (is_real(self.rate) and 0 <= self.rate < math.inf):
            raise ValueError(f"rate must be a finite number, at least 0, got {show(self.rate)}")
        check_density("density", self.density)

    def __call__(self, rng: Generator) -> Floats:
        return self._draw(rng, 1).points

    def _draw(self, rng: Generator, count: int) -> Draws:
        owners = np.repeat(np.arange(count), rng.poisson(self.rate, count))
        return Draws(draw_points(self.density, rng, len(owners)), owners)


def draw_sets(name: str, random_set: RandomSet, rng: Generator, count: int) -> Draws:
    if isinstance(random_set, Bernoulli | MultiBernoulli | Poisson):
        return random_set._draw(rng, count)
    if callable(random_set):
        sets = [point_set(f"a sample of {name}", random_set(rng)) for _ in range(count)]
    else:
        sets = [point_set(name, random_set)] * count
    return union([Draws(drawn, np.full(len(drawn), k)) for k, drawn in enumerate(sets)])


def union(parts: Sequence[Draws]) -> Draws:
    filled = [part for part in parts if len(part.points)]
    if not filled:
        dim = max((part.points.shape[1] for part in parts), default=1)
        return Draws(np.empty((0, dim)), np.empty(0, np.int64))
    if len(dims := {part.points.shape[1] for part in filled}) > 1:
        raise ValueError(f"the points of a random set must have one dimension, got {sorted(dims)}")
    return Draws(*map(np.concatenate, zip(*filled, strict=True)))


def checked_set(name: str, value: Any) -> RandomSet:
    """A random set as it is, or a copy of a fixed one."""
    if isinstance(value, Gaussian | Uniform) or hasattr(value, "rvs"):
        raise ValueError(
            f"{name} must be a random set, and this is a density: wrap it in Bernoulli or Poisson"
        )
    return value if callable(value) else point_set(name, value)


def check_probability(name: str, value: Any) -> None:
    if not (is_real(value) and 0 <= value <= 1):
        raise ValueError(f"{name} must be a probability, from 0 to 1, got {show(value)}")
