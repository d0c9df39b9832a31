"""Adapters, for implementations that `gospa check` cannot call as they are."""

import json
import os
import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from gospa._internal import write_text

from .._candidates.languages.python import script
from .._candidates.languages.python.sources import module_of
from .._stored import File

_TEMPLATES = Path(__file__).with_name("templates")
_HEADER = "gospa_adapter.h"


@dataclass(frozen=True)
class Language:
    names: tuple[str, ...]
    suffixes: tuple[str, ...]  # the adapter gets the first
    loading: Callable[[Path, Path], str]  # from the user's file and the adapter's folder
    compiler: str = ""


def _relative(path: Path, folder: Path) -> str:
    return os.path.relpath(path.resolve(), folder.resolve())


def _in_python(file: Path, folder: Path) -> str:
    root, module = module_of(file.resolve())
    return (
        f"sys.path.insert(0, str(Path(__file__).parent / {_relative(root, folder)!r}))\n"
        f"theirs = importlib.import_module({module!r})"
    )


def _in_matlab(file: Path, folder: Path) -> str:
    place = _relative(file.parent, folder).replace("'", "''")
    return f"ready = addpath(fullfile(fileparts(mfilename('fullpath')), '{place}'));"


def _in_javascript(file: Path, folder: Path) -> str:
    place = json.dumps(
        re.sub(r"[%#?]", lambda m: f"%{ord(m[0]):x}", f"./{_relative(file, folder)}")
    )
    return (
        f"const loaded = await import({place});\nconst theirs = {{ ...loaded.default, ...loaded }};"
    )


def _in_c(file: Path, folder: Path) -> str:
    place = _relative(file, folder)
    if re.search(r'["\n]', place):
        raise ValueError(f"an #include cannot name {place!r}; rename the file")
    return f'#define main their_main /* in case it has one */\n#include "{place}"\n#undef main'


_LANGUAGES = (
    Language(("python",), (".py",), _in_python),
    Language(("matlab", "octave"), (".m",), _in_matlab),
    Language(("javascript", "js", "node"), (".mjs", ".js", ".cjs"), _in_javascript),
    Language(("c",), (".c", ".h"), _in_c, "cc"),
    Language(("c++", "cpp"), (".cpp", ".cc", ".cxx", ".hpp", ".hh", ".hxx"), _in_c, "c++"),
)


def write_adapter(target: File, output: File | None = None) -> str:
    """Write an adapter in which only the call is left to fill in, and say what to do next.

    `target` is the implementation's file, perhaps with ":function", or the name of a language.
    The adapter is `output`, by default gospa_adapter with the language's suffix. For C and C++,
    the header gospa_adapter.h is written beside it. An adapter that exists is never overwritten.
    """
    language, file, function = _understood(os.fspath(target))
    suffix = language.suffixes[0]
    path = Path(output or f"gospa_adapter{suffix}")
    if path.suffix != suffix or not (suffix != ".m" or path.stem.isidentifier()):
        raise ValueError(f"the adapter needs a plain name that ends in {suffix}, got {path}")
    if os.path.lexists(path):
        raise FileExistsError(f"{path} exists, and may hold your work; name another with --output")
    header = path.with_name(_HEADER)
    if language.compiler:
        write_text(header, (_TEMPLATES / _HEADER).read_text())
    text = (_TEMPLATES / f"adapter{suffix}.txt").read_text()
    fields = {"FUNCTION": function, "STEM": path.stem}
    if file:
        fields["LOAD"] = language.loading(file, path.parent)
    # Without a file to load, the comment after the marker says what belongs there.
    text = re.sub(r"@(\w+)@(?:\|(.*))?", lambda match: fields.get(match[1], match[2]), text)
    write_text(path, text)
    written = f"{path} and {header}" if language.compiler else path
    steps = [f"Wrote {written}. Fill in the call in {path}, and run:", *_commands(language, path)]
    return "\n".join(steps + _warnings(file, function))


def _understood(target: str) -> tuple[Language, Path | None, str]:
    """The language, the file, and the name of the function for the examples."""
    for named in _LANGUAGES:
        if target.lower() in named.names:
            return named, None, "their_gospa"
    name, _, function = target.rpartition(":") if ":" in Path(target).name else (target, "", "")
    file = Path(name)
    language = next((each for each in _LANGUAGES if file.suffix.lower() in each.suffixes), None)
    if language is None:
        names = ", ".join(each.names[0] for each in _LANGUAGES)
        raise ValueError(
            f"an adapter is written for {names} or a file in one of them, got {target!r}; any "
            "other language can speak the protocol of docs/protocol.md"
        )
    if not file.is_file():
        raise ValueError(f"there is no file {file}")
    if file.suffix == ".h" and re.search(
        r"std::|\bnamespace\b|#include <\w+>", file.read_text("latin-1")
    ):
        language = _LANGUAGES[-1]
    function = function or (file.stem if file.suffix == ".m" else "")
    return language, file, function if re.fullmatch(r"[\w.]+", function) else "their_gospa"


def _commands(language: Language, path: Path) -> list[str]:
    source = shlex.quote(str(path))
    program = shlex.quote(os.path.join(".", path.with_suffix("")))
    compiled = [
        f"  {language.compiler} -O2 {source} -o {program} -lm",
        f"  gospa check --command {shlex.quote(program)}",
    ]
    return [
        *(compiled if language.compiler else [f"  gospa check {source}"]),
        "Add --alpha 2 if the call takes no alpha, and likewise -p or --dim if those are fixed.",
    ]


def _warnings(file: Path | None, function: str) -> list[str]:
    part = (
        file and file.suffix == ".py" and script.definitions(file, function.split(".")[0], "ospa")
    )
    if not part or not part.experiment:
        return []
    return [
        f"The adapter imports {file}, which runs code from line {part.experiment} on. Put any "
        'experiment under `if __name__ == "__main__":` first.'
    ]
