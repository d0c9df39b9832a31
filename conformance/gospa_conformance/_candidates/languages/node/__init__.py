"""JavaScript candidates, as ES modules or CommonJS, which run in Node.js."""

import json
import math
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...choosing import choose
from ...connection import Connection
from ...conventions import Conventions
from ...function import Command, Function, Launch, Request, Target
from ...signatures import Parameter, Signature, by_position
from ...values import Argument, BaseDistance

_WORKER = str(Path(__file__).with_name("worker.cjs"))
_TARGET = re.compile(r"(?P<file>.*\.[mc]?js)(?::(?P<name>[\w$.]+))?", re.S)
_NORMS = {1: "{}.reduce((s, w) => s + w)", 2: "Math.hypot(...{})", math.inf: "Math.max(...{})"}
_UNDEFINED = object()


@dataclass(kw_only=True)
class NodeFunction(Function):
    path: Path
    export: str | None  # the path from the module to it; None if it is not exported

    def encode(self, request: Request, number: int) -> bytes:
        built, called = self._argument_lists(request)
        message = {"name": self.signature.name, "method": self.signature.method}
        sent = {"built": built, "called": called, "attributes": self._attributes(request)}
        return json.dumps({"id": number, **message, **sent}).encode() + b"\n"

    def snippet(self, requests: Sequence[Request]) -> str:
        *earlier, last = self._statements(requests)
        lines = [*(f"{statement};" for statement in earlier), f"console.log(await {last});"]
        if self.export is None:
            return "\n".join(
                [f"// At the end of {self.path.name}:", "(async () => {", *lines, "})();"]
            )
        file = json.dumps(os.path.join(".", self.path))
        found = f"const {self._callee} = (await import({file})){self.export};"
        return "\n".join(["// node --input-type=module", found, *lines])

    def settled(self, given: Conventions) -> Conventions:
        return super().settled(replace(given, points="lists") if given.points == "rows" else given)

    @property
    def _callee(self) -> str:
        return self.signature.name if self.export is None else "candidate"

    def _statements(self, requests: Sequence[Request]) -> Iterator[str]:
        previous, method = None, "." + self.signature.method if self.signature.method else ""
        for request in requests:
            built, called = self._argument_lists(request)
            if built is None:
                yield f"{self._callee}{method}({called})"
                continue
            if built != previous or not called:
                yield f"var instance = new {self._callee}({(previous := built)})"
            if attributes := self._attributes(request):
                yield f"Object.assign(instance, {_literal(attributes)})"
            yield f"instance{method}({called})" if method else "instance"

    def _attributes(self, request: Request) -> dict[str | None, Any]:
        return dict(self.signature.route(request.arguments).attributes)

    def _argument_lists(self, request: Request) -> tuple[str | None, str]:
        signature, routed = self.signature, self.signature.route(request.arguments)
        called = _arguments(signature.declared, routed.call)
        if signature.constructor is None:
            return None, called
        return _arguments(signature.constructor, routed.constructor), called


def _arguments(declared: Sequence[Parameter], arguments: Sequence[Argument]) -> str:
    values, options = by_position(declared, arguments, gap=_UNDEFINED)
    return ", ".join(map(_literal, [*values, options] if options else values))


def _literal(value: Any) -> str:
    if value is _UNDEFINED:
        return "undefined"
    if isinstance(value, BaseDistance):
        norm = _NORMS[value.order].format("u.map((w, k) => Math.abs(w - v[k]))")
        return (
            f"(x, y) => x.map((u) => y.map((v) => {norm}))"
            if value.pairwise
            else f"(u, v) => {norm}"
        )
    if isinstance(value, dict):
        fields = (f"{json.dumps(str(key))}: {_literal(entry)}" for key, entry in value.items())
        return f"{{{', '.join(fields)}}}"
    if isinstance(value, list | tuple) and not all(isinstance(entry, float) for entry in value):
        return f"[{', '.join(map(_literal, value))}]"
    return json.dumps(value.tolist() if isinstance(value, np.ndarray) else value)


def claims(target: Target | Command) -> bool:
    return isinstance(target, str | os.PathLike) and bool(_TARGET.fullmatch(os.fspath(target)))


@contextmanager
def opened(target: str | os.PathLike[str], launch: Launch) -> Iterator[Function]:
    match = _TARGET.fullmatch(os.fspath(target))
    assert match is not None
    path = Path(match["file"])
    if not path.is_file():
        raise ValueError(f"cannot load the candidate: there is no file {path}")
    if (program := shutil.which("node") or shutil.which("nodejs")) is None:
        raise OSError("JavaScript needs Node.js on the PATH; without it, use `gospa vectors`")
    command = [program, "--no-warnings", _WORKER, str(path.resolve()), match["name"] or ""]
    with closing(Connection(command, launch.timeout, b"")) as connection:
        connection.start()
        loaded = connection.loaded["result"]
        offers = [Signature.from_json(offer) for offer in loaded["offers"]]
        signature = choose(offers, str(path), launch)
        note = f"Only a part of {path.name} was loaded, which holds the function."
        note += f" Loading more gave {loaded['failure']}." * bool(loaded["failure"])
        yield NodeFunction(
            name=f"{path}:{signature.title}",
            path=path,
            export=loaded["exports"][signature.name],
            connection=connection,
            signature=signature,
            point_forms=("lists", "columns", "records", "frames", "numbers"),
            may_omit_arguments=True,
            adapter_argument=str(path),
            notes=[note] * bool(loaded["failure"] or loaded["is_part"]),
        )
