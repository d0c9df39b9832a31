"""The signatures of what a module offers, in the fields of the host's `Signature`."""

from __future__ import annotations

import ast
import contextlib
import functools
import inspect
import re
import sys
import textwrap
from typing import Any

from .loading import Missing, look_up

_COLLECTION = re.compile(r"(?<!Optional)(?<!Union)\[")
_READERS = ("^compute$", "^(get_)?(results?|value|score|g?ospa)$", "compute|eval|final|summar|mean")


def offers_in(module: Any, path: str) -> list[dict[str, Any]]:
    """Of the thing that `path` names, or without a path, of all that the module defines."""
    own = [
        name
        for name, member in vars(module).items()
        if (inspect.isfunction(member) or inspect.isclass(member) or hasattr(member, "__wrapped__"))
        and getattr(member, "__module__", None) == getattr(module, "__name__", "")
    ]
    if not path:
        usual = [name for name in ("gospa", "ospa") if _is_theirs(getattr(module, name, None))]
        names = [
            n for n in dict.fromkeys(own + usual) if not inspect.isabstract(getattr(module, n))
        ]
        return [offer for name in names for offer in offers_of(name, getattr(module, name))]
    owner_path, _, last = path.rpartition(".")
    try:
        owner = look_up(module, owner_path) if owner_path else module
    except AttributeError:
        owner, last = module, path
    if not hasattr(owner, last):
        there = own if owner is module else _methods(owner)
        listed = ", ".join(sorted(name for name in there if name[0] != "_")) or "none"
        raise AttributeError(f"no function {last!r}; there are: {listed}")
    found = look_up(owner, last)
    if not callable(found):
        raise TypeError(f"{path} is not a function")
    if inspect.isclass(owner) and not inspect.isclass(found):
        storing = [offer for offer in offers_of(owner_path, owner) if offer.get("reader") == last]
        return storing or [_of_method(owner_path, owner, last)]
    return offers_of(path, found)


def _is_theirs(thing: Any) -> bool:
    """A file may import our function to compare its own with."""
    home = str(getattr(thing, "__module__", ""))
    return callable(thing) and not home.startswith(("gospa._", "gospa_reference"))


def offers_of(name: str, thing: Any) -> list[dict[str, Any]]:
    if not inspect.isclass(thing):
        return [{"name": name, **_of_function(_entry(thing), skip=0)}]
    owner: Any = thing
    itself = {"name": name, "declared": [], "constructor": _constructor(owner)}
    return [*(_of_method(name, thing, method) for method in _methods(thing)), itself]


def _entry(thing: Any) -> Any:
    """A PyTorch module is called, but only its `forward` says with what."""
    is_module = any(base.__module__.startswith("torch.") for base in type(thing).__mro__)
    return getattr(thing, "forward", thing) if is_module else thing


def _written(owner: Any) -> list[type]:
    """The classes that its author wrote, not those of a framework that it builds on."""
    frameworks = (
        "builtins",
        "torch",
        "abc",
        "typing",
        "pydantic",
        "sklearn",
        "enum",
        "torchmetrics",
    )
    classes = inspect.getmro(owner if inspect.isclass(owner) else type(owner))
    return [base for base in classes if base.__module__.partition(".")[0] not in frameworks]


def _methods(owner: Any) -> list[str]:
    written = _written(owner)
    names = [name for base in written for name, v in vars(base).items() if inspect.isroutine(v)]
    if "forward" in names and any(
        base.__module__.startswith("torch.") for base in written[0].mro()
    ):
        names.append("__call__")
    public = [name for name in names if name[0] != "_" or name == "__call__"]
    return [name for name in dict.fromkeys(public) if callable(getattr(owner, name, None))]


def _of_method(name: str, owner: Any, method: str) -> dict[str, Any]:
    function = getattr(owner, method)
    if isinstance(inspect.getattr_static(owner, method), (staticmethod, classmethod)):
        return {"name": name, "method": method, **_of_function(function, skip=0)}
    if method == "__call__" and function.__module__.startswith("torch."):
        function = owner.forward
    described = _of_function(function, skip=1)
    if len(described["declared"]) > 1 and _only_stores(function):
        described["reader"] = _reader(owner)
    described["code"] = _code(owner)
    return {"name": name, "method": method, "constructor": _constructor(owner), **described}


def _only_stores(method: Any) -> bool:
    nodes = list(ast.walk(_tree(method)))
    values = [node.value for node in nodes if isinstance(node, (ast.Return, ast.Yield))]
    return len(nodes) > 1 and all(v is None or getattr(v, "id", "") == "self" for v in values)


def _reader(owner: Any) -> str:
    """The method that gives what an `update` has stored."""
    found = (name for form in _READERS for name in _methods(owner) if re.search(form, name))
    return next((name for name in found if not _only_stores(getattr(owner, name))), "")


@functools.lru_cache
def _code(owner: Any) -> str:
    return "\n".join(map(_source, _written(owner)))


