"""Somebody's function, in any language, and a candidate: a function whose conventions are known."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .._answer import Answer
from .._case import Scope
from .._metrics.interface import AnyCase
from .connection import Connection, Reply
from .conventions import Assumption, Conventions
from .signatures import Parameter, Signature
from .values import Argument

Target = str | os.PathLike[str] | Callable[..., Any]


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]


@dataclass(frozen=True)
class Launch:
    metric: str  # the name of the function to take, where the target names none
    timeout: float
    interpreter: str | None = None
    parameters: tuple[str, ...] = ("c", "p", "alpha")  # of the metric
    base: str = "euclidean"
    roles: Mapping[str, str] = field(default_factory=dict)  # further ones, with patterns of names


@dataclass(frozen=True)
class Request:
    arguments: Sequence[Argument]
    distance_only: bool = False  # matters only to a function that `chooses_outputs`


@dataclass(kw_only=True)
class Function(ABC):
    name: str
    connection: Connection
    signature: Signature
    point_forms: Sequence[str] = ()  # the keys of POINTS that the language has, likeliest first
    usual_order: tuple[str, ...] = ("c", "p", "alpha")
    speaks_protocol: bool = False
    tells_ints_from_floats: bool = False
    may_omit_arguments: bool = False  # whether a parameter may be optional without saying so
    chooses_outputs: bool = False  # whether the caller says how many results it wants
    adapter_argument: str = ""  # for `gospa adapter`
    notes: list[str] = field(default_factory=list)  # on how it was loaded and run

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self.signature.parameters

    @property
    def outputs(self) -> Sequence[str]:
        return self.signature.outputs

    @abstractmethod
    def encode(self, request: Request, number: int) -> bytes: ...

    @abstractmethod
    def snippet(self, requests: Sequence[Request]) -> str:
        """Code that makes these calls, and shows the last result."""

    def settled(self, given: Conventions) -> Conventions:
        """The user's conventions, with those that go without saying for this function."""
        if given.points not in (None, *self.point_forms):
            forms = ", ".join(self.point_forms)
            raise ValueError(f"{self.name} can be given points as {forms}, got {given.points!r}")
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

    @property
    def notes(self) -> tuple[str, ...]:
        """For the report. Read them last, as a call may add one."""
        return tuple(self.function.notes)

    def ask(self, case: AnyCase) -> Answer:
        return self.read(self.function.ask(self.request(case), case), case)

    def snippet(self, cases: Sequence[AnyCase]) -> str:
        return self.function.snippet([self.request(case) for case in cases])
