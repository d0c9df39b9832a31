"""The record of a scoring, which the reports print, plot and store."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...rfs._expectation import expectation, summarise
from .._tables.cells import Floats

MEASURES = ("localisation", "missed", "false", "switching", "missed_count", "false_count",
            "switches")  # fmt: skip


@dataclass(frozen=True)
class Input:
    """How one input was read: its number of `states`, its `columns` by role, and any `notes`."""

    name: str
    path: Path | None
    states: int
    columns: Mapping[str, list[str]]
    notes: tuple[str, ...]
    noun: str = "point"  # What its format calls a state.
    files: tuple[Path, ...] = ()  # Those that were read, if it is a folder.


@dataclass(frozen=True, eq=False, repr=False)
class ScoreRecord:
    """The data of `Scores`. A new field needs a default, which is what old pickles then have."""

    ranking: pd.DataFrame
    frames: pd.DataFrame
    settings: Mapping[str, Any]
    inputs: tuple[Input, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    sequences: pd.DataFrame | None = None
    pairs: pd.DataFrame | None = None

    @property
    def mean(self) -> float:
        """The only estimate's mean distance over the frames."""
        return self._only("mean")

    @property
    def rms(self) -> float:
        """The only estimate's root mean square distance over the frames."""
        return self._only("rms")

    @property
    def distance(self) -> float:
        """The only estimate's distance, under a metric on trajectories."""
        if "distance" not in self.ranking:
            raise ValueError(
                f"{self.settings['metric']} has a distance a frame; use .mean or .frames"
            )
        return self._only("distance")

    def _only(self, column: str) -> float:
        if len(self.ranking) > 1:
            raise ValueError(f"there are {len(self.ranking)} estimates; use .ranking[{column!r}]")
        return float(self.ranking[column].iloc[0])

    @property
    def runs(self) -> int:
        """The number of Monte Carlo runs; of sequences, the most that one has."""
        if "run" not in self.frames:
            return 1
        if self.sequences is None:
            return len(self.frames["run"].cat.categories)
        return int(self.frames.groupby("sequence", observed=True)["run"].nunique().max())

    @cached_property
    def over_runs(self) -> pd.DataFrame:
        """For each estimate and time, the random-set metric (E[d^p'])^(1/p') over the runs.

        `low` and `high` bound its confidence interval. The split and the counts are means.
        """
        if self.runs < 2:
            raise ValueError("a distance over runs needs a run column with two runs or more")
        p_prime, confidence = self.settings["p_prime"], self.settings["confidence"]
        labels = [name for name in ("estimate", "sequence") if name in self.frames]
        tables = []
        for _, own in self.frames.groupby(labels, observed=True):
            runs = max(1, own["run"].nunique())
            by_time = own["distance"].to_numpy().reshape(runs, -1).T
            table = own[[*labels, "time"]].iloc[: len(by_time)].copy()
            table[list(OverRuns._fields)] = [over_runs(row, p_prime, confidence) for row in by_time]
            for name in own.columns.intersection(list(MEASURES)):
                table[name] = (own[name].to_numpy().reshape(runs, -1) / runs).sum(axis=0)
            tables.append(table)
        return pd.concat(tables, ignore_index=True)


class OverRuns(NamedTuple):
    distance: float
    stderr: float = math.nan
    low: float = math.nan
    high: float = math.nan


def over_runs(distances: Floats, p_prime: float, confidence: float) -> OverRuns:
    if len(distances) == 1:
        return OverRuns(float(distances[0]))
    summary = summarise(distances, [], np.ones(len(distances)), p_prime)
    result = expectation(summary, p_prime, confidence, False)
    return OverRuns(result.value, result.stderr, *result.interval)
