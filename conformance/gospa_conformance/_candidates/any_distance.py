"""Calling a function of two sets that need not be GOSPA: a way is right if it answers at all."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from .._case import Case
from .arguments import Call, possible_calls
from .connection import Reply
from .conventions import POINTS, Conventions
from .function import Function, Launch, Target
from .languages import open_function
from .languages.python import in_this_process
from .results import Reading, read
from .roles import CALLBACKS, MATRICES
from .sets.forms import Way
from .sets.probes import Sample
from .sets.shapes import distance_path
from .signatures import Parameter

_FORMS = ("rows", "tuples", "vectors")  # in order of preference
_SIZES = ((1, 1), (2, 2), (1, 2))
_EMPTY_SIZES = ((0, 1), (1, 0))


@dataclass(frozen=True)
class Bound:
    function: Callable[[Case], float | str]  # the distance, or the text of what it raised
    dims: tuple[int, ...]  # that it takes
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Distance:
    function: Function

    @property
    def name(self) -> str:
        return self.function.name

    def bind(self, c: float, p: float, alpha: float, dims: tuple[int, ...]) -> Bound:
        def probe(dim: int, n: int, m: int) -> Case:
            x, y = (tuple(((k + shift) * c / 2,) * dim for k in (0, 4)) for shift in (0, 1))
            return Case(x[:n], y[:m], c, p, alpha, dim)

        probes = [probe(dim, *sizes) for dim in dims for sizes in _SIZES]
        way = self._best_way(probes, [probe(dim, *sizes) for dim in dims for sizes in _EMPTY_SIZES])
        samples, errors = [], {}
        for case in probes:
            if "result" in (reply := self._ask(way, case)):
                samples.append(Sample(case, math.nan, {}, (), reply["result"]))
            else:
                errors[case.dim] = reply.get("error") or reply["unsupported"]
        if not samples:
            raise ValueError(f"{self.name} fails on the simplest sets: {errors[dims[0]]}")
        reading = Reading({"distance": distance_path(samples, self.function.outputs)})

        def function(case: Case) -> float | str:
            answer = read(self._ask(way, case), case, reading)
            if answer.trouble == "junk":
                raise self._failure(case, answer.message)
            return answer.message if answer.trouble else answer.distance

        taken = tuple(dim for dim in dims if any(sample.case.dim == dim for sample in samples))
        roles = [{"truth": "X", "estimate": "Y"}.get(role, role) for _, role in way.call.slots]
        notes = [f"Called with ({', '.join(roles)}); a set is {POINTS[way.form]}."]
        notes += [
            f"Left out: dimension {d}, where it raises {errors[d]}" for d in dims if d not in taken
        ]
        return Bound(function, taken, tuple(notes))

    def _best_way(self, probes: list[Case], empties: list[Case]) -> Way:
        def answered(way: Way) -> list[int]:
            return [
                sum("result" in self._ask(way, k) for k in cases) for cases in (probes, empties)
            ]

        forms = [form for form in _FORMS if form in self.function.point_forms]
        choices = itertools.product(_calls(self.function.parameters), forms)
        return max((Way(*choice) for choice in choices), key=answered)

    def _ask(self, way: Way, case: Case) -> Reply:
        reply = self.function.ask(way.request(case), case)
        if reply.get("trouble"):
            raise self._failure(case, reply["message"])
        return reply

    def _failure(self, case: Case, message: str) -> ValueError:
        x, y = ([list(point) for point in rows] for rows in (case.x, case.y))
        return ValueError(f"{self.name} fails for X = {x} and Y = {y}: {message}")


@contextmanager
def open_distance(target: Target, timeout: float) -> Iterator[Distance]:
    """A function that is named runs in a process of its own, and one that is given runs here."""
    launch = Launch("gospa", timeout)
    if callable(target):
        yield Distance(in_this_process(target, launch))
    else:
        with open_function(target, launch) as function:
            yield Distance(function)


def _calls(parameters: Sequence[Parameter]) -> list[Call]:
    """The oracle insists on a parameter for c, so a function without one is lent one."""
    for lent in ([], [Parameter("c", "KEYWORD_ONLY")]):
        try:
            calls = possible_calls([*parameters, *lent], Conventions(), ("c", "p", "alpha"))
        except ValueError:
            continue
        # Without right answers to go by, nothing would confirm a guess of a matrix or a callback.
        calls = [c for c in calls if not any(g.role in MATRICES + CALLBACKS for g in c.guessed)]
        if calls:
            return [Call(call.slots[:-1]) for call in calls] if lent else calls
    raise ValueError(
        f"cannot tell how to call a function of ({', '.join(q.name for q in parameters)}): it must"
        " take two sets, and may take c, p and alpha"
    )
