"""The record of a scoring, which the reports print, plot and store."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...rfs._expectation import expectation, summarise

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
    noun: str = "point"  # What its format calls a state.


@dataclass(frozen=True, eq=False, repr=False)
class ScoreRecord:
    """The data of `Scores`."""

    ranking: pd.DataFrame
    frames: pd.DataFrame
    settings: Mapping[str, Any]
    inputs: tuple[Input, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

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
