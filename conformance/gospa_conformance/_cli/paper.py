"""`gospa paper`."""

from typing import Annotated

import typer

from .shared import JsonFile, PlotFile, Seed, check_outputs, progress_bar, write_json


def paper(
    samples: Annotated[int, typer.Option(help="Monte Carlo samples for each cell.")] = 500,
    seed: Seed = 0,
    plot: PlotFile = None,
    json: JsonFile = None,
) -> None:
    """Recompute the paper's examples, Table I and trends, beside the printed values."""
    from ..paper import reproduce

    check_outputs([json, plot])
    with progress_bar("Table I") as advance:
        result = reproduce(samples=samples, seed=seed, progress=advance)
    typer.echo(str(result), err=json == "-")
    if plot:
        result.plot(plot)
    write_json(json, result.to_json())
    raise typer.Exit(0 if result.agrees else 1)
