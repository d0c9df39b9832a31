"""Two sets of points as JSON, CSV, text and a drawing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._answer import Pairs
from ..._case import Case, Points, case_from_json, case_to_json, number

MEMBERS = "points"

_SHOWN_POINTS = 8
_LABELLED_PAIRS = 8

to_json, from_json = case_to_json, case_from_json


def to_csv(entry: Mapping[str, Any]) -> dict[str, Any]:
    return {
        **{name: entry[name] for name in ("dim", "c", "p", "alpha")},
        "n": len(entry["x"]),
        "m": len(entry["y"]),
        **{name: " ".join(repr(v) for point in entry[name] for v in point) for name in ("x", "y")},
    }


def sets(case: Case, /, **by_step: Any) -> dict[str, str]:
    return {"truth": _point_set(case.x), "estimate": _point_set(case.y)}


def _point_set(points: Points) -> str:
    shown = [", ".join(map(number, point)) for point in points[:_SHOWN_POINTS]]
    shown = [f"({text})" if "," in text else text for text in shown]
    more = [f"... {len(points)} points in all"] if len(points) > _SHOWN_POINTS else []
    return "{" + ", ".join(shown + more) + "}"


def draw(axes: Any, case: Case, pairs: Pairs | None, colour: str) -> None:
    x, y = case.arrays()
    if case.dim == 1:  # two levels, so that the pairs can be seen
        u, v = np.c_[x, np.ones(len(x))], np.c_[y, np.zeros(len(y))]
        axes.set(yticks=[0, 1], yticklabels=["estimate", "truth"], ylim=(-0.6, 1.6))
    else:
        u, v = x[:, :2], y[:, :2]
        axes.set_aspect("equal", adjustable="datalim")
    axes.set_xlabel(f"the first 2 of {case.dim} coordinates" if case.dim > 2 else "")
    valid = [(i, j) for i, j in pairs or () if i < len(x) and j < len(y)]
    for i, j in valid:
        d = np.hypot.reduce(x[i] - y[j], initial=0)
        axes.plot(*np.c_[u[i], v[j]], color=colour, linestyle="-" if d < case.c else ":")
        if len(valid) <= _LABELLED_PAIRS:
            place = 0.65 * u[i] + 0.35 * v[j]
            axes.annotate(f"d = {d:.4g}", place, (6, 6), textcoords="offset points", color=colour)
    axes.scatter(*v.T, s=110, facecolor="none", edgecolor="C0", label="estimate", zorder=3)
    axes.scatter(*u.T, marker="x", color="black", label="truth", zorder=3)
    axes.margins(0.2)
