"""What a check found, as plain records."""

from dataclasses import dataclass, field

from gospa._internal import installed_version

from .._answer import ByStep, Pairs, Split
from .._case import Scope
from .._metrics.interface import AnyCase, Step

# Titles, as they are stored.
WRONG_DISTANCE, WRONG_SPLIT, WRONG_ASSIGNMENT = "wrong distance", "wrong split", "wrong assignment"


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One root cause, and the simplest case that shows it."""

    id: str  # what a list of known failures names it by
    title: str
    count: int  # of the cases that it spoiled
    case: AnyCase
    history: tuple[AnyCase, ...] = ()  # calls that must come first
    expected: float
    actual: float | None  # None where there was no answer
    expected_splits: tuple[Split, ...] = ()
    actual_split: Split | None = None
    returned_split: Split | None = None  # the candidate's own numbers, if they are no powers
    components: str = "powers"  # what those were read as
    expected_pairs: Pairs | None = None
    actual_pairs: Pairs | None = None
    modelled_pairs: Pairs | None = None  # a matching that costs what it returned
    by_step: dict[str, dict[str, ByStep]] = field(default_factory=dict, hash=False)  # if wrong
    message: str = ""
    log: str = ""
    right_when: tuple[str, ...] = ()
    step: str | None = None  # of the definition, that is the first cause
    steps: tuple[Step, ...] = ()  # what was measured of each
    diagnosis: str = "unknown"
    mend: str = ""
    snippet: str = ""
    known: bool = False


def cause(finding: Finding) -> str:
    """The known fault, or else what was measured of the step that is wrong."""
    measured = [f"{name}: {detail}" for name, _, detail in finding.steps if name == finding.step]
    return measured[0] if measured and finding.diagnosis == Finding.diagnosis else finding.diagnosis


@dataclass(frozen=True, kw_only=True)
class Run:
    """What one candidate was asked, and how it did."""

    candidate: str
    metric: str
    seed: int | None
    base: str = Scope.base
    precision: str = Scope.precision
    form: str | None = None  # of T-GOSPA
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
class Results:
    runs: tuple[Run, ...]
    stale: tuple[str, ...] = ()  # known failures that did not occur
    gospa_version: str | None = field(default_factory=installed_version)  # None if not recorded

    @property
    def passed(self) -> bool:
        return all(run.passed for run in self.runs)

    @property
    def verdict(self) -> str:
        return "pass" if self.passed else "fail"

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(finding for run in self.runs for finding in run.findings)
