"""The metric of Proposition 2, from a distribution or from samples."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from itertools import islice, zip_longest
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._bases import Base
from .._batches import gospa_batch, ospa_batch
from .._inputs import Floats, show
from .._results import BatchResult
from ._expectation import Expectation, Summary, expectation, merge, summarise
from ._joints import FiniteSupport, Joint, Pair, checked_pair, draw_pairs
from ._running import Progress, in_order, reporter
from ._sets import is_real

# Samples are cut into chunks by their number alone, never by the number of workers, and each chunk
# has a random stream of its own. Changing these two changes every seeded result.
LARGEST_CHUNK = 1000
FEWEST_CHUNKS = 32  # so that a short run of a slow sampler is still shared out
# Chunks handed to an executor at a time. Those that carry samples take memory while they wait.
SEEDS_AHEAD, SAMPLES_AHEAD = 256, 16


def distance(
    joint: Joint,
    *,
    c: float,
    p: float = 2,
    p_prime: float | None = None,
    alpha: float = 2,
    metric: str = "gospa",
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    samples: int = 10_000,
    seed: int = 0,
    confidence: float = 0.95,
    executor: Executor | None = None,
    progress: bool | Progress = True,
) -> Expectation:
    """(E[d(X, Y)^p'])^(1/p') for (X, Y) drawn from `joint`, where d is "gospa" or "ospa".

    `p_prime` is p unless given: 1 is the mean and 2 the root mean square. A `FiniteSupport` is
    summed exactly; anything else is sampled `samples` times, in constant memory. For one `seed` the
    result is the same to the last bit with any `executor` or none. `progress` is true for a bar on
    a terminal, or a function of (samples done, samples in all).

    >>> from gospa import rfs
    >>> sometimes_missed = rfs.FiniteSupport([([0], [1]), ([0], [])], weights=[3, 1])
    >>> rfs.distance(sometimes_missed, c=8, p=1).value
    1.75
    """
    measure = _Measure(
        c, p, p if p_prime is None else p_prime, alpha, metric, base, backend, beyond_paper
    )
    _check_run(confidence, executor)
    for name, value, least in (("samples", samples, 2), ("seed", seed, 0)):
        if not (is_real(value) and isinstance(value, Integral) and value >= least):
            raise ValueError(f"{name} must be an integer, at least {least}, got {show(value)}")
    if not callable(joint):
        raise ValueError(f"joint must be a function rng -> (truth, estimate), got {show(joint)}")

    if isinstance(joint, FiniteSupport):
        weights = np.asarray(joint.weights)
        possible = [pair for pair, weight in zip(joint.outcomes, weights, strict=True) if weight]
        weights = weights[weights > 0]
        listed = (
            (possible[k : k + LARGEST_CHUNK], weights[k : k + LARGEST_CHUNK])
            for k in range(0, len(possible), LARGEST_CHUNK)
        )
        total = measure.total(measure.given, listed, len(possible), executor, progress)
        return expectation(total, measure.p_prime, confidence, exact=True)

    size = min(LARGEST_CHUNK, -(-samples // FEWEST_CHUNKS))
    chunks = (
        (joint, seed, index, min(size, samples - first))
        for index, first in enumerate(range(0, samples, size))
    )
    total = measure.total(measure.sampled, chunks, samples, executor, progress, SEEDS_AHEAD)
    return expectation(total, measure.p_prime, confidence, exact=False)


def distance_from_samples(
    truths: Iterable[ArrayLike],
    estimates: Iterable[ArrayLike],
    *,
    c: float,
    p: float = 2,
    p_prime: float | None = None,
    alpha: float = 2,
    metric: str = "gospa",
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    confidence: float = 0.95,
    executor: Executor | None = None,
    progress: bool | Progress = True,
) -> Expectation:
    """As `distance`, from paired samples: the k-th truth goes with the k-th estimate.

    The standard error assumes that the pairs are independent of each other, as the runs of a
    simulation are and the frames of one run are not. Iterators are read in constant memory.

    >>> from gospa import rfs
    >>> result = rfs.distance_from_samples([[0], [0]], [[1], [3]], c=8, p=1)
    >>> round(result.value, 9), round(result.stderr, 9)
    (2.0, 1.0)
    """
    measure = _Measure(
        c, p, p if p_prime is None else p_prime, alpha, metric, base, backend, beyond_paper
    )
    _check_run(confidence, executor)
    size = len(truths) if isinstance(truths, Sized) else None
    total = measure.total(measure.given, _chunks(truths, estimates), size, executor, progress)
    if total.count < 2:
        raise ValueError(f"a standard error takes at least 2 samples, got {total.count}")
    return expectation(total, measure.p_prime, confidence, exact=False)


@dataclass(frozen=True)
class _Measure:
    """What to compute on each chunk. It travels to the workers."""

    c: float
    p: float
    p_prime: float
    alpha: float
    metric: str
    base: Base
    backend: str
    beyond_paper: bool

    def __post_init__(self) -> None:
        if self.metric not in ("gospa", "ospa"):
            raise ValueError(f"metric must be gospa or ospa, got {show(self.metric)}")
        if self.metric == "ospa" and self.alpha != 2:
            raise ValueError(f"OSPA has no alpha, got {show(self.alpha)}")
        self._solve([])  # A bad parameter is refused here, not by every worker.
        if not (is_real(self.p_prime) and 0 < self.p_prime < math.inf):
            raise ValueError(f"p_prime must be a finite number above 0, got {show(self.p_prime)}")
        if self.p_prime < 1 and not self.beyond_paper:
            raise ValueError(
                f"p_prime must be at least 1 (or pass beyond_paper=True), got {self.p_prime}"
            )
        vars(self).update(p_prime=float(self.p_prime))

    def sampled(self, joint: Joint, seed: int, index: int, count: int) -> Summary:
        rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,)))
        return self.given(draw_pairs(joint, rng, count), np.ones(count))

    def given(self, pairs: Sequence[Pair], weights: Floats) -> Summary:
        batch = self._solve(pairs)
        splits = self.metric == "gospa" and self.alpha == 2 and self.p_prime == self.p
        split = [batch.localisation, batch.missed, batch.false] if splits else []
        return summarise(batch.distance, split, weights, self.p_prime)

    def total(
        self,
        work: Callable[..., Summary],
        chunks: Iterable[tuple[Any, ...]],
        size: int | None,
        executor: Executor | None,
        progress: bool | Progress,
        ahead: int = SAMPLES_AHEAD,
    ) -> Summary:
        """Merge in the chunks' order, whichever finishes first: float sums depend on theirs."""
        total = None
        with reporter(progress) as report, closing(in_order(work, chunks, executor, ahead)) as run:
            for summary in run:
                total = summary if total is None else merge(total, summary, self.p_prime)
                report(total.count, size)
        if total is None:
            raise ValueError("a standard error takes at least 2 samples, got none")
        return total

    def _solve(self, pairs: Sequence[Pair]) -> BatchResult:
        truths, estimates = [x for x, _ in pairs], [y for _, y in pairs]
        names = "c", "p", "base", "backend", "beyond_paper"
        options = {name: getattr(self, name) for name in names}
        if self.metric == "ospa":
            return ospa_batch(truths, estimates, **options)
        return gospa_batch(truths, estimates, alpha=self.alpha, **options)


def _chunks(truths: Any, estimates: Any) -> Iterator[tuple[list[Pair], Floats]]:
    for name, sets in (("truths", truths), ("estimates", estimates)):
        if not isinstance(sets, Iterable):
            raise ValueError(f"{name} must be a sequence of sets, got {show(sets)}")
    end = object()

    def checked(k: int, pair: tuple[Any, Any]) -> Pair:
        if pair[0] is end or pair[1] is end:
            shorter = "truths" if pair[0] is end else "estimates"
            raise ValueError(f"truths and estimates must be equally many, got only {k} {shorter}")
        return checked_pair(f"sample {k}", pair)

    pairs = (checked(*item) for item in enumerate(zip_longest(truths, estimates, fillvalue=end)))
    while chunk := list(islice(pairs, LARGEST_CHUNK)):
        yield chunk, np.ones(len(chunk))


def _check_run(confidence: Any, executor: Any) -> None:
    if not (is_real(confidence) and 0 < confidence < 1):
        raise ValueError(f"confidence must lie between 0 and 1, got {show(confidence)}")
    if executor is not None and not hasattr(executor, "submit"):
        raise ValueError(f"executor must be a concurrent.futures.Executor, got {show(executor)}")
