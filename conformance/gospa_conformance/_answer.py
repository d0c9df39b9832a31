"""What a candidate said about one case."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

Pairs = tuple[tuple[int, ...], ...]  # (truth, estimate); of trajectories, the step comes first
ByStep = tuple[float | None, ...]  # an entry for each time step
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
    by_step: Mapping[str, ByStep] = field(default_factory=dict)  # parts, and "distance"
