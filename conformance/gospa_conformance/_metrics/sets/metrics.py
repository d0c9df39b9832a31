"""GOSPA and OSPA as entries of the oracle."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from ..._answer import PARTS, Answer
from ..._case import Case, Scope
from ..interface import (
    Diagnosis,
    Expected,
    Fault,
    Metric,
    Notation,
    Observation,
    Observe,
    Optimum,
    Trace,
)
from . import diagnosis, exact, judge, notation, tracing
from .cases import SetCases
from .faults import FAULTS


class SetMetric(Metric):
    definition: exact.Definition
    parts = PARTS
    faults = FAULTS
    steps: ClassVar[Mapping[str, str]] = tracing.STEPS
    bases = tuple(exact.BASES)
    precisions = tuple(judge.PRECISIONS)
    notation: ClassVar[Notation] = notation

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.cases = SetCases(scope)
        self.definition = replace(self.definition, base=scope.base, precision=scope.precision)

    def divisor(self, n: int, m: int) -> int:
        return self.definition.divisor(n, m)

    def expect(self, case: Case, extreme: bool = False) -> Expected:
        return judge.expect(case, self.definition, extreme)

    def observe(self, kind: str, case: Case, answer: Answer) -> Observation:
        """Exact arithmetic is slow, and only an answer at the edge of the tolerance needs it."""
        if kind != "extreme" and (bracket := judge.bracket(case, self.definition)):
            strict = self.compare(kind, case, bracket[0], answer)
            if not strict.symptoms:
                return strict
            if (lax := self.compare(kind, case, bracket[1], answer)).symptoms == strict.symptoms:
                return lax
        return self.judge(kind, case, answer)

    def symptoms(self, case: Case, expected: Expected, answer: Answer) -> frozenset[str]:
        return judge.symptoms(case, self.definition, expected, answer)

    def optima(self, case: Case, expected: Expected) -> list[Optimum]:
        return judge.optima(case, self.definition, expected)

    def diagnose(self, observations: Sequence[Observation]) -> Diagnosis | None:
        return diagnosis.diagnose(observations, self.definition)

    def exposes(self, fault: Fault, case: Case, expected: Expected) -> bool:
        return diagnosis.exposes(fault, case, expected, self.definition)

    def trace(
        self, observe: Observe, observations: Sequence[Observation], shown: Observation
    ) -> Trace:
        return tracing.trace(self, self.definition, observe, observations, shown)


class Gospa(SetMetric):
    name, title, definition = "gospa", "GOSPA", exact.GOSPA
    parameters = ("c", "p", "alpha")
    has_alpha = has_split = True


class Ospa(SetMetric):
    """GOSPA at alpha = 1, with the total divided by the larger size."""

    name, title, definition = "ospa", "OSPA", exact.OSPA
    parameters = ("c", "p")
    alphas = (1.0,)
    has_split = False
    steps: ClassVar[Mapping[str, str]] = tracing.STEPS | {
        "total": "add up all costs, divide by the larger size, and take the p-th root",
        "unassigned": "charge c^p for each point of the larger set's surplus",
    }
