"""The metric of Proposition 2, from a distribution or from samples."""

import warnings
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from numbers import Integral
from typing import Any

from numpy.typing import ArrayLike

from .._bases import Base
from .._inputs import is_real, show
from .._progress import Progress, reporter
from ._chunks import Chunks, Measure, listed_chunks, paired_chunks, sampled_chunks
from ._expectation import Expectation, Summary, expectation, few_carry_the_mean, merge
from ._joints import FiniteSupport, Joint
from ._running import in_order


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
    measure = Measure(
        metric=metric,
        alpha=alpha,
        p_prime=p if p_prime is None else p_prime,
        options={"c": c, "p": p, "base": base, "backend": backend, "beyond_paper": beyond_paper},
    )
    _check_run(confidence, executor)
    for name, value, least in (("samples", samples, 2), ("seed", seed, 0)):
        if not (is_real(value) and isinstance(value, Integral) and int(value) >= least):
            raise ValueError(f"{name} must be an integer, at least {least}, got {show(value)}")
    if not callable(joint):
        raise ValueError(f"joint must be a function rng -> (truth, estimate), got {show(joint)}")

    exact = isinstance(joint, FiniteSupport)
    if isinstance(joint, FiniteSupport):
        chunks = listed_chunks(measure, joint)
    else:
        chunks = sampled_chunks(measure, joint, int(samples), int(seed))
    total = _merged(chunks, measure.p_prime, executor, progress)
    if not exact:
        _warn_if_few_carry_the_mean(total)
    return expectation(total, measure.p_prime, float(confidence), exact)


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
    measure = Measure(
        metric=metric,
        alpha=alpha,
        p_prime=p if p_prime is None else p_prime,
        options={"c": c, "p": p, "base": base, "backend": backend, "beyond_paper": beyond_paper},
    )
    _check_run(confidence, executor)
    total = _merged(paired_chunks(measure, truths, estimates), measure.p_prime, executor, progress)
    if total.count < 2:
        raise ValueError(f"a standard error takes at least 2 samples, got {total.count}")
    _warn_if_few_carry_the_mean(total)
    return expectation(total, measure.p_prime, float(confidence), exact=False)


def _merged(
    chunks: Chunks, p_prime: float, executor: Executor | None, progress: bool | Progress
) -> Summary:
    """Merge in the chunks' order, whichever finishes first: float sums depend on theirs."""
    total = None
    summaries = in_order(chunks.tasks, executor, chunks.ahead)
    with reporter(progress, "Sampling") as report, closing(summaries):
        for summary in summaries:
            total = summary if total is None else merge(total, summary, p_prime)
            report(total.count, chunks.samples)
    if total is None:
        raise ValueError("a standard error takes at least 2 samples, got none")
    return total


def _warn_if_few_carry_the_mean(total: Summary) -> None:
    if few_carry_the_mean(total):
        warnings.warn(
            f"about {total.carriers:.0f} of the {total.count:,} samples carry the mean, so the"
            " standard error and the interval may be far too small; use more samples",
            stacklevel=3,
        )


def _check_run(confidence: Any, executor: Any) -> None:
    if not (is_real(confidence) and 0 < confidence < 1):
        raise ValueError(f"confidence must lie between 0 and 1, got {show(confidence)}")
    if executor is not None and not hasattr(executor, "submit"):
        raise ValueError(f"executor must be a concurrent.futures.Executor, got {show(executor)}")
