"""Python candidates: where the function is, and how a user would call it."""

import base64
import inspect
import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from gospa import BACKENDS

from ...._metrics.interface import AnyCase
from ...arguments import Argument, Parameter
from ...connection import Connection, Reply
from ...conventions import POINTS
from ...function import Command, Function, Launch, Request, Target
from . import peers, worker

NAMES = (*BACKENDS, *peers.PEERS)


@dataclass(frozen=True)
class Source:
    title: str  # in the report
    spec: dict[str, Any] = field(repr=False)  # what the worker loads
    callee: str  # what the snippet calls
    setup: str = ""  # the lines that define it
    constants: tuple[Argument, ...] = ()  # passed in every call


@dataclass(kw_only=True)
class PythonFunction(Function):
    source: Source

    def message(self, request: Request) -> dict[str, Any]:
        arguments = (*request.arguments, *self.source.constants)
        return {"arguments": [(keyword, _tagged(value)) for keyword, value in arguments]}

    def encode(self, request: Request, number: int) -> bytes:
        return json.dumps({"id": number, **self.message(request)}).encode() + b"\n"

    def snippet(self, requests: Sequence[Request]) -> str:
        *earlier, last = calls = [self._call(request) for request in requests]
        modules = {"np.": "import numpy as np", "types.": "import types"}
        imports = [line for use, line in modules.items() if any(use in call for call in calls)]
        return "\n".join(filter(None, [*imports, self.source.setup, *earlier, f"print({last})"]))

    def _call(self, request: Request) -> str:
        return f"{self.source.callee}({_arguments([*request.arguments, *self.source.constants])})"


@dataclass(kw_only=True)
class InThisProcess(PythonFunction):
    function: Callable[..., Any]

    def ask(self, request: Request, case: AnyCase) -> Reply:
        return worker.call(self.function, self.message(request))


def _tagged(value: Any) -> Any:
    """As JSON, from which the worker builds the same value."""
    if isinstance(value, np.ndarray):
        return {"array": value.ravel().tolist(), "shape": value.shape, "type": value.dtype.name}
    if isinstance(value, dict):
        return {"record": {name: _tagged(entry) for name, entry in value.items()}}
    if isinstance(value, tuple):
        return {"tuple": [_tagged(entry) for entry in value]}
    return [_tagged(entry) for entry in value] if isinstance(value, list) else value


def _arguments(arguments: Sequence[Argument]) -> str:
    return ", ".join(f"{key}={_literal(v)}" if key else _literal(v) for key, v in arguments)


