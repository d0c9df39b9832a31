"""All that is recomputed."""

from dataclasses import dataclass

from ._claims import Example, Trend
from ._table import Cell


@dataclass(frozen=True)
class Recomputed:
    examples: tuple[Example, ...]
    cells: tuple[Cell, ...]
    trends: tuple[Trend, ...]
    samples: int
    seed: int

    @property
    def agrees(self) -> bool:
        values: tuple[Example | Cell, ...] = (*self.examples, *self.cells)
        return all(item.agrees for item in values) and all(trend.holds for trend in self.trends)
