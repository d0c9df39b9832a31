"""The languages that a candidate may be written in. To add one, add a module and a row."""

import os
import shlex
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

from ..function import Command, Function, Launch, Target
from . import node, octave, protocol, python


class Language(Protocol):
    def claims(self, target: Target | Command) -> bool: ...

    def opened(self, target: Any, launch: Launch) -> AbstractContextManager[Function]:
        """The function in a process of its own, which ends with the context."""


LANGUAGES: tuple[Language, ...] = (protocol, octave, node, python)

_BY_PROTOCOL = (
    "write a loop around it that reads a JSON request a line and prints a JSON answer, as "
    'docs/protocol.md shows, and run `gospa check --command "PROGRAM ARGS"`'
)
# For the suffixes of files that we do not run ourselves, the way to check one.
_ROUTES = {
    ".c .h .cc .cpp .cxx .hh .hpp .hxx": "`gospa adapter {file}` writes a program that calls it",
    ".ts .mts .cts .tsx": "compile it to JavaScript, as with `npx tsc {file}`, and check that file",
    ".ipynb": "export it with `jupyter nbconvert --to script {file}`, and check that file",
    ".mlx": "save its function as a plain .m file, and check that",
    ".jl .r .rs .go .java .kt .scala .cs .f .f90 .rb .php .lua .swift .hs .jar .sh": _BY_PROTOCOL,
}


def open_function(target: Target | Command, launch: Launch) -> AbstractContextManager[Function]:
    language = next((language for language in LANGUAGES if language.claims(target)), None)
    if language in (None, python) and isinstance(target, str | os.PathLike):
        _point_to_its_route(os.fspath(target), is_claimed=language is not None)
    if launch.interpreter and (language is not python or callable(target)):
        raise ValueError("--python applies only to a Python function named by file or module")
    if language is None:
        known = ", ".join(["module:function", "File.m", "file.js:function", *python.NAMES])
        raise ValueError(f"target must be file.py:function, {known}; got {target!r}")
    return language.opened(target, launch)


def _point_to_its_route(target: str, is_claimed: bool) -> None:
    file = Path(target if os.path.exists(target) else target.partition(":")[0])
    if file.suffix == ".py" or not file.is_file() or (is_claimed and not file.suffix):
        return
    route = next(
        (r for suffixes, r in _ROUTES.items() if file.suffix.lower() in suffixes.split()), None
    )
    if route is None and os.access(file, os.X_OK):
        command = shlex.quote(os.path.join(".", file))
        raise ValueError(f"{file} is a program; if it speaks the protocol, use --command {command}")
    route = (route or _BY_PROTOCOL).replace("{file}", shlex.quote(str(file)))
    raise ValueError(
        f"{file} is not in Python, MATLAB or JavaScript, which run as they are; {route}"
    )
