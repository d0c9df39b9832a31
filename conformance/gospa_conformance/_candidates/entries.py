"""The entries of a result whose shape is not known yet."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from .results import Path, flat, number


def resembles(value: Any, expected: float) -> bool:
    """Loose, since it only recognises a quantity; the judging comes later."""
    try:
        return math.isclose(number(value), expected, rel_tol=1e-3)
    except ValueError:
        return False


def fields(result: Any, path: Path = ()) -> Iterator[Path]:
    """The paths of the entries of a tuple or a record, and of records within it."""
    if isinstance(result, dict):
        for key, value in result.items():
            yield from fields(value, (*path, key))
    elif isinstance(result, list) and (not path or _is_leading_vector(result, path)):
        for position, value in enumerate(result[:12]):
            yield from fields(value, (*path, position))
    else:
        yield path


def _is_leading_vector(value: list[Any], path: Path) -> bool:
    """A leading row or column holds the distance and its parts, unless it holds indices."""
    entries = flat(value)
    is_vector = (
        len(value) in (1, len(entries)) and len(entries) > 1 and all(map(is_number, entries))
    )
    return is_vector and not any(path) and not all(number(v).is_integer() for v in entries)


def name_at(path: Path, outputs: Sequence[str]) -> str:
    if len(path) == 1 and isinstance(path[0], int):
        return outputs[path[0]] if path[0] < len(outputs) else ""
    return str(path[-1]) if path else ""


def is_number(value: Any) -> bool:
    try:
        number(value)
    except ValueError:
        return False
    return True
