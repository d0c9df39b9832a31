"""The distance over time, and below it each estimate's components, stacked."""

import os
from typing import Any

import numpy as np
import pandas as pd

from ..._output import printable
from ..._plotting import figure
from .._scores.record import ScoreRecord

COLOURS = {
    "localisation": "#0072b2",
    "missed": "#e69f00",
    "false": "#cc79a7",
    "switching": "#009e73",
}
MOST_STEPS = 1000  # About one a pixel.
MOST_PANELS = 12


def draw(path: str | os.PathLike[str], scores: ScoreRecord) -> None:
    settings, runs, ranked = scores.settings, scores.runs, list(scores.ranking.index)
    table = scores.over_runs if runs > 1 else scores.frames
    metric, p = settings["metric"].upper(), settings["p"]
    parts = [part for part in COLOURS if part in table]
    stacked = ranked[:MOST_PANELS] if table["missed"].notna().all() else []
    if stacked and not np.isfinite(table[parts].to_numpy()).all():
        raise ValueError(f"cannot plot: at p = {p:g} the components are beyond the largest double")
    title = f"{metric}, c = {settings['c']:g}, p = {p:g}"
    if runs > 1:
        title += f"; over {runs:,} runs, with {100 * settings['confidence']:g}% intervals"
    if 0 < len(stacked) < len(ranked):
        title += f"; components of the best {len(stacked)}"

    with figure(path, (10, 3 + 2 * len(stacked))) as drawing:
        top, *panels = drawing.subplots(1 + len(stacked), sharex=True, squeeze=False)[:, 0]
        lines = []
        for rank, name in enumerate(ranked):
            times, own = _thinned(table[table["estimate"] == name])
            lines += top.plot(times, own["distance"], marker="." if len(times) < 50 else "", lw=1.2)
            if runs > 1:
                band = {"color": lines[-1].get_color(), "alpha": 0.2, "linewidth": 0}
                top.fill_between(times, own["low"], own["high"], **band)
            if rank < len(stacked):
                _stack(panels[rank], times, own[parts])
                panels[rank].set_title(printable(name), loc="left", fontsize="medium")
                panels[rank].set_ylabel(f"{metric}^{p:g}" if p != 1 else metric)
                panels[rank].sharey(panels[0])
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1), "frameon": False}
        # A leading space keeps a name that begins with an underscore in the legend.
        top.legend(lines, [f" {_tail(printable(name))}" for name in ranked], **beside)
        top.set(title=title, ylabel=metric, ylim=(0, None))
        if panels:
            panels[0].legend(reverse=True, **beside)
            panels[0].set_ylim(0, 1.05 * max(panel.dataLim.y1 for panel in panels) or 1)
        each = -(-len(table) // len(ranked) // MOST_STEPS)
        bottom = [top, *panels][-1]
        bottom.set_xlabel("time" if each == 1 else f"time (each step is the mean of {each:,})")
        if table["time"].dtype.kind == "M":
            from matplotlib.dates import ConciseDateFormatter

            bottom.xaxis.set_major_formatter(ConciseDateFormatter(bottom.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]


def _tail(name: str) -> str:
    return name if len(name) <= 32 else f"…{name[-31:]}"


def _thinned(table: pd.DataFrame) -> tuple[Any, pd.DataFrame]:
    each = -(-len(table) // MOST_STEPS)
    values = table.drop(columns=["estimate", "run", "time"], errors="ignore")
    return table["time"].values[::each], values.groupby(np.arange(len(table)) // each).mean()


def _stack(panel: Any, times: Any, parts: pd.DataFrame) -> None:
    """Each time is a step that reaches halfway to its neighbours, so one alone still shows."""
    lone = np.timedelta64(1, "s") if times.dtype.kind == "M" else 1
    half = (np.diff(times) if len(times) > 1 else np.array([lone])) / 2
    edges = np.concatenate([times[:1] - half[0], times[:-1] + half, times[-1:] + half[-1]])
    heights = np.vstack([parts, parts[-1:]]).T
    colours = [COLOURS[part] for part in parts.columns]
    panel.stackplot(edges, heights, labels=list(parts), colors=colours, step="post", linewidth=0)
