"""A program that speaks the protocol about trajectories."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ..._case import Scope
from ..._metrics import metric_of
from ..._metrics.trajectories.case import TrajectoryCase
from ..connection import Reply
from ..conventions import Conventions
from ..function import Candidate, Function, Request
from ..refusal import Try, refusal
from ..values import Argument
from .probes import SCREENING, Sample, probes
from .results import is_finite_series, protocol_reading, read
from .shapes import describe_forms

_LOST_PROCESSES = 2


def of_program(program: Function, scope: Scope, given: Conventions) -> Candidate:
    metric = metric_of(scope)

    def request(case: TrajectoryCase) -> Request:
        return Request([Argument(*field) for field in metric.notation.to_json(case).items()])

    reading, replies = protocol_reading(metric.parts, given), list[Reply]()
    for probe in _probes(scope):
        replies.append(reply := program.ask(request(probe.case), probe.case))
        if reply.get("trouble") == "crashes" and len(replies) == 1:
            program.connection.require_that_it_waits(1 + 2 * reply["seconds"])
        lost = sum(each.get("trouble") in ("hangs", "crashes") for each in replies)
        if is_finite_series(reply.get("distance")) or lost >= _LOST_PROCESSES:
            break
    # One that declines these cases may yet answer others.
    if not (is_finite_series(reply.get("distance")) or all(r.get("unsupported") for r in replies)):
        raise refusal(program, [Try("the protocol", "", each) for each in replies], "")
    sent = {role: paths for role, paths in reading.paths.items() if reply.get(role) is not None}
    return Candidate(
        function=program,
        scope=scope,
        request=request,
        read=partial(read, reading=reading, protocol=True),
        assumptions=tuple(describe_forms(replace(reading, paths=sent))),
    )


def _probes(scope: Scope) -> Iterator[Sample]:
    for dim in scope.dims[:1] or (2, 3, 1):
        yield from probes(scope, int(dim), tuple(map(float, scope.ps[:1])) or (2.0, 1.0))[
            :SCREENING
        ]
