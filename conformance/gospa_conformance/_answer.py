"""What a candidate said about one case."""

import math
from dataclasses import dataclass

Pairs = tuple[tuple[int, int], ...]
Split = tuple[float | None, ...]  # an entry for each of the metric's parts

PARTS = ("localisation", "missed", "false")


@dataclass(frozen=True)
class Answer:
    distance: float = math.nan
    split: Split | None = None  # as p-th powers
    pairs: Pairs | None = None
    far_pairs: bool = False  # whether the pairs may include those beyond c
    trouble: str | None = None  # raises, crashes, hangs, junk or unsupported
    message: str = ""
    log: str = ""
    seconds: float = 0
    modified_input: bool = False
    returned_split: Split | None = None
    components: str = "powers"
