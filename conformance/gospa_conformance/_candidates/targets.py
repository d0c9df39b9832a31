"""From what the user names to a candidate that answers cases."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from gospa import BACKENDS

from .._answer import Answer
from .._case import Scope
from .._metrics import metric_of, named
from .._metrics.interface import AnyCase
from . import sets, trajectories
from .arguments import Unclear
from .connection import Reply
from .conventions import Conventions
from .function import Candidate, Command, Function, Launch, Target
from .languages import open_function
from .languages.python.peers import PEERS
from .languages.python.sources import TRAJECTORY_FUNCTIONS
from .names import argument_role
from .refusal import question
from .trajectories.forms import ROLES

__all__ = [
    "Candidate",
    "Command",
    "Target",
    "open_candidate",
    "own_targets",
    "read_protocol",
    "usual_metric",
]

# For what a metric's sets hold, the package that makes a candidate of a function.
_CALLERS = {"points": sets, "trajectories": trajectories}


@contextmanager
def open_candidate(
    target: Target | Command,
    scope: Scope,
    given: Conventions,
    timeout: float,
    interpreter: str | None = None,
) -> Iterator[Candidate]:
    metric = metric_of(scope)
    base, roles = metric.variant()["base"], ROLES.get(metric.name, {})
    launch = Launch(metric.name, timeout, interpreter, metric.required, base, roles)
    with open_function(target, launch) as function:
        try:
            candidate = _CALLERS[metric.notation.MEMBERS].candidate(
                function, scope, function.settled(given)
            )
        except Unclear as unclear:
            raise question(function, f"{unclear}{_other_metric(function, scope)}") from None
        yield candidate


def _other_metric(function: Function, scope: Scope) -> str:
    """A hint, where it has a parameter that only another metric has."""
    for name, patterns in ROLES.items():
        roles = {argument_role(q.name, patterns)[1] for q in function.parameters}
        if roles & set(named(name).parameters) - set(metric_of(scope).parameters):
            return f". If it computes {named(name).title}, pass --metric {name}"
    return ""


def read_protocol(reply: Reply, case: AnyCase, scope: Scope, given: Conventions) -> Answer:
    answer: Answer = _CALLERS[metric_of(scope).notation.MEMBERS].read_protocol(reply, case, given)
    return answer


def own_targets(scope: Scope) -> list[tuple[str, Scope]]:
    """Our implementations of the metric, each with exactly what it is held to."""
    scope = replace(scope, base=metric_of(scope).variant()["base"])
    return [
        (name, replace(scope, form=scope.form or form))
        for name, (metric, form) in TRAJECTORY_FUNCTIONS.items()
        if metric == scope.metric and scope.form in (None, "both", form)
    ] or [(backend, scope) for backend in BACKENDS]


def usual_metric(target: Target | None) -> str:
    """What to check where the user names no metric."""
    if isinstance(target, str) and target in TRAJECTORY_FUNCTIONS:
        return TRAJECTORY_FUNCTIONS[target][0]
    is_peer = isinstance(target, str) and target in PEERS
    return next(iter(PEERS[str(target)].functions)) if is_peer else "gospa"
