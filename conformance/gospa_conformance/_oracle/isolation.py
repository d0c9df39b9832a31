"""The simplest way to make a failure happen again."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .._metrics.interface import AnyCase, Cases, Observation
from .examiner import Examiner

_VISIBLE = 1e-3  # a relative error that shows in a calculation by hand
_REPEATS = 5  # a failure that comes by chance is unlikely to recur this often
_HISTORY_TRIALS = 14  # each starts a process


class Counterexample(NamedTuple):
    observation: Observation
    history: Sequence[AnyCase] | None = None  # the calls before it; None if no state is hidden
    also_failed: Sequence[AnyCase] = ()  # on the way to it


def plainest(failed: Sequence[Observation], cases: Cases) -> Observation:
    return min(
        failed, key=lambda one: (_rank(one), _error(one) < _VISIBLE, cases.complexity(one.case))
    )


def _rank(observation: Observation) -> bool:
    """A wrong distance comes before a wrong split or assignment."""
    return "distance" not in observation.symptoms


def _error(observation: Observation) -> float:
    """Relative, and 1 for whatever is plain to see without arithmetic."""
    actual, expected = observation.answer.distance, observation.expected.distance
    if observation.symptoms != {"distance"} or not math.isfinite(actual):
        return 1
    return abs(actual - expected) / float(expected or observation.case.c)


def isolate(examiner: Examiner, failed: Sequence[Observation]) -> Counterexample:
    """The simplest failure that a new process shows, and the calls before it if it needs any."""
    start, first = plainest(failed, examiner.metric.cases), failed[0]
    smallest, also_failed = _shrunk(examiner, start)
    for case in dict.fromkeys([smallest, start.case, first.case]):
        alone = examiner.observe_afresh([], case)
        again = (examiner.observe("shrunk", case).symptoms for _ in range(_REPEATS))
        if alone.failure == start.failure and (alone.failure in ("hangs", "crashes") or all(again)):
            return Counterexample(alone, None, also_failed)
    return Counterexample(first, _needed_history(examiner, first))


def _shrunk(examiner: Examiner, start: Observation) -> tuple[AnyCase, list[AnyCase]]:
    """The simplest case that fails as visibly, and all that were seen to fail."""
    cases, also_failed = examiner.metric.cases, []

    def fails(case: AnyCase) -> bool:
        if (observation := examiner.observe("shrunk", case)).failure != start.failure:
            return False
        also_failed.append(case)
        visible = _error(observation) >= min(_error(start) / 2, _VISIBLE)
        return visible and _rank(observation) <= _rank(start)

    if start.failure == "hangs" and cases.size(start.case) > cases.small_size:
        return start.case, []
    return cases.shrink(start.case, fails), also_failed


def _needed_history(examiner: Examiner, failed: Observation) -> list[AnyCase]:
    """Few calls after which it fails again; none if even all the earlier ones do not do that."""

    def fails_after(history: list[AnyCase]) -> bool:
        return examiner.observe_afresh(history, failed.case).failure == failed.failure

    history = list(failed.process_history[: failed.position])
    if not fails_after(history):
        return []
    width, trials = len(history) // 2, 0
    while width and trials < _HISTORY_TRIALS:
        options = (history[-1:], history[:1], history[width:], history[:-width])
        shorter = (calls for calls in options if len(calls) < len(history) and fails_after(calls))
        trials += len(options)
        history = next(shorter, history)
        width = min(width, len(history)) // 2
    return history
