"""What `score` returns, and the files that it can be written to."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._output import printable, write_text
from ..rfs._expectation import expectation, summarise
from ._cells import Floats, Indices
from ._frames import Grid
from ._plot import draw
from ._times import shown

MEASURES = (
    "localisation",
    "missed",
    "false",
    "switching",
    "missed_count",
    "false_count",
    "switches",
)


@dataclass(frozen=True)
class Input:
    """How one input was read: its number of `states`, its `columns` by role, and any `notes`."""

    name: str
    path: Path | None
    states: int
    columns: Mapping[str, list[str]]
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Scores:
    """The scores of one or more estimates, all over the same frames.

    `frames` has a row for each estimate, run and time, and `ranking` one for each estimate, with
    sums over its frames. `localisation`, `missed`, `false` and `switching` are p-th powers that
    sum to `distance ** p`; the first three are NaN for OSPA and for alpha other than 2.
    `inputs` begins with the truth.
    """

    ranking: pd.DataFrame
    frames: pd.DataFrame
    settings: Mapping[str, Any]
    inputs: tuple[Input, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join(map(printable, self.ranking.to_string().splitlines()))

    @property
    def mean(self) -> float:
        """The only estimate's mean distance over the frames."""
        return self._only("mean")

    @property
    def rms(self) -> float:
        """The only estimate's root mean square distance over the frames."""
        return self._only("rms")

    def _only(self, column: str) -> float:
        if len(self.ranking) > 1:
            raise ValueError(f"there are {len(self.ranking)} estimates; use .ranking[{column!r}]")
        return float(self.ranking[column].iloc[0])

    @property
    def runs(self) -> int:
        """The number of Monte Carlo runs."""
        return len(self.frames["run"].cat.categories) if "run" in self.frames else 1

    @cached_property
    def over_runs(self) -> pd.DataFrame:
        """For each estimate and time, the random-set metric (E[d^p'])^(1/p') over the runs.

        `low` and `high` bound its confidence interval. The split and the counts are means.
        """
        if self.runs < 2:
            raise ValueError("a distance over runs needs a run column with two runs or more")
        p_prime, confidence = self.settings["p_prime"], self.settings["confidence"]
        weights, tables = np.ones(self.runs), []
        for _, own in self.frames.groupby("estimate", observed=True):
            by_time = own["distance"].to_numpy().reshape(self.runs, -1).T
            results = [
                expectation(summarise(distances, [], weights, p_prime), p_prime, confidence, False)
                for distances in by_time
            ]
            table = own[["estimate", "time"]].iloc[: len(by_time)].copy()
            table[["distance", "stderr", "low", "high"]] = [
                (result.value, result.stderr, *result.interval) for result in results
            ]
            for name in own.columns.intersection(list(MEASURES)):
                table[name] = (own[name].to_numpy().reshape(self.runs, -1) / self.runs).sum(axis=0)
            tables.append(table)
        return pd.concat(tables, ignore_index=True)

    def to_dict(self) -> dict[str, Any]:
        """Everything, ready for JSON. What is NaN or beyond the largest double becomes None."""
        ranking = _lists(self.ranking.reset_index())
        return {
            "format": "gospa-score",
            "format_version": 1,
            **self.settings,
            "runs": self.runs,
            "inputs": [
                {"name": i.name, "states": i.states, "columns": i.columns, "notes": list(i.notes)}
                for i in self.inputs
            ],
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "ranking": [
                dict(zip(ranking, row, strict=True)) for row in zip(*ranking.values(), strict=True)
            ],
            "frames": _lists(self.frames),
            "over_runs": _lists(self.over_runs) if self.runs > 1 else None,
        }

    def to_csv(self, path: str | os.PathLike[str] | None = None, *, over_runs: bool = False) -> str:
        """The text of `frames`, or of `over_runs`, which is also written to `path` if given."""
        table = (self.over_runs if over_runs else self.frames).copy()
        for name in table.columns.intersection(["estimate", "run"]):
            table[name] = table[name].map(_inert)
        if len(self.ranking) == 1:
            del table["estimate"]
        text = table.assign(time=_written(table["time"])).to_csv(index=False, lineterminator="\n")
        if path is not None:
            write_text(self._not_an_input(path), text)
        return text

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the distances over time, and each estimate's components stacked."""
        table = self.over_runs if self.runs > 1 else self.frames
        draw(self._not_an_input(path), table, list(self.ranking.index), self.settings, self.runs)

    def _not_an_input(self, path: str | os.PathLike[str]) -> str | os.PathLike[str]:
        refuse_overwriting(path, [given.path for given in self.inputs if given.path])
        return path


def refuse_overwriting(output: str | os.PathLike[str], inputs: list[Path]) -> None:
    if os.path.isfile(output) and any(path.exists() and path.samefile(output) for path in inputs):
        raise ValueError(f"{output} is an input, and will not be overwritten")


def tabulate(measured: dict[str, dict[str, Any]], grid: Grid) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ranking and the frames, from each estimate's columns."""
    first = next(iter(measured.values()))
    estimate, frame = np.divmod(np.arange(len(measured) * len(grid)), len(grid))
    run, time = np.divmod(frame, len(grid.times))
    frames = pd.DataFrame(
        {"time": shown(grid.times[time], grid.kind)}
        | {name: np.concatenate([own[name] for own in measured.values()]) for name in first}
    )
    if grid.runs:
        frames.insert(0, "run", _categories(run, grid.runs))
    names = pd.Index(list(measured), dtype=object, name="estimate")
    frames.insert(0, "estimate", _categories(estimate, list(measured)))
    with np.errstate(over="ignore", under="ignore"):
        rows = [
            _averages(own["distance"]) | {name: own[name].sum() for name in MEASURES if name in own}
            for own in measured.values()
        ]
    ranking = pd.DataFrame(rows, index=names).sort_values(["mean", "rms"], kind="stable")
    ranking.insert(0, "rank", ranking["mean"].rank(method="min").astype(int))
    ranking.insert(1, "rms_rank", ranking["rms"].rank(method="min").astype(int))
    return ranking.assign(frames=len(grid)), frames


def _categories(codes: Indices, names: list[str]) -> Any:
    return pd.Categorical.from_codes(codes, pd.Index(names, dtype=object))


def _averages(distances: Floats) -> dict[str, float]:
    # Scaling by a power of two is exact, and keeps the squares within the range of doubles.
    scale = np.ldexp(1.0, np.frexp(distances.max())[1] - 1)
    scaled = distances / scale
    return {"mean": scale * scaled.mean(), "rms": scale * np.sqrt((scaled**2).mean())}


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
