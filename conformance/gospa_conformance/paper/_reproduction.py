"""All of the paper's results in one run."""

import os
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from gospa._internal import installed_version

from ._claims import examples, trends
from ._plot import plot
from ._printed import PRINTED
from ._record import Recomputed
from ._report import report
from ._table import Cell, settle_cell

FEWEST_SAMPLES = 10  # The tolerance rests on the samples' own spread.
WORTH_COMPILING = 2000  # With fewer samples, SciPy finishes before Numba would have compiled.


@dataclass(frozen=True)
class Reproduction(Recomputed):
    """What `reproduce` found. `str` gives the report."""

    def __str__(self) -> str:
        return report(self)

    def to_json(self) -> dict[str, Any]:
        return {
            "format": "gospa-paper",
            "format_version": 1,
            "gospa_version": installed_version(),
            "verdict": "pass" if self.agrees else "fail",
            "samples": self.samples,
            "seed": self.seed,
            "examples": [asdict(item) | {"agrees": item.agrees} for item in self.examples],
            "cells": [
                asdict(cell) | {"tolerance": cell.tolerance, "agrees": cell.agrees}
                for cell in self.cells
            ],
            "trends": [asdict(trend) for trend in self.trends],
        }

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the scenario and the trends."""
        plot(self, path)


def reproduce(
    *,
    samples: int = 500,
    seed: int = 0,
    progress: Callable[[int, int], object] | None = None,
) -> Reproduction:
    """Recompute Examples 1 and 2, Table I from `samples` samples a cell, and the trends."""
    if not isinstance(samples, int) or samples < FEWEST_SAMPLES:
        raise ValueError(f"samples must be an integer, at least {FEWEST_SAMPLES}, got {samples!r}")
    backend = "scipy" if samples < WORTH_COMPILING else "auto"
    cells: list[Cell] = []
    for place in PRINTED:
        cells.append(settle_cell(place, samples, seed, backend))
        if progress:
            progress(len(cells), len(PRINTED))
    return Reproduction(examples(backend), tuple(cells), trends(cells), samples, seed)
