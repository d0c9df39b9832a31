"""Two sets of trajectories as JSON, CSV, a table over time and a drawing."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._answer import ByStep, Pairs
from ..._case import Array, Scope, number
from .case import State, TrajectoryCase, set_size, trajectories

MEMBERS = "trajectories"

_SHOWN_TRAJECTORIES = 8  # of a set
_LISTED_PAIRS = 16
_TABLE_WIDTH = 80
_WEIGHTS = ("weights", "switch_weights")


def to_json(case: TrajectoryCase) -> dict[str, Any]:
    x, y = ([[state and list(state) for state in row] for row in side] for side in (case.x, case.y))
    entry = {"x": x, "y": y, "steps": case.steps, "dim": case.dim, "c": case.c, "p": case.p}
    if case.gamma is None:
        return entry | {"window": case.window}
    weights = {name: case.weights and list(getattr(case, name)) for name in _WEIGHTS}
    return entry | {"gamma": case.gamma, **weights}


def from_json(entry: Mapping[str, Any]) -> TrajectoryCase:
    weighted = entry.get("weights") is not None
    case = TrajectoryCase(
        trajectories(entry["x"]),
        trajectories(entry["y"]),
        entry["steps"],
        entry["dim"],
        float(entry["c"]),
        float(entry["p"]),
        float(entry["gamma"]) if "gamma" in entry else None,
        tuple(map(float, entry["weights"])) if weighted else None,
        tuple(map(float, entry["switch_weights"])) if weighted else None,
        entry.get("window"),
    )
    _validate(case)
    return case


def _validate(case: TrajectoryCase) -> None:
    Scope(ps=(case.p,), dims=(case.dim,))
    for name in ("steps", "window"):
        if (value := getattr(case, name)) is not None and not (type(value) is int and value >= 1):
            raise ValueError(f"{name} must be a positive whole number, got {value!r}")
    if any(len(row) != case.steps for row in case.x + case.y):
        raise ValueError(f"a trajectory does not have steps = {case.steps} states")
    states = [state for row in case.x + case.y for state in row if state]
    if any(len(state) != case.dim or not np.isfinite(state).all() for state in states):
        raise ValueError(f"a state does not have dim = {case.dim} finite coordinates")
    weights, switch_weights = case.time_weights()
    if (len(weights), len(switch_weights)) != (case.steps, case.steps - 1):
        raise ValueError("there must be a weight for each step, and one fewer for the switches")
    lengths = (case.c, 1 if case.gamma is None else case.gamma)
    if not all(0 < value < math.inf for value in (*lengths, *weights, *switch_weights)):
        raise ValueError("c, gamma and the weights must be positive")


def to_csv(entry: Mapping[str, Any]) -> dict[str, Any]:
    absent = ["NaN"] * entry["dim"]
    numbers = ("steps", "dim", "c", "p", "gamma", "window")
    return {
        **{name: entry[name] for name in numbers if name in entry},
        **{name: " ".join(map(repr, entry[name] or ())) for name in _WEIGHTS if name in entry},
        "n": len(entry["x"]),
        "m": len(entry["y"]),
        **{
            name: " ".join(str(v) for row in entry[name] for state in row for v in state or absent)
            for name in ("x", "y")
        },
    }


def sets(case: TrajectoryCase, /, **by_step: Mapping[str, ByStep]) -> dict[str, str]:
    """A table with a column for each step. `by_step` has more rows, under headings."""
    table = {"time": [str(k + 1) for k in range(case.steps)]}
    remarks = {}
    for name, side in (("truth", case.x), ("estimate", case.y)):
        for index, row in enumerate(side[:_SHOWN_TRAJECTORIES], 1):
            table[f"{name} {index}"] = [_state(state) for state in row]
        if not 0 < len(side) <= _SHOWN_TRAJECTORIES:
            table[name], remarks[name] = [], f"... {len(side)} in all" if side else "none"
    if case.weights and case.switch_weights is not None:
        table["weights"] = [number(weight) for weight in case.weights]
        if case.switch_weights:
            table["switch weights"] = ["", *map(number, case.switch_weights)]
    for heading, rows in by_step.items():
        for name, values in rows.items():
            table[f"{heading} {name}"] = ["-" if v is None else f"{v + 0:.8g}" for v in values]
    return _aligned(table) | remarks


def _state(state: State) -> str:
    if state is None:
        return "-"
    text = ", ".join(map(number, state))
    return f"({text})" if len(state) > 1 else text


def _aligned(table: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """As many columns as fit; the JSON and the snippet have all."""
    widths = [
        max(map(len, column)) + 2 for column in zip(*filter(None, table.values()), strict=True)
    ]
    shown = max(int((np.cumsum(widths) <= _TABLE_WIDTH - max(map(len, table))).sum()), 1)
    more = "..." * (shown < len(widths))
    return {
        label: ("".join(map(str.ljust, cells, widths[:shown])) + more).rstrip()
        for label, cells in table.items()
    }


def draw(axes: Any, case: TrajectoryCase, pairs: Pairs | None, colour: str) -> None:
    """The first coordinate over time, with the pairs joined, and listed above each step."""
    x, y = (side[:, :, 0] for side in case.arrays())
    # Each trajectory stands a little aside, so that equal states do not hide each other.
    aside = min(0.06, 0.3 / max(set_size(case), 1))
    x_times, y_times = (
        np.arange(1, case.steps + 1) + sign * aside * np.arange(1, len(side) + 1)[:, None]
        for side, sign in ((x, -1), (y, 1))
    )
    _draw_set(axes, x_times, x, "truth", marker="x", color="black")
    _draw_set(axes, y_times, y, "estimate", marker="o", color="C0", fillstyle="none", ms=9)
    for k, i, j in pairs or ():
        axes.plot([x_times[i, k], y_times[j, k]], [x[i, k], y[j, k]], color=colour, lw=2, zorder=1)
    for step in range(case.steps) if pairs and len(pairs) <= _LISTED_PAIRS else ():
        listed = "\n".join(f"{i + 1} with {j + 1}" for k, i, j in pairs or () if k == step)
        place = {"transform": axes.get_xaxis_transform(), "ha": "center", "va": "top"}
        axes.text(step + 1, 0.98, listed, color=colour, **place)
    axes.set(xlim=(0.5, case.steps + 0.5), xlabel="time step")
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.set_ylabel("state" if case.dim == 1 else f"the first of {case.dim} coordinates")
    axes.margins(y=0.4)


def _draw_set(axes: Any, times: Array, places: Array, name: str, **style: Any) -> None:
    """A line is dotted across a hole. Each state bears the number of its trajectory."""
    for index, (when, where) in enumerate(zip(times, places, strict=True)):
        present = ~np.isnan(where)
        axes.plot(when, where, lw=0.8, label=None if index else name, **style)
        axes.plot(when[present], where[present], ":", lw=0.5, color=style["color"])
        text = {"color": style["color"], "ha": "center", "textcoords": "offset points"}
        for place in np.c_[when, where][present][: None if places.size <= _LISTED_PAIRS else 1]:
            axes.annotate(str(index + 1), place, (0, -16), **text)
