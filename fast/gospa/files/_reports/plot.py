"""The distance over time, and below it each estimate's components, stacked."""

import os
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ..._output import printable
from ..._plotting import figure
from .._scores.metrics import METRICS
from .._scores.record import ScoreRecord
from .wording import parameters

COLOURS = {
    "localisation": "#0072b2",
    "missed": "#e69f00",
    "false": "#cc79a7",
    "switching": "#009e73",
}
MOST_STEPS = 1000  # About one a pixel.
MOST_PANELS = 12
MOST_SEQUENCES = 30  # That are named on the axis.
LARGE_TIME = 10**6  # From here on, ticks count from the first time.


@dataclass(frozen=True)
class TimeAxis:
    positions: Any  # For each row of one estimate.
    label: str
    sequences: dict[str, int] = field(default_factory=dict)  # Where each begins.

    @property
    def each(self) -> int:
        """How many rows one step of the plot averages."""
        return -(-len(self.positions) // MOST_STEPS)


def draw(path: str | os.PathLike[str], scores: ScoreRecord) -> None:
    table = scores.over_runs if scores.runs > 1 else scores.frames
    ranked, p = list(scores.ranking.index), scores.settings["p"]
    metric = METRICS[scores.settings["metric"]].title
    parts = [part for part in COLOURS if part in table]
    stacked = ranked[:MOST_PANELS] if table["missed"].notna().all() else []
    if stacked and not np.isfinite(table[parts].to_numpy()).all():
        raise ValueError(f"cannot plot: at p = {p:g} the components are beyond the largest double")
    axis = _time_axis(table[table["estimate"] == ranked[0]])
    times = axis.positions[:: axis.each]

    with figure(path, (10, 3 + 2 * len(stacked))) as drawing:
        top, *panels = drawing.subplots(1 + len(stacked), sharex=True, squeeze=False)[:, 0]
        lines = []
        for rank, name in enumerate(ranked):
            own = _thinned(table[table["estimate"] == name], axis.each)
            lines += top.plot(times, own["distance"], marker="." if len(times) < 50 else "", lw=1.2)
            if scores.runs > 1:
                band = {"color": lines[-1].get_color(), "alpha": 0.2, "linewidth": 0}
                top.fill_between(times, own["low"], own["high"], **band)
            if rank < len(stacked):
                _stack(panels[rank], times, own[parts])
                panels[rank].set_title(printable(name), loc="left", fontsize="medium")
                panels[rank].set_ylabel(f"{metric}^{p:g}" if p != 1 else metric)
                panels[rank].sharey(panels[0])
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1), "frameon": False}
        top.legend(lines, [_legend(scores, name) for name in ranked], **beside)
        adds_up = "distance" in scores.ranking and stacked
        top.set(
            title=_title(scores, len(stacked)), ylabel="each frame's part" if adds_up else metric
        )
        top.set_ylim(0, 1.08 * top.dataLim.y1 or 1)
        if panels:
            panels[0].legend(reverse=True, **beside)
            panels[0].set_ylim(0, 1.05 * max(panel.dataLim.y1 for panel in panels) or 1)
        _label_times([top, *panels], axis)


def _title(scores: ScoreRecord, stacked: int) -> str:
    settings, details = scores.settings, []
    if scores.runs > 1:
        details.append(
            f"over {scores.runs:,} runs, with {100 * settings['confidence']:g}% intervals"
        )
    if 0 < stacked < len(scores.ranking):
        details.append(f"components of the best {stacked}")
    title = ", ".join([METRICS[settings["metric"]].title, *parameters(settings)])
    return "\n".join(filter(None, [title, "; ".join(details)]))


def _legend(scores: ScoreRecord, name: str) -> str:
    text = printable(name)
    ranking = scores.ranking
    whole = f": {ranking['distance'][name]:.6g}" if "distance" in ranking else ""
    # A leading space keeps a name that begins with an underscore in the legend.
    return f" {text if len(text) <= 32 else '…' + text[-31:]}{whole}"


def _time_axis(own: pd.DataFrame) -> TimeAxis:
    if "sequence" in own and own["sequence"].nunique() > 1:
        names = own["sequence"].reset_index(drop=True).drop_duplicates()
        starts = dict(zip(names, names.index, strict=True))
        return TimeAxis(np.arange(len(own)), "the sequences' frames, end to end", starts)
    times: Any = own["time"].values
    if times.dtype.kind == "M":
        return TimeAxis(times, "time (UTC)" if own["time"].dt.tz else "time")
    if abs(times[0]) >= LARGE_TIME:
        return TimeAxis(times - times[0], f"time since {Decimal(str(times[0])).normalize():f}")
    return TimeAxis(times, "time")


def _label_times(panels: list[Any], axis: TimeAxis) -> None:
    from matplotlib.dates import ConciseDateFormatter
    from matplotlib.ticker import MaxNLocator

    bottom = panels[-1]
    averaged = "" if axis.each == 1 else f" (each step is the mean of {axis.each:,})"
    bottom.set_xlabel(axis.label + averaged)
    if 0 < len(axis.sequences) <= MOST_SEQUENCES:
        edges = np.array([*axis.sequences.values(), len(axis.positions)]) - 0.5
        slanted = {"rotation": 45, "ha": "right"} if len(axis.sequences) > 4 else {}
        names = [printable(name)[-24:] for name in axis.sequences]
        bottom.set_xticks((edges[:-1] + edges[1:]) / 2, names, **slanted)
        for panel in panels:
            for edge in edges[1:-1]:
                panel.axvline(edge, color="0.3", linewidth=0.6)
    elif axis.positions.dtype.kind == "M":
        bottom.xaxis.set_major_formatter(ConciseDateFormatter(bottom.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]
    else:
        whole = axis.positions.dtype.kind == "i"
        bins = 9 if np.abs(axis.positions).max() < LARGE_TIME else 4  # Long numbers need room.
        bottom.xaxis.set_major_locator(
            MaxNLocator(bins, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1)
        )
        bottom.ticklabel_format(axis="x", style="plain", useOffset=False)


def _thinned(table: pd.DataFrame, each: int) -> pd.DataFrame:
    values = table.drop(columns=["estimate", "sequence", "run", "time"], errors="ignore")
    return values.groupby(np.arange(len(table)) // each).mean()


def _stack(panel: Any, times: Any, parts: pd.DataFrame) -> None:
    """Each time is a step that reaches halfway to its neighbours, so one alone still shows."""
    lone = np.timedelta64(10**9, "ns") if times.dtype.kind == "M" else 1
    half = (np.diff(times) if len(times) > 1 else np.array([lone])) / 2
    edges = np.concatenate([times[:1] - half[0], times[:-1] + half, times[-1:] + half[-1]])
    heights = np.vstack([parts, parts[-1:]]).T
    colours = [COLOURS[part] for part in parts.columns]
    panel.stackplot(edges, heights, labels=list(parts), colors=colours, step="post", linewidth=0)
