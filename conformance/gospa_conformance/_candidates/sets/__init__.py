"""Calling a function of two sets of points."""

from ..._case import Scope
from ..conventions import Conventions
from ..function import Candidate, Function
from .probing import work_out
from .programs import of_program


def candidate(function: Function, scope: Scope, given: Conventions) -> Candidate:
    return (of_program if function.speaks_protocol else work_out)(function, scope, given)
