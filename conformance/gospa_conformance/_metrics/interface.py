"""All that the oracle, the reports and the vectors may ask of a metric."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any, ClassVar, NamedTuple, Protocol

from .._answer import Answer, ByStep, Pairs
from .._case import Scope

AnyCase = Any  # a frozen dataclass with `c` and `p`; only its metric looks further inside

ROUNDED_CUT_OFF = "rounded cut-off"  # a symptom that only --strict minds


@dataclass(frozen=True)
class Expected:
    distance: float
    lowest: float  # the range of distances that pass
    highest: float
    extreme: bool = False  # whether plain doubles may overflow on the way
    split_tolerance: float | None = None  # on each part; None if the case has no split
    optimum: float = math.nan  # the least total of an assignment, in units of c^p
    slack: float = math.nan  # what rounding may add to that


class Optimum(NamedTuple):
    split: tuple[float, ...]
    pairs: Pairs


@dataclass(frozen=True)
class Observation:
    """A case, the candidate's answer, and what is wrong with it."""

    kind: str
    case: AnyCase
    expected: Expected
    answer: Answer
    symptoms: frozenset[str]  # distance, split, pairs, or the answer's trouble
    process_history: Sequence[AnyCase] = ()  # all that its process is asked, later too
    position: int = 0  # of this case in it

    @property
    def excused(self) -> bool:
        """Whether a right algorithm in plain doubles may fail here, so that only --strict minds."""
        return self.expected.extreme or ROUNDED_CUT_OFF in self.symptoms

    @property
    def failure(self) -> str | None:
        """The word "wrong" for any wrong answer, or why there was none; None if it passes."""
        return (self.answer.trouble or "wrong") if self.symptoms and not self.excused else None


@dataclass(frozen=True)
class Fault:
    """A known mistake. Users list its id among their known failures, so that must not change."""

    id: str
    name: str
    mend: str
    step: str | None = None  # of the definition, that it gets wrong
    models: tuple[Any, ...] = field(default=(), repr=False)  # in whatever form its metric runs


class Diagnosis(NamedTuple):
    faults: tuple[Fault, ...]
    pairs: Pairs | None  # those that the faults choose in the case shown


RIGHT, WRONG, CANNOT_TELL = "right", "wrong", "cannot tell"


class Step(NamedTuple):
    """A step of the definition, and what probes that isolate it showed."""

    name: str
    verdict: str
    detail: str = ""


class Trace(NamedTuple):
    steps: tuple[Step, ...] = ()
    cause: str | None = None  # the step that comes first in spoiling the case shown
    pairs: Pairs | None = None  # a matching that costs what the candidate returned there


Observe = Callable[[AnyCase], Observation]


class Settled(NamedTuple):
    scope: Scope
    assumptions: dict[str, str]  # text: the flag that overrides it


class Condition(NamedTuple):
    """A property of cases, and the flag that would leave out all other cases."""

    text: str
    holds: Callable[[AnyCase], bool]
    flag: str | None = None


class Cases(Protocol):
    """The cases within a scope, and how to simplify one."""

    small_size: int  # up to it, a case is answered at once even by exhaustive search
    round_size: int  # small cases in a round of a check

    def size(self, case: AnyCase) -> int: ...
    def allows(self, case: AnyCase) -> bool: ...
    def has_empty_set(self, case: AnyCase) -> bool: ...

    def fixed(self) -> Iterable[AnyCase]: ...
    def shaped(self, rng: Random) -> Iterable[AnyCase]: ...  # where axes may be mixed up
    def small(self, rng: Random, count: int) -> Iterable[tuple[str, AnyCase]]: ...  # with kinds
    def large(self, rng: Random) -> Iterable[list[AnyCase]]: ...  # in rungs of growing size
    def with_ints(self) -> Iterable[AnyCase]: ...  # whose parameters are ints
    def extreme(self) -> Iterable[AnyCase]: ...
    def for_vectors(self, rng: Random) -> Iterable[tuple[str, AnyCase]]: ...

    def growing_parts(self, case: AnyCase) -> Iterator[AnyCase]: ...  # a member more each time
    def complexity(self, case: AnyCase) -> tuple[float, ...]: ...
    def shrink(self, case: AnyCase, fails: Callable[[AnyCase], bool]) -> AnyCase: ...
    def conditions(self, failed: Sequence[AnyCase]) -> list[Condition]: ...  # that may spare it


class Notation(Protocol):
    """How a case is stored, printed and drawn."""

    MEMBERS: str  # of a set, in the plural

    def to_json(self, case: AnyCase) -> dict[str, Any]: ...
    def from_json(self, entry: Mapping[str, Any]) -> AnyCase: ...
    def to_csv(self, entry: Mapping[str, Any]) -> dict[str, Any]: ...  # from its JSON
    def sets(self, case: AnyCase, /, **by_step: Mapping[str, ByStep]) -> dict[str, str]: ...  # rows
    def draw(self, axes: Any, case: AnyCase, pairs: Pairs | None, colour: str) -> None: ...


