"""Where a Python candidate is, and the ways to load it."""

import base64
import inspect
import os
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gospa import BACKENDS

from ...function import Launch, Target
from ...values import Argument
from . import peers, script

# Ours, by the name of the target: the metric and its form.
TRAJECTORY_FUNCTIONS = {
    "tgospa-lp": ("tgospa", "lp"),
    "tgospa-integer": ("tgospa", "integer"),
    "ospa2": ("ospa2", None),
}
NAMES = (*BACKENDS, *TRAJECTORY_FUNCTIONS, *peers.PEERS)


@dataclass(frozen=True, kw_only=True)
class Source:
    place: str  # the file or the module
    spec: dict[str, Any] = field(repr=False)  # what the worker loads
    title: str = ""  # in the report, if not the place and the function
    preamble: tuple[str, ...] = ()  # of a snippet
    fetch: Callable[[str], str] = lambda name: ""  # the line of a snippet that defines a name
    statements: tuple[script.Statement, ...] = ()  # if only these are run, not the whole file
    constants: tuple[Argument, ...] = ()  # passed in every call
    note: str = ""

    def setup(self, needed: Sequence[str]) -> str:
        if not self.statements:
            return "\n".join([*self.preamble, *map(self.fetch, needed)])
        package = self.spec["module"].rpartition(".")[0]
        names = f"__file__, __package__ = {self.place!r}, {package!r}"
        texts = [statement.text for statement in self.statements]
        needs_names = package or any("__file__" in statement.uses for statement in self.statements)
        return "\n".join([*self.preamble, *[names] * bool(needs_names), *texts])

    def without(self, failed: Collection[int]) -> "Source":
        kept = (statement for k, statement in enumerate(self.statements) if k not in failed)
        return replace(self, statements=tuple(kept))


def of(target: Target, launch: Launch) -> list[Source]:
    """The ways to load it, in the order to try them."""
    if callable(target):
        return [_of_callable(target)]
    name = os.fspath(target)
    place, _, function = (name, "", "") if name.endswith(".py") else name.rpartition(":")
    if name in (*BACKENDS, "auto", *TRAJECTORY_FUNCTIONS):
        return [_of_our_own(name, launch)]
    if name in peers.PEERS:
        return [replace(_of_peer(name, launch.metric), title=name)]
    if place.endswith(".py"):
        return _in_file(place, function, launch.metric)
    return [_in_module(place, function, paths=[os.getcwd()])]


def _of_our_own(name: str, launch: Launch) -> Source:
    metric, form = TRAJECTORY_FUNCTIONS.get(name, (None, None))
    if launch.metric not in (offered := (metric,) if metric else ("gospa", "ospa")):
        raise ValueError(f"{name} offers only --metric {', '.join(offered)}")
    base = None if launch.base == "euclidean" else launch.base
    options = {"base": base, "form": form, "backend": None if metric else name}
    constants = tuple(Argument(*option) for option in options.items() if option[1])
    return replace(_in_module("gospa", launch.metric), title=name, constants=constants)


def _in_module(module: str, function: str, **spec: Any) -> Source:
    spec |= {"module": module, "function": function}
    return Source(place=module, spec=spec, fetch=lambda name: f"from {module} import {name}")


def _in_file(file: str, function: str, metric: str) -> list[Source]:
    path = Path(file).resolve()
    if not path.is_file():
        raise ValueError(f"cannot load the candidate: there is no file {file}")
    whole = _whole_file(file, path, function)
    part = script.definitions(path, function.partition(".")[0], metric)
    if part is None:
        return [whole]
    statements = [[s.line, s.text, sorted(s.binds | s.changes)] for s in part.statements]
    note = f"Only the definitions that it uses were loaded, not the whole of {path.name}."
    note += f" Line {part.experiment} runs code that it does not need." if part.experiment else ""
    spec = whole.spec | {"file": str(path), "statements": statements, "left_out": [*part.left_out]}
    partial = replace(whole, spec=spec, statements=part.statements, note=note)
    return [partial] if part.experiment else [whole, partial]


def module_of(path: Path) -> tuple[Path, str]:
    """The folder from which a file is imported, and its name from there."""
    root = next(folder for folder in path.parents if not (folder / "__init__.py").is_file())
    return root, ".".join(path.relative_to(root).with_suffix("").parts)


def _whole_file(file: str, path: Path, function: str) -> Source:
    root, module = module_of(path)
    found = _in_module(module, function, paths=[str(root), os.getcwd(), str(path.parent)])
    preamble = ("import sys", f"sys.path.insert(0, {os.path.relpath(root)!r})")
    found = replace(found, place=file, preamble=preamble * (root != Path.cwd()))
    if root != path.parent:  # part of a package, which its relative imports need
        return found
    return replace(
        found,
        spec=found.spec | {"file": str(path)},
        fetch=lambda name: f"import runpy\n{name} = runpy.run_path({file!r})[{name!r}]",
    )


def _of_peer(name: str, metric: str) -> Source:
    peer = peers.PEERS[name]
    if metric not in peer.functions:
        raise ValueError(f"{name} offers only --metric {', '.join(peer.functions)}")
    if isinstance(function := peer.functions[metric], str):
        return _in_module(peer.module, function, distribution=peer.distribution)
    spec = {"file": peers.__file__, "module": "gospa_peers", "function": function.__name__}
    source = inspect.getsource(function).replace(": Any", "").replace(" -> Any", "")
    spec |= {"requires": [peer.module], "distribution": peer.distribution}
    return Source(place=name, spec=spec, fetch=lambda _: source.replace(": float", ""))


def name_of(function: Callable[..., Any]) -> str:
    inner = getattr(function, "func", function)
    return getattr(inner, "__name__", type(inner).__name__)


def _with_its_class(function: Callable[..., Any]) -> tuple[Any, str]:
    """What to send, and the path to the function from it. A method needs its class."""
    owner, _, method = getattr(function, "__qualname__", "").rpartition(".")
    found = getattr(function, "__globals__", {}).get(owner)
    if inspect.isfunction(function) and inspect.isclass(found):
        return found, f"{owner}.{method}"
    name = getattr(function, "__name__", "")
    return function, name if name.isidentifier() else "function"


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
    sent, path_to_it = _with_its_class(function)
    failure = None
    for register in (by_value, False):
        try:
            if register:
                cloudpickle.register_pickle_by_value(module)
            pickled = base64.b64encode(cloudpickle.dumps(sent)).decode()
            spec = {"pickle": pickled, "paths": paths, "function": path_to_it}
            return Source(place=name, spec=spec, title=name_of(function))
        except Exception as error:  # Pickling runs the user's code.
            failure = error
        finally:
            if register:
                cloudpickle.unregister_pickle_by_value(module)
    raise ValueError(
        f"cannot send the function to a process of its own ({failure}); "
        'name it instead, as "file.py:function" or "module:function"'
    )
