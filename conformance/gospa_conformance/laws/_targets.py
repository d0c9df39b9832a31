"""What the workbench can be pointed at, and how a user's function is called.

The oracle recognises a function's conventions by answers that look like GOSPA. Here the function
can be any distance, so a convention is right if the function answers at all.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import product
from sys import executable
from typing import Any

from .._candidates import python, python_worker
from .._candidates.arguments import Call, Parameter, possible_calls
from .._candidates.connection import Connection, Reply
from .._candidates.conventions import POINTS, Conventions
from .._candidates.results import Reading, read
from .._candidates.shapes import Sample, distance_path
from .._candidates.targets import locate
from .._case import METRICS, Case
from ._calibration import Function

Target = str | Callable[..., Any]
Ask = Callable[[Call, str, Case], Reply]

TIMEOUT = 5  # seconds for one call
FORMS = ("rows", "tuples", "vectors")  # of a set, in order of preference
PROBE_SIZES = ((1, 1), (2, 2), (1, 2))


@dataclass(frozen=True)
class Bound:
    """A function that can be called, the dimensions that it takes, and notes for the report."""

    function: Function
    dims: tuple[int, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Opened:
    name: str
    metric: str
    # For a user's function: (c, p, alpha, dims) -> Bound.
    bind: Callable[[float, float, float, tuple[int, ...]], Bound] | None = None


@contextmanager
def open_target(target: Target) -> Iterator[Opened]:
    """A function that is named runs in a process of its own, and one that is given runs here."""
    if isinstance(target, str) and target in METRICS:
        yield Opened(target, target)
    elif callable(target):

        def ask_here(call: Call, form: str, case: Case) -> Reply:
            return python_worker.call(target, {"arguments": call.arguments(case, form)})

        inner = getattr(target, "func", target)
        name = f"{getattr(inner, '__name__', type(inner).__name__)}()"
        yield Opened(name, "other", partial(_bind, name, python_worker.describe(target), ask_here))
    elif isinstance(target, str) and ":" in target:
        name, function = locate(target, "gospa")
        command = [executable, python.WORKER]
        with closing(Connection(command, TIMEOUT, function.greeting())) as connection:

            def ask(call: Call, form: str, case: Case) -> Reply:
                return connection.ask(case, partial(python.encode, call, form, case))

            connection.start()
            yield Opened(name, "other", partial(_bind, name, connection.loaded["result"], ask))
    else:
        raise ValueError(
            f"target must be gospa, ospa, file.py:function or module:function, got {target!r}"
        )


def _bind(
    name: str,
    described: dict[str, Any],
    ask: Ask,
    c: float,
    p: float,
    alpha: float,
    dims: tuple[int, ...],
) -> Bound:
    def probe(dim: int, n: int, m: int) -> Case:
        x, y = (tuple(((k + shift) * c / 2,) * dim for k in (0, 4)) for shift in (0, 1))
        return Case(x[:n], y[:m], c, p, alpha, dim)

    def replies(call: Call, form: str, cases: list[Case]) -> list[Reply]:
        return [_survived(name, case, ask(call, form, case)) for case in cases]

    probes = [probe(dim, *sizes) for dim in dims for sizes in PROBE_SIZES]
    empties = [probe(dim, *sizes) for dim in dims for sizes in ((0, 1), (1, 0))]
    ways = product(_calls([Parameter(*entry) for entry in described["parameters"]]), FORMS)
    tried = {way: (replies(*way, probes), replies(*way, empties)) for way in ways}
    call, form = max(tried, key=lambda way: [sum("result" in r for r in rs) for rs in tried[way]])

    samples, errors = [], {}
    for case, reply in zip(probes, tried[call, form][0], strict=True):
        if "result" in reply:
            samples.append(Sample(case, math.nan, {}, (), reply["result"]))
        else:
            errors[case.dim] = reply.get("error") or reply["unsupported"]
    if not samples:
        raise ValueError(f"{name} fails on the simplest sets: {errors[dims[0]]}")
    reading = Reading({"distance": distance_path(samples, described["outputs"])})

    def function(case: Case) -> float | str:
        answer = read(ask(call, form, case), case, reading)
        if answer.trouble in ("raises", "unsupported"):
            return answer.message
        _survived(name, case, {"trouble": answer.trouble, "message": answer.message})
        return answer.distance

    taken = tuple(dim for dim in dims if any(sample.case.dim == dim for sample in samples))
    roles = ", ".join(role for _, role in call.slots).replace("truth", "X").replace("estimate", "Y")
    notes = [f"Called with ({roles}); a set is {POINTS[form]}."]
    notes += [
        f"Left out: dimension {d}, where it raises {errors[d]}" for d in dims if d not in taken
    ]
    return Bound(function, taken, tuple(notes))


def _calls(parameters: list[Parameter]) -> list[Call]:
    """The oracle insists on a parameter for c, so a function without one is lent one."""
    for lent in ([], [Parameter("c", "KEYWORD_ONLY")]):
        try:
            calls = possible_calls([*parameters, *lent], Conventions(), ("c", "p", "alpha"))
        except ValueError:
            continue
        return [Call(call.slots[:-1]) for call in calls] if lent else calls
    raise ValueError(
        f"cannot tell how to call a function of ({', '.join(q.name for q in parameters)}): it must"
        " take two sets, and may take c, p and alpha"
    )


def _survived(name: str, case: Case, reply: Reply) -> Reply:
    if reply.get("trouble"):
        x, y = ([list(point) for point in rows] for rows in (case.x, case.y))
        raise ValueError(f"{name} fails for X = {x} and Y = {y}: {reply['message']}")
    return reply
