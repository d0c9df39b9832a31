"""Working out how a function is called, once, before any case is judged."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..._answer import Answer
from ..._case import Case, Scope, points
from ..._metrics import metric_of
from ..arguments import OMITTED
from ..connection import Reply
from ..conventions import POINTS, Assumption, Conventions, only_value
from ..function import Candidate, Function
from ..refusal import question
from ..results import read
from ..roles import CALLBACKS, MATRICES
from .attempts import SIZES, Attempt, Prober
from .forms import FORMS
from .searching import Search
from .shapes import describe, infer_reading

_DIMENSIONS = range(1, 7)
# An error that says so in words. A faulty test of alpha's range names the range instead.
_ONLY_ALPHA = re.compile(
    r"(?:alpha|\u03b1) ?(?:[!~]?=+|of|other than|(?:must|should) (?:be|equal)) ?"
    r"(1 or )?2(?!\d|\.0*[1-9])",
    re.I,
)


def work_out(function: Function, scope: Scope, given: Conventions) -> Candidate:
    prober = Prober(function, scope, given)
    search = Search(prober)
    best = search.best()
    if not scope.dims and _takes_states(prober, best):
        text = "it seems to pick positions out of states such as (x, vx, y, vy). If it is meant to"
        raise question(function, f"{text} read every coordinate, pass --dim {best.setting.dim}")
    narrowings = [
        assumption
        for narrow in (_narrow_alpha, _narrow_p, _narrow_dimension)
        for assumption in narrow(prober, best)
    ]
    # A hang under a wrong guess says nothing about the function.
    function.connection.impatient = any(reply.get("trouble") == "hangs" for reply in best.replies)

    way, has_split = best.way, metric_of(scope).has_split and best.setting.alpha == 2
    reading = infer_reading(best.samples, function.outputs, way.call, given, has_split)
    omitted = {guess.name for guess in way.call.guessed if guess.role == OMITTED}

    def read_fairly(reply: Reply, case: Case) -> Answer:
        if reply.get("undefined") in omitted:
            raise question(function, way.call.question)
        return read(way.fair(reply, case), case, reading)

    return Candidate(
        function=function,
        scope=prober.scope,
        request=way.request,
        read=read_fairly,
        assumptions=(
            *_of_call(best, search.callback),
            *narrowings,
            *describe(reading, best.samples),
        ),
    )


def _takes_states(prober: Prober, best: Attempt) -> bool:
    """It raises in the plane, and beyond it reads a point's first entry but not its second."""
    if best.setting.dim < 3 or prober.exhausted or not best.way.call.takes_sets:
        return False
    case = best.samples[0].case

    def reads(axis: int) -> bool:
        moved = ([v + (k == axis) * case.c / 64 for k, v in enumerate(row)] for row in case.y)
        reply = prober.ask(best.way, replace(case, y=points(moved)))
        return repr(reply.get("result")) != repr(best.samples[0].result)

    in_plane = prober.attempt(best.way, best.setting._replace(dim=2))
    return not in_plane.samples and reads(0) and not reads(1)


def _of_call(best: Attempt, optional_callback: str | None) -> Iterator[Assumption]:
    call, form, base = best.way.call, best.way.form, best.way.base.capitalize()
    yield Assumption(f"called as {call.text}", "--arguments")
    if call.takes_sets:
        yield Assumption(f"a set is {POINTS[form]}", "--points")
    if call.takes(*MATRICES):
        holds = f"{base} distances" + ", each to the p" * call.takes("costs")
        row = "estimate" if call.estimates_first else "true point"
        text = f"the matrix has a row for each {row}, and holds {holds}"
        yield Assumption(text, "--estimates-first, --base")
    if call.takes(*CALLBACKS):
        yield Assumption(f"the callback gives the {base} distance", "--base")
    elif optional_callback:
        text = f"{optional_callback} is left at its default, which must be the {base} distance"
        yield Assumption(text, f"--arguments {call},{optional_callback}=base")
    if best.way.distance_only:
        yield Assumption("asked for its first output alone, as it raises for all", "--returns")


def _narrow_alpha(prober: Prober, best: Attempt) -> Iterator[Assumption]:
    takes_alpha = best.way.call.takes("alpha")
    if takes_alpha and not prober.scope.alphas and not prober.exhausted:
        other = prober.ask(best.way, replace(best.probes[0].case, alpha=0.5))
        if said := _ONLY_ALPHA.search(other.get("error", "")):
            prober.scope = replace(prober.scope, alphas=(1.0, 2.0) if said[1] else (2.0,))
            text = f"it refuses any other alpha: asked only alpha = {said[1] or ''}2"
            yield Assumption(text, "--alpha")
        elif best.way.call.alpha_is_guessed:  # **kwargs may swallow it
            takes_alpha = other.get("result") != best.replies[0].get("result")
    if not takes_alpha and metric_of(prober.scope).has_alpha:
        alphas = only_value("alpha", "--alpha", prober.scope.alphas, 2.0)
        prober.scope = replace(prober.scope, alphas=alphas)
        yield Assumption(f"no alpha: asked only alpha = {alphas[0]:g}", "--alpha")


def _narrow_p(prober: Prober, best: Attempt) -> Iterator[Assumption]:
    if not best.way.call.takes("p"):
        prober.scope = replace(
            prober.scope, ps=only_value("p", "-p", prober.scope.ps, best.setting.p)
        )
        yield Assumption(f"no p: asked only p = {prober.scope.ps[0]:g}", "-p")


def _narrow_dimension(prober: Prober, best: Attempt) -> Iterator[Assumption]:
    dim = best.setting.dim
    if prober.scope.dims:
        return
    if FORMS[best.way.form].dims:
        prober.scope = replace(prober.scope, dims=(dim,))
        yield Assumption(f"for such points: asked only dim = {dim}", "--dim")
    elif not prober.exhausted and _refuses_other_dimensions(prober, best):
        prober.scope = replace(prober.scope, dims=(dim,))
        yield Assumption(f"it raises in other dimensions: asked only dim = {dim}", "--dim")


def _refuses_other_dimensions(prober: Prober, best: Attempt) -> bool:
    """It raises in the next ones and is right in none, but for the luck of a `reshape`."""
    for dim in sorted(
        set(_DIMENSIONS) - {best.setting.dim}, key=lambda d: abs(d - best.setting.dim)
    ):
        other = prober.attempt(best.way, best.setting._replace(dim=dim))
        errors = sum("error" in reply for reply in other.replies[: len(SIZES)])
        if other.right > 1 or (abs(dim - best.setting.dim) == 1 and errors < 2):
            return False
    return True
