"""The map of where the triangle inequality holds, over p and alpha."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import Any

from .._case import several
from ._findings import Counterexample
from ._plot import plot_sweep
from ._report import sweep_json, sweep_report
from ._search import Progress, Search, checked_space, search_opened
from ._targets import Target, open_target

PS = (0.5, 0.75, 1, 1.5, 2, 2.5, 3, 3.5, 4)
ALPHAS = tuple(2 ** (k / 2) for k in range(-2, 10))  # 2^p is among them for each p >= 1 above.
TRIALS = 600


@dataclass(frozen=True)
class Sweep:
    """One search of the triangle inequality for each (p, alpha). `str` gives the map."""

    cells: tuple[Search, ...]

    @property
    def counterexamples(self) -> tuple[Counterexample, ...]:
        return tuple(found for cell in self.cells for found in cell.counterexamples)

    def __str__(self) -> str:
        return sweep_report(self.cells)

    def to_json(self) -> dict[str, Any]:
        return sweep_json(self.cells)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the map."""
        plot_sweep(self.cells, path)


def sweep(
    target: Target = "gospa",
    *,
    c: float = 1,
    p: float | Iterable[float] | None = None,
    alpha: float | Iterable[float] | None = None,
    p_prime: float | None = None,
    dim: int | Iterable[int] | None = None,
    max_size: int = 5,
    trials: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Sweep:
    """`search` for the triangle inequality on a grid, with `trials` trials in each cell.

    By default p runs from 0.5 to 4, and alpha from 0.5 to 2^4.5.
    """
    grid = product(several(p) or PS, several(alpha) or ((2,) if target == "ospa" else ALPHAS))
    dims = several(dim)
    spaces = dict.fromkeys(checked_space(c, q, a, p_prime, dims, max_size) for q, a in grid)
    cells: list[Search] = []
    with open_target(target) as opened:
        for space in spaces:
            budget = TRIALS if trials is None else trials
            cells.append(search_opened(opened, space, ("triangle",), budget, seed))
            if progress:
                progress(len(cells), len(spaces))
    return Sweep(tuple(cells))
