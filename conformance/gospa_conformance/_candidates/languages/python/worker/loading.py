"""Importing a candidate's module, or running only some of its statements."""

from __future__ import annotations
import __future__

import base64
import importlib
import importlib.util
import os
import pickle
import sys
from types import ModuleType, SimpleNamespace
from typing import Any

from .calling import Obstacle, explain


class Missing:
    """Stands for what could not be loaded. That matters only if the candidate comes to use it."""

    __path__: tuple[str, ...] = ()
    __all__: tuple[str, ...] = ()

    def __init__(self, error: BaseException) -> None:
        self.__error = error

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def fail(self, *_: Any, **__: Any) -> Any:
        raise Obstacle(explain(self.__error)) from self.__error


_USES = "call getitem iter len bool float index array neg abs eq lt le gt ge mro_entries"
_OPERATORS = "add sub mul truediv pow matmul"
for _use in [*_USES.split(), *_OPERATORS.split(), *(f"r{name}" for name in _OPERATORS.split())]:
    setattr(Missing, f"__{_use}__", Missing.fail)


def is_imported(name: str) -> bool:
    return isinstance(sys.modules.get(name), ModuleType)


def look_up(module: Any, path: str) -> Any:
    for name in path.split("."):
        module = getattr(module, name)
    if isinstance(module, Missing):
        module.fail()
    return module


def load(spec: dict[str, Any]) -> tuple[Any, list[int]]:
    """The module, and the indices of the statements that failed."""
    sys.path[:0] = spec.get("paths", ())
    sys.argv[:] = [spec.get("file", "")]
    for name in spec.get("requires", ()):
        importlib.import_module(name)
    if "pickle" in spec:
        sent = pickle.loads(base64.b64decode(spec["pickle"]))
        return SimpleNamespace(**{spec["function"].partition(".")[0]: sent}), []
    if "file" not in spec:
        return importlib.import_module(spec["module"]), []
    place: Any = importlib.util.spec_from_file_location(spec["module"], spec["file"])
    module = importlib.util.module_from_spec(place)
    sys.modules[spec["module"]] = module
    if "statements" not in spec:
        place.loader.exec_module(module)
        return module, []
    _enter_packages(spec["module"], spec["file"])
    for name in spec["left_out"]:
        setattr(module, name, Missing(NameError(f"{name} is set only by the script's experiment")))
    ran = [_run(module, *statement) for statement in spec["statements"]]
    return module, [index for index, succeeded in enumerate(ran) if not succeeded]


def _enter_packages(module: str, file: str) -> None:
    """For relative imports. A package whose __init__.py fails is entered without it."""
    package, folder = module.rpartition(".")[0], os.path.dirname(file)
    if package:
        _enter_packages(package, folder)
        try:
            importlib.import_module(package)
        except (Exception, SystemExit):
            sys.modules[package] = ModuleType(package)
            sys.modules[package].__path__ = [folder]


def _run(module: Any, line: int, text: str, names: list[str]) -> bool:
    """If it fails, the names that it would have set become `Missing`."""
    flags = __future__.annotations.compiler_flag
    code = compile("\n" * (line - 1) + text, module.__file__, "exec", flags)
    stood_in: list[str] = []
    try:
        while True:
            try:
                exec(code, vars(module))
                return not stood_in
            except ModuleNotFoundError as error:
                if not error.name or error.name in sys.modules or error.name in stood_in:
                    raise
                # A module that it imports may need the package as little as the candidate does.
                sys.modules[error.name] = Missing(error)  # type: ignore[assignment]
                stood_in.append(error.name)
    except BaseException as error:
        vars(module).update({name: Missing(error) for name in names})
        return False
    finally:
        for name in stood_in:
            sys.modules.pop(name, None)