class Metric(ABC):
    """A metric, within the scope that a candidate is asked about."""

    name: ClassVar[str]
    title: ClassVar[str]
    parameters: ClassVar[tuple[str, ...]]  # the fields of a case that a report shows
    has_alpha: ClassVar[bool] = False
    alphas: ClassVar[tuple[float, ...]] = ()  # without one, what its cases carry in its place
    has_split: ClassVar[bool]
    parts: ClassVar[tuple[str, ...]]  # of a split
    faults: ClassVar[Sequence[Fault]]
    steps: ClassVar[Mapping[str, str]] = {}  # each with what it should do; earlier ones spoil later
    bases: ClassVar[tuple[str, ...]] = ("euclidean",)  # the first is the default
    precisions: ClassVar[tuple[str, ...]] = ("double",)
    options: ClassVar[Mapping[str, tuple[Any, ...]]] = {}  # further fields of Scope, with choices
    format_version: ClassVar[int] = 1  # the first whose reports and vectors can hold its cases
    notation: ClassVar[Notation]
    cases: Cases

    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    @property
    def required(self) -> tuple[str, ...]:
        """The parameters that a function of it is expected to have."""
        return tuple(name for name in self.parameters if name not in self.options)

    def divisor(self, n: int, m: int) -> int:
        """What the total of sets of these sizes is divided by."""
        return 1

    @abstractmethod
    def expect(self, case: AnyCase, extreme: bool = False) -> Expected:
        """The exact value and its tolerance. A case may be extreme without being called so."""

    @abstractmethod
    def symptoms(self, case: AnyCase, expected: Expected, answer: Answer) -> frozenset[str]:
        """What is wrong with an answer that could be read."""

    @abstractmethod
    def optima(self, case: AnyCase, expected: Expected) -> list[Optimum]:
        """One optimum for each split that passes."""

    @abstractmethod
    def diagnose(self, observations: Sequence[Observation]) -> Diagnosis | None:
        """The known faults that explain every answer. The first case is the one shown."""

    @abstractmethod
    def exposes(self, fault: Fault, case: AnyCase, expected: Expected) -> bool:
        """Whether an implementation with the fault, which returns all parts, fails the case."""

    def settle(
        self, ask: Callable[[AnyCase], Answer], takes: Collection[str] | None = None
    ) -> Settled:
        """Work out what the scope leaves open. `takes` has the roles of a function's parameters."""
        return Settled(self.scope, {})

    def variant(self) -> dict[str, str]:
        """The base distance that its values are for, and the form if it has several."""
        return {"base": self.scope.base}

    def by_step(self, case: AnyCase) -> dict[str, tuple[float, ...]]:
        """An optimum's parts over time, for a metric that has time steps."""
        return {}

    def mismatches_by_step(self, shown: Observation) -> dict[str, dict[str, ByStep]]:
        """The "expected" and the "actual" rows over time, where they differ."""
        return {}

    def diagnose_error(self, observations: Sequence[Observation]) -> Diagnosis | None:
        """The known faults that explain where it raises. The first case is the one shown."""
        return None

    def trace(
        self, observe: Observe, observations: Sequence[Observation], shown: Observation
    ) -> Trace:
        """Measure each step of a failing candidate, by asking it more cases through `observe`."""
        return Trace()

    def judge(self, kind: str, case: AnyCase, answer: Answer) -> Observation:
        return self.compare(kind, case, self.expect(case, kind == "extreme"), answer)

    def observe(self, kind: str, case: AnyCase, answer: Answer) -> Observation:
        """The same verdict as `judge` gives, by any quicker way that a metric has."""
        return self.judge(kind, case, answer)

    def compare(self, kind: str, case: AnyCase, expected: Expected, answer: Answer) -> Observation:
        if answer.trouble:
            symptoms = frozenset([answer.trouble]) - {"unsupported"}
        else:
            symptoms = self.symptoms(case, expected, answer)
        return Observation(kind, case, expected, answer, symptoms)

    def right_to_single_precision(self, observations: Sequence[Observation]) -> bool:
        """Whether these failures would all pass under --precision single."""
        if "single" not in self.precisions:
            return False
        single = type(self)(replace(self.scope, precision="single"))
        failed = (one for one in observations if one.failure)
        return not any(single.observe(one.kind, one.case, one.answer).failure for one in failed)


def as_returned(power: float, part: str, components: str, c: float, p: float) -> float:
    """A part of a split, in the form in which a candidate returns it."""
    if part in ("missed", "false") and components.endswith("counts"):
        return float(2 * power / c**p)
    return float(power ** (1 / p)) if components.startswith("root") else power


def format_version(metric: type[Metric], base: str, precision: str) -> int:
    """The oldest format that can hold it. A reader of version 1 would misjudge other bases."""
    usual = (base, precision) == (Scope.base, Scope.precision)
    return max(metric.format_version, 1 if usual else 2)
