"""From distances to (E[d^p'])^(1/p'), through summaries that merge and never overflow."""

import math
from dataclasses import dataclass, field

import numpy as np

from .._inputs import Floats


@dataclass(frozen=True)
class Expectation:
    """The distance (E[d^p'])^(1/p') between two random sets.

    `interval` is a confidence interval at the level `confidence`. Where `exact` is true nothing was
    sampled: `samples` counts the outcomes, `stderr` is 0 and the interval is the value alone.

    `localisation`, `missed` and `false` are mean p-th powers that sum to `value ** p`. They exist
    for GOSPA at alpha = 2 and p' = p, and raise ValueError otherwise.
    """

    value: float
    stderr: float
    interval: tuple[float, float]
    confidence: float
    samples: int
    exact: bool
    _split: tuple[float, ...] = field(repr=False)

    def __float__(self) -> float:
        return self.value

    @property
    def localisation(self) -> float:
        return self._part(0)

    @property
    def missed(self) -> float:
        return self._part(1)

    @property
    def false(self) -> float:
        return self._part(2)

    def _part(self, index: int) -> float:
        if not self._split:
            raise ValueError(
                "only GOSPA with alpha = 2 and p_prime = p splits into localisation, missed and"
                " false: Proposition 1 splits the p-th power, so it is the p-th power's mean"
                " that is a sum of three means"
            )
        return self._split[index]


@dataclass(frozen=True)
class Summary:
    """Weighted moments of (d / scale) ** p', where scale is the largest distance d."""

    count: int
    weight: float
    scale: float
    mean: float
    squares: float  # The weighted sum of squared deviations from the mean.
    split: tuple[float, ...]  # Means; empty where there is no split.

    @property
    def carriers(self) -> float:
        """How many equal terms, among zeros, would have this mean and spread (Kish's formula)."""
        if not self.squares:
            return self.count
        return self.count * self.mean**2 / (self.mean**2 + self.squares / self.weight)


def few_carry_the_mean(total: Summary) -> bool:
    """Is the mean too skewed for Student's interval?

    The mean is then like a count of rare events, whose 95% interval covers under 93% of the time
    until some ten have been seen. In a short run without outliers, a third or more carry the mean.
    """
    return total.carriers < min(10, total.count / 5)


def summarise(distances: Floats, split: list[Floats], weights: Floats, p_prime: float) -> Summary:
    weight, scale = math.fsum(weights), float(distances.max())
    if scale == math.inf:
        raise ValueError("a distance between two sampled sets is beyond the largest double")
    with np.errstate(under="ignore", over="ignore"):
        powers = (distances / (scale or 1.0)) ** p_prime
        mean = math.fsum(weights * powers) / weight
        squares = math.fsum(weights * (powers - mean) ** 2)
        means = tuple(float((weights / weight * part).sum()) for part in split)
    return Summary(
        count=len(distances), weight=weight, scale=scale, mean=mean, squares=squares, split=means
    )


def merge(a: Summary, b: Summary, p_prime: float) -> Summary:
    """The update of Chan, Golub and LeVeque, which subtracts no large sums."""
    scale, weight = max(a.scale, b.scale), a.weight + b.weight
    unit_a, unit_b = ((part.scale / (scale or 1.0)) ** p_prime for part in (a, b))
    mean_a, mean_b = a.mean * unit_a, b.mean * unit_b
    share_a, share_b = a.weight / weight, b.weight / weight
    between = (mean_b - mean_a) ** 2 * a.weight * share_b
    return Summary(
        count=a.count + b.count,
        weight=weight,
        scale=scale,
        mean=(a.weight * mean_a + b.weight * mean_b) / weight,
        squares=a.squares * unit_a**2 + b.squares * unit_b**2 + between,
        split=tuple(share_a * u + share_b * v for u, v in zip(a.split, b.split, strict=True)),
    )


def expectation(total: Summary, p_prime: float, confidence: float, exact: bool) -> Expectation:
    """Student's interval for the mean of d^p', carried through the root."""

    def root(mean: float) -> float:
        with np.errstate(over="ignore", under="ignore"):
            return float(total.scale * np.float64(max(mean, 0.0)) ** (1 / p_prime))

    value, stderr, half_width = root(total.mean), 0.0, 0.0
    if not exact and total.squares:
        from scipy.special import stdtrit

        error_of_mean = math.sqrt(total.squares / (total.count - 1) / total.count)
        stderr = value * error_of_mean / (p_prime * total.mean)  # the delta method
        half_width = -float(stdtrit(total.count - 1, (1 - confidence) / 2)) * error_of_mean
    interval = root(total.mean - half_width), root(total.mean + half_width)
    return Expectation(value, stderr, interval, confidence, total.count, exact, total.split)
