"""Calling a function of two sets of trajectories."""

from collections.abc import Collection
from dataclasses import replace

from ..._answer import Answer
from ..._case import Scope
from ..._metrics import metric_of
from ..._metrics.trajectories import ospa2, tgospa
from ..._metrics.trajectories.case import TrajectoryCase
from ..connection import Reply
from ..conventions import Assumption, Conventions
from ..function import Candidate, Function
from .probing import work_out
from .programs import of_program
from .results import protocol_reading, read


def candidate(function: Function, scope: Scope, given: Conventions) -> Candidate:
    if given.points or given.assignment or given.index_base is not None:
        raise ValueError(
            "--points, --assignment and --index-base are for sets of points; --trajectories says "
            "what a set of trajectories is, and their assignment is not checked"
        )
    if function.speaks_protocol:
        return _settled(of_program(function, scope, given), None)
    function.adapter_argument = ""  # Those adapters are for sets of points.
    return _settled(*work_out(function, scope, given))


def read_protocol(reply: Reply, case: TrajectoryCase, given: Conventions) -> Answer:
    parts = tgospa.PARTS if case.gamma else ospa2.PARTS
    return read(reply, case, protocol_reading(parts, given), protocol=True)


def _settled(found: Candidate, takes: Collection[str] | None) -> Candidate:
    scope, assumed = metric_of(found.scope).settle(found.ask, takes)
    assumptions = (*found.assumptions, *(Assumption(*item) for item in assumed.items()))
    return replace(found, scope=scope, assumptions=assumptions)
