"""MATLAB and Octave candidates: what a function file declares, and how to call it."""

import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...arguments import Parameter
from ...connection import Connection
from ...conventions import Conventions
from ...function import Command, Function, Launch, Request, Target

_WORKER = str(Path(__file__).with_name("worker.m"))
_COMMENTS = re.compile(r"^\s*[%#]\{\s*$.*?^\s*[%#]\}\s*$|[%#][^\n]*|\.\.\.[^\n]*\n", re.M | re.S)
_DECLARATION = re.compile(
    r"\s*function\b\s*(?:\[(?P<many>[^\]]*)\]|(?P<one>\w+))\s*=\s*[\w.]+\s*\((?P<inputs>[^)]*)\)"
)


@dataclass(kw_only=True)
class OctaveFunction(Function):
    path: Path

    def _wanted(self, request: Request) -> Sequence[str]:
        return self.outputs[:1] if request.distance_only else self.outputs

    def encode(self, request: Request, number: int) -> bytes:
        code = f"{{{_arguments(request)}}}".encode()
        return f"{number} {len(self._wanted(request))} {len(code)}".encode() + code + b"\n"

    def snippet(self, requests: Sequence[Request]) -> str:
        calls = [
            f"[{', '.join(self._wanted(request))}] = {self.path.stem}({_arguments(request)})"
            for request in requests
        ]
        return "\n".join([f"addpath({_literal(str(self.path.parent))});", *calls])

    def settled(self, given: Conventions) -> Conventions:
        if given.points not in (None, *self.point_forms):
            raise ValueError(f"Octave takes points as rows or columns, got {given.points!r}")
        # The authors' function keeps far pairs.
        return replace(given, far_pairs=True) if given.far_pairs is None else given


def _arguments(request: Request) -> str:
    return ", ".join(_literal(argument.value) for argument in request.arguments)


def _literal(value: Any) -> str:
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    if isinstance(value, dict):
        fields = (f"'{name}', {{{_literal(field)}}}" for name, field in value.items())
        return f"struct({', '.join(fields)})"
    if isinstance(value, list | tuple):
        return f"{{{', '.join(map(_literal, value))}}}"
    if not isinstance(value, np.ndarray):
        return "[]" if value is None else repr(float(value))
    if value.ndim > 2 and value.size:
        return f"reshape({_literal(value.ravel('F'))}, {list(value.shape)})"
    rows = np.atleast_2d(value)
    if not value.size:
        return f"zeros{rows.shape}"
    text = "; ".join(" ".join(map(repr, row)) for row in rows.tolist())
    return text if value.size == 1 else f"[{text}]"


def claims(target: Target | Command) -> bool:
    return isinstance(target, str | os.PathLike) and os.fspath(target).endswith(".m")


@contextmanager
def opened(target: str | os.PathLike[str], launch: Launch) -> Iterator[Function]:
    path = Path(target)
    declaration = _declaration(path)
    outputs = re.findall(r"\w+", declaration["many"] or declaration["one"] or "")
    parameters = [
        Parameter(name, "VAR_POSITIONAL" if name == "varargin" else "POSITIONAL_ONLY", k < 5)
        for k, name in enumerate(re.findall(r"(\w+|~)(?:\s*=[^,]*)?", declaration["inputs"]))
    ]
    with closing(Connection(_command(path), launch.timeout, b"")) as connection:
        yield OctaveFunction(
            name=str(path),
            path=path,
            connection=connection,
            parameters=parameters,
            outputs=[name for name in outputs if name != "varargout"] or ["d"],
            point_forms=("columns", "rows"),
            usual_order=("p", "c", "alpha"),
        )


def _declaration(path: Path) -> re.Match[str]:
    if not path.is_file():
        raise ValueError(f"cannot load the candidate: there is no file {path}")
    source = _COMMENTS.sub(" ", path.read_text(encoding="utf-8-sig", errors="replace"))
    if (declaration := _DECLARATION.match(source)) is None:
        raise ValueError(
            f"cannot load the candidate: {path} does not begin with a function that takes "
            "arguments and returns a value"
        )
    return declaration


def _command(path: Path) -> list[str]:
    program = shutil.which("octave-cli") or shutil.which("octave")
    if program is None:
        raise OSError("a .m file needs GNU Octave on the PATH; without it, use `gospa vectors`")
    options = ["--quiet", "--norc", "--no-history", "--no-window-system"]
    return [program, *options, _WORKER, str(path.resolve().parent), path.stem]
