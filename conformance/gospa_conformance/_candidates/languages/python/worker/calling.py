"""One call: its arguments from JSON, and its result or its error as JSON."""

from __future__ import annotations

import contextlib
import functools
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
            result = self._call(request, _made(built), _made(given))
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
        callee, reader = self._look_up(request["name"]), request["reader"]
        if request["constructor"] is not None:
            # A user would keep an instance for many calls, unless it was built from the sets.
            recipe = request["constructor"], request["attributes"]
            if recipe != self._built[0] or not given or reader is not None:
                self._built = recipe, callee(**dict(built))
                for name, value in request["attributes"]:
                    setattr(self._built[1], name, value)
            callee = self._built[1]
            if not request["method"]:
                return callee
        callee = getattr(callee, request["method"]) if request["method"] else callee
        positional = [value for name, value in given if name is None]
        result = callee(*positional, **{name: value for name, value in given if name})
        if reader is None:
            return result
        return getattr(self._built[1], reader)() if reader else self._built[1]


def _made(arguments: list[Any]) -> list[Any]:
    """Records of the candidate's own classes are built last, as that runs its code."""
    return [(name, v() if isinstance(v, functools.partial) else v) for name, v in arguments]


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
        fields = {name: argument(v) for name, v in value["record"].items()}
        if not value["kind"]:
            return SimpleNamespace(**fields)
        module, name = value["kind"].split(":")
        return functools.partial(getattr(sys.modules[module], name), **fields)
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
    text = str(error) or (own[-1].line if own else "")  # A bare assertion has no words.
    return f"{type(error).__name__}: {text}"[:500] + place


def advice(error: BaseException) -> str:
    if isinstance(error.__cause__ if isinstance(error, Obstacle) else error, ImportError):
        return "; if it has an environment of its own, name that with --python PATH"
    return ""
