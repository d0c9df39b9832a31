"""Requests and replies, with a candidate that may crash or hang at any of them."""

import json
import re
import time
from collections.abc import Callable, Sequence
from typing import Any

from .._metrics.interface import AnyCase
from .process import Process

Reply = dict[str, Any]

_COLD_FACTOR = 6  # times the timeout, for the first answer: programs start and compile
_LOAD_FACTOR = 24  # times the timeout, for importing the candidate
_IMPATIENT_FACTOR = 30  # times the slowest answer, once a hang is beyond doubt
_NOT_FINITE = re.compile(r"(?<=[:\s])(-?)(?:(nan)(?:\(\w*\))?|inf(?:inity)?)(?=\s*[,}])", re.I)
_REPLY_KEYS = {"distance", "result", "error", "unsupported", "obstacle"}


class LoadError(ValueError):
    def __init__(self, cause: str, more: str = "") -> None:
        super().__init__(f"cannot load the candidate: {cause}{more}".strip())
        self.cause = cause


class Connection:
    """`greeting` is sent to our own workers, which reply with id 0 once the candidate is loaded.

    A worker reports an `obstacle` where the failure is not the candidate's: a package is missing,
    or the worker itself went wrong. That ends the check, since it must not become a finding.
    """

    def __init__(self, command: Sequence[str], timeout: float, greeting: bytes | None) -> None:
        self.timeout = timeout
        self.impatient = False
        self.history: list[AnyCase] = []  # what the running process has been asked
        self.loaded: Reply = {}
        self._command, self._greeting = command, greeting
        self._process: Process | None = None
        self._count = 0
        self._first_answer: float | None = None
        self._slowest = 0.0

    def start(self) -> Process:
        if self._process is None:
            self._process, self.history = Process(self._command), []
            if self._greeting is not None:
                self._greet(self._greeting)
        assert self._process is not None
        return self._process

    def _greet(self, greeting: bytes) -> None:
        self.loaded = reply = self._exchange(0, greeting, _LOAD_FACTOR * self.timeout)
        if "result" not in reply:
            self.close()
            if "error" in reply:
                raise LoadError(reply["error"], reply.get("advice", ""))
            raise LoadError(reply["message"], f"\n{reply['log']}")

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.close()

    def ask(self, case: AnyCase, encode: Callable[[int], bytes]) -> Reply:
        """The reply, or a `trouble` and a `message`; either with the `log` and the `seconds`."""
        self.start()
        limit, cold = self.timeout, not self.history
        if self.impatient:
            limit = min(limit, max(1, _IMPATIENT_FACTOR * self._slowest))
        if self._first_answer is None and not self.impatient:
            limit *= _COLD_FACTOR
        elif cold:
            limit += 3 * (self._first_answer or 0)
        self.history.append(case)
        self._count += 1
        began = time.monotonic()
        reply = self._exchange(self._count, encode(self._count), limit)
        if "obstacle" in reply and self._greeting is not None:
            raise ValueError(f"cannot run the candidate: {reply['obstacle']}")
        reply["seconds"] = seconds = time.monotonic() - began
        if reply.get("trouble") == "hangs":
            self.impatient = True
        elif cold:
            self._first_answer = max(self._first_answer or 0, seconds)
        else:
            self._slowest = max(self._slowest, seconds)
        return reply

    def require_that_it_waits(self, seconds: float) -> None:
        """Tell a program that cannot start from one that crashes on its input."""
        self.close()
        self.start()
        reply = self._exchange(-1, b"", seconds)
        if reply.get("trouble") == "crashes":
            raise LoadError(f"{reply['message']} before any request", f"\n{reply['log']}")

    def _exchange(self, number: int, request: bytes, limit: float) -> Reply:
        process = self._process
        assert process is not None
        try:
            for line in process.lines(request, limit):
                if (reply := _reply_in(line, number)) is not None:
                    return {**reply, "log": process.take_log()}
                process.note(f"{line}\n".encode())
            failure = {"trouble": "crashes", "message": process.fate()}
        except TimeoutError:
            failure = {"trouble": "hangs", "message": f"no answer in {limit:.3g} s"}
        self.close()
        return {**failure, "log": process.take_log()}


def _reply_in(line: str, number: int) -> Reply | None:
    """The reply to this request. It may follow log output that lacked a line end."""
    if not re.search(rf"""["']id["']\s*:\s*"?{number}(?!\d)""", line):
        return None
    for brace in list(re.finditer(r"\{", line))[:20]:
        text = line[brace.start() :]
        for spelling in (text, json_numbers(text)):
            try:
                reply, _ = json.JSONDecoder().raw_decode(spelling)
            except (ValueError, RecursionError):
                continue
            if reply.get("id") in (number, str(number)) and _REPLY_KEYS & reply.keys():
                return {k: v for k, v in reply.items() if k not in ("trouble", "message")}
    if re.match(r'\s*\{\s*"(id|distance)"', line) and '"distance"' in line:
        return {"trouble": "junk", "message": f"a line that is not JSON: {line[:200]}"}
    return None


def json_numbers(text: str) -> str:
    """C's nan and inf, spelled as Python's JSON reader takes them."""
    return _NOT_FINITE.sub(lambda match: "NaN" if match[2] else f"{match[1]}Infinity", text)
