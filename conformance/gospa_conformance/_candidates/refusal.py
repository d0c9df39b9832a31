"""What to say when no way of calling a function gave a usable answer. That is not a fault."""

import reprlib
import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from .connection import Reply
from .function import Function

_SHOWN = 3  # different failures
_LOG_LINES = 6


class Try(NamedTuple):
    call: str  # as in "(truth, estimate, c, p)"
    form: str  # of the sets
    reply: Reply  # one that was of no use


def question(function: Function, text: str) -> ValueError:
    """Where the names of its parameters do not say how to call it."""
    adapter = f"{_adapter(function)} for any other call"
    return ValueError(f"cannot call {function.name}: {text}. Or else {adapter}")


def refusal(function: Function, tries: Iterable[Try], flags: str) -> ValueError:
    """`flags` are those that would state another way to call it."""
    tries = list(tries)
    calls = list(dict.fromkeys(each.call for each in tries))
    forms = list(dict.fromkeys(each.form for each in tries if each.form))
    tried = ", ".join(calls[:_SHOWN]) + ", ..." * (len(calls) > _SHOWN)
    rows = [("tried", tried + (f", with the sets as {', '.join(forms)}" if forms else ""))]
    failures: dict[str, Try] = {}
    for each in tries:
        failures.setdefault(_failure(each.reply), each)
    for text, first in list(failures.items())[:_SHOWN]:
        rows.append(("got", f"with {first.form}: {text}" if len(forms) > 1 else text))
    rows.append(("to go on", _cure(function, tries[0].reply, flags)))
    lines = [f"cannot call {function.name}: it gave no usable answer for two ordinary sets"]
    lines += [_wrapped(label, text) for label, text in rows]
    if log := tries[0].reply.get("log", "").splitlines()[-_LOG_LINES:]:
        lines += ["  It printed:", *(f"    | {line}" for line in log)]
    return ValueError("\n".join(lines))


def _wrapped(label: str, text: str) -> str:
    first, rest = f"  {label:<10}", " " * 12
    return textwrap.fill(
        text,
        100,
        initial_indent=first,
        subsequent_indent=rest,
        break_on_hyphens=False,
        break_long_words=False,
    )


def _failure(reply: Reply) -> str:
    if "trouble" in reply:
        return str(reply["message"])
    if reply.get("unsupported"):
        return f"unsupported: {reply['unsupported']}"
    return str(reply.get("error") or f"the answer {reprlib.repr(_result(reply))}")[:500]


def _result(reply: Reply) -> object:
    return reply["result"] if "result" in reply else reply.get("distance")


def _adapter(function: Function) -> str:
    argument = function.adapter_argument
    return f"`gospa adapter {argument}` writes an adapter" if argument else "write a wrapper"


def _cure(function: Function, reply: Reply, flags: str) -> str:
    adapter = _adapter(function)
    if reply.get("trouble") == "hangs":
        flush = "; a program must flush each line that it answers" * function.speaks_protocol
        return f"if it is only slow, raise --timeout{flush}"
    if "unsupported" in reply:
        return "choose cases that it supports, with -p, --alpha, --dim or --max-size"
    if function.speaks_protocol:
        return (
            'it must answer each line with one like {"id": 1, "distance": 2.5}; for C and C++, '
            "`gospa adapter c` writes that part. If it is meant for some cases only, choose them "
            "with -p, --alpha, --dim or --max-size"
        )
    if reply.get("wants_objects"):
        return f"it seems to take objects, such as tracks. {adapter} that builds them"
    result = _result(reply)
    if "result" in reply and isinstance(result, dict | list):
        return f"say where its distance is, as in --returns distance=NAME, or else {adapter}"
    return (
        f"if the error is its own, mend that. If it is called in another way, say so with {flags}; "
        f"for track objects, time series and all else, {adapter}"
    )
