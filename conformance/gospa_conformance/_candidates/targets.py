"""From what the user names to a candidate that answers cases."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._case import Scope
from . import sets
from ._metric import metric_of
from .conventions import Conventions
from .function import Candidate, Command, Launch, Target
from .languages import open_function
from .languages.peers import PEERS
from .results import protocol_reading

__all__ = ["Candidate", "Command", "Target", "open_candidate", "protocol_reading", "usual_metric"]


@contextmanager
def open_candidate(
    target: Target | Command,
    scope: Scope,
    given: Conventions,
    timeout: float,
    interpreter: str | None = None,
) -> Iterator[Candidate]:
    with open_function(target, Launch(metric_of(scope).name, timeout, interpreter)) as function:
        yield sets.candidate(function, scope, function.settled(given))


def usual_metric(target: Target | None) -> str:
    """What to check where the user names no metric."""
    is_peer = isinstance(target, str) and target in PEERS
    return next(iter(PEERS[str(target)].functions)) if is_peer else "gospa"
