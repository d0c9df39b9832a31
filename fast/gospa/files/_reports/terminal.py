"""Scores as a terminal shows them."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from rich.cells import cell_len

from ..._output import counted, printable
from .._scores.metrics import METRICS
from .._scores.record import ScoreRecord
from .wording import parameters

MOST_TIMES = 20
MOST_NOTES = 10
HEADINGS = {
    "rms": "RMS",
    "rms_rank": "by RMS",
    "missed_count": "#missed",
    "false_count": "#false",
    "switches": "#switches",
}
DISTANCES = ("distance", "low", "high", "mean", "rms")


def report(scores: ScoreRecord) -> str:
    lines = [*_inputs(scores), *_notes(scores), "", _title(scores), *_ranking(scores)]
    if scores.sequences is not None:
        lines += ["", "By sequence", *_by_sequence(scores, scores.sequences)]
    if scores.runs > 1 and "distance" not in scores.ranking:
        lines += ["", *_over_runs(scores)]
    return "\n".join(map(_one_line, lines))


def _one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n")


def _inputs(scores: ScoreRecord) -> Iterator[str]:
    for given in scores.inputs:
        roles = [f"{role.replace('_', ' ')}: {', '.join(at)}" for role, at in given.columns.items()]
        columns = f" ({'; '.join(roles)})" if roles else ""
        files = ""
        if given.path and given.files:
            first = given.files[0].relative_to(given.path)
            files = f" in {counted(len(given.files), 'file')}, such as {first}"
        states = counted(given.states, given.noun).replace("boxs", "boxes")
        yield f"{given.name}: {states}{files}{columns}"
        yield from (f"  {note}" for note in given.notes)


def _notes(scores: ScoreRecord) -> Iterator[str]:
    yield from scores.notes[:MOST_NOTES]
    if (more := len(scores.notes) - MOST_NOTES) > 0:
        yield f"--json has {counted(more, 'more note')}."


def _title(scores: ScoreRecord) -> str:
    frames, runs = int(scores.ranking["frames"].iloc[0]), scores.runs
    if scores.sequences is not None:
        sequences = counted(len(scores.sequences) // len(scores.ranking), "sequence")
        extent = f"{counted(frames, 'frame')} of {sequences}" + (
            ", in all runs" if runs > 1 else ""
        )
    else:
        extent = (f"{runs:,} runs of " if runs > 1 else "") + counted(frames // runs, "frame")
    title = METRICS[scores.settings["metric"]].title
    return f"{title} over {extent} ({', '.join(parameters(scores.settings))})"


def _shown(table: pd.DataFrame) -> pd.DataFrame:
    """Where there is one distance for all frames, their averages would only distract."""
    hidden = ["mean", "rms", "rms_rank", "stderr"] if "distance" in table else []
    return table.dropna(axis=1, how="all").drop(columns=hidden, errors="ignore")


def _ranking(scores: ScoreRecord) -> Iterator[str]:
    ranking, settings = _shown(scores.ranking.reset_index()).drop(columns="frames"), scores.settings
    ranking.insert(0, "rank", ranking.pop("rank"))
    if "rms_rank" in ranking and ((by_rms := ranking.pop("rms_rank")) != ranking["rank"]).any():
        ranking.insert(4, "rms_rank", by_rms)
    yield from _table(ranking)
    if "missed" in ranking:
        frames = (
            "the frames of all runs" if scores.runs > 1 and "distance" in ranking else "the frames"
        )
        p = settings["p"]
        yield f"The split is of distance^{p:g}; it and the counts (#) are sums over {frames}."
    if settings["switching_penalty"]:
        yield "With a switching penalty, the distance is not a metric; --metric tgospa is one."
    if settings.get("window"):
        yield "The distance is the mean over the windows, one of which ends at each frame."
    if "distance" in ranking and scores.runs > 1:
        yield f"The distance is {_expectation(scores)}."


def _by_sequence(scores: ScoreRecord, sequences: pd.DataFrame) -> list[str]:
    totals = scores.ranking.reset_index().assign(sequence="(all)")
    parts = [
        own[own["estimate"] == name] for name in scores.ranking.index for own in (sequences, totals)
    ]
    table = _shown(pd.concat(parts)[sequences.columns])
    table.insert(2, "frames", table.pop("frames"))
    return _table(table if len(totals) > 1 else table.drop(columns="estimate"))


def _expectation(scores: ScoreRecord) -> str:
    return (
        f"(E[d^p'])^(1/p') over {scores.runs:,} runs, p' = {scores.settings['p_prime']:g}, "
        f"with its {100 * scores.settings['confidence']:g}% confidence interval"
    )


def _over_runs(scores: ScoreRecord) -> Iterator[str]:
    times = len(scores.over_runs) // len(scores.ranking)
    rows = np.linspace(0, times - 1, min(times, MOST_TIMES)).round().astype(int)
    columns = []
    for name in scores.ranking.index:
        own = scores.over_runs[scores.over_runs["estimate"] == name].iloc[rows].reset_index()
        texts = _numbers(own[["distance", "low", "high"]].to_numpy().ravel().tolist(), decimals=3)
        cells = np.reshape(texts, (-1, 3))
        columns.append(pd.Series([f"{d} [{low}, {high}]" for d, low, high in cells], name=name))
    labels = own[own.columns.intersection(["sequence", "time"])].astype(str)
    yield _expectation(scores)
    yield from _table(pd.concat([labels, *columns], axis=1))
    if len(rows) < times:
        yield f"These are {len(rows)} of {times:,} times; --runs-csv and --json have all."


def _numbers(values: list[float], decimals: int = 6, *, may_be_whole: bool = False) -> list[str]:
    """All in one format. What is absent is left blank."""
    sizes = [abs(value) for value in values if value and np.isfinite(value)]
    if sizes and (min(sizes) < 1e-3 or max(sizes) >= 1e12):
        form = f".{decimals}e"
    elif may_be_whole and all(size.is_integer() for size in sizes):
        form = ".0f"
    elif max(sizes, default=0) >= 1e6 or (
        may_be_whole and all((2 * size).is_integer() for size in sizes)
    ):
        form = ".1f"
    else:
        form = f".{decimals}f"
    return ["" if np.isnan(value) else format(value, form) for value in values]


def _table(table: pd.DataFrame) -> list[str]:
    """Plain aligned columns: a boxed table would cut digits off in a narrow terminal."""

    def aligned(cells: Sequence[str], left: bool) -> list[str]:
        width = max(map(cell_len, cells))
        gaps = [" " * (width - cell_len(cell)) for cell in cells]
        return [cell + gap if left else gap + cell for cell, gap in zip(cells, gaps, strict=True)]

    columns = []
    for name, column in table.items():
        cells = list(map(str, column))
        if column.dtype.kind == "f":
            cells = _numbers(column.tolist(), may_be_whole=name not in DISTANCES)
        texts = [_one_line(text) for text in (HEADINGS.get(str(name), str(name)), *cells)]
        columns.append(aligned(texts, left=column.dtype.kind == "O"))
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
