"""Counterexamples and the map as figures."""

import os
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gospa._internal import figure, printable

from .._case import Points
from ._findings import Counterexample, SearchRecord
from ._report import title

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STYLES: dict[str, dict[str, Any]] = {
    "X": {"marker": "x", "color": "black", "markersize": 9},
    "Y": {"marker": "o", "color": "tab:red", "markersize": 12, "fillstyle": "none"},
    "Z": {"marker": "s", "color": "tab:blue", "markersize": 16, "fillstyle": "none"},
}


def plot_search(result: SearchRecord, path: str | os.PathLike[str]) -> None:
    found = result.counterexamples
    if not found:
        _plot_effort(result, path)
        return
    columns = max(len(each.trial.outcomes) for each in found)
    with figure(path, (5.5 + 4.5 * columns, 0.5 + 3 * len(found))) as drawing:
        drawing.suptitle(title(result))
        rows = drawing.subplots(
            len(found), columns + 1, squeeze=False, width_ratios=[4.5] * columns + [5.5]
        )
        for row, counterexample in zip(rows, found, strict=True):
            _draw_counterexample(list(row), counterexample)


def _draw_counterexample(row: list["Axes"], counterexample: Counterexample) -> None:
    trial = counterexample.trial
    for axes, weight, sets in zip(row, trial.weights, counterexample.named_sets(), strict=False):
        _draw_sets(axes, sets, trial.dim)
        if len(trial.outcomes) > 1:
            axes.set_title(f"with probability {weight}/{sum(trial.weights)}", fontsize=10)
    for axes in row[len(trial.outcomes) :]:
        axes.set_axis_off()
    lines = printable(str(counterexample)).splitlines()
    text = "\n".join(textwrap.fill(line, 74, subsequent_indent="  ", max_lines=3) for line in lines)
    row[-1].text(0, 0.5, text, family="monospace", fontsize=8.5, verticalalignment="center")


def _draw_sets(axes: "Axes", sets: dict[str, Points], dim: int) -> None:
    """On a line each set has a row of its own. Otherwise the first two coordinates are shown."""
    labels = [f"{name}{'' if rows else ' (empty)'}" for name, rows in sets.items()]
    for level, ((name, rows), label) in enumerate(zip(sets.items(), labels, strict=True)):
        heights = [row[1] if dim > 1 else -level for row in rows]
        axes.plot([row[0] for row in rows], heights, linestyle="", label=label, **STYLES[name])
    axes.margins(0.2)
    axes.grid(alpha=0.3)
    if dim == 1:
        axes.set_yticks([-level for level in range(len(sets))], labels)
        axes.set(ylim=(0.5 - len(sets), 0.5), xlabel="position")
    else:
        axes.set_aspect("equal", adjustable="datalim")
        axes.set(xlabel=f"coordinate 1 of {dim}", ylabel=f"coordinate 2 of {dim}")
        axes.legend(markerscale=0.6, fontsize=8)


def _plot_effort(result: SearchRecord, path: str | os.PathLike[str]) -> None:
    with figure(path, (7, 1.6 + 0.3 * len(result.findings))) as drawing:
        axes, findings = drawing.subplots(), result.findings[::-1]
        axes.bar_label(
            axes.barh([f.law for f in findings], [f.judged for f in findings]), padding=3
        )
        axes.margins(x=0.1)
        axes.set(title=f"{title(result)}\nNo counterexample found (not a proof)", xlabel="trials")


def plot_sweep(cells: Sequence[SearchRecord], path: str | os.PathLike[str]) -> None:
    first = cells[0]
    with figure(path, (7, 5.5)) as drawing:
        axes = drawing.subplots()
        for violated, marker, colour, label in (
            (False, "o", "tab:blue", "no violation found"),
            (True, "x", "tab:red", "counterexample"),
        ):
            alike = [cell for cell in cells if bool(cell.counterexamples) == violated]
            ps, alphas = [cell.p for cell in alike], [cell.alpha for cell in alike]
            axes.plot(ps, alphas, marker, color=colour, label=label, zorder=3)
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim(), xlabel="p", ylabel="alpha")
        if first.target == "gospa":
            p = np.linspace(1, min(max(axes.get_xlim()[1], 1), 1000), 200)
            axes.plot(p, 2**p, color="black", linewidth=1, label="alpha = 2^p")
            paper = [1, max(axes.get_xlim()[1], 1)], axes.get_ylim()[0], 2
            axes.fill_between(*paper, color="tab:blue", alpha=0.12, label="the paper's range")
        axes.set_title(f"The triangle inequality of {title(first, swept=True)}", wrap=True)
        drawing.legend(loc="outside lower center", ncols=4, frameon=False)
