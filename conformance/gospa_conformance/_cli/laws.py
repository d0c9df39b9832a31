"""`gospa laws`."""

from typing import Annotated, Any

import typer

from .shared import JsonFile, PlotFile, Seed, check_outputs, progress_bar, write_json


def laws(
    target: Annotated[
        str | None,
        typer.Argument(help="A set distance of your own: file.py:function or module:function."),
    ] = None,
    metric: Annotated[
        str | None, typer.Option(help="gospa or ospa, if there is no TARGET.", show_default="gospa")
    ] = None,
    p: Annotated[
        list[float] | None, typer.Option("-p", help="The exponent, above 0.", show_default="2")
    ] = None,
    alpha: Annotated[list[float] | None, typer.Option(help="Above 0.", show_default="2")] = None,
    c: Annotated[float, typer.Option("-c", help="The cut-off.")] = 1,
    p_prime: Annotated[
        float | None,
        typer.Option(help="Study random sets, with this exponent: 1 is the mean, 2 the RMS."),
    ] = None,
    law: Annotated[
        list[str] | None,
        typer.Option(help="Search for this law only, such as triangle. Repeatable."),
    ] = None,
    sweep: Annotated[
        bool,
        typer.Option(
            "--sweep", help="Map the triangle inequality; repeat -p and --alpha for a grid."
        ),
    ] = False,
    dim: Annotated[
        list[int] | None,
        typer.Option(help="The points' dimension. Repeatable.", show_default="1-3"),
    ] = None,
    max_size: Annotated[int, typer.Option(help="The most points in a set, up to 8.")] = 5,
    trials: Annotated[
        int | None, typer.Option(help="Trials of the triangle inequality, or of each --law.")
    ] = None,
    seed: Seed = 0,
    plot: PlotFile = None,
    json: JsonFile = None,
) -> None:
    """Search for violations of the metric laws, at any p > 0 and alpha > 0."""
    if metric not in (None, "gospa", "ospa"):
        raise ValueError(f"--metric must be gospa or ospa, got {metric!r}")
    if target and metric and target != metric:
        raise ValueError("give a TARGET or --metric, not both")
    if sweep and law not in (None, ["triangle"]):
        raise ValueError("--sweep maps the triangle inequality only, so it takes no other --law")
    if not sweep and max(len(p or ()), len(alpha or ())) > 1:
        raise ValueError("several values of -p or --alpha make a grid, which needs --sweep")
    check_outputs([json, plot])
    from .. import laws as workbench

    chosen = target or metric or "gospa"
    options: dict[str, Any] = {"c": c, "p_prime": p_prime, "dim": dim, "max_size": max_size}
    result: workbench.Search | workbench.Sweep
    with progress_bar("Searching") as advance:
        options |= {"trials": trials, "seed": seed, "progress": advance}
        if sweep:
            result = workbench.sweep(chosen, p=p, alpha=alpha, **options)
        else:
            at_p, at_alpha = (p or [2])[0], (alpha or [2])[0]
            result = workbench.search(chosen, p=at_p, alpha=at_alpha, laws=law, **options)
    typer.echo(str(result), err=json == "-")
    if plot:
        result.plot(plot)
    write_json(json, result.to_json())
    raise typer.Exit(1 if result.counterexamples else 0)
