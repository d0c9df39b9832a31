"""Two sets of trajectories as JSON, CSV, a table over time and a drawing."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._answer import ByStep, Pairs
from ..._case import Scope, number
from .case import State, TrajectoryCase, trajectories

MEMBERS = "trajectories"

_SHOWN_TRAJECTORIES = 8  # of a set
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
    """The first coordinate over time. A link is dotted where its pair is assigned but not close."""
    x, y = (side[:, :, 0] for side in case.arrays())
    steps, d = np.arange(1, case.steps + 1), case.distances("chebyshev")
    aside = 0.06 * min(case.steps, 3) / 3  # so that equal states do not hide each other
    styles = (
        ("truth", x, -aside, {"marker": "x", "color": "black"}),
        ("estimate", y, aside, {"marker": "o", "color": "C0", "fillstyle": "none", "ms": 9}),
    )
    for name, side, shift, style in styles:
        for index, row in enumerate(side):
            axes.plot(steps + shift, row, lw=0.8, label=None if index else name, **style)
            present = np.flatnonzero(~np.isnan(row))
            if len(present) and len(side) <= _SHOWN_TRAJECTORIES:
                axes.plot(steps[present] + shift, row[present], ":", lw=0.5, color=style["color"])
                place, offset = (steps[present[0]] + shift, row[present[0]]), np.sign(shift) * 11
                text = {"color": style["color"], "ha": "center", "textcoords": "offset points"}
                axes.annotate(str(index + 1), place, (offset, 4 + 9 * (index % 2)), **text)
    for k, i, j in pairs or ():
        ends = [steps[k] - aside, steps[k] + aside], [x[i, k], y[j, k]]
        axes.plot(*ends, "-" if d[k, i, j] < case.c else ":", color=colour, lw=2, zorder=1)
    axes.set_xlim(0.5, case.steps + 0.5)
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.set_xlabel("time step")
    axes.set_ylabel("state" if case.dim == 1 else f"the first of {case.dim} coordinates")
    axes.margins(y=0.2)
