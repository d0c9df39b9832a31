"""`gospa adapter`."""

from pathlib import Path
from typing import Annotated

import typer

_TARGET = "The implementation's file, or its language: python, matlab, javascript, c or c++."
_OUTPUT = "By default gospa_adapter, with the language's suffix."


def adapter(
    target: Annotated[str, typer.Argument(metavar="FILE|LANGUAGE", help=_TARGET)],
    output: Annotated[Path | None, typer.Option("--output", metavar="FILE", help=_OUTPUT)] = None,
) -> None:
    """Write an adapter for code that check cannot call: track objects, time series, C, C++."""
    from gospa._internal import printable

    from .._adapters import write_adapter

    print(printable(write_adapter(target, output)))
