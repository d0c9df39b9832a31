"""GOSPA and OSPA as entries of the oracle."""

from collections.abc import Sequence
from typing import ClassVar

from ..._answer import PARTS, Answer
from ..._case import Case, Scope
from ..interface import Diagnosis, Expected, Fault, Metric, Notation, Observation, Optimum
from . import diagnosis, exact, judge, notation
from .cases import SetCases
from .faults import FAULTS


class _SetMetric(Metric):
    definition: ClassVar[exact.Definition]
    parts = PARTS
    faults = FAULTS
    notation: ClassVar[Notation] = notation

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.cases = SetCases(scope)

    def divisor(self, n: int, m: int) -> int:
        return self.definition.divisor(n, m)

    def expect(self, case: Case, extreme: bool = False) -> Expected:
        return judge.expect(case, self.definition, extreme or judge.overflows(case))

    def symptoms(self, case: Case, expected: Expected, answer: Answer) -> frozenset[str]:
        return judge.symptoms(case, expected, answer)

    def optima(self, case: Case, expected: Expected) -> list[Optimum]:
        return judge.optima(case, expected)

    def diagnose(self, observations: Sequence[Observation]) -> Diagnosis | None:
        return diagnosis.diagnose(observations, self.definition)

    def exposes(self, fault: Fault, case: Case, expected: Expected) -> bool:
        return diagnosis.exposes(fault, case, expected, self.definition)


class Gospa(_SetMetric):
    name, title, definition = "gospa", "GOSPA", exact.GOSPA
    parameters = ("c", "p", "alpha")
    has_alpha = has_split = True


class Ospa(_SetMetric):
    """GOSPA at alpha = 1, with the total divided by the larger size."""

    name, title, definition = "ospa", "OSPA", exact.OSPA
    parameters = ("c", "p")
    alphas = (1.0,)
    has_split = False
