"""Loads a Python candidate and calls it on request.

It runs as a script in the candidate's environment, so it may import nothing but NumPy and the
standard library of Python 3.8. It interprets nothing: results go back as plain JSON trees.
"""

from __future__ import annotations

import ast
import base64
import importlib
import importlib.util
import inspect
import json
import os
import pickle
import sys
import textwrap
import traceback
from collections.abc import Mapping
from importlib import metadata
from types import SimpleNamespace
from typing import Any

_DEPTH = 5
_ENTRIES = 100_000


def load(spec: dict[str, Any]) -> Any:
    sys.path[:0] = spec["paths"]
    for name in spec.get("requires", ()):
        importlib.import_module(name)
    if "pickle" in spec:
        return pickle.loads(base64.b64decode(spec["pickle"]))
    found: Any
    if "file" in spec:
        place: Any = importlib.util.spec_from_file_location(spec["module"], spec["file"])
        found = sys.modules[spec["module"]] = importlib.util.module_from_spec(place)
        place.loader.exec_module(found)
    else:
        found = importlib.import_module(spec["module"])
    for name in spec["function"].split("."):
        if not hasattr(found, name):
            members = inspect.getmembers(found, inspect.isfunction)
            offered = [
                key for key, f in members if key[0] != "_" and f.__module__ == spec["module"]
            ]
            raise AttributeError(f"no function {name!r}; there are: {', '.join(offered) or 'none'}")
        found = getattr(found, name)
    if not callable(found):
        raise TypeError(f"{spec['function']} is not a function")
    return found


def describe(function: Any) -> dict[str, Any]:
    try:
        signature = inspect.signature(function).parameters.values()
        parameters = [[p.name, p.kind.name, p.default is p.empty] for p in signature]
    except (TypeError, ValueError):
        parameters = [["arguments", "VAR_POSITIONAL", False]]
    return {"parameters": parameters, "outputs": returned_names(function)}


def returned_names(function: Any) -> list[str]:
    """The variables in the function's last `return a, b, ...`, where its source is at hand."""
    try:
        tree: Any = ast.parse(textwrap.dedent(inspect.getsource(function)))
        values = tree.body[0].body[-1].value.elts
    except (AttributeError, IndexError, OSError, SyntaxError, TypeError):
        return []
    return [getattr(value, "id", "") for value in values]


def argument(value: Any) -> Any:
    if isinstance(value, list):
        return [argument(entry) for entry in value]
    if not isinstance(value, dict):
        return value
    if "tuple" in value:
        return tuple(argument(value["tuple"]))
    if "record" in value:
        return SimpleNamespace(**{name: argument(v) for name, v in value["record"].items()})
    import numpy as np

    return np.array(value["array"], dtype=value["type"]).reshape(value["shape"])


def plain(value: Any, depth: int = 0) -> Any:
    if value is None or isinstance(value, (bool, int, float, str)):
        return value
    size = getattr(value, "size", 0)
    if depth > _DEPTH or (isinstance(size, int) and size > _ENTRIES):
        return None
    if hasattr(value, "_asdict") or hasattr(value, "to_dict"):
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
    except (ArithmeticError, TypeError, ValueError):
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


def call(function: Any, request: dict[str, Any]) -> dict[str, Any]:
    given = [(name, argument(value), value) for name, value in request["arguments"]]
    positional = [value for name, value, _ in given if name is None]
    try:
        result = function(*positional, **{name: value for name, value, _ in given if name})
    except NotImplementedError as error:
        return {"unsupported": str(error) or "NotImplementedError"}
    except (Exception, SystemExit) as error:
        return {"error": explain(error)}
    modified = any(repr(plain(v)) != repr(plain(argument(s))) for _, v, s in given)
    return {"result": plain(result), "modified": modified}


def explain(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if f.filename != __file__ and "importlib" not in f.filename]
    place = f" ({os.path.basename(theirs[0].filename)}, line {theirs[0].lineno})" if theirs else ""
    return f"{type(error).__name__}: {error}"[:500] + place


def main() -> None:
    # The candidate gets streams of its own, so nothing that it prints or reads is part of a reply.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    sys.path[:] = [path for path in sys.path if path != os.path.dirname(os.path.realpath(__file__))]

    def send(number: int, reply: dict[str, Any]) -> None:
        print(json.dumps({"id": number, **reply}), file=replies, flush=True)

    spec = json.loads(requests.readline())
    try:
        function = load(spec)
        version = metadata.version(spec["distribution"]) if "distribution" in spec else None
    except (Exception, SystemExit) as error:
        send(0, {"error": explain(error)})
        return
    send(0, {"result": {**describe(function), "version": version}})
    for line in requests:
        request = json.loads(line)
        send(request["id"], call(function, request))


if __name__ == "__main__":
    main()
