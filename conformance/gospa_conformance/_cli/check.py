"""`gospa check`."""

from pathlib import Path
from typing import Annotated

import typer

from . import oracle_options as o
from .oracle_options import ASKED, CALLED, FOR_CI, option
from .shared import JsonFile, PlotFile, Seed, check_outputs, progress_bar

_TARGET = (
    "file.py, File.m or file.js, perhaps with :function, :Class or :Class.method; module:function; "
    "stonesoup, pyrecest or pytcl; or a backend's name. Without one, every backend."
)
_POINTS = "rows, columns, lists, tuples, vectors, tensors, records, frames and the like."
_ASSIGNMENT = "pairs, by-truth, by-estimate, index-lists, matrix, or reversed-pairs and the like."
Text = str | None


def check(
    target: Annotated[Text, typer.Argument(metavar="TARGET", help=_TARGET)] = None,
    command: Annotated[
        Text, option(None, "--command", '"PROGRAM ARGS"', "A program that speaks the protocol.")
    ] = None,
    python: Annotated[
        Path | None, option(None, "--python", "PATH", "The interpreter to run TARGET in.")
    ] = None,
    metric: Annotated[Text, option(ASKED, "--metric", "NAME", o.METRICS)] = None,
    alpha: o.Alphas = None,
    p: o.Powers = None,
    dim: o.Dims = None,
    max_size: o.MaxSize = 300,
    base: o.Base = None,
    precision: o.Precision = None,
    strict: o.Strict = False,
    timeout: Annotated[float, option(ASKED, "--timeout", "SECONDS", "For one answer.")] = 5,
    arguments: Annotated[
        Text, option(CALLED, "--arguments", "LIST", "As in estimate,truth,p,gate=c,rho=0.5.")
    ] = None,
    estimates_first: Annotated[
        bool | None, option(CALLED, "--estimates-first/--truth-first", None, "The first set.")
    ] = None,
    points: Annotated[Text, option(CALLED, "--points", "FORM", _POINTS)] = None,
    returns: Annotated[
        Text, option(CALLED, "--returns", "LIST", "As in distance,_,missed or distance=total.")
    ] = None,
    components: o.Components = None,
    assignment: Annotated[Text, option(CALLED, "--assignment", "FORM", _ASSIGNMENT)] = None,
    index_base: o.IndexBase = None,
    far_pairs: o.FarPairs = None,
    trajectories: Annotated[
        Text, option(CALLED, "--trajectories", "FORM", "As in n,T,dim or dim,T,n; record or dict.")
    ] = None,
    form: o.Form = None,
    weights: o.Weights = None,
    window: o.Window = None,
    budget: Annotated[
        float | None, option(FOR_CI, "--budget", "SECONDS", "Search for this long.")
    ] = None,
    replay: Annotated[
        Path | None, option(FOR_CI, "--replay", "FILE", "Ask only a saved report's cases.")
    ] = None,
    known_failures: o.KnownFailures = None,
    junit: o.JunitFile = None,
    seed: Seed = 0,
    json: JsonFile = None,
    plot: PlotFile = None,
) -> None:
    """Is this implementation right?"""
    from .. import _check
    from .._candidates.conventions import Conventions

    source = Path(target.rpartition(":")[0] or target) if target else None
    check_outputs([json, junit, plot], [source, known_failures])
    conventions = Conventions(
        arguments=arguments,
        estimates_first=estimates_first,
        points=points,
        returns=returns,
        components=components,
        assignment=assignment,
        index_base=index_base,
        far_pairs=far_pairs,
        trajectories=trajectories,
    )
    with progress_bar("Checking") as advance:
        report = _check.check(
            target,
            command=command,
            metric=metric,
            alpha=alpha,
            p=p,
            dim=dim,
            max_size=max_size,
            base=base,
            precision=precision,
            form=form,
            weights=weights,
            window=window,
            conventions=conventions,
            python=python,
            strict=strict,
            seed=seed,
            timeout=timeout,
            budget=budget,
            replay=replay,
            known_failures=known_failures,
            progress=advance,
        )
    o.finish(report, json, junit, plot)
