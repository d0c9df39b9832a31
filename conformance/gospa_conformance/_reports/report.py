"""The result of a check."""

import json
import os
from dataclasses import dataclass, field
from typing import Any

from gospa._output import write_text

from .._candidates.results import Pairs, Split
from .._case import Case

File = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One root cause, and the simplest case that shows it."""

    id: str  # what a list of known failures names it by
    title: str
    count: int  # of the cases that it spoiled
    case: Case
    history: tuple[Case, ...] = ()  # calls that must come first
    expected: float
    actual: float | None  # None where there was no answer
    expected_splits: tuple[Split, ...] = ()
    actual_split: Split | None = None
    expected_pairs: Pairs | None = None
    actual_pairs: Pairs | None = None
    modelled_pairs: Pairs | None = None  # those that the diagnosed fault chooses
    message: str = ""
    log: str = ""
    right_when: tuple[str, ...] = ()
    diagnosis: str = "unknown"
    mend: str = ""
    snippet: str = ""
    known: bool = False


@dataclass(frozen=True, kw_only=True)
class Run:
    """What one candidate was asked, and how it did."""

    candidate: str
    metric: str
    seed: int | None
    assumptions: dict[str, str] = field(default_factory=dict)  # text: the flag that overrides it
    checked: dict[str, int]  # kind: number of cases
    largest: int
    unsupported: dict[str, int] = field(default_factory=dict)  # reason: number of cases
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return all(finding.known for finding in self.findings)


@dataclass(frozen=True)
class Report:
    """`str(report)` is what the command prints. It is true if it passed."""

    runs: tuple[Run, ...]
    stale: tuple[str, ...] = ()  # known failures that did not occur

    @property
    def passed(self) -> bool:
        return all(run.passed for run in self.runs)

    @property
    def verdict(self) -> str:
        return "pass" if self.passed else "fail"

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(finding for run in self.runs for finding in run.findings)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        from .text import render

        return render(self)

    def to_json(self) -> dict[str, Any]:
        from .storage import to_json

        return to_json(self)

    def save(self, path: File) -> None:
        write_text(path, json.dumps(self.to_json(), indent=1, allow_nan=False) + "\n")

    @staticmethod
    def load(path: File) -> "Report":
        from .storage import load

        return load(path)

    def save_junit(self, path: File) -> None:
        from .junit import render

        write_text(path, render(self))

    def plot(self, path: File) -> None:
        """Draw each finding's case with an optimal matching and the candidate's."""
        from .plot import draw

        draw(self, path)
