"""Reading a file of answers: the protocol's replies as JSON lines, a JSON array, or CSV."""

import csv
import io
import json
from collections.abc import Iterator, Sequence
from typing import Any

from .._candidates.connection import Reply, json_numbers
from .._stored import File, read_text

_OURS = ("trouble", "message", "log", "seconds")  # what a connection adds to a reply
_LISTED_IDS = 5


def read_answers(path: File, parts: Sequence[str]) -> dict[int, Reply]:
    text = read_text(path)
    replies: dict[int, Reply] = {}
    try:
        for place, reply in _json(text) if text.lstrip()[:1] in ("[", "{") else _table(text, parts):
            id = reply.get("id") if isinstance(reply, dict) else None
            if not isinstance(id, int | float) or id % 1 != 0:
                raise ValueError(f"{place}: an answer needs a whole number as its id, got {id!r}")
            if id in replies:
                raise ValueError(f"{place}: a second answer for id {id:.0f}")
            replies[int(id)] = {k: v for k, v in reply.items() if k not in _OURS}
    except (ValueError, RecursionError, csv.Error) as error:
        raise ValueError(f"{path}, {error}") from None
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


def _json(text: str) -> Iterator[tuple[str, Any]]:
    text, end, values = json_numbers(text), 0, []
    while text[end:].strip():
        try:
            value, end = json.JSONDecoder().raw_decode(text, len(text) - len(text[end:].lstrip()))
        except json.JSONDecodeError as error:
            raise ValueError(f"line {error.lineno}: not JSON ({error.msg})") from None
        if isinstance(value, dict) and "id" not in value:
            value = value.get("answers", value.get("cases", value))
        values += value if isinstance(value, list) else [value]
    return ((f"answer {count}", value) for count, value in enumerate(values, 1))


def _table(text: str, parts: Sequence[str]) -> Iterator[tuple[str, Reply]]:
    first = next((line for line in text.splitlines() if "distance" in line.lower()), "")
    delimiter = max(",;\t", key=first.count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    rows = (cells for row in reader if any(cells := [cell.strip() for cell in row]))
    header = [name.lower().replace("localization", "localisation") for name in next(rows, [])]
    if not {"id", "distance"} <= set(header):
        raise ValueError("line 1: expected JSON, or a header with the columns id and distance")
    for cells in rows:
        place = f"line {reader.line_num}"
        if any(cells[len(header) :]):
            raise ValueError(f"{place}: more cells than the header has")
        reply: Reply = {}
        for name, cell in zip(header, cells, strict=False):
            try:
                if name == "pairs":
                    indices = [int(index) for index in cell.split()]
                    reply[name] = [indices[k : k + 2] for k in range(0, len(indices), 2)]
                elif cell and name in ("id", "distance", *parts):
                    reply[name] = float(cell.replace(",", ".") if delimiter != "," else cell)
                elif cell and name in ("error", "unsupported"):
                    reply[name] = cell
            except ValueError:
                raise ValueError(f"{place}, column {name}: {cell!r} is not a number") from None
        yield place, reply
