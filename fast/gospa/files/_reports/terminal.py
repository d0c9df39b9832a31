"""Scores as a terminal shows them."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from rich.cells import cell_len

from ..._output import counted, printable
from .._scores.record import ScoreRecord

MOST_TIMES = 20
HEADINGS = {
    "rms": "RMS",
    "rms_rank": "by RMS",
    "missed_count": "#missed",
    "false_count": "#false",
    "switches": "#switches",
}


def report(scores: ScoreRecord) -> str:
    lines = [*_inputs(scores), *scores.notes, "", _title(scores), *_ranking(scores)]
    if scores.runs > 1:
        lines += ["", *_over_runs(scores)]
    return "\n".join(map(_one_line, lines))


def _inputs(scores: ScoreRecord) -> Iterator[str]:
    for given in scores.inputs:
        roles = [f"{role.replace('_', ' ')}: {', '.join(at)}" for role, at in given.columns.items()]
        columns = f" ({'; '.join(roles)})" if roles else ""
        yield f"{given.name}: {counted(given.states, given.noun)}{columns}"
        yield from (f"  {note}" for note in given.notes)


def _ranking(scores: ScoreRecord) -> Iterator[str]:
    ranking = scores.ranking.reset_index().dropna(axis=1).drop(columns="frames")
    ranking.insert(0, "rank", ranking.pop("rank"))
    by_rms = ranking.pop("rms_rank")
    if (by_rms != ranking["rank"]).any():
        ranking.insert(4, "rms_rank", by_rms)
    yield from _table(ranking)
    p = scores.settings["p"]
    if "missed" in ranking:
        yield f"The split is of distance^{p:g}; it and the counts (#) are sums over the frames."
    if scores.settings["switching_penalty"]:
        yield "With a switching penalty, the distance is not a metric."


def _over_runs(scores: ScoreRecord) -> Iterator[str]:
    table = _at_some_times(scores)
    yield (
        f"(E[d^p'])^(1/p') over {scores.runs:,} runs, p' = {scores.settings['p_prime']:g}, "
        f"with its {100 * scores.settings['confidence']:g}% confidence interval"
    )
    yield from _table(table)
    if len(table) < (times := len(scores.over_runs) // len(scores.ranking)):
        yield f"These are {len(table)} of {times:,} times; --runs-csv and --json have all."


def _one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n")


def _title(scores: ScoreRecord) -> str:
    settings = scores.settings
    shown = [f"{name} = {settings[name]:.12g}" for name in ("c", "p", "alpha") if settings[name]]
    shown.append(settings["base"].replace("great_circle", "great-circle metres"))
    if settings["switching_penalty"]:
        shown.append(f"switching penalty {settings['switching_penalty']:.12g}")
    times = scores.ranking["frames"].iloc[0] // scores.runs
    runs = f"{scores.runs:,} runs of " if scores.runs > 1 else ""
    frames = runs + counted(times, "frame")
    return f"{settings['metric'].upper()} over {frames} ({', '.join(shown)})"


def _at_some_times(scores: ScoreRecord) -> pd.DataFrame:
    columns = []
    for name in scores.ranking.index:
        own = scores.over_runs[scores.over_runs["estimate"] == name]
        own = own.iloc[np.linspace(0, len(own) - 1, min(len(own), MOST_TIMES)).round().astype(int)]
        rows = own[["distance", "low", "high"]].to_numpy()
        cells = [f"{value:.4g} [{low:.4g}, {high:.4g}]" for value, low, high in rows]
        columns.append(pd.Series(cells, index=own["time"].astype(str), name=name))
    return pd.concat(columns, axis=1).reset_index(allow_duplicates=True)


def _numbers(values: list[float]) -> list[str]:
    if not all(value == 0 or 1e-3 <= value < 1e12 for value in values):
        return [f"{value:.7g}" for value in values]
    decimals = 0 if all(value.is_integer() for value in values) else 6 if max(values) < 1e6 else 1
    return [f"{value:.{decimals}f}" for value in values]


def _table(table: pd.DataFrame) -> list[str]:
    """Plain aligned columns: a boxed table would cut digits off in a narrow terminal."""

    def aligned(cells: Sequence[str], left: bool) -> list[str]:
        width = max(map(cell_len, cells))
        gaps = [" " * (width - cell_len(cell)) for cell in cells]
        return [cell + gap if left else gap + cell for cell, gap in zip(cells, gaps, strict=True)]

    columns = []
    for name, column in table.items():
        cells = _numbers(column.tolist()) if column.dtype.kind == "f" else map(str, column)
        texts = [_one_line(text) for text in (HEADINGS.get(str(name), str(name)), *cells)]
        columns.append(aligned(texts, left=column.dtype.kind == "O"))
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
