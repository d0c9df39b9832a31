"""Calling a function of two sets of points."""

from functools import partial

from ..._case import Case, Scope
from ..._metrics import metric_of
from ..arguments import Argument
from ..conventions import Conventions
from ..function import Candidate, Function, Request
from ..results import protocol_reading, read
from .probes import probe
from .probing import work_out


def candidate(function: Function, scope: Scope, given: Conventions) -> Candidate:
    return (_of_program if function.speaks_protocol else work_out)(function, scope, given)


def _of_program(program: Function, scope: Scope, given: Conventions) -> Candidate:
    def request(case: Case) -> Request:
        fields = metric_of(scope).notation.to_json(case)
        return Request([Argument(*field) for field in fields.items()])

    reader = partial(read, reading=protocol_reading(given), protocol=True)
    found = Candidate(function=program, scope=scope, request=request, read=reader)
    # The first answer may be slow, so it should be one that makes the program compile its solver.
    size = min(3, scope.max_size)
    dim, p, alpha = ((*values, 2)[0] for values in (scope.dims, scope.ps, scope.alphas))
    first = found.ask(probe(size, size, int(dim), float(p), float(alpha), scope).case)
    if first.trouble == "crashes":
        program.connection.require_that_it_waits(1 + 2 * first.seconds)
    return found
