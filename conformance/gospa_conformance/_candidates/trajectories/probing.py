"""Working out how a function of trajectories is called, once, before any case is judged."""

import statistics
from collections.abc import Iterator
from dataclasses import replace

from ..._answer import Answer
from ..._case import Scope
from ..._metrics import metric_of
from ..._metrics.trajectories.case import TrajectoryCase
from ..._metrics.trajectories.cases import LONGEST
from ..arguments import OMITTED
from ..connection import Reply
from ..conventions import TRAJECTORIES, Assumption, Conventions, only_value
from ..function import Candidate, Function
from ..refusal import Try, question, refusal
from .forms import CONSTANTS, FORMS, Way
from .probes import resembles
from .results import Reading, read
from .searching import Attempt, Search
from .shapes import Shape

_UNSTATED = {"unsupported": "in this form, its arguments do not say how many steps there are"}


def work_out(function: Function, scope: Scope, given: Conventions) -> tuple[Candidate, set[str]]:
    """The candidate, and the roles of its parameters."""
    search = Search(function, scope, given)
    best = search.best()
    roles = {slot.role for slot in best.way.call.slots}
    _require_options(function, scope, roles)
    shape = Shape(best.samples, function.outputs, metric_of(scope).parts)
    reading = shape.reading(given, best.way.call.order_is_guessed)
    if all(read({"result": s.result}, s.case, reading).trouble for s in best.samples):
        tried = Try(best.way.call.text, best.way.form, {"result": best.samples[0].result})
        raise refusal(function, [tried], "--returns")
    _refuse_a_mean(function, best, reading)
    way = _with_default_window(search, best, reading)
    narrowed, narrowings = _narrowed(search, best)
    # A hang under a wrong guess says nothing about the function.
    function.connection.impatient = any(reply.get("trouble") == "hangs" for reply in best.replies)

    omitted = {guess.name for guess in way.call.guessed if guess.role == OMITTED}

    def read_fairly(reply: Reply, case: TrajectoryCase) -> Answer:
        if reply.get("undefined") in omitted:
            raise question(function, way.call.question)
        return read(reply if way.can_state(case) else _UNSTATED, case, reading)

    assumptions = (*_of_call(way, roles), *narrowings, *shape.describe(reading))
    candidate = Candidate(
        function=function,
        scope=narrowed,
        request=way.request,
        read=read_fairly,
        assumptions=assumptions,
    )
    return candidate, roles


def _require_options(function: Function, scope: Scope, roles: set[str]) -> None:
    stated = {
        "weights": scope.weights not in (None, "none"),
        "switch_weights": scope.weights == "separate",
        "window": scope.window,
    }
    if lacking := [role for role, is_stated in stated.items() if is_stated and role not in roles]:
        raise ValueError(
            f"no parameter of {function.name} seems to take the {lacking[0].replace('_', ' ')}; "
            f"name it, as in --arguments truth,estimate,c,p,NAME={lacking[0]}"
        )


def _refuse_a_mean(function: Function, best: Attempt, reading: Reading) -> None:
    """One number for a sliding window may sum up all its positions. That is no fault."""
    means = [
        resembles(read({"result": s.result}, s.case, reading).distance, statistics.mean(distances))
        for s in best.samples
        if (distances := s.by_step.get("distance"))
    ]
    if means and all(means) and best.right < len(means):
        raise ValueError(
            f"cannot check {function.name}: it returns the mean of OSPA(2) over the steps. Name a "
            "function that returns the value at each step, or at the last one"
        )


def _with_default_window(search: Search, best: Attempt, reading: Reading) -> Way:
    """Its default is checked too, if that is all steps."""
    if "window" not in search.with_defaults(best.way.call):
        return best.way
    case = replace(best.samples[0].case, window=None)
    case = case.during([0, *[case.steps - 1] * LONGEST])
    ways = (best.way, replace(best.way, optional={*best.way.optional, "window"}))
    stated, default = (read(search.ask(way, case), case, reading).distance for way in ways)
    return ways[abs(stated - default) < 1e-9 * stated]


def _of_call(way: Way, roles: set[str]) -> Iterator[Assumption]:
    fixed = [f", with {role} = {v:g}" for role, v in CONSTANTS.items() if role in roles]
    fixed += [", with q = p"] * ("q" in roles)
    yield Assumption(f"called as {way.call.text}{''.join(fixed)}", "--arguments")
    yield Assumption(f"a set is {TRAJECTORIES[way.form]}", "--trajectories")
    if way.distance_only:
        yield Assumption("asked for its first output alone, as it raises for all", "--returns")


def _narrowed(search: Search, best: Attempt) -> tuple[Scope, list[Assumption]]:
    scope, case, assumed = search.scope, best.case, []
    if not best.way.call.takes("p"):
        scope = replace(scope, ps=only_value("p", "-p", scope.ps, case.p))
        assumed.append(Assumption(f"no p: asked only p = {scope.ps[0]:g}", "-p"))
    others = (search.attempt(best.way, dim, (case.p,)) for dim in {case.dim - 1 or 3, case.dim + 1})
    if not scope.dims and (FORMS[best.way.form].dims or not any(one.samples for one in others)):
        scope = replace(scope, dims=(case.dim,))
        assumed.append(
            Assumption(f"it takes no other dimension: asked only dim = {case.dim}", "--dim")
        )
    return scope, assumed
