"""What a search finds."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._case import Points
from ._claims import Claim, written
from ._trials import Trial


@dataclass(frozen=True)
class Counterexample:
    """A trial on which a law fails. It is `exact` if the reference has confirmed that."""

    law: str
    trial: Trial
    exact: bool
    _claim: Claim = field(repr=False)

    @property
    def statement(self) -> str:
        """What the law says of this trial, and is false."""
        return self._claim.statement

    @property
    def values(self) -> dict[str, float]:
        """The quantities in the statement; NaN for one that is not a number."""
        given = self._claim.values.items()
        return {name: math.nan if isinstance(v, str) else float(v) for name, v in given}

    def named_sets(self) -> list[dict[str, Points]]:
        """X and Y in each outcome, and Z if the law has one."""
        names = "XYZ" if self.law == "triangle" else "XY"
        return [dict(zip(names, sets, strict=False)) for sets in self.trial.outcomes]

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        yield f"Counterexample to {self.law}. This is false: {self.statement}"
        random, total = len(self.trial.outcomes) > 1, sum(self.trial.weights)
        for weight, sets in zip(self.trial.weights, self.named_sets(), strict=True):
            if random:
                yield f"  with probability {weight}/{total}:"
            for name, rows in sets.items():
                yield f"{'    ' if random else '  '}{name} = {[list(row) for row in rows]}"
        for name, value in self._claim.values.items():
            yield f"  {name} {'' if isinstance(value, str) else '= '}{written(value)}"
        if self._claim.excess is not None:
            yield f"  The sides differ by {100 * self._claim.excess:.3g}% of the larger."
        if self.exact:
            yield "  Confirmed in exact arithmetic by the reference."

    def to_json(self) -> dict[str, Any]:
        total = sum(self.trial.weights)
        return {
            "law": self.law,
            "statement": self.statement,
            "outcomes": [
                {name.lower(): [list(row) for row in rows] for name, rows in sets.items()}
                | {"probability": weight / total}
                for weight, sets in zip(self.trial.weights, self.named_sets(), strict=True)
            ],
            "dim": self.trial.dim,
            "values": {name: v if math.isfinite(v) else None for name, v in self.values.items()},
            "exact": self.exact,
        }


@dataclass(frozen=True)
class LawFinding:
    """The search for one law: `trials` in all, of which the first were `structured`.

    `cardinality_cases` counts the trials in each of the three cases of the paper's proof, and
    `left_out` those in which the distance gave no value, by the reason.
    """

    law: str
    trials: int
    structured: int
    cardinality_cases: tuple[int, int, int]
    left_out: Mapping[str, int]
    counterexample: Counterexample | None

    @property
    def judged(self) -> int:
        return self.trials - sum(self.left_out.values())


@dataclass(frozen=True)
class SearchRecord:
    """What a search found, and where it looked."""

    target: str
    c: float
    p: float
    alpha: float
    p_prime: float | None
    dims: tuple[int, ...]
    max_size: int
    seed: int
    rounding: float  # Values were trusted to this share of themselves.
    findings: tuple[LawFinding, ...]
    notes: tuple[str, ...]

    @property
    def counterexamples(self) -> tuple[Counterexample, ...]:
        return tuple(found.counterexample for found in self.findings if found.counterexample)
