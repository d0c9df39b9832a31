"""Python candidates, which run in a worker of ours in their own environment."""

import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...._metrics.interface import AnyCase
from ...choosing import choose
from ...connection import Connection, LoadError, Reply
from ...function import Command, Function, Launch, Request, Target
from ...signatures import Routed, Signature
from . import encoding, sources
from .sources import NAMES as NAMES
from .sources import Source
from .worker import calling, describing

_START = str(Path(__file__).with_name("worker") / "start.py")
_PLAIN_FORMS = ("lists", "tuples", "records")
_ARRAY_FORMS = (
    *("rows", "columns", "lists", "tuples", "vectors"),
    *("frames", "records", "column-vectors", "dict", "numbers"),
)
_TENSOR_FORMS = ("tensors", "single-tensors", "batches", "single-batches")


@dataclass(kw_only=True)
class PythonFunction(Function):
    source: Source

    def message(self, request: Request) -> dict[str, Any]:
        routed = self._routed(request)
        builds = self.signature.constructor is not None
        return {
            "name": self.signature.name,
            "method": self.signature.method,
            "constructor": encoding.tagged_arguments(routed.constructor) if builds else None,
            "attributes": encoding.tagged_arguments(routed.attributes),
            "reader": self.signature.reader,
            "arguments": encoding.tagged_arguments(routed.call),
        }

    def encode(self, request: Request, number: int) -> bytes:
        return json.dumps({"id": number, **self.message(request)}).encode() + b"\n"

    def snippet(self, requests: Sequence[Request]) -> str:
        *earlier, last = calls = list(self._statements(requests))
        # A definition may be annotated with what was not loaded.
        future = ["from __future__ import annotations"] * bool(self.source.statements)
        parameters = (*self.signature.declared, *(self.signature.constructor or ()))
        records = (q.record.partition(":")[2] for q in parameters if q.record)
        setup = self.source.setup([self.signature.name.partition(".")[0], *records])
        return "\n".join(
            filter(None, [*future, *encoding.imports(calls), setup, *earlier, f"print({last})"])
        )

    def _routed(self, request: Request) -> Routed:
        return self.signature.route([*request.arguments, *self.source.constants])

    def _statements(self, requests: Sequence[Request]) -> Iterator[str]:
        """As in the worker, an instance serves for as long as it would be built alike."""
        name, method, built = self.signature.name, self.signature.method, None
        reader = self.signature.reader
        for request in requests:
            routed = self._routed(request)
            arguments = encoding.argument_list(routed.call)
            if self.signature.constructor is None:
                yield f"{self.signature.title}({arguments})"
                continue
            instance = f"instance = {name}({encoding.argument_list(routed.constructor)})"
            for attribute, value in routed.attributes:
                instance += f"\ninstance.{attribute} = {value!r}"
            if instance != built or not routed.call or reader is not None:
                yield (built := instance)
            callee = "instance" if method == "__call__" else f"instance.{method}"
            yield f"{callee}({arguments})" if method else "instance"
            if reader is not None:
                yield f"instance.{reader}()" if reader else "vars(instance)"


@dataclass(kw_only=True)
class InThisProcess(PythonFunction):
    caller: calling.Caller

    def ask(self, request: Request, case: AnyCase) -> Reply:
        reply = self.caller.answer(self.message(request))
        return {"error": reply["obstacle"]} if "obstacle" in reply else reply


def claims(target: Target | Command) -> bool:
    name = os.fspath(target) if isinstance(target, str | os.PathLike) else ""
    return callable(target) or name in (*NAMES, "auto") or name.endswith(".py") or ":" in name


@contextmanager
def opened(target: Target, launch: Launch) -> Iterator[Function]:
    source, connection = _loaded(sources.of(target, launch), launch)
    with closing(connection):
        loaded = connection.loaded["result"]
        offers = [Signature.from_json(offer) for offer in loaded["offers"]]
        signature = choose(offers, source.place, launch)
        title = source.title or f"{source.place}:{signature.title.removesuffix('.__call__')}"
        arrays = _ARRAY_FORMS if loaded["has_numpy"] else _PLAIN_FORMS
        tensors = _TENSOR_FORMS if loaded["has_torch"] else ()
        yield PythonFunction(
            name=" ".join(filter(None, [title, loaded["version"]])),
            connection=connection,
            signature=signature,
            source=source.without(loaded["failed_statements"]),
            point_forms=tensors + arrays if loaded["prefers_tensors"] else arrays + tensors,
            tells_ints_from_floats=True,
            adapter_argument=source.place if source.place.endswith(".py") else "python",
            notes=list(filter(None, [source.note, _note_on_reader(signature)])),
        )


def _note_on_reader(signature: Signature) -> str:
    if signature.reader is None:
        return ""
    how = f"{signature.reader}()" if signature.reader else "its attributes"
    return f"Each case went to a new instance, and its result was read from {how}."


def _loaded(choices: Sequence[Source], launch: Launch) -> tuple[Source, Connection]:
    """The first of the ways to load it that works."""
    failures: list[LoadError] = []
    for source in choices:
        command = [launch.interpreter or sys.executable, _START]
        connection = Connection(command, launch.timeout, json.dumps(source.spec).encode() + b"\n")
        try:
            connection.start()
        except LoadError as error:
            failures.append(error)
            continue
        if failures:
            source = replace(source, note=f"{source.note} Importing it gave {failures[0].cause}.")
        return source, connection
    raise failures[0]


def in_this_process(function: Callable[..., Any], launch: Launch) -> Function:
    """For a function that is trusted not to crash or hang. Its connection is never started."""
    name = sources.name_of(function)
    offers = [Signature.from_json(offer) for offer in describing.offers_of(name, function)]
    return InThisProcess(
        name=f"{name}()",
        connection=Connection([], 0, None),
        signature=choose(offers, name, launch),
        source=Source(place=name, spec={}),
        point_forms=_ARRAY_FORMS,
        caller=calling.Caller(lambda _: function),
    )
