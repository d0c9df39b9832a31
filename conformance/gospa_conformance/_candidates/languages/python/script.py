"""The part of a research script that a function needs, without the experiment around it."""

import ast
import re
import symtable
import tokenize
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_IMPORTS = (ast.Import, ast.ImportFrom)
_MUTATORS = re.compile(r"append|extend|insert|update|add\w*|register\w*|set_?\w*|fill|sort")
# Calls that configure the interpreter or a library, and so may bear on any function.
_SETTING = re.compile(
    r"(sys\.path|os\.environ|warnings|logging|site)\b"
    r"|(sys|np|numpy|torch|jax|random|mp|mpmath|decimal)\b[\w.]*\.(set\w*|update|\w*seed)\("
)
_MAIN_GUARD = re.compile(r"""if \(?(__name__ == .__main__.|.__main__. == __name__)""")


@dataclass(frozen=True)
class Statement:
    line: int
    text: str
    node: ast.stmt
    binds: frozenset[str]
    uses: frozenset[str]
    changes: frozenset[str]  # objects that it alters in place; of a definition, when it is called

    @property
    def is_definition(self) -> bool:
        return isinstance(self.node, _DEFINITIONS + _IMPORTS)

    @property
    def is_setting(self) -> bool:
        return bool(_SETTING.match(self.text)) or self.text.endswith("import *")


@dataclass(frozen=True)
class Part:
    statements: tuple[Statement, ...]
    experiment: int | None  # the first line of what was left out that would do real work
    left_out: frozenset[str]  # the names that only the rest of the file sets


def definitions(path: Path, name: str, metric: str) -> Part | None:
    """What `name` needs; without a name, what the likely candidates need. None if unreadable."""
    try:
        with tokenize.open(path) as file:
            source = file.read()
        statements = list(_statements(source))
    except (SyntaxError, ValueError, RecursionError):  # The worker's Python will say why, or cope.
        return None
    defined = {n for s in statements if isinstance(s.node, _DEFINITIONS) for n in s.binds}
    if any(name in statement.binds for statement in statements):
        roots = {name}
    elif name and re.search(r"globals\(\)|setattr|__getattr__|import \*", source):
        return None
    else:
        roots = {n for n in defined if metric in n.lower() and not name} or defined
    kept = _needed(statements, roots)
    left = (s for s in statements if s not in kept and _does_work(s, statements, roots))
    left_out = frozenset(
        name for s in statements for name in s.binds if any(name in k.uses for k in kept)
    )
    left_out -= {name for statement in kept for name in statement.binds}
    return Part(tuple(kept), next((statement.line for statement in left), None), left_out)


def _statements(source: str) -> Iterator[Statement]:
    lines = source.split("\n")
    for whole in ast.parse(source).body:
        for node in _one_name_each(whole):
            first = min(n.lineno for n in (whole, *getattr(whole, "decorator_list", ())))
            if isinstance(node, _DEFINITIONS):
                text = "\n".join(lines[first - 1 : whole.end_lineno])
            else:
                text = ast.unparse(node)
            if not _MAIN_GUARD.match(text) and not text.startswith("from __future__"):
                table = symtable.symtable(f"from __future__ import annotations\n{text}", "", "exec")
                bound = (s for s in table.get_symbols() if s.is_assigned() or s.is_imported())
                binds = frozenset(symbol.get_name() for symbol in bound) - {"annotations"}
                uses = frozenset(_globals(table))
                yield Statement(first, text, node, binds, uses, frozenset(_altered(node)) & uses)


def _one_name_each(node: ast.stmt) -> list[ast.stmt]:
    if isinstance(node, ast.Import):
        return [ast.Import([alias]) for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        return [ast.ImportFrom(node.module, [alias], node.level) for alias in node.names]
    return [node]


def _globals(table: symtable.SymbolTable) -> Iterator[str]:
    for symbol in table.get_symbols():
        if symbol.is_global() and (symbol.is_referenced() or table.get_type() != "module"):
            yield symbol.get_name()
    for child in table.get_children():
        yield from _globals(child)


def _altered(statement: ast.stmt) -> Iterator[str]:
    for node in ast.walk(statement):
        match node:
            case ast.Global(names=names):
                yield from names
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                yield _root(node)
            case ast.Expr(value=ast.Call(func=ast.Attribute(attr=method) as callee)):
                if _MUTATORS.fullmatch(method):
                    yield _root(callee)


def _root(node: ast.AST) -> str:
    return re.split(r"\W", ast.unparse(node))[0]


def _reach(statements: Iterable[Statement], names: Iterable[str]) -> list[Statement]:
    """The definitions of these names, those of the names that they use, and so on."""
    pending, found = set(names), list[Statement]()
    left = [statement for statement in statements if statement.is_definition]
    while reached := [statement for statement in left if statement.binds & pending]:
        found += reached
        left = [statement for statement in left if not statement.binds & pending]
        pending = {name for statement in reached for name in statement.uses}
    return found


def _uses_a_root(statement: Statement, statements: list[Statement], roots: set[str]) -> bool:
    return any(definition.binds & roots for definition in _reach(statements, statement.uses))


def _needed(statements: list[Statement], roots: set[str]) -> list[Statement]:
    defined = {name for s in statements if s.is_definition for name in s.binds}
    supplies = {}
    for statement in statements:
        if statement.is_definition:
            supplies[statement] = statement.binds
        elif statement.binds & roots - defined or not _uses_a_root(statement, statements, roots):
            called = _reach(statements, statement.uses)
            is_loop = isinstance(statement.node, ast.For | ast.While)
            binds = frozenset() if is_loop else statement.binds
            binds |= statement.uses - defined if _fills_its_arguments(statement, called) else set()
            supplies[statement] = binds.union(statement.changes, *(s.changes for s in called))
    kept, names = set[Statement](), set(roots)
    while more := {s for s in supplies.keys() - kept if s.is_setting or supplies[s] & names}:
        kept |= more
        names.update(*(statement.uses for statement in more))
    return [statement for statement in statements if statement in kept]


def _fills_its_arguments(statement: Statement, called: list[Statement]) -> bool:
    """As `fill(TABLE)` does, if `fill` alters one of its parameters."""
    match statement.node:
        case ast.Expr(value=ast.Call(func=ast.Name(id=name))):
            return any(
                {parameter.arg for parameter in s.node.args.args} & set(_altered(s.node))
                for s in called
                if isinstance(s.node, ast.FunctionDef) and s.node.name == name
            )
    return False


def _does_work(statement: Statement, statements: list[Statement], roots: set[str]) -> bool:
    node = statement.node
    if statement.is_definition or not any(isinstance(part, ast.Call) for part in ast.walk(node)):
        return False
    if isinstance(node, ast.For | ast.While | ast.With):
        return True
    if isinstance(node, ast.Expr) and not statement.text.startswith("print("):
        return True
    called = {_root(part.func) for part in ast.walk(node) if isinstance(part, ast.Call)}
    functions = [s for s in statements if isinstance(s.node, ast.FunctionDef) and s.binds & called]
    is_public = any(not name.startswith("_") for s in functions for name in s.binds)
    return is_public or any(_uses_a_root(function, statements, roots) for function in functions)
