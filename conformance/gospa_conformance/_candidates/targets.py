"""From what the user names to a candidate that answers cases."""

import json
import os
import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from gospa import BACKENDS

from .._case import Case, Scope, case_to_json
from . import octave, python
from .arguments import Call, Parameter, possible_calls
from .connection import Connection
from .conventions import POINTS, Assumption, Conventions
from .probing import find_habits, probe
from .results import Answer, Reading, read

Target = str | os.PathLike[str] | Callable[..., Any]
Encode = Callable[[Case, int], bytes]


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]


@dataclass(frozen=True)
class Candidate:
    name: str
    scope: Scope
    connection: Connection
    encode: Encode
    reading: Reading
    snippet: Callable[[list[Case]], str]
    assumptions: tuple[Assumption, ...] = ()
    language: str = "protocol"

    def ask(self, case: Case) -> Answer:
        reply = self.connection.ask(case, partial(self.encode, case))
        return read(reply, case, self.reading, protocol=self.language == "protocol")


@contextmanager
def open_candidate(
    target: Target | Command,
    scope: Scope,
    given: Conventions,
    timeout: float,
    interpreter: str | None = None,
) -> Iterator[Candidate]:
    is_octave = isinstance(target, str | os.PathLike) and os.fspath(target).endswith(".m")
    if interpreter and (is_octave or isinstance(target, Command) or callable(target)):
        raise ValueError("--python applies only to a Python function named by file or module")
    if isinstance(target, Command):
        with closing(Connection(target.words, timeout, None)) as connection:
            yield _command(target, connection, scope, given)
    elif is_octave:
        script = octave.in_file(str(target))
        with closing(Connection(script.command(), timeout, b"")) as connection:
            yield _octave(script, connection, scope, given)
    else:
        name, function = locate(target, scope.metric)
        if name in BACKENDS:
            alpha = "alpha=alpha," if scope.metric == "gospa" else ""
            given = replace(given, arguments=f"truth,estimate,c=c,p=p,{alpha}backend={name!r}")
        command = [interpreter or sys.executable, python.WORKER]
        with closing(Connection(command, timeout, function.greeting())) as connection:
            yield _python(name, function, connection, scope, given)


def locate(target: Target, metric: str) -> tuple[str, python.Function]:
    if callable(target):
        inner = getattr(target, "func", target)
        return getattr(inner, "__name__", type(inner).__name__), python.of_callable(target)
    if not isinstance(target, str | os.PathLike):
        raise ValueError(f"target must be a function or the name of one, got {target!r}")
    name = os.fspath(target)
    place, _, function = name.rpartition(":")
    if name in BACKENDS or name == "auto":
        return name, python.in_module("gospa", metric)
    if name in python.PEERS:
        return name, python.of_peer(name, metric)
    if name.endswith(".py"):
        return f"{name}:{metric}", python.in_file(name, metric)
    if place.endswith(".py"):
        return name, python.in_file(place, function)
    if place:
        return name, python.in_module(place, function, paths=[os.getcwd()])
    known = ", ".join([*BACKENDS, *python.PEERS])
    raise ValueError(
        f"target must be file.py:function, module:function, File.m, {known}; got {name!r}"
    )


def _command(
    command: Command, connection: Connection, scope: Scope, given: Conventions
) -> Candidate:
    if given.arguments or given.points or given.returns or given.estimates_first is not None:
        raise ValueError("a command speaks the protocol, which fixes its arguments and results")

    def encode(case: Case, number: int) -> bytes:
        return json.dumps({"id": number, **case_to_json(case)}).encode() + b"\n"

    def snippet(cases: list[Case]) -> str:
        lines = [encode(case, k).decode().strip() for k, case in enumerate(cases, 1)]
        return f"printf '%s\\n' {shlex.join(lines)} | {shlex.join(command.words)}"

    name = shlex.join(command.words)
    candidate = Candidate(name, scope, connection, encode, protocol_reading(given), snippet)
    # The first answer may be slow, so it should be one that makes the program compile its solver.
    size, dim, p, alpha = (
        min(3, scope.max_size),
        *((*values, 2)[0] for values in (scope.dims, scope.ps, scope.alphas)),
    )
    first = candidate.ask(probe(size, size, int(dim), float(p), float(alpha), scope.metric).case)
    if first.trouble == "crashes":
        connection.require_that_it_waits(1 + 2 * first.seconds)
    return candidate


def protocol_reading(given: Conventions) -> Reading:
    names = ("components", "assignment", "index_base", "far_pairs")
    return Reading(**{name: getattr(given, name) for name in names if getattr(given, name)})


def _python(
    name: str, function: python.Function, connection: Connection, scope: Scope, given: Conventions
) -> Candidate:
    connection.start()
    loaded = connection.loaded["result"]
    parameters = [Parameter(*entry) for entry in loaded["parameters"]]
    calls = possible_calls(parameters, given, ("c", "p", "alpha"))
    name += f" {loaded['version']}" if loaded["version"] else ""
    dialect = (python.encode, function.snippet, list(POINTS), loaded["outputs"])
    return _probed(name, "python", connection, calls, *dialect, scope, given)


def _octave(
    script: octave.Function, connection: Connection, scope: Scope, given: Conventions
) -> Candidate:
    if given.points not in (None, "rows", "columns"):
        raise ValueError(f"Octave takes points as rows or columns, got {given.points!r}")
    if given.far_pairs is None:  # as in the authors' function
        given = replace(given, far_pairs=True)
    calls = possible_calls(script.parameters, given, ("p", "c", "alpha"))
    dialect = (script.encode, script.snippet, ["columns", "rows"], script.outputs)
    return _probed(str(script.path), "octave", connection, calls, *dialect, scope, given)


def _probed(
    name: str,
    language: str,
    connection: Connection,
    calls: list[Call],
    encode: Callable[[Call, str, Case, int], bytes],
    snippet: Callable[[Call, str, list[Case]], str],
    forms: Sequence[str],
    outputs: Sequence[str],
    scope: Scope,
    given: Conventions,
) -> Candidate:
    habits = find_habits(
        lambda call, form, case: connection.ask(case, partial(encode, call, form, case)),
        calls,
        [given.points] if given.points else forms,
        outputs,
        scope,
        given,
    )
    connection.impatient = habits.hangs  # A hang under a wrong guess says nothing about it.
    return Candidate(
        name,
        habits.scope,
        connection,
        partial(encode, habits.call, habits.points),
        habits.reading,
        partial(snippet, habits.call, habits.points),
        habits.assumptions,
        language,
    )
