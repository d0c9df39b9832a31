"""Densities of single points."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._inputs import Floats, points, real_array, require, require_finite, show


class FrozenDistribution(Protocol):
    @property
    def rvs(self) -> Callable[..., Any]: ...


Density = Callable[[Generator, int], ArrayLike] | FrozenDistribution


@dataclass(frozen=True, eq=False)
class Gaussian:
    """The normal density. `covariance` is a matrix, its diagonal, or one variance for every axis.

    It may be singular: `Gaussian(point, 0)` is that point for sure.
    """

    mean: ArrayLike
    covariance: ArrayLike = 1.0
    _root: Floats = field(init=False, repr=False)

    def __post_init__(self) -> None:
        mean = _vector("mean", self.mean)
        matrix = finite_array("covariance", self.covariance)
        dim = len(mean)
        if matrix.shape in ((1,), (dim,)):
            matrix = np.eye(dim) * matrix
        if matrix.shape != (dim, dim):
            raise ValueError(
                f"covariance must be a number, {dim} variances or a {dim} x {dim} matrix,"
                f" to go with the mean, got shape {matrix.shape}"
            )
        # As correlations, so that an axis in small units is not lost beside one in large units.
        sigma = np.sqrt(np.abs(matrix.diagonal()))
        units = np.where(sigma > 0, sigma, 1.0)
        correlation = matrix / units[:, None] / units
        values, vectors = np.linalg.eigh(correlation)
        rounding = 1e-6  # what a filter in single precision leaves
        if np.abs(correlation - correlation.T).max() > rounding or values.min() < -rounding:
            raise ValueError(
                "covariance must be symmetric and positive semi-definite,"
                f" got {show(matrix.tolist())}"
            )
        # The symmetric root, which does not depend on how LAPACK picks its eigenvectors.
        root = sigma[:, None] * (vectors * np.sqrt(values.clip(0))) @ vectors.T
        vars(self).update(mean=mean, covariance=matrix, _root=root)

    def __call__(self, rng: Generator, n: int) -> Floats:
        noise = rng.standard_normal((n, len(self._root)))
        # Not a matrix product, whose rounding may depend on a worker's number of BLAS threads.
        drawn: Floats = np.einsum("ij,kj->ki", self._root, noise) + self.mean
        return drawn


@dataclass(frozen=True, eq=False)
class Uniform:
    """The uniform density on the box with corners `low` and `high`."""

    low: ArrayLike
    high: ArrayLike

    def __post_init__(self) -> None:
        low, high = _vector("low", self.low), _vector("high", self.high)
        if low.shape != high.shape:
            raise ValueError(f"low has {len(low)} coordinates, but high has {len(high)}")
        require("high", high, high >= low, "nothing below low")
        vars(self).update(low=low, high=high)

    def __call__(self, rng: Generator, n: int) -> Floats:
        low, high = np.asarray(self.low), np.asarray(self.high)
        return rng.uniform(low, high, (n, len(low)))


def check_density(name: str, density: Any) -> None:
    if not (callable(density) or hasattr(density, "rvs")):
        raise ValueError(
            f"{name} must be a Gaussian, a Uniform, a frozen distribution of scipy.stats"
            f" or a function (rng, n) -> n points, got {show(density)}"
        )


def draw_points(density: Density, rng: Generator, n: int) -> Floats:
    if isinstance(density, Gaussian | Uniform):
        return density(rng, n)
    if n == 0:
        return np.empty((0, 1))
    if hasattr(density, "rvs"):  # SciPy squeezes a single point
        given: Any = np.reshape(density.rvs(size=n, random_state=rng), (n, -1))
    else:
        given = density(rng, n)
    drawn = point_set("a density's sample", given)
    if len(drawn) != n:
        raise ValueError(f"a density asked for {n} points must give {n} rows, got {drawn.shape}")
    return drawn


def point_set(name: str, value: Any) -> Floats:
    """A checked copy: users' functions may go on to overwrite what they returned."""
    array = points(name, value)
    require_finite(name, array)
    return array.copy()


def finite_array(name: str, value: Any) -> Floats:
    array = real_array(name, value if np.iterable(value) else [value])
    require_finite(name, array)
    return array.copy()


def _vector(name: str, value: Any) -> Floats:
    vector = finite_array(name, value)
    if vector.ndim != 1 or not len(vector):
        raise ValueError(f"{name} must be one point, a flat list, got shape {vector.shape}")
    return vector
