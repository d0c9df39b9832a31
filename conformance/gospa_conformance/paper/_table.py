"""Section IV's scenario, and the cells of Table I."""

import math
from dataclasses import dataclass

from gospa import rfs

from ._printed import PRINTED, Place

C = 8
TRUE_MEANS = ((-6.0, -6.0), (0.0, 3.0))
ESTIMATED_MEANS = ((-6.7, -5.1), (-1.8, 2.9))
# The paper gives no positions. These are over 30 from any target: c and 15 standard deviations.
FALSE_MEANS = tuple(
    (40 * math.cos(k * math.pi / 5) - 3, 40 * math.sin(k * math.pi / 5) - 1.5) for k in range(10)
)

PAPER_SAMPLES = 1000
STANDARD_ERRORS = 3.5  # Of the paper's run. Chance exceeds this in one cell of 2000.
TRUNCATION = 0.01  # The paper cuts its figures off after two decimals.
MOST_SAMPLES = 64_000  # Our own error is then an eighth of the paper's.


@dataclass(frozen=True)
class Cell:
    """A cell of Table I: our `value` and `stderr` from `samples` samples, and the printed value."""

    metric: str
    p: int
    missed: int
    false: int
    value: float
    stderr: float
    samples: int
    printed: float

    @property
    def tolerance(self) -> float:
        """3.5 standard errors of a 1000-sample run, plus 0.01 for truncation."""
        return STANDARD_ERRORS * self.stderr * math.sqrt(self.samples / PAPER_SAMPLES) + TRUNCATION

    @property
    def agrees(self) -> bool:
        return abs(self.value - self.printed) <= self.tolerance


def scenario(missed: int, false: int) -> rfs.Independent:
    def targets(means: tuple[tuple[float, float], ...]) -> rfs.MultiBernoulli:
        return rfs.MultiBernoulli(rfs.Bernoulli(1, rfs.Gaussian(mean)) for mean in means)

    estimate = ESTIMATED_MEANS[: 2 - missed] + FALSE_MEANS[:false]
    return rfs.Independent(targets(TRUE_MEANS), targets(estimate))


def estimate_cell(place: Place, samples: int, seed: int, backend: str) -> Cell:
    """Cells share a seed, and so their targets: values that the paper calls equal are equal."""
    result = rfs.distance(
        scenario(place.missed, place.false),
        c=C,
        p=place.p,
        metric="ospa" if place.metric == "ospa" else "gospa",
        alpha=1 if place.metric == "unnormalized_ospa" else 2,
        backend=backend,
        samples=samples,
        seed=seed,
        progress=False,
    )
    return Cell(*place, result.value, result.stderr, samples, PRINTED[place])


def settle_cell(place: Place, samples: int, seed: int, backend: str) -> Cell:
    """Sample more while the cell disagrees by no more than our own noise could explain.

    The tolerance allows for the paper's noise only, and some printed cells use most of it.
    """
    if place.missed == 2:  # With both targets missed, every sample gives the same distance.
        return estimate_cell(place, 2, seed, backend)
    cell = estimate_cell(place, samples, seed, backend)
    while not cell.agrees and cell.samples < MOST_SAMPLES:
        excess = abs(cell.value - cell.printed) - cell.tolerance
        if excess > 6 * cell.stderr and cell.samples >= PAPER_SAMPLES:
            break
        cell = estimate_cell(place, 2 * cell.samples, seed, backend)
    return cell
