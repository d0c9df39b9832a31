"""Cutting a run into chunks of samples, each of which a worker can measure on its own."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass
from functools import partial, reduce
from itertools import zip_longest
from typing import Any

import numpy as np

from .._batches import gospa_batch, ospa_batch
from .._inputs import Floats, is_real, show
from .._results import BatchResult
from ._expectation import Summary, merge, summarise
from ._joints import Detections, FiniteSupport, Independent, Joint, Pair, checked_pair, draw_pairs

# Samples are cut into chunks by their number alone, never by the number of workers, and each chunk
# has a random stream of its own. Changing these two changes every seeded result.
LARGEST_CHUNK = 1000
FEWEST_CHUNKS = 32  # so that a short run of a slow sampler is still shared out
ROOM = 2**22  # The samples of a chunk are held only about this many coordinates at a time.
TRIAL_SAMPLES = 32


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

    def sampled(
        self, joint: Joint, seed: np.random.SeedSequence, count: int, at_once: int
    ) -> Summary:
        blocks = _blocks(draw_pairs(joint, np.random.default_rng(seed), count, at_once))
        summaries = (self.given(block, np.ones(len(block))) for block in blocks)
        return reduce(partial(merge, p_prime=self.p_prime), summaries)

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
    at_once = _fitting_samples(joint, size) if isinstance(joint, Independent | Detections) else size

    def task(index: int, first: int) -> Callable[[], Summary]:
        stream = np.random.SeedSequence(seed, spawn_key=(index,))
        return partial(measure.sampled, joint, stream, min(size, samples - first), at_once)

    tasks = (task(index, first) for index, first in enumerate(range(0, samples, size)))
    return Chunks(tasks, samples, ahead=256)  # These carry only a seed.


def _fitting_samples(joint: Independent | Detections, most: int) -> int:
    """How many samples have room together, judged by a few that are then thrown away.

    To draw a chunk and start again if it proves too large would favour the smaller sets.
    """
    rng, trials, coordinates = np.random.default_rng(0), 0, 1
    while trials < min(most - 1, TRIAL_SAMPLES) and coordinates < ROOM / 8:
        truth, estimate = joint(rng)
        trials, coordinates = trials + 1, coordinates + truth.size + estimate.size
    return max(1, min(most, ROOM * trials // coordinates))


def listed_chunks(measure: Measure, joint: FiniteSupport) -> Chunks:
    weights = np.asarray(joint.weights)
    outcomes: Iterable[Any] = joint.outcomes
    possible = [pair for pair, weight in zip(outcomes, weights, strict=True) if weight]
    weights = weights[weights > 0]
    parts = (slice(k, k + LARGEST_CHUNK) for k in range(0, len(possible), LARGEST_CHUNK))
    tasks = (partial(measure.given, possible[part], weights[part]) for part in parts)
    return Chunks(tasks, len(possible))


def paired_chunks(measure: Measure, truths: Any, estimates: Any) -> Chunks:
    chunks = _blocks(_checked_pairs(truths, estimates))
    tasks = (partial(measure.given, chunk, np.ones(len(chunk))) for chunk in chunks)
    return Chunks(tasks, len(truths) if isinstance(truths, Sized) else None)


def _blocks(pairs: Iterable[Pair]) -> Iterator[list[Pair]]:
    """Lists of `LARGEST_CHUNK` pairs, or of fewer if they fill the room."""
    block, coordinates = [], 0
    for pair in pairs:
        block.append(pair)
        coordinates += pair[0].size + pair[1].size
        if len(block) == LARGEST_CHUNK or coordinates > ROOM:
            yield block
            block, coordinates = [], 0
    if block:
        yield block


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
