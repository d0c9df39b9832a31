"""The simplest way to make a failure happen again."""

import math
from collections.abc import Sequence

from .._candidates.targets import Candidate
from .._case import Case, set_size
from .campaign import ask
from .exact import ENUMERATED_SIZE
from .judge import Observation
from .shrinking import complexity, shrink

_VISIBLE = 1e-3  # a relative error that shows in a calculation by hand
_REPEATS = 5  # a failure that comes by chance is unlikely to recur this often
_HISTORY_TRIALS = 14  # each starts a process


def plainest(failed: Sequence[Observation]) -> Observation:
    return min(failed, key=lambda one: (_error(one) < _VISIBLE, complexity(one.case)))


def _error(seen: Observation) -> float:
    """Relative, and 1 for whatever is plain to see without arithmetic."""
    actual, expected = seen.answer.distance, seen.expected.distance
    if seen.symptoms != {"distance"} or not math.isfinite(actual):
        return 1
    return abs(actual - expected) / (expected or seen.case.c)


def isolate(
    candidate: Candidate, start: Observation, first: Observation, also_failed: list[Case]
) -> tuple[Observation, list[Case] | None]:
    """The simplest failure that a new process shows, and the calls before it if it needs any."""
    smallest = start

    def fails(case: Case) -> bool:
        nonlocal smallest
        if (seen := ask(candidate, "shrunk", case)).family != start.family:
            return False
        also_failed.append(case)
        if visible := _error(seen) >= min(_error(start) / 2, _VISIBLE):
            smallest = seen
        return visible

    def fails_after(history: list[Case], case: Case) -> Observation | None:
        candidate.connection.close()
        for earlier in history:
            candidate.ask(earlier)
        seen = ask(candidate, "shrunk", case)
        return seen if seen.family == start.family else None

    if start.answer.trouble != "hangs" or set_size(start.case) <= ENUMERATED_SIZE:
        shrink(start.case, candidate.scope, fails)
    for case in dict.fromkeys([smallest.case, start.case, first.case]):
        confirmed = fails_after([], case)
        again = (ask(candidate, "shrunk", case).symptoms for _ in range(_REPEATS))
        if confirmed and (confirmed.answer.trouble in ("hangs", "crashes") or all(again)):
            return confirmed, None

    history = first.history[0][: first.history[1]]
    if not fails_after(history, first.case):
        return first, []
    width, trials = len(history) // 2, 0
    while width and trials < _HISTORY_TRIALS:
        options = (history[-1:], history[:1], history[width:], history[:-width])
        shorter = (h for h in options if len(h) < len(history) and fails_after(h, first.case))
        trials += len(options)
        kept = next(shorter, history)
        history, width = kept, min(width, len(kept)) // 2
    return first, history
