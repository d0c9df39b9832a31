"""From what the user names to a candidate that answers cases."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._case import Scope
from .._metrics import metric_of
from . import sets
from .arguments import Unclear
from .conventions import Conventions
from .function import Candidate, Command, Launch, Target
from .languages import open_function
from .languages.python.peers import PEERS
from .refusal import question
from .results import protocol_reading

__all__ = ["Candidate", "Command", "Target", "open_candidate", "protocol_reading", "usual_metric"]

# For what a metric's sets hold, how to make a candidate of a function.
_CALLERS = {"points": sets.candidate}


@contextmanager
def open_candidate(
    target: Target | Command,
    scope: Scope,
    given: Conventions,
    timeout: float,
    interpreter: str | None = None,
) -> Iterator[Candidate]:
    metric = metric_of(scope)
    launch = Launch(metric.name, timeout, interpreter, metric.parameters, scope.base)
    with open_function(target, launch) as function:
        try:
            candidate = _CALLERS[metric.notation.MEMBERS](function, scope, function.settled(given))
        except Unclear as unclear:
            raise question(function, str(unclear)) from None
        yield candidate


def usual_metric(target: Target | None) -> str:
    """What to check where the user names no metric."""
    is_peer = isinstance(target, str) and target in PEERS
    return next(iter(PEERS[str(target)].functions)) if is_peer else "gospa"
