"""What a file offers to be called, and which parameter an argument is for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from . import settings
from .names import argument_role
from .values import Argument, Instance, Table

_OPTIONS = re.compile(r"opt|par|cfg|conf|setting|args", re.I)


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: str = "POSITIONAL_OR_KEYWORD"  # as in `inspect`
    required: bool = True
    is_function: bool = False  # as its use, its annotation or its default shows
    fields: Sequence[str] = ()  # that the code reads from it
    by_key: bool = False  # whether it reads them as from a dictionary
    record: str = ""  # the class, as module:Class, of a record with those fields
    of_constructor: bool = False
    is_inferred: bool = False  # from the source text, where no parameter declares c

    @property
    def is_named(self) -> bool:
        return not self.kind.startswith("VAR_")


class Routed(NamedTuple):
    constructor: list[Argument]
    call: list[Argument]
    attributes: list[Argument]  # to set on the instance


@dataclass(frozen=True)
class Signature:
    """A function, or a method together with the constructor of its class."""

    name: str  # of the function or the class
    declared: Sequence[Parameter]
    outputs: Sequence[str] = ()  # the names of its results, where it declares them
    method: str = ""
    constructor: Sequence[Parameter] | None = None  # None if the call needs no instance
    reader: str | None = None  # of what the method only stores: a method, or "" for the instance
    code: str = ""  # of the function or the class

    @staticmethod
    def from_json(entry: dict[str, Any]) -> "Signature":
        lists: dict[str, Any] = {
            key: [Parameter(**parameter) for parameter in entry[key]]
            for key in ("declared", "constructor")
            if entry.get(key) is not None
        }
        return Signature(**entry | lists)

    @property
    def title(self) -> str:
        return f"{self.name}.{self.method}" if self.method else self.name

    @property
    def parameters(self) -> list[Parameter]:
        """One list for the call and the constructor, with a record of options field by field."""
        built = [
            replace(q, of_constructor=True, kind="KEYWORD_ONLY" if q.is_named else q.kind)
            for q in self.constructor or ()
            if q.kind != "VAR_POSITIONAL"
        ]
        found = [field for parameter in (*self.declared, *built) for field in _opened(parameter)]
        roles = {_role(q.name) for q in found}
        if "c" in roles:
            return found
        options = next((q for q in found if q.is_named and _OPTIONS.search(q.name)), None)
        if options and "." not in options.name:
            names = [f"{options.name}.{name}" for name in settings.fields(self.code)]
        else:
            names = [f"self.{name}" for name in settings.attributes(self.code)]
            names *= self.constructor is not None
        inferred = [
            Parameter(name, "KEYWORD_ONLY", required=False, is_inferred=True)
            for name in names
            if _role(name) in {"c", "p", "alpha"} - roles
        ]
        is_found = any(_role(q.name) == "c" for q in inferred)
        return [q for q in found if q is not options] + inferred if is_found else found

    def route(self, arguments: Sequence[Argument]) -> Routed:
        """A keyword goes to whichever declares it; any other, to whichever takes any."""
        built, called = (
            {q.name for q in group} for group in (self.constructor or (), self.declared)
        )
        builds_any = any(not q.is_named for q in self.constructor or ())
        routed = Routed([], [], [])
        for argument in self._with_records(arguments):
            keyword = argument.keyword
            if keyword == "self" and self.constructor is not None:
                routed.attributes.extend(Argument(*item) for item in argument.value.items())
                continue
            for_constructor = keyword in built or (keyword and builds_any and keyword not in called)
            if for_constructor:
                routed.constructor.append(argument)
            if keyword in called or not for_constructor:
                routed.call.append(argument)
        return routed

    def _with_records(self, arguments: Sequence[Argument]) -> list[Argument]:
        """Keywords such as `options.c` and `options.p` make one argument."""
        declared = {q.name: q for q in (*self.declared, *(self.constructor or ()))}
        keywords: dict[str, Any] = {}
        for keyword, value in arguments:
            if keyword:
                *path, last = keyword.split(".")
                record = keywords
                for name in path:
                    parameter = declared.get(path[0], Parameter(name))
                    is_built = parameter.record and record is keywords
                    is_table = parameter.by_key or re.search(rf"""[(\[]["']{last}["']""", self.code)
                    plain = Table() if is_table and path != ["self"] else {}
                    record = record.setdefault(
                        name, Instance(parameter.record) if is_built else plain
                    )
                record[last] = value
        positional = [argument for argument in arguments if not argument.keyword]
        return positional + [Argument(*item) for item in keywords.items()]


def _role(name: str) -> str:
    return argument_role(name)[1]


def _opened(parameter: Parameter) -> Iterator[Parameter]:
    roles = set(map(_role, parameter.fields))
    holds_options = "c" in roles or (roles & {"p", "alpha"} and _OPTIONS.search(parameter.name))
    if not holds_options:
        yield parameter
        return
    prefix = f"{parameter.name}." if parameter.is_named else ""
    for name in parameter.fields:
        yield Parameter(
            prefix + name, "KEYWORD_ONLY", False, of_constructor=parameter.of_constructor
        )


def by_position(
    declared: Sequence[Parameter], arguments: Sequence[Argument], gap: Any
) -> tuple[list[Any], dict[str, Any]]:
    """For a language without keywords: the values in order, and the keywords that name nothing."""
    names = [parameter.name for parameter in declared if parameter.kind.startswith("POSITIONAL")]
    placed = dict(enumerate(value for keyword, value in arguments if not keyword))
    placed |= {names.index(keyword): value for keyword, value in arguments if keyword in names}
    rest = {keyword: value for keyword, value in arguments if keyword and keyword not in names}
    return [placed.get(k, gap) for k in range(max(placed, default=-1) + 1)], rest
