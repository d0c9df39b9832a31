"""MATLAB and Octave candidates: what a function file declares, and how to call it."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._case import Case
from .arguments import Call, Parameter

_WORKER = str(Path(__file__).with_name("octave_worker.m"))
_COMMENTS = re.compile(r"^\s*[%#]\{\s*$.*?^\s*[%#]\}\s*$|[%#][^\n]*|\.\.\.[^\n]*\n", re.M | re.S)
_DECLARATION = re.compile(
    r"\s*function\b\s*(?:\[(?P<many>[^\]]*)\]|(?P<one>\w+))\s*=\s*[\w.]+\s*\((?P<inputs>[^)]*)\)"
)


@dataclass(frozen=True)
class Function:
    path: Path
    parameters: list[Parameter]
    outputs: list[str]

    def command(self) -> list[str]:
        program = shutil.which("octave-cli") or shutil.which("octave")
        if program is None:
            raise OSError("a .m file needs GNU Octave on the PATH; without it, use `gospa vectors`")
        options = ["--quiet", "--norc", "--no-history", "--no-window-system"]
        return [program, *options, _WORKER, str(self.path.resolve().parent), self.path.stem]

    def _outputs(self, case: Case) -> list[str]:
        """Components are defined only at alpha = 2, and some functions refuse to give others."""
        return self.outputs if case.alpha == 2 else self.outputs[:1]

    def encode(self, call: Call, form: str, case: Case, number: int) -> bytes:
        numbers: list[Any] = [number, len(self._outputs(case)), len(call.slots)]
        for _, value in call.arguments(case, form):
            rows, shape = _matrix(value)
            numbers += [*shape, *(v for column in zip(*rows, strict=True) for v in column)]
        return " ".join(map(repr, numbers)).encode() + b"\n"

    def snippet(self, call: Call, form: str, cases: list[Case]) -> str:
        folder = str(self.path.parent).replace("'", "''")
        lines = [f"addpath('{folder}');"]
        for case in cases:
            arguments = ", ".join(_literal(value) for _, value in call.arguments(case, form))
            lines.append(f"[{', '.join(self._outputs(case))}] = {self.path.stem}({arguments})")
        return "\n".join(lines)


def _matrix(value: Any) -> tuple[list[tuple[float, ...]], tuple[int, int]]:
    if isinstance(value, str) or value is None:
        raise ValueError(f"an Octave function can be given only numbers, got {value!r}")
    if not isinstance(value, dict):
        return [(float(value),)], (1, 1)
    rows, dim = value["points"], value["dim"]
    if value["form"] == "rows":
        return list(rows), (len(rows), dim)
    return list(zip(*rows, strict=True)), (dim, len(rows))


def _literal(value: Any) -> str:
    rows, shape = _matrix(value)
    text = "; ".join(" ".join(map(repr, row)) for row in rows)
    return f"zeros{shape}" if not text else text if shape == (1, 1) else f"[{text}]"


def in_file(file: str) -> Function:
    path = Path(file)
    if not path.is_file():
        raise ValueError(f"cannot load the candidate: there is no file {file}")
    source = _COMMENTS.sub(" ", path.read_text(encoding="utf-8-sig", errors="replace"))
    if (declaration := _DECLARATION.match(source)) is None:
        raise ValueError(
            f"cannot load the candidate: {file} does not begin with a function that takes "
            "arguments and returns a value"
        )
    outputs = re.findall(r"\w+", declaration["many"] or declaration["one"] or "")
    parameters = [
        Parameter(name, "VAR_POSITIONAL" if name == "varargin" else "POSITIONAL_ONLY", k < 5)
        for k, name in enumerate(re.findall(r"(\w+|~)(?:\s*=[^,]*)?", declaration["inputs"]))
    ]
    return Function(path, parameters, [name for name in outputs if name != "varargout"] or ["d"])
