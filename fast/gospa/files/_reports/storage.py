"""Scores as JSON and as CSV."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..._output import installed_version, printable
from .._scores.record import ScoreRecord


def as_dict(scores: ScoreRecord) -> dict[str, Any]:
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
        "ranking": _rows(scores.ranking.reset_index()),
        "sequences": None if scores.sequences is None else _rows(scores.sequences),
        "frames": _lists(scores.frames),
        "over_runs": _lists(scores.over_runs) if scores.runs > 1 else None,
    }


def as_csv(scores: ScoreRecord, table: pd.DataFrame) -> str:
    table = table.copy()
    for name in table.columns.intersection(
        ["estimate", "sequence", "run", "truth_id", "estimate_id"]
    ):
        table[name] = table[name].astype("category").map(_inert, na_action="ignore")
    if len(scores.ranking) == 1:
        del table["estimate"]
    return table.assign(time=_written(table["time"])).to_csv(index=False, lineterminator="\n")


def _inert(text: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    text = printable(text)
    return f"'{text}" if re.match(r"\s*(?:[=@]|[-+](?![\d.]+$))", text) else text


def _written(times: "pd.Series[Any]") -> "pd.Series[Any]":
    return times.astype(str).str.replace(" ", "T") if times.dtype.kind == "M" else times


def _rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    lists = _lists(table)
    return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]


def _lists(table: pd.DataFrame) -> dict[str, list[Any]]:
    lists = {}
    for name, column in table.items():
        if column.dtype.kind == "f":
            lists[str(name)] = np.where(np.isfinite(column), column, np.array(None)).tolist()
        else:
            lists[str(name)] = _written(column).tolist()
    return lists
