"""MATLAB and Octave candidates, which run in GNU Octave."""

import math
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...._metrics.interface import AnyCase
from ...choosing import choose
from ...connection import Connection, Reply
from ...conventions import Conventions
from ...function import Command, Function, Launch, Request, Target
from ...signatures import Parameter, by_position
from ...values import Argument, BaseDistance
from .declarations import (
    code_of,
    harmful_neighbours,
    is_missing_function,
    offers_in,
    without_argument_blocks,
)

_HERE = Path(__file__).parent
_STAND_INS = _HERE / "stand_ins"  # for functions that MATLAB has and Octave lacks
_SHADOWS = _HERE / "shadows"  # a folder for each function that takes less in Octave than in MATLAB
_FOR_EMPTY = _HERE / "for_empty_sets"  # slow, so on the path only while both are empty
_NAN_FLAG = r"[^\n]*(omitnan|includenan)"
_NEEDS_SHADOW = dict.fromkeys(("min", "max", "mean", "sum"), _NAN_FLAG) | {
    "diff": r"[^\n]*, *3 *\)"
}
_NO_BLOCKS = "Octave has no `arguments` blocks: their defaults were kept, but not their checks."
_TARGET = re.compile(r"(?P<file>.*\.m)(?::(?P<name>[\w.]+))?", re.S)
_UNDEFINED = re.compile(r"'(\w+)' undefined")


@dataclass(kw_only=True)
class OctaveFunction(Function):
    path: Path
    shadows: Sequence[str] = ()

    def encode(self, request: Request, number: int) -> bytes:
        code = f" {self._call(request)}".encode()  # The space ends the number before it.
        header = f"{number} {len(self._wanted(request))} {_is_empty(request):d} {len(code)}"
        return header.encode() + code + b"\n"

    def snippet(self, requests: Sequence[Request]) -> str:
        folders = [f"addpath({_literal(str(self.path.parent))});"]
        folders += [f"addpath({_literal(str(_STAND_INS))}, '-end');"] * bool(self.notes)
        folders += [f"addpath({_literal(str(_SHADOWS / name))});" for name in self.shadows]
        folders += [f"addpath({_literal(str(_FOR_EMPTY))}, '-end');"] * _is_empty(requests[-1])
        calls = [f"[{', '.join(self._wanted(each))}] = {self._call(each)}" for each in requests]
        return "\n".join(folders + calls)

    def settled(self, given: Conventions) -> Conventions:
        # The authors' function keeps far pairs.
        given = super().settled(given)
        return replace(given, far_pairs=True) if given.far_pairs is None else given

    def ask(self, request: Request, case: AnyCase) -> Reply:
        reply = super().ask(request, case)
        for name in reply.get("stand_ins", "").split():
            note = f"Octave has no {name}, so a stand-in of ours took its place."
            self.notes += [note] * (note not in self.notes)
        if undefined := _UNDEFINED.match(reply.get("error", "")):
            reply["undefined"] = name = undefined[1]
            where = Path(reply.get("file") or self.path)
            if where.is_file() and is_missing_function(name, code_of(where)):
                raise ValueError(
                    f"cannot run the candidate: {where.name} calls {name}, which Octave cannot "
                    "find. If it is a function of yours, list its folder in the environment "
                    "variable OCTAVE_PATH. If only MATLAB has it, run the cases of `gospa vectors` "
                    "there, and have the answers graded"
                )
        return reply

    def _wanted(self, request: Request) -> Sequence[str]:
        return self.outputs[:1] if request.distance_only else self.outputs

    def _call(self, request: Request) -> str:
        signature = self.signature
        routed = signature.route(request.arguments)
        arguments = _arguments(signature.declared, routed.call)
        if signature.constructor is not None:
            built = ", ".join(_arguments(signature.constructor, routed.constructor))
            instance = f"{signature.name}({built})"
            for name, value in routed.attributes:
                instance = f"subsasgn({instance}, substruct('.', '{name}'), {_literal(value)})"
            return f"{signature.method}({', '.join([instance, *arguments])})"
        if not signature.name.isidentifier():
            return f"feval({', '.join([_literal(signature.name), *arguments])})"
        return f"{signature.title}({', '.join(arguments)})"


def _is_empty(request: Request) -> bool:
    arrays = [value for _, value in request.arguments if isinstance(value, np.ndarray)]
    return bool(arrays) and not any(array.size for array in arrays)


def _arguments(declared: Sequence[Parameter], arguments: Sequence[Argument]) -> list[str]:
    values, options = by_position(declared, arguments, gap=None)
    return [*map(_literal, values), *(_literal(v) for option in options.items() for v in option)]


