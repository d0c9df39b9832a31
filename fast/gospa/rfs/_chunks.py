"""Cutting a run into chunks of samples, each of which a worker can measure on its own."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass
from functools import partial
from itertools import islice, zip_longest
from typing import Any

import numpy as np

from .._batches import gospa_batch, ospa_batch
from .._inputs import Floats, show
from .._results import BatchResult
from ._expectation import Summary, summarise
from ._joints import FiniteSupport, Joint, Pair, checked_pair, draw_pairs
from ._sets import is_real

# Samples are cut into chunks by their number alone, never by the number of workers, and each chunk
# has a random stream of its own. Changing these two changes every seeded result.
LARGEST_CHUNK = 1000
FEWEST_CHUNKS = 32  # so that a short run of a slow sampler is still shared out


@dataclass(frozen=True)
class Measure:
    """What to compute on each chunk. It travels to the workers."""

    metric: str
    alpha: float
    p_prime: float
    options: dict[str, Any]  # The keywords that GOSPA and OSPA share.

    def __post_init__(self) -> None:
        if self.metric not in ("gospa", "ospa"):
            raise ValueError(f"metric must be gospa or ospa, got {show(self.metric)}")
        if self.metric == "ospa" and self.alpha != 2:
            raise ValueError(f"OSPA has no alpha, got {show(self.alpha)}")
        self._solve([])  # A bad parameter is refused here, not by every worker.
        if not (is_real(self.p_prime) and 0 < self.p_prime < math.inf):
            raise ValueError(f"p_prime must be a finite number above 0, got {show(self.p_prime)}")
        if self.p_prime < 1 and not self.options["beyond_paper"]:
            raise ValueError(
                f"p_prime must be at least 1 (or pass beyond_paper=True), got {self.p_prime}"
            )
        vars(self).update(p_prime=float(self.p_prime))

    def sampled(self, joint: Joint, seed: np.random.SeedSequence, count: int) -> Summary:
        return self.given(draw_pairs(joint, np.random.default_rng(seed), count), np.ones(count))

    def given(self, pairs: Sequence[Pair], weights: Floats) -> Summary:
        batch = self._solve(pairs)
        splits = self.metric == "gospa" and self.alpha == 2 and self.p_prime == self.options["p"]
        split = [batch.localisation, batch.missed, batch.false] if splits else []
        return summarise(batch.distance, split, weights, self.p_prime)

    def _solve(self, pairs: Sequence[Pair]) -> BatchResult:
        truths, estimates = [x for x, _ in pairs], [y for _, y in pairs]
        if self.metric == "ospa":
            return ospa_batch(truths, estimates, **self.options)
        return gospa_batch(truths, estimates, alpha=self.alpha, **self.options)


@dataclass(frozen=True)
class Chunks:
    tasks: Iterable[Callable[[], Summary]]
    samples: int | None  # In all, where that is known in advance.
    ahead: int = 16  # Tasks handed to an executor at a time: their samples wait in memory.


def sampled_chunks(measure: Measure, joint: Joint, samples: int, seed: int) -> Chunks:
    size = min(LARGEST_CHUNK, -(-samples // FEWEST_CHUNKS))

    def task(index: int, first: int) -> Callable[[], Summary]:
        stream = np.random.SeedSequence(seed, spawn_key=(index,))
        return partial(measure.sampled, joint, stream, min(size, samples - first))

    tasks = (task(index, first) for index, first in enumerate(range(0, samples, size)))
    return Chunks(tasks, samples, ahead=256)  # These carry only a seed.


def listed_chunks(measure: Measure, joint: FiniteSupport) -> Chunks:
    weights = np.asarray(joint.weights)
    outcomes: Iterable[Any] = joint.outcomes
    possible = [pair for pair, weight in zip(outcomes, weights, strict=True) if weight]
    weights = weights[weights > 0]
    parts = (slice(k, k + LARGEST_CHUNK) for k in range(0, len(possible), LARGEST_CHUNK))
    tasks = (partial(measure.given, possible[part], weights[part]) for part in parts)
    return Chunks(tasks, len(possible))


def paired_chunks(measure: Measure, truths: Any, estimates: Any) -> Chunks:
    pairs = _checked_pairs(truths, estimates)
    chunks = iter(lambda: list(islice(pairs, LARGEST_CHUNK)), [])
    tasks = (partial(measure.given, chunk, np.ones(len(chunk))) for chunk in chunks)
    return Chunks(tasks, len(truths) if isinstance(truths, Sized) else None)


def _checked_pairs(truths: Any, estimates: Any) -> Iterator[Pair]:
    for name, sets in (("truths", truths), ("estimates", estimates)):
        if not isinstance(sets, Iterable):
            raise ValueError(f"{name} must be a sequence of sets, got {show(sets)}")
    end = object()
    for k, (truth, estimate) in enumerate(zip_longest(truths, estimates, fillvalue=end)):
        if truth is end or estimate is end:
            shorter = "truths" if truth is end else "estimates"
            raise ValueError(f"truths and estimates must be equally many, got only {k} {shorter}")
        yield checked_pair(f"sample {k}", (truth, estimate))
