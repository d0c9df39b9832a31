"""One call: its arguments from JSON, and its result or its error as JSON."""

from __future__ import annotations

import contextlib
import os
import re
import sys
import traceback
from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any

_DEPTH = 5
_ENTRIES = 100_000
_WATCHED_ENTRIES = 500  # Larger arrays are not searched for changes.
_ABOUT_OBJECTS = re.compile(
    r"object has no attribute|indices must be integers|only integers, slices"
)


class Obstacle(BaseException):
    """Not the candidate's fault. It is no Exception, so that the candidate will not catch it."""


class Caller:
    def __init__(self, look_up: Callable[[str], Any]) -> None:
        self._look_up = look_up
        self._built: tuple[Any, Any] = (None, None)  # the constructor's arguments, and the instance

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        built = [(name, argument(sent)) for name, sent in request["constructor"] or ()]
        given = [(name, argument(sent)) for name, sent in request["arguments"]]
        watched = [(value, repr(plain(value))) for _, value in given if _is_watched(value)]
        try:
            result = self._call(request, built, given)
        except NotImplementedError as error:
            return {"unsupported": str(error) or "NotImplementedError"}
        except (Obstacle, ModuleNotFoundError) as error:
            return {"obstacle": explain(error) + advice(error)}
        except (Exception, SystemExit) as error:
            wants_objects = bool(_ABOUT_OBJECTS.search(str(error)))
            return {"error": explain(error), "wants_objects": wants_objects}
        modified = any(repr(plain(value)) != before for value, before in watched)
        return {"result": plain(result), "modified": modified}

    def _call(self, request: dict[str, Any], built: list[Any], given: list[Any]) -> Any:
        callee = self._look_up(request["name"])
        if request["constructor"] is not None:
            # A user would keep an instance for many calls, unless it was built from the sets.
            if request["constructor"] != self._built[0] or not given:
                self._built = request["constructor"], callee(**dict(built))
            callee = self._built[1]
            if not request["method"]:
                return callee
        callee = getattr(callee, request["method"]) if request["method"] else callee
        positional = [value for name, value in given if name is None]
        return callee(*positional, **{name: value for name, value in given if name})


def _is_watched(value: Any) -> bool:
    size = getattr(value, "size", 0)
    return not callable(value) and not (isinstance(size, int) and size > _WATCHED_ENTRIES)


def argument(value: Any) -> Any:
    if isinstance(value, list):
        return [argument(entry) for entry in value]
    if not isinstance(value, dict):
        return value
    if "tuple" in value:
        return tuple(argument(value["tuple"]))
    if "table" in value:
        return dict(argument(value["table"]))
    if "record" in value:
        return SimpleNamespace(**{name: argument(v) for name, v in value["record"].items()})
    if "tensor" in value:
        return sys.modules["torch"].from_numpy(argument(value["tensor"]))
    import numpy as np

    if "code" in value:
        return eval(value["code"], {"np": np, "torch": sys.modules.get("torch")})
    return np.array(value["array"], dtype=value["type"]).reshape(value["shape"])


def plain(value: Any, depth: int = 0) -> Any:
    if value is None or isinstance(value, (bool, int, float, str)):
        return value
    size = getattr(value, "size", 0)
    if depth > _DEPTH or (isinstance(size, int) and size > _ENTRIES):
        return None
    if hasattr(value, "_asdict") or hasattr(value, "to_dict"):
        with contextlib.suppress(Exception):  # Its attributes may serve instead.
            value = value._asdict() if hasattr(value, "_asdict") else value.to_dict()
    if isinstance(value, Mapping):
        if value and all(isinstance(key, str) for key in value):
            return {key: plain(entry, depth + 1) for key, entry in value.items()}
        value = list(value.items())
    if hasattr(value, "tolist") and type(value.tolist()) is not type(value):
        return plain(value.tolist(), depth)
    if isinstance(value, (list, tuple, set, frozenset, range)):
        return [plain(entry, depth + 1) for entry in list(value)[:_ENTRIES]]
    if isinstance(value, complex):
        return repr(value)
    fields = attributes(value, depth)
    try:
        number = float(value)
    except Exception:  # Whatever its `__float__` raises, it is no number.
        return fields
    is_number = hasattr(value, "real") or not fields
    return number if is_number else {**fields, "__float__": number}


def attributes(value: Any, depth: int) -> dict[str, Any]:
    fields = {}
    for name in dir(value) if depth < 2 and not hasattr(value, "real") else ():
        try:
            if not name.startswith("_") and not callable(field := getattr(value, name)):
                fields[name] = plain(field, depth + 1)
        except Exception:  # A component may exist only for some parameters.
            continue
    return fields


def explain(error: BaseException) -> str:
    """With the last line of the candidate's own file on the way to the error."""
    if isinstance(error, Obstacle):
        return str(error)
    ours = os.path.dirname(__file__)
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((ours, "<")) and "importlib" not in frame.filename
    ]
    own = [f for f in frames if "-packages" not in f.filename] or frames
    own = [f for f in own if f.filename == own[0].filename]
    place = f" ({os.path.basename(own[-1].filename)}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {error}"[:500] + place


def advice(error: BaseException) -> str:
    if isinstance(error.__cause__ if isinstance(error, Obstacle) else error, ImportError):
        return "; if it has an environment of its own, name that with --python PATH"
    return ""
