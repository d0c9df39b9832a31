"""The languages that a candidate may be written in. To add one, add a module and a row."""

from contextlib import AbstractContextManager
from typing import Any, Protocol

from ..function import Command, Function, Launch, Target
from . import octave, protocol, python


class Language(Protocol):
    def claims(self, target: Target | Command) -> bool: ...

    def opened(self, target: Any, launch: Launch) -> AbstractContextManager[Function]:
        """The function in a process of its own, which ends with the context."""


LANGUAGES: tuple[Language, ...] = (protocol, octave, python)


def open_function(target: Target | Command, launch: Launch) -> AbstractContextManager[Function]:
    language = next((language for language in LANGUAGES if language.claims(target)), None)
    if launch.interpreter and (language is not python or callable(target)):
        raise ValueError("--python applies only to a Python function named by file or module")
    if language is None:
        known = ", ".join(python.NAMES)
        raise ValueError(
            f"target must be file.py:function, module:function, File.m, {known}; got {target!r}"
        )
    return language.opened(target, launch)
