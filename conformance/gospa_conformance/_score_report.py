"""Scores as a terminal shows them."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from rich.cells import cell_len
from rich.console import Console

from gospa._output import printable
from gospa.files import Scores
from gospa.files._table import counted

MOST_TIMES = 20
HEADINGS = {
    "rms": "RMS",
    "rms_rank": "by RMS",
    "missed_count": "#missed",
    "false_count": "#false",
    "switches": "#switches",
}


def print_report(scores: Scores, screen: Console) -> None:
    say = partial(_say, screen)
    for given in scores.inputs:
        roles = [f"{role.replace('_', ' ')}: {', '.join(at)}" for role, at in given.columns.items()]
        kind = "MOTChallenge box centre" if "box" in given.columns else "point"
        say(
            f"{given.name}: {counted(given.states, kind)}"
            + (f" ({'; '.join(roles)})" if roles else "")
        )
        for note in given.notes:
            say(f"  {note}")
    for note in scores.notes:
        say(note)
    say()
    say(_title(scores), "bold")
    ranking = scores.ranking.reset_index().dropna(axis=1).drop(columns="frames")
    ranking.insert(0, "rank", ranking.pop("rank"))
    by_rms = ranking.pop("rms_rank")
    if (by_rms != ranking["rank"]).any():
        ranking.insert(4, "rms_rank", by_rms)
    for line in _table(ranking):
        say(line)
    p = scores.settings["p"]
    if "missed" in ranking:
        say(f"The split is of distance^{p:g}; it and the counts (#) are sums over the frames.")
    if scores.settings["switching_penalty"]:
        say("With a switching penalty, the distance is not a metric.")
    if scores.runs > 1:
        table = _at_some_times(scores)
        say()
        say(
            f"(E[d^p'])^(1/p') over {scores.runs:,} runs, p' = {scores.settings['p_prime']:g}, "
            f"with its {100 * scores.settings['confidence']:g}% confidence interval",
            "bold",
        )
        for line in _table(table):
            say(line)
        if len(table) < (times := len(scores.over_runs) // len(ranking)):
            say(f"These are {len(table)} of {times:,} times; --runs-csv and --json have all.")


def print_warnings(scores: Scores, screen: Console) -> None:
    for warning in scores.warnings:
        _say(screen, f"WARNING: {warning}", "bold yellow")


def _say(screen: Console, text: str = "", style: str | None = None) -> None:
    encodable = _one_line(text).encode(screen.encoding, "backslashreplace").decode(screen.encoding)
    screen.print(encodable, style=style, soft_wrap=True)


def _one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n")


def _title(scores: Scores) -> str:
    settings = scores.settings
    shown = [f"{name} = {settings[name]:.12g}" for name in ("c", "p", "alpha") if settings[name]]
    shown.append(settings["base"].replace("great_circle", "great-circle metres"))
    if settings["switching_penalty"]:
        shown.append(f"switching penalty {settings['switching_penalty']:.12g}")
    times = scores.ranking["frames"].iloc[0] // scores.runs
    runs = f"{scores.runs:,} runs of " if scores.runs > 1 else ""
    frames = runs + counted(times, "frame")
    return f"{settings['metric'].upper()} over {frames} ({', '.join(shown)})"


def _at_some_times(scores: Scores) -> pd.DataFrame:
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
