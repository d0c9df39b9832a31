"""What the commands have in common: options, output and progress."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from rich.console import Console

Seed = Annotated[int, typer.Option("--seed", min=0, help="The same seed repeats a run.")]
JsonFile = Annotated[
    str | None,
    typer.Option("--json", metavar="FILE", help="Write the result as JSON; - is standard output."),
]
PlotFile = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Draw the result (.png, .svg, .pdf).")
]


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup into text. Pass users' text through `printable` first."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def check_outputs(outputs: Iterable[str | Path | None], inputs: Iterable[Path | None] = ()) -> None:
    """Refuse now what would otherwise fail, or destroy an input, after the work is done."""
    taken = {os.path.realpath(path): "is an input" for path in inputs if path}
    for output in (str(output) for output in outputs if output is not None):
        place = os.path.realpath(output)
        if output != "-" and (os.path.isdir(place) or not os.path.isdir(os.path.dirname(place))):
            cause = "it is a folder" if os.path.isdir(place) else "its folder does not exist"
            raise OSError(f"cannot write {output}: {cause}")
        if place in taken and output != os.devnull:
            raise ValueError(f"cannot write {output}: it {taken[place]}")
        taken[place] = "is named for two outputs"


def write_json(file: str | None, document: Mapping[str, Any]) -> None:
    """Serve `--json`. A command whose file is "-" prints its report on standard error."""
    from gospa._internal import write_text

    if file is None:
        return
    text = json.dumps(document, indent=1, allow_nan=False) + "\n"
    if file == "-":
        sys.stdout.write(text)
    else:
        write_text(file, text)


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yield `advance(done, total)`, which draws a bar if standard error is a terminal."""
    from rich.progress import Progress

    screen = console(stderr=True)
    with Progress(console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