def _literal(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"np.array({_literal(value.tolist())})" if value.size else f"np.empty({value.shape})"
    if isinstance(value, dict):
        return f"types.SimpleNamespace({_arguments([Argument(*item) for item in value.items()])})"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    return "np.nan" if value != value else repr(value)


def claims(target: Target | Command) -> bool:
    name = os.fspath(target) if isinstance(target, str | os.PathLike) else ""
    return callable(target) or name in (*NAMES, "auto") or name.endswith(".py") or ":" in name


@contextmanager
def opened(target: Target, launch: Launch) -> Iterator[Function]:
    source = _of_callable(target) if callable(target) else _named(os.fspath(target), launch.metric)
    command = [launch.interpreter or sys.executable, worker.__file__]
    greeting = json.dumps({"paths": [], **source.spec}).encode() + b"\n"
    with closing(Connection(command, launch.timeout, greeting)) as connection:
        connection.start()
        yield PythonFunction(connection=connection, **_traits(source, connection.loaded["result"]))


def in_this_process(function: Callable[..., Any]) -> Function:
    """For a function that is trusted not to crash or hang. Its connection is never started."""
    name = _name_of(function)
    traits = _traits(Source(f"{name}()", {}, name), worker.describe(function))
    return InThisProcess(function=function, connection=Connection([], 0, None), **traits)


def _traits(source: Source, description: dict[str, Any]) -> dict[str, Any]:
    return {
        "name": " ".join(filter(None, [source.title, description.get("version")])),
        "source": source,
        "parameters": [Parameter(*entry) for entry in description["parameters"]],
        "outputs": description["outputs"],
        "point_forms": tuple(POINTS),
        "tells_ints_from_floats": True,
    }


def _named(name: str, metric: str) -> Source:
    place, _, function = name.rpartition(":")
    if name in (*BACKENDS, "auto"):
        return replace(
            _in_module("gospa", metric), title=name, constants=(Argument("backend", name),)
        )
    if name in peers.PEERS:
        return replace(_of_peer(name, metric), title=name)
    if name.endswith(".py"):
        return _in_file(name, metric)
    if place.endswith(".py"):
        return _in_file(place, function)
    return _in_module(place, function, paths=[os.getcwd()])


def _in_module(module: str, function: str, **spec: Any) -> Source:
    setup = f"from {module} import {function.partition('.')[0]}"
    spec |= {"module": module, "function": function}
    return Source(f"{module}:{function}", spec, function, setup)


def _in_file(file: str, function: str) -> Source:
    path = Path(file).resolve()
    if not path.is_file():
        raise ValueError(f"cannot load the candidate: there is no file {file}")
    root = next(folder for folder in path.parents if not (folder / "__init__.py").is_file())
    module = ".".join(path.relative_to(root).with_suffix("").parts)
    paths = [str(root), os.getcwd()]
    if root != path.parent:  # part of a package, which its relative imports need
        found = _in_module(module, function, paths=[*paths, str(path.parent)])
        setup = found.setup
    else:
        found = _in_module(module, function, paths=paths, file=str(path))
        first = function.partition(".")[0]
        setup = f"import runpy\n{first} = runpy.run_path({file!r})[{first!r}]"
    if root != Path.cwd():
        setup = f"import sys\nsys.path.insert(0, {os.path.relpath(root)!r})\n{setup}"
    return replace(found, title=f"{file}:{function}", setup=setup)


def _of_peer(name: str, metric: str) -> Source:
    peer = peers.PEERS[name]
    if metric not in peer.functions:
        raise ValueError(f"{name} offers only --metric {', '.join(peer.functions)}")
    if isinstance(function := peer.functions[metric], str):
        return _in_module(peer.module, function, distribution=peer.distribution)
    spec = {"file": peers.__file__, "module": "gospa_peers", "function": function.__name__}
    source = inspect.getsource(function).replace(": Any", "").replace(" -> Any", "")
    spec |= {"requires": [peer.module], "distribution": peer.distribution}
    return Source(name, spec, function.__name__, source.replace(": float", ""))


def _name_of(function: Callable[..., Any]) -> str:
    inner = getattr(function, "func", function)
    return getattr(inner, "__name__", type(inner).__name__)


def _of_callable(function: Callable[..., Any]) -> Source:
    """Sent by value, as its module may not be importable; by name where that cannot be done."""
    import cloudpickle

    inner = getattr(function, "func", function)
    module = sys.modules.get(getattr(inner, "__module__", None) or "")
    file, name = getattr(module, "__file__", None), getattr(module, "__name__", "")
    # A test module or a script has no place in a package that the worker could import it from.
    package = name.partition(".")[0]
    by_value = file and not any(Path(path, package, "__init__.py").is_file() for path in sys.path)
    paths = [*sys.path, *map(str, Path(file or "").parents[name.count(".") :][:1])]
    failure = None
    for register in (by_value, False):
        try:
            if register:
                cloudpickle.register_pickle_by_value(module)
            pickled = base64.b64encode(cloudpickle.dumps(function)).decode()
            name = getattr(function, "__name__", "")
            name = name if name.isidentifier() else "function"
            return Source(_name_of(function), {"pickle": pickled, "paths": paths}, name)
        except Exception as error:  # Pickling runs the user's code.
            failure = error
        finally:
            if register:
                cloudpickle.unregister_pickle_by_value(module)
    raise ValueError(
        f"cannot send the function to a process of its own ({failure}); "
        'name it instead, as "file.py:function" or "module:function"'
    )
