"""`gospa score`."""

import sys
import warnings
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from .shared import JsonFile, PlotFile, check_outputs, console, write_json

COLUMNS, READING = "Columns without a usual name", "What a file leaves open"
FORMATS = "table, mot, kitti, trackmate or trackpy; mot17 and mot20 add the benchmark's rules."


def _option(flag: str, metavar: str, text: str, panel: str | None = None) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=panel)


def _truth(role: str) -> Any:
    return _option(f"--truth-{role}", "NAME", f"As --{role}, for the truth alone.", COLUMNS)


def _print(text: str, *, stderr: bool, style: str | None = None) -> None:
    screen = console(stderr=stderr)
    encodable = text.encode(screen.encoding, "backslashreplace").decode(screen.encoding)
    screen.print(encodable, style=style, soft_wrap=True)


def score(
    truth: Annotated[
        Path, typer.Argument(help="A table, or a folder of sequences.", readable=False)
    ],
    estimates: Annotated[list[Path], typer.Argument(help="One for each tracker.", readable=False)],
    c: Annotated[float, _option("-c", "C", "The cut-off, in the coordinates' unit.")],
    p: Annotated[float, _option("-p", "P", "The order.")] = 2,
    alpha: Annotated[float, _option("--alpha", "A", "Only 2 has a split.")] = 2,
    metric: Annotated[
        str, _option("--metric", "NAME", "gospa, ospa, or for whole tracks tgospa, ospa2.")
    ] = "gospa",
    gamma: Annotated[
        float | None, _option("--gamma", "G", "The cost of a switch, for tgospa.")
    ] = None,
    window: Annotated[
        int | None, _option("--window", "W", "Frames in a sliding window, for ospa2.")
    ] = None,
    base: Annotated[
        str | None,
        _option("--base", "NAME", "euclidean, manhattan, chebyshev, great_circle or iou."),
    ] = None,
    switching_penalty: Annotated[
        float, _option("--switching-penalty", "S", "Charge changes of id; then not a metric.")
    ] = 0,
    keep: Annotated[
        list[str] | None,
        _option("--keep", "CONDITION", "Such as 'score>=0.5' or class=Car,Van; repeatable."),
    ] = None,
    times: Annotated[
        str, _option("--times", "WHOSE", "The frames: all, truth, or estimate, which interpolates.")
    ] = "all",
    time_tolerance: Annotated[
        float | None,
        _option("--time-tolerance", "T", "Pair times up to T frames or seconds apart."),
    ] = None,
    p_prime: Annotated[
        float | None, _option("--p-prime", "P", "The order of the mean over runs; p by default.")
    ] = None,
    confidence: Annotated[
        float, _option("--confidence", "LEVEL", "Of intervals over runs.")
    ] = 0.95,
    csv: Annotated[
        str | None, _option("--csv", "FILE", "Write a row a frame; - is standard output.")
    ] = None,
    runs_csv: Annotated[
        str | None, _option("--runs-csv", "FILE", "Write the metric over runs, a row a time.")
    ] = None,
    pairs_csv: Annotated[
        str | None, _option("--pairs-csv", "FILE", "Write which ids were matched, missed or false.")
    ] = None,
    json: JsonFile = None,
    plot: PlotFile = None,
    time: Annotated[
        str | None, _option("--time", "NAME", "Frames, seconds or dates.", COLUMNS)
    ] = None,
    coords: Annotated[str | None, _option("--coords", "A,B", "The coordinates.", COLUMNS)] = None,
    id: Annotated[str | None, _option("--id", "NAME", "Track ids; '' for none.", COLUMNS)] = None,
    run: Annotated[str | None, _option("--run", "NAME", "Runs; '' for none.", COLUMNS)] = None,
    sequence: Annotated[
        str | None, _option("--sequence", "NAME", "Sequences; '' for none.", COLUMNS)
    ] = None,
    truth_time: Annotated[str | None, _truth("time")] = None,
    truth_coords: Annotated[str | None, _truth("coords")] = None,
    truth_id: Annotated[str | None, _truth("id")] = None,
    truth_run: Annotated[str | None, _truth("run")] = None,
    truth_sequence: Annotated[str | None, _truth("sequence")] = None,
    format: Annotated[str | None, _option("--format", "NAME", FORMATS, READING)] = None,
    encoding: Annotated[
        str | None, _option("--encoding", "NAME", "Such as cp1251.", READING)
    ] = None,
    decimal: Annotated[str | None, _option("--decimal", "MARK", "'.' or ','.", READING)] = None,
    date_order: Annotated[
        str | None, _option("--date-order", "ORDER", "dmy, mdy or ymd.", READING)
    ] = None,
    time_zone: Annotated[
        str | None, _option("--time-zone", "ZONE", "Of dates that name none, such as UTC.", READING)
    ] = None,
) -> None:
    """Score trackers against the truth from their files, and rank them."""
    from gospa import files
    from gospa._internal import printable

    outputs = [
        str(output) for output in (csv, runs_csv, pairs_csv, json, plot) if output is not None
    ]
    check_outputs(outputs, [truth, *estimates])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", files.ScoreWarning)  # They are printed below.
        scores = files.score(
            truth,
            *estimates,
            c=c,
            p=p,
            alpha=alpha,
            metric=metric,
            base=base,
            switching_penalty=switching_penalty,
            gamma=gamma,
            window=window,
            keep=keep or (),
            times=times,
            pairs=pairs_csv is not None,
            format=format,
            p_prime=p_prime,
            confidence=confidence,
            time_tolerance=time_tolerance,
            time=time,
            coords=coords,
            id=id,
            run=run,
            sequence=sequence,
            truth_columns={
                "time": truth_time,
                "coords": truth_coords,
                "id": truth_id,
                "run": truth_run,
                "sequence": truth_sequence,
            },
            encoding=encoding,
            decimal=decimal,
            date_order=date_order,
            time_zone=time_zone,
        )
    check_outputs(outputs, [file for given in scores.inputs for file in given.files])
    _print(scores.report(), stderr="-" in outputs)
    for warning in scores.warnings:
        _print(
            "WARNING: " + printable(warning).replace("\n", "\\n"), stderr=True, style="bold yellow"
        )
    writers = (
        (runs_csv, partial(scores.to_csv, over_runs=True)),
        (csv, partial(scores.to_csv)),
        (pairs_csv, partial(scores.to_csv, pairs=True)),
    )
    for file, to_csv in writers:
        if file == "-":
            sys.stdout.write(to_csv())
        elif file is not None:
            to_csv(file)
    if json is not None:
        write_json(json, scores.to_dict())
    if plot is not None:
        scores.plot(plot)
