"""Reading a file of answers: the protocol's replies as JSON lines, a JSON array, or CSV."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from gospa._internal import read_records

from .._candidates.connection import Reply, json_numbers
from .._stored import File, read_text

_OURS = ("trouble", "message", "log", "seconds")  # what a connection adds to a reply
_LISTED_IDS = 5

Place = Callable[[], str]  # Finding a row's line is slow, and only an error needs it.


def read_answers(path: File, parts: Sequence[str]) -> dict[int, Reply]:
    text = read_text(path)
    is_json = text.lstrip()[:1] in ("[", "{")
    replies: dict[int, Reply] = {}
    for place, reply in _json(path, text) if is_json else _table(path, parts):
        id = reply.get("id") if isinstance(reply, dict) else None
        if not isinstance(id, int | float) or id % 1 != 0:
            raise ValueError(f"{place()}: an answer needs a whole number as its id, got {id!r}")
        if id in replies:
            raise ValueError(f"{place()}: a second answer for id {id:.0f}")
        replies[int(id)] = {k: v for k, v in reply.items() if k not in _OURS}
    return replies


def require_one_each(path: File, answered: set[int], asked: set[int]) -> None:
    odd = {"missing": asked - answered, "extra": answered - asked}
    if any(odd.values()):
        listed = "; ".join(
            f"{len(ids)} {name} (ids {', '.join(map(str, sorted(ids)[:_LISTED_IDS]))}"
            f"{', ...' * (len(ids) > _LISTED_IDS)})"
            for name, ids in odd.items()
            if ids
        )
        other = "" if asked & answered else ". Name their suite with --suite FILE"
        raise ValueError(f"{path} must have one answer for each case: {listed}{other}")


def _json(path: File, text: str) -> Iterator[tuple[Place, Any]]:
    text, end, values = json_numbers(text), 0, []
    while text[end:].strip():
        try:
            value, end = json.JSONDecoder().raw_decode(text, len(text) - len(text[end:].lstrip()))
        except json.JSONDecodeError as error:
            raise ValueError(f"{path}, line {error.lineno}: not JSON ({error.msg})") from None
        except RecursionError:
            raise ValueError(f"{path} is nested too deeply") from None
        if isinstance(value, dict) and "id" not in value:
            value = value.get("answers", value.get("cases", value))
        values += value if isinstance(value, list) else [value]
    return (
        (partial(str, f"{path}, answer {count}"), value) for count, value in enumerate(values, 1)
    )


def _table(path: File, parts: Sequence[str]) -> Iterator[tuple[Place, Reply]]:
    numeric = {name: name for name in ("id", "distance", *parts)} | {"localization": "localisation"}
    records = read_records(Path(path), required=["id", "distance"], numeric=numeric)
    if not {"id", "distance"} <= set(records.header):
        raise ValueError(f"{path}: expected JSON, or a header with the columns id and distance")

    def place(index: int) -> str:
        return f"{path}, {records.place(index)}"

    for index, row in enumerate(records.rows):
        reply: Reply = {}
        for name, cell in row.items():
            try:
                if name == "pairs":
                    indices = [int(word) for word in str(cell).split()]
                    reply[name] = [indices[k : k + 2] for k in range(0, len(indices), 2)]
                elif cell != "" and name in numeric:
                    reply[numeric[name]] = float(cell)
                elif cell and name in ("error", "unsupported"):
                    reply[name] = cell
            except ValueError:
                raise ValueError(
                    f"{place(index)}, column {name}: {cell!r} is not a number"
                ) from None
        yield partial(place, index), reply
