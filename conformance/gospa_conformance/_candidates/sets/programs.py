"""A program that speaks the protocol. Its conventions are fixed, unless a flag states others."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ..._case import Case, Scope
from ..._metrics import metric_of
from ..connection import Reply
from ..conventions import Assumption, Conventions
from ..function import Candidate, Function, Request
from ..refusal import Try, refusal
from ..results import Reading, protocol_reading, read
from ..values import Argument
from .attempts import is_finite
from .probes import Sample, Setting, probe
from .shapes import describe_forms, likeliest_components

# The first answer may be slow, so it should be one that makes the program compile its solver.
_SIZES = ((3, 3), (4, 2), (1, 3), (1, 1))
_LOST_PROCESSES = 2


def of_program(program: Function, scope: Scope, given: Conventions) -> Candidate:
    def request(case: Case) -> Request:
        fields = metric_of(scope).notation.to_json(case)
        return Request([Argument(*field) for field in fields.items()])

    samples: list[Sample] = []
    failures: list[Reply] = []
    for sample in _probes(scope):
        reply = program.ask(request(sample.case), sample.case)
        if reply.get("trouble") == "crashes" and not samples and not failures:
            program.connection.require_that_it_waits(1 + 2 * reply["seconds"])
        if is_finite(reply.get("distance")):
            samples.append(replace(sample, result=reply))
        else:
            failures.append(reply)
        lost = sum(reply.get("trouble") in ("hangs", "crashes") for reply in failures)
        if len(samples) > 2 or (
            lost >= _LOST_PROCESSES and len(sample.case.x) == len(sample.case.y) == 1
        ):
            break
    # One that declines these cases may yet answer others.
    if not samples and not all(reply.get("unsupported") for reply in failures):
        raise refusal(program, [Try("the protocol", "", reply) for reply in failures], "")
    reading = protocol_reading(given)
    return Candidate(
        function=program,
        scope=scope,
        request=request,
        read=partial(read, reading=reading, protocol=True),
        assumptions=tuple(_assumptions(reading, samples)),
    )


def _probes(scope: Scope) -> Iterator[Sample]:
    alpha = 2 if not scope.alphas or 2 in scope.alphas else scope.alphas[0]
    for dim in scope.dims[:1] or (2, 3, 1):
        for p in scope.ps[:1] or (2, 1):
            for sizes in _SIZES:
                n, m = (min(size, scope.max_size) for size in sizes)
                yield probe(n, m, Setting(int(dim), float(p), float(alpha)), scope)


def _assumptions(reading: Reading, samples: Sequence[Sample]) -> Iterator[Assumption]:
    sent = {key for sample in samples for key, value in sample.result.items() if value is not None}
    reading = replace(
        reading, paths={role: at for role, at in reading.paths.items() if role in sent}
    )
    likeliest = likeliest_components(samples, reading)
    for assumption in describe_forms(reading):
        if assumption.flag == "--components" and likeliest != reading.components:
            yield Assumption(
                f"{assumption.text}, though they fit another form", f"--components {likeliest}"
            )
        else:
            yield assumption
