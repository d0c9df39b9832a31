"""Somebody's function, in any language, and a candidate: a function whose conventions are known."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._answer import Answer
from .._case import Scope
from .._metrics.interface import AnyCase
from .arguments import Argument, Parameter
from .connection import Connection, Reply
from .conventions import Assumption, Conventions

Target = str | os.PathLike[str] | Callable[..., Any]


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]


@dataclass(frozen=True)
class Launch:
    metric: str  # the name of the function to take, where the target names none
    timeout: float
    interpreter: str | None = None


@dataclass(frozen=True)
class Request:
    """A value is a number, a string, None, an array, a list, a tuple, or a dict for a record."""

    arguments: Sequence[Argument]
    distance_only: bool = False  # for languages in which the caller says how many results it wants


@dataclass(kw_only=True)
class Function(ABC):
    name: str
    connection: Connection
    parameters: Sequence[Parameter] = ()
    outputs: Sequence[str] = ()  # the names of its results, where it declares them
    point_forms: Sequence[str] = ()  # the keys of POINTS that the language has, likeliest first
    usual_order: tuple[str, ...] = ("c", "p", "alpha")
    speaks_protocol: bool = False
    tells_ints_from_floats: bool = False

    @abstractmethod
    def encode(self, request: Request, number: int) -> bytes: ...

    @abstractmethod
    def snippet(self, requests: Sequence[Request]) -> str:
        """Code that makes these calls, and shows the last result."""

    def settled(self, given: Conventions) -> Conventions:
        """The user's conventions, with those that go without saying for this function."""
        return given

    def ask(self, request: Request, case: AnyCase) -> Reply:
        return self.connection.ask(case, partial(self.encode, request))


@dataclass(frozen=True, kw_only=True)
class Candidate:
    function: Function
    scope: Scope
    request: Callable[[AnyCase], Request]
    read: Callable[[Reply, AnyCase], Answer]
    assumptions: tuple[Assumption, ...] = ()

    @property
    def name(self) -> str:
        return self.function.name

    @property
    def connection(self) -> Connection:
        return self.function.connection

    @property
    def tells_ints_from_floats(self) -> bool:
        return self.function.tells_ints_from_floats

    def ask(self, case: AnyCase) -> Answer:
        return self.read(self.function.ask(self.request(case), case), case)

    def snippet(self, cases: Sequence[AnyCase]) -> str:
        return self.function.snippet([self.request(case) for case in cases])