def _literal(value: Any) -> str:
    """A list of numbers is a row, a flat array a column, and any other list a cell array."""
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    if isinstance(value, BaseDistance):
        order = "Inf" if math.isinf(value.order) else value.order
        if value.pairwise:
            return f"@(u, v) vecnorm(permute(u, [2 3 1]) - permute(v, [3 2 1]), {order}, 3)"
        return f"@(u, v) norm(u(:) - v(:), {order})"
    if isinstance(value, dict):
        fields = (f"'{name}', {{{_literal(field)}}}" for name, field in value.items())
        return f"struct({', '.join(fields)})"
    if isinstance(value, list | tuple):
        if value and all(isinstance(entry, int | float) for entry in value):
            return _matrix(np.array([value]))
        return f"{{{', '.join(map(_literal, value))}}}"
    if isinstance(value, np.ndarray):
        return _matrix(value[:, None] if value.ndim == 1 else value)
    if isinstance(value, bool):
        return str(value).lower()
    return "[]" if value is None else repr(float(value))


def _matrix(array: Any) -> str:
    if not array.size:
        return f"zeros{array.shape}"
    if array.ndim > 2:
        return f"reshape({_matrix(array.reshape(1, -1, order='F'))}, {list(array.shape)})"
    text = "; ".join(" ".join(map(repr, row)) for row in array.tolist())
    return text if array.size == 1 else f"[{text}]"


def claims(target: Target | Command) -> bool:
    return isinstance(target, str | os.PathLike) and bool(_TARGET.fullmatch(os.fspath(target)))


@contextmanager
def opened(target: str | os.PathLike[str], launch: Launch) -> Iterator[Function]:
    match = _TARGET.fullmatch(os.fspath(target))
    assert match is not None
    path, name = Path(match["file"]), match["name"]
    offers = offers_in(path)
    offers = [offer for offer in offers if name in (None, offer.name, offer.method, offer.title)]
    if name and not offers:
        raise ValueError(
            f"cannot load the candidate: from outside {path}, MATLAB can call only its first "
            f"function, or a public method of its class. Put {name} in a file {name}.m"
        )
    signature = choose(offers, str(path), launch)
    shadows = _shadows_for(path)
    with (
        _folder_of(path.resolve()) as folder,
        closing(
            Connection(_command(path.stem, folder, shadows), launch.timeout, b"")
        ) as connection,
    ):
        yield OctaveFunction(
            name=f"{path}:{signature.method}" if signature.method else str(path),
            path=path,
            shadows=shadows,
            notes=[
                f"Octave's {name} takes less than MATLAB's, so a stand-in of ours took its place."
                for name in shadows
            ]
            + [_NO_BLOCKS] * bool(without_argument_blocks(path)),
            connection=connection,
            signature=signature,
            point_forms=("columns", "rows", "vectors", "numbers"),
            usual_order=("p", "c", "alpha"),
            may_omit_arguments=True,
            chooses_outputs=True,
            adapter_argument=str(path),
        )


def _shadows_for(path: Path) -> list[str]:
    """Only where the file, or one that it names, needs them: they are slower than Octave's own."""
    code = code_of(path)
    names = set(re.findall(r"\w+", code))
    beside = (file for file in path.parent.glob("*.m") if file.stem in names and file.is_file())
    code = "\n".join([code, *map(code_of, beside)])
    return [name for name, use in _NEEDS_SHADOW.items() if re.search(rf"\b{name} *\({use}", code)]


@contextmanager
def _folder_of(path: Path) -> Iterator[Path]:
    """Its folder; or a view of it without what would break Octave's own library or its parser."""
    hidden, plain = harmful_neighbours(path), without_argument_blocks(path)
    if not hidden and not plain:
        yield path.parent
        return
    with tempfile.TemporaryDirectory(prefix="gospa-") as view:
        for entry in set(path.parent.iterdir()) - hidden:
            if plain and entry == path:
                Path(view, entry.name).write_text(plain, encoding="utf-8")
            else:
                Path(view, entry.name).symlink_to(entry)
        yield Path(view)


def _command(name: str, folder: Path, shadows: Sequence[str]) -> list[str]:
    program = shutil.which("octave-cli") or shutil.which("octave")
    if program is None:
        raise OSError("a .m file needs GNU Octave on the PATH; without it, use `gospa vectors`")
    options = ["--quiet", "--norc", "--no-history", "--no-window-system"]
    serve = f"addpath({_literal(str(_HERE))}); gospa_worker"
    others = filter(None, os.environ.get("OCTAVE_PATH", "").split(os.pathsep))
    folders = [str(folder), *map(os.path.abspath, others), *(str(_SHADOWS / f) for f in shadows)]
    stand_ins = sorted(file.stem for file in _STAND_INS.glob("*.m"))
    places = [name, folders, str(_STAND_INS), stand_ins, str(_FOR_EMPTY)]
    return [program, *options, "--eval", f"{serve}({', '.join(map(_literal, places))})"]
