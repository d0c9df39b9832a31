"""What a MATLAB file declares: a function, or a class with its constructor and methods."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...signatures import Parameter, Signature

_COMMENTS = re.compile(
    r"""^\s*[%#]\{\s*$.*?^\s*[%#]\}\s*$|((?<![\w)\]}.'])'[^'\n]*'|"[^"\n]*")|[%#][^\n]*|\.\.\.[^\n]*\n""",
    re.M | re.S,
)
_FUNCTION = re.compile(
    r"^\s*function\b\s*(?:(?:\[(?P<many>[^\]]*)\]|(?P<one>\w+))\s*=)?\s*(?P<name>[\w.]+)"
    r"\s*(?:\((?P<inputs>[^)]*)\))?",
    re.M,
)
_BLOCK = re.compile(r"^[ \t]*arguments[ \t]*(\((In|Out)put\))?\s*$.*?^\s*end\b", re.M | re.S)
_DEFAULT = re.compile(r"\s*(\w+)(\.\w+)?[^=%]*=([^%]*?);?\s*(?:%.*)?$")
_METHODS = re.compile(r"^\s*methods\b(.*)", re.M)
_PARSED = re.compile(r"""\badd(Optional|Parameter|ParamValue)\s*\(\s*(?:\w+\s*,\s*)?['"](\w+)""")
# Names that are free in MATLAB, but that Octave's own library functions rely on.
_OCTAVE_NAMES = re.findall(
    r"\w+",
    """rows columns merge ifelse printf puts fputs fdisp fflush stdin stdout stderr argv index
    rindex lookup vec sumsq postpad prepad isargout nthargout print_usage numfields size_equal""",
)


def code_of(path: Path) -> str:
    """Without comments and continuations."""
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    return _COMMENTS.sub(lambda match: match[1] or " ", text)


def without_argument_blocks(path: Path) -> str:
    """Its text with plain statements for the defaults, line for line; "" if it has no block."""

    def statement(line: str) -> str:
        if not (entry := _DEFAULT.match(line)):
            return ""
        name, field, value = entry.groups("")
        absent = f"~exist('{name}', 'var')" + f" || ~isfield({name}, '{field[1:]}')" * bool(field)
        return f"if {absent}, {name}{field} = {value}; end"

    text = path.read_text(encoding="utf-8-sig", errors="replace")
    plain = _BLOCK.sub(lambda block: "\n".join(map(statement, block[0].split("\n"))), text)
    return plain * (plain != text)


def offers_in(path: Path) -> list[Signature]:
    if not path.is_file():
        raise ValueError(f"cannot load the candidate: there is no file {path}")
    code = code_of(path)
    if re.match(r"\s*classdef\b", code):
        return list(_methods(path.stem, code))
    first = _FUNCTION.match(code)
    if not (first and first["inputs"] and (first["many"] or first["one"])):
        raise ValueError(
            f"cannot load the candidate: {path} does not begin with a function that takes "
            "arguments and returns a value. Put the function in a file of its own, under its name"
        )
    return [_signature(path.stem, first, code)]


def _methods(owner: str, code: str) -> Iterator[Signature]:
    found = list(_FUNCTION.finditer(code))
    built = [_signature(owner, match, code).declared for match in found if match["name"] == owner]
    for match in found:
        attributes = "".join(_METHODS.findall(code[: match.start()])[-1:]).lower()
        is_hidden = re.search("private|protected", attributes) or "." in match["name"]
        if match["name"] != owner and (match["many"] or match["one"]) and not is_hidden:
            method = replace(_signature(owner, match, code), method=match["name"])
            if "static" in attributes:
                yield method
            else:
                declared = method.declared[1:]
                yield replace(method, declared=declared, constructor=[*built, ()][0], code=code)


def _signature(name: str, declaration: re.Match[str], code: str) -> Signature:
    following = _FUNCTION.search(code, declaration.end())
    body = code[declaration.end() : following.start() if following else None]
    outputs = re.findall(r"\w+", declaration["many"] or declaration["one"] or "")
    names = re.findall(r"(\w+|~)(?:\s*=[^,]*)?", declaration["inputs"] or "")
    parameters = [q for k, name in enumerate(names, 1) for q in _parameters(name, k, body)]
    return Signature(name, parameters, [name for name in outputs if name != "varargout"] or ["d"])


def _parameters(name: str, position: int, body: str) -> list[Parameter]:
    if name == "varargin":  # An inputParser may say what it takes.
        kinds = {"Optional": "POSITIONAL_ONLY"}
        parsed = [
            Parameter(key, kinds.get(how, "KEYWORD_ONLY"), required=False)
            for how, key in _PARSED.findall(body)
        ]
        return parsed or [Parameter(name, "VAR_POSITIONAL", required=False)]
    name = f"input{position}" if name == "~" else name
    fields = list(dict.fromkeys(re.findall(rf"(?<![\w.]){name}\.([A-Za-z][\w.]*\w|\w)", body)))
    return [Parameter(name, "POSITIONAL_ONLY", fields=fields)]


def harmful_neighbours(path: Path) -> set[Path]:
    """The files beside it that shadow a function of Octave's, and that it does not come to call."""
    unreached = {file.stem: file for file in path.parent.glob("*.m") if file.is_file()}
    pending = [unreached.pop(path.stem, path)] if unreached.keys() & _OCTAVE_NAMES else []
    while pending:
        code = code_of(pending.pop())
        called = unreached.keys() & set(re.findall(r"\w+", code))
        pending += [unreached.pop(name) for name in called if not _is_variable(name, code)]
    return {unreached[name] for name in unreached.keys() & _OCTAVE_NAMES}


def is_missing_function(name: str, code: str) -> bool:
    """Octave says "undefined" of an unset variable too, and that is the candidate's fault."""
    is_used = re.search(rf"(?<![\w.]){name}\s*\(|@{name}\b", code)
    return bool(is_used) and not _is_variable(name, code)


def _is_variable(name: str, code: str) -> bool:
    word = rf"(?<![\w.]){re.escape(name)}\b"
    assigned = rf"{word}\s*(?:[({{][^=\n]*[)}}]\s*)?=(?!=)|\[[^\]\n]*{word}[^\]\n]*\]\s*=(?!=)"
    declared = rf"^\s*(?:function|global|persistent)\b.*{word}"
    return bool(re.search(f"{assigned}|{declared}", code, re.M))
