"""Any program that reads a JSON object a line and answers each with one: docs/protocol.md."""

import json
import shlex
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from ..connection import Connection
from ..conventions import Conventions
from ..function import Command, Function, Launch, Request, Target
from ..signatures import Signature


class Program(Function):
    def encode(self, request: Request, number: int) -> bytes:
        fields = {argument.keyword: argument.value for argument in request.arguments}
        return json.dumps({"id": number, **fields}).encode() + b"\n"

    def snippet(self, requests: Sequence[Request]) -> str:
        lines = [self.encode(request, k).decode().strip() for k, request in enumerate(requests, 1)]
        return f"printf '%s\\n' {shlex.join(lines)} | {self.name}"

    def settled(self, given: Conventions) -> Conventions:
        if (
            given.arguments
            or given.points
            or given.trajectories
            or given.returns
            or given.estimates_first is not None
        ):
            raise ValueError("a command speaks the protocol, which fixes its arguments and results")
        return given


def claims(target: Target | Command) -> bool:
    return isinstance(target, Command)


@contextmanager
def opened(target: Command, launch: Launch) -> Iterator[Function]:
    with closing(Connection(target.words, launch.timeout, None)) as connection:
        name = shlex.join(target.words)
        yield Program(
            name=name, connection=connection, signature=Signature(name, ()), speaks_protocol=True
        )
