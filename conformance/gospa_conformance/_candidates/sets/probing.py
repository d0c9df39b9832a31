"""Working out how a function is called, once, before any case is judged."""

import itertools
from dataclasses import dataclass, field, replace
from functools import partial

from ..._case import Scope
from ..._metrics import metric_of
from ..arguments import possible_calls
from ..connection import Reply
from ..conventions import POINTS, Assumption, Conventions
from ..function import Candidate, Function
from ..results import at, read
from .forms import Way
from .probes import Sample, probe
from .shapes import describe, distance_path, fields, infer_reading, resembles

_SIZES = ((5, 3), (3, 4), (4, 4))  # none is the dimension, so rows cannot pass for columns
_EMPTY_SIZES = ((0, 3), (3, 0), (0, 0))
_DIMENSIONS = range(1, 7)
_LOST_PROCESSES = 3  # crashes and hangs after which no further convention is tried


@dataclass(frozen=True)
class _Attempt:
    way: Way
    dim: int
    p: float
    probes: list[Sample]
    replies: list[Reply]

    @property
    def answered(self) -> list[Sample]:
        both = zip(self.probes, self.replies, strict=True)
        return [replace(s, result=reply["result"]) for s, reply in both if "result" in reply]

    @property
    def samples(self) -> list[Sample]:
        return [sample for sample in self.answered if sample.pairs]

    def _count(self, samples: list[Sample]) -> int:
        path = distance_path(self.samples, ())
        return sum(
            any(resembles(at(s.result, place), s.distance) for place in (path, *fields(s.result)))
            for s in samples
        )

    @property
    def right(self) -> int:
        return self._count(self.samples)

    @property
    def refuses(self) -> bool:
        return all("error" in reply for reply in self.replies[: len(_SIZES)])

    @property
    def perfect(self) -> bool:
        declined = sum("unsupported" in reply for reply in self.replies[len(_SIZES) :])
        return self._count(self.answered) + declined == len(_SIZES + _EMPTY_SIZES)

    @property
    def score(self) -> tuple[int, int, int, int]:
        return self._count(self.answered), self.right, len(self.samples), len(self.answered)


@dataclass
class _Prober:
    function: Function
    scope: Scope
    assumed: list[Assumption] = field(default_factory=list)
    lost_processes: int = 0

    def attempt(self, way: Way, dim: int, p: float) -> _Attempt:
        alphas = self.scope.alphas
        alpha = 2.0 if not alphas or 2 in alphas else float(alphas[0])
        probes, replies = [], []
        for n, m in _SIZES + _EMPTY_SIZES:
            excess = max(max(n, m) - self.scope.max_size, 0)
            n, m = (max(size - excess, min(size, 1)) for size in (n, m))
            probes.append(sample := probe(n, m, dim, p, alpha, self.scope))
            replies.append(self.function.ask(way.request(sample.case), sample.case))
            if replies[-1].get("trouble"):
                self.lost_processes += 1
                break
        return _Attempt(way, dim, p, probes, replies)

    def best_of(self, ways: list[Way]) -> _Attempt:
        attempts: list[_Attempt] = []
        choices = [(way, p) for way in ways for p in self._powers(way)]
        for dim in self.scope.dims[:1] or (2, 3, 1, 4, 6):
            for way, p in choices:
                if self.lost_processes < _LOST_PROCESSES and not any(a.perfect for a in attempts):
                    attempts.append(self.attempt(way, dim, p))
            if any(attempt.right for attempt in attempts):
                break
        return max(attempts, key=lambda attempt: attempt.score)

    def _powers(self, way: Way) -> list[float]:
        if self.scope.ps:
            return [float(min(self.scope.ps, key=lambda p: (p == 1, p)))]
        return [2.0] if way.call.takes("p") else [2.0, 1.0]

    def narrow_alpha(self, best: _Attempt) -> None:
        takes_alpha = best.way.call.takes("alpha")
        if takes_alpha and best.way.call.alpha_is_guessed and not self.scope.alphas:
            case = replace(best.probes[0].case, alpha=1.0)  # **kwargs may swallow it
            other = self.function.ask(best.way.request(case), case)
            takes_alpha = other.get("result") != best.replies[0].get("result")
        if not takes_alpha and metric_of(self.scope).has_alpha:
            alphas = _one("alpha", "--alpha", self.scope.alphas, 2.0)
            self.scope = replace(self.scope, alphas=alphas)
            self.assumed.append(
                Assumption(f"no alpha: asked only alpha = {alphas[0]:g}", "--alpha")
            )

    def narrow_p(self, best: _Attempt) -> None:
        if not best.way.call.takes("p"):
            self.scope = replace(self.scope, ps=_one("p", "-p", self.scope.ps, best.p))
            self.assumed.append(Assumption(f"no p: asked only p = {self.scope.ps[0]:g}", "-p"))

    def narrow_dimension(self, best: _Attempt) -> None:
        if self.scope.dims or not best.right or self.lost_processes >= _LOST_PROCESSES:
            return
        others = sorted(set(_DIMENSIONS) - {best.dim}, key=lambda dim: abs(dim - best.dim))
        tried = (self.attempt(best.way, dim, best.p) for dim in others)
        if all(a.refuses if abs(a.dim - best.dim) == 1 else not a.right for a in tried):
            self.scope = replace(self.scope, dims=(best.dim,))
            text = f"it raises in other dimensions: asked only dim = {best.dim}"
            self.assumed.append(Assumption(text, "--dim"))


def work_out(function: Function, scope: Scope, given: Conventions) -> Candidate:
    calls = possible_calls(function.parameters, given, function.usual_order)
    forms = [given.points] if given.points else function.point_forms
    prober = _Prober(function, scope)
    best = prober.best_of([Way(*choice) for choice in itertools.product(calls, forms)])
    prober.narrow_alpha(best)
    prober.narrow_p(best)
    prober.narrow_dimension(best)
    # A hang under a wrong guess says nothing about the function.
    function.connection.impatient = any(reply.get("trouble") == "hangs" for reply in best.replies)

    has_split = metric_of(scope).has_split and best.probes[0].case.alpha == 2
    reading = infer_reading(best.samples, function.outputs, best.way.call, given, has_split)
    return Candidate(
        function=function,
        scope=prober.scope,
        request=best.way.request,
        read=partial(read, reading=reading),
        assumptions=(
            Assumption(f"called as ({str(best.way.call).replace(',', ', ')})", "--arguments"),
            Assumption(f"a set is {POINTS[best.way.form]}", "--points"),
            *prober.assumed,
            *describe(reading, best.samples),
        ),
    )


def _one(name: str, flag: str, values: tuple[float, ...], default: float) -> tuple[float, ...]:
    if len(set(values)) > 1:
        raise ValueError(f"it takes no {name}, so {flag} can only name the one that it uses")
    return values or (default,)