@functools.lru_cache
def _constructor(owner: Any) -> list[dict[str, Any]]:
    if owner.__init__ is object.__init__ and owner.__new__ is object.__new__:
        return []
    return _parameters(owner, _tree(owner.__init__), _tree(owner))


def _of_function(function: Any, skip: int) -> dict[str, Any]:
    tree = _tree(function)
    declared = _parameters(function, tree, None)
    skip *= bool(declared) and not declared[0]["kind"].startswith("VAR_")
    return {
        "declared": declared[skip:],
        "outputs": _returned_names(tree),
        "code": _source(function),
    }


def _source(thing: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(thing))
    except (OSError, TypeError):
        return ""


def _tree(thing: Any) -> ast.Module:
    try:
        return ast.parse(_source(thing))
    except SyntaxError:  # a lambda amid other code
        return ast.parse("")


def mentions_torch(thing: Any) -> bool:
    source = _source(thing) or _source(type(thing))
    return bool(
        re.search(r"\btorch\b|\bTensor\b|\bnn\.Module\b|\.(unsqueeze|clamp|numel)\(", source)
    )


def _parameters(function: Any, tree: ast.AST, owner: ast.AST | None) -> list[dict[str, Any]]:
    """A constructor's parameter may be used anywhere in its class, as an attribute of `self`."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return [{"name": "arguments", "kind": "VAR_POSITIONAL", "required": False}]
    uses = _uses(tree) + [(path[1:], how) for path, how in _uses(owner) if path[0] == "self"]
    described = []
    for q in parameters:
        own = [(path[1:], how) for path, how in uses if path[:1] == (q.name,)]
        read = [(".".join(path), how) for path, how in own if path and how != "called"]
        has_default = q.default is not q.empty
        described.append(
            {
                "name": q.name,
                "kind": q.kind.name,
                "required": not has_default,
                "is_function": ((), "called") in own
                or "Callable" in str(q.annotation)
                or (
                    has_default
                    and callable(q.default)
                    and not isinstance(q.default, (type, Missing))
                ),
                "fields": list(dict(read)),
                "by_key": any(how == "key" for _, how in read),
                **_record(function, q, set(dict(read))),
            }
        )
    return described


def _record(function: Any, parameter: inspect.Parameter, read: set[str]) -> dict[str, Any]:
    """The class that its default or its annotation names, if it is built from what is `read`."""
    home = vars(sys.modules.get(getattr(function, "__module__", ""), inspect))
    named = (home.get(word) for word in re.findall(r"\w+", str(parameter.annotation)))
    kinds: list[Any] = [type(parameter.default), *named]
    for kind in kinds:
        is_at_hand = inspect.isclass(kind) and home.get(kind.__name__) is kind
        if is_at_hand and _written(kind) and not _COLLECTION.search(str(parameter.annotation)):
            with contextlib.suppress(TypeError, ValueError):
                fields = inspect.signature(kind).parameters
                required = {name for name, q in fields.items() if q.default is q.empty}
                if not read or (required <= read and read & fields.keys()):
                    record = f"{function.__module__}:{kind.__name__}"
                    return {"fields": list(fields), "record": record}
    return {}


def _uses(node: ast.AST | None) -> list[tuple[tuple[str, ...], str]]:
    """Each longest path such as `a.b["c"]`, and whether it is called, or read by key or not."""
    if node is None:
        return []
    path, how = _path(node)
    if isinstance(node, ast.Call) and not path and (callee := _path(node.func)[0]):
        return [(callee, "called"), *(u for n in node.args + node.keywords for u in _uses(n))]
    if path:
        return [(path, how)]
    return [use for child in ast.iter_child_nodes(node) for use in _uses(child)]


def _path(node: Any) -> tuple[tuple[str, ...], str]:
    if isinstance(node, ast.Name):
        return (node.id,), "attribute"
    inner, key, how = None, None, "key"
    if isinstance(node, ast.Attribute):
        inner, key, how = node.value, node.attr, "attribute"
    elif isinstance(node, ast.Subscript):
        index = node.slice.value if type(node.slice).__name__ == "Index" else node.slice  # type: ignore[attr-defined]
        inner, key = node.value, getattr(index, "value", None)
    elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("get", "pop"):
        inner = getattr(node.func, "value", None)
        key = getattr(node.args[0], "value", None) if node.args else None
    start = _path(inner)[0] if isinstance(key, str) and key.isidentifier() else ()
    return ((*start, str(key)) if start else ()), how


def _returned_names(tree: Any) -> list[str]:
    """The variables in the function's last `return a, b, ...`, where its source is at hand."""
    try:
        values = tree.body[0].body[-1].value.elts
    except (AttributeError, IndexError):
        return []
    return [_variable(value) for value in values]


def _variable(node: Any) -> str:
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("float", "int"):
        return _variable(node.args[0]) if node.args else ""
    return getattr(node, "id", "")
