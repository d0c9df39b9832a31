"""Python candidates: where the function is, and how a user would call it."""

import base64
import inspect
import json
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._case import Case
from . import peers
from .arguments import Call

WORKER = str(Path(__file__).with_name("python_worker.py"))

# Name: (distribution, module, the function for each metric that it offers).
PEERS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "stonesoup": (
        "stonesoup",
        "stonesoup.metricgenerator.ospametric",
        {"gospa": peers.stonesoup_gospa, "ospa": peers.stonesoup_ospa},
    ),
    "pyrecest": (
        "pyrecest",
        "pyrecest.utils.metrics",
        {"gospa": "gospa_distance", "ospa": "ospa_distance"},
    ),
    "pytcl": ("nrl-tracker", "pytcl.performance_evaluation", {"ospa": "ospa"}),
}


@dataclass(frozen=True)
class Function:
    spec: dict[str, Any] = field(repr=False)  # what the worker loads
    name: str  # what the snippet calls
    setup: str  # the lines that define that name

    def greeting(self) -> bytes:
        return json.dumps({"paths": [], **self.spec}).encode() + b"\n"

    def snippet(self, call: Call, form: str, cases: list[Case]) -> str:
        lines = [] if form in ("lists", "tuples") else ["import numpy as np"]
        lines += [self.setup] if self.setup else []
        for case in cases:
            arguments = [
                f"{keyword}={_literal(value)}" if keyword else _literal(value)
                for keyword, value in call.arguments(case, form)
            ]
            lines.append(f"{self.name}({', '.join(arguments)})")
        return "\n".join([*lines[:-1], f"print({lines[-1]})"])


def encode(call: Call, form: str, case: Case, number: int) -> bytes:
    return json.dumps({"id": number, "arguments": call.arguments(case, form)}).encode() + b"\n"


def _literal(value: Any) -> str:
    if not isinstance(value, dict):
        return repr(value)
    form, rows = value["form"], [list(point) for point in value["points"]]
    if form in ("lists", "tuples"):
        return repr(rows if form == "lists" else list(value["points"]))
    array = f"np.array({rows})" if rows else f"np.empty((0, {value['dim']}))"
    return {"rows": array, "columns": f"{array}.T", "vectors": f"list({array})"}[form]


def in_module(module: str, function: str, **spec: Any) -> Function:
    setup = f"from {module} import {function.partition('.')[0]}"
    return Function({"module": module, "function": function, **spec}, function, setup)


def in_file(file: str, function: str) -> Function:
    path = Path(file).resolve()
    if not path.is_file():
        raise ValueError(f"cannot load the candidate: there is no file {file}")
    root = next(folder for folder in path.parents if not (folder / "__init__.py").is_file())
    module = ".".join(path.relative_to(root).with_suffix("").parts)
    paths = [str(root), os.getcwd()]
    if root != path.parent:  # part of a package, which its relative imports need
        found = in_module(module, function, paths=[*paths, str(path.parent)])
        setup = found.setup
    else:
        found = in_module(module, function, paths=paths, file=str(path))
        first = function.partition(".")[0]
        setup = f"{first} = runpy.run_path({file!r})[{first!r}]"
        setup = f"import runpy\n{setup}"
    if root != Path.cwd():
        setup = f"import sys\nsys.path.insert(0, {os.path.relpath(root)!r})\n{setup}"
    return Function(found.spec, function, setup)


def of_peer(name: str, metric: str) -> Function:
    distribution, module, functions = PEERS[name]
    if metric not in functions:
        raise ValueError(f"{name} offers only --metric {', '.join(functions)}")
    if isinstance(function := functions[metric], str):
        return in_module(module, function, distribution=distribution)
    spec = {"file": peers.__file__, "module": "gospa_peers", "function": function.__name__}
    source = inspect.getsource(function).replace(": Any", "").replace(" -> Any", "")
    spec |= {"requires": [module], "distribution": distribution}
    return Function(spec, function.__name__, source.replace(": float", ""))


def of_callable(function: Callable[..., Any]) -> Function:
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
            return Function({"pickle": pickled, "paths": paths}, name, "")
        except Exception as error:  # Pickling runs the user's code.
            failure = error
        finally:
            if register:
                cloudpickle.unregister_pickle_by_value(module)
    raise ValueError(
        f"cannot send the function to a process of its own ({failure}); "
        'name it instead, as "file.py:function" or "module:function"'
    )
