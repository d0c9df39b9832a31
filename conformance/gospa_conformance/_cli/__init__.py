"""The `gospa` command. Commands import their work when they run, to keep `--help` quick."""

import sys
from typing import Annotated

import typer

from . import adapter, check, laws, paper, score, vectors

app = typer.Typer(
    help="Check implementations of the GOSPA metric, study its laws and score trackers.\n\n"
    "Exit status: 0 holds, 1 a fault or counterexample was found, 2 could not run.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (check.check, adapter.adapter, vectors.vectors, laws.laws, paper.paper, score.score):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from gospa._internal import installed_version

        typer.echo(f"gospa {installed_version()}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Declares the options that stand before a command."""


def main() -> None:
    try:
        app(prog_name="gospa")
    except Exception as error:  # Status 1 means "a fault was found", so nothing else may leak it.
        from gospa._internal import printable

        expected = isinstance(error, ValueError | OSError | ImportError)
        cause = str(error) if expected else f"{type(error).__name__}: {error}"
        print(f"gospa: {printable(cause)}", file=sys.stderr)
        sys.exit(2)
