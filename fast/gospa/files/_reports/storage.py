"""Scores as JSON and as CSV."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..._output import installed_version, printable
from .._scores.record import ScoreRecord


def as_dict(scores: ScoreRecord) -> dict[str, Any]:
    ranking = _lists(scores.ranking.reset_index())
    return {
        "format": "gospa-score",
        "format_version": 1,
        "gospa_version": installed_version(),
        **scores.settings,
        "runs": scores.runs,
        "inputs": [
            {"name": i.name, "states": i.states, "columns": i.columns, "notes": list(i.notes)}
            for i in scores.inputs
        ],
        "notes": list(scores.notes),
        "warnings": list(scores.warnings),
        "ranking": [
            dict(zip(ranking, row, strict=True)) for row in zip(*ranking.values(), strict=True)
        ],
        "frames": _lists(scores.frames),
        "over_runs": _lists(scores.over_runs) if scores.runs > 1 else None,
    }


def as_csv(scores: ScoreRecord, table: pd.DataFrame) -> str:
    table = table.copy()
    for name in table.columns.intersection(["estimate", "run"]):
        table[name] = table[name].map(_inert)
    if len(scores.ranking) == 1:
        del table["estimate"]
    return table.assign(time=_written(table["time"])).to_csv(index=False, lineterminator="\n")


def _inert(text: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    text = printable(text)
    return f"'{text}" if re.match(r"\s*(?:[=@]|[-+](?![\d.]+$))", text) else text


def _written(times: "pd.Series[Any]") -> "pd.Series[Any]":
    return times.astype(str).str.replace(" ", "T") if times.dtype.kind == "M" else times


def _lists(table: pd.DataFrame) -> dict[str, list[Any]]:
    lists = {}
    for name, column in table.items():
        if column.dtype.kind == "f":
            lists[str(name)] = np.where(np.isfinite(column), column, np.array(None)).tolist()
        else:
            lists[str(name)] = _written(column).tolist()
    return lists
