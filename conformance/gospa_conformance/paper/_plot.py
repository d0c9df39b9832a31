"""A reproduction as a figure."""

import os
from typing import TYPE_CHECKING

import numpy as np

from gospa._internal import figure

from ._printed import MISSED, POWERS, TITLES
from ._record import Recomputed
from ._table import ESTIMATED_MEANS, FALSE_MEANS, TRUE_MEANS, C, Cell, scenario

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(result: Recomputed, path: str | os.PathLike[str]) -> None:
    with figure(path, (13, 6.4)) as drawing:
        axes = drawing.subplots(2, 4)
        _scenario(axes[0, 0], result.seed, "Scenario, with all 10 false targets", reach=46)
        _scenario(axes[1, 0], result.seed, f"The two targets; circles of radius c = {C}", reach=13)
        axes[0, 0].legend(loc="upper center", bbox_to_anchor=(0.5, 0.36), fontsize=8)
        for row, p in zip(axes, POWERS, strict=True):
            for panel, (metric, title) in zip(row[1:], TITLES.items(), strict=True):
                _trend(
                    panel, [cell for cell in result.cells if (cell.metric, cell.p) == (metric, p)]
                )
                panel.set_title(f"{title}, p' = p = {p}", fontsize=10)
        axes[0, 1].legend(fontsize=8)


def _scenario(axes: "Axes", seed: int, title: str, reach: float) -> None:
    from matplotlib.patches import Circle

    rng, joint = np.random.default_rng(seed), scenario(0, len(FALSE_MEANS))
    truths, estimates = zip(*(joint(rng) for _ in range(40)), strict=True)
    axes.plot(*np.vstack(truths).T, "x", color="black", markersize=3, label="truth")
    axes.plot(*np.vstack(estimates).T, ".", color="tab:red", markersize=3, label="estimate")
    for mean in TRUE_MEANS:
        axes.add_patch(Circle(mean, C, fill=False, linestyle="--", color="grey"))
    x, y = np.mean(TRUE_MEANS + ESTIMATED_MEANS, axis=0)
    axes.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach), aspect="equal")
    axes.set_title(title, fontsize=10)


def _trend(axes: "Axes", cells: list[Cell]) -> None:
    for missed in MISSED:
        line = [cell for cell in cells if cell.missed == missed]
        false = [cell.false for cell in line]
        axes.plot(false, [cell.value for cell in line], ".-", label=f"{missed} missed")
    printed = [cell.false for cell in cells], [cell.printed for cell in cells]
    axes.plot(*printed, "o", color="black", fillstyle="none", markeredgewidth=0.6, label="printed")
    axes.set(xlabel="false targets", xticks=false, ylim=(0, 1.08 * max(printed[1])))
