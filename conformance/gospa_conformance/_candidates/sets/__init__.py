"""Calling a function of two sets of points."""

from ..._answer import Answer
from ..._case import Case, Scope
from ..connection import Reply
from ..conventions import Conventions
from ..function import Candidate, Function
from ..results import protocol_reading, read
from .probing import work_out
from .programs import of_program


def candidate(function: Function, scope: Scope, given: Conventions) -> Candidate:
    if given.trajectories:
        raise ValueError("--trajectories goes with --metric tgospa or --metric ospa2")
    return (of_program if function.speaks_protocol else work_out)(function, scope, given)


def read_protocol(reply: Reply, case: Case, given: Conventions) -> Answer:
    return read(reply, case, protocol_reading(given), protocol=True)
