"""T-GOSPA and OSPA(2) as entries of the oracle."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from types import ModuleType
from typing import Any, ClassVar

from ..._answer import Answer, ByStep
from ..._case import Scope
from ..interface import (
    Diagnosis,
    Expected,
    Fault,
    Metric,
    Notation,
    Observation,
    Observe,
    Optimum,
    Settled,
    Trace,
)
from ..sets.metrics import Gospa, Ospa, SetMetric
from . import experiments, notation, ospa2, tgospa, variants
from .case import TrajectoryCase
from .cases import LARGEST, Ospa2Cases, TgospaCases, TrajectoryCases
from .diagnosis import Catalogue, Recipe
from .faults import OSPA2_FAULTS, TGOSPA_FAULTS
from .meaning import OPEN, Meaning, rows_differ
from .models import Ospa2Recipe, TgospaRecipe
from .tracing import Tracer

_PROBED_SIZE = 4  # of the sets that measure a single step


class _TrajectoryMetric(Metric):
    definition: ModuleType  # its values and its tolerance
    recipe: type[Recipe]
    at_one_step: type[SetMetric]
    over_time: Sequence[experiments.Experiment]
    kind_of_cases: type[TrajectoryCases]
    cases: TrajectoryCases

    has_split = True
    bases = (OPEN, *Gospa.bases, "p-norm")
    precisions = Gospa.precisions
    format_version = 2
    notation: ClassVar[Notation] = notation

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.meaning, self.cases = Meaning.of(scope), self.kind_of_cases(scope, self.options)
        self.catalogue = Catalogue(self.faults, self.recipe, self.meaning)

    def settle(
        self, ask: Callable[[TrajectoryCase], Answer], takes: Collection[str] | None = None
    ) -> Settled:
        scope = replace(self.scope, max_size=min(self.scope.max_size, LARGEST))
        return variants.settle(scope, self.options, lambda case: ask(self.cases.plain(case)), takes)

    def variant(self) -> dict[str, str]:
        form = {"form": self.meaning.form} if "form" in self.options else {}
        return {"base": self.meaning.base, **form}

    def expect(self, case: TrajectoryCase, extreme: bool = False) -> Expected:
        expected: Expected = self.definition.exactly(case, self.meaning)
        return expected

    def observe(self, kind: str, case: TrajectoryCase, answer: Answer) -> Observation:
        """Exact arithmetic is slow, so the reference is asked only to confirm a wrong distance."""
        quick = self.compare(kind, case, self.definition.in_doubles(case, self.meaning), answer)
        needs_proof = "distance" in quick.symptoms and kind not in ("probe", "shrunk")
        return self.judge(kind, case, answer) if needs_proof else quick

    def symptoms(self, case: TrajectoryCase, expected: Expected, answer: Answer) -> frozenset[str]:
        return frozenset(self.definition.symptoms(case, self.meaning, expected, answer))

    def optima(self, case: TrajectoryCase, expected: Expected) -> list[Optimum]:
        """One of them: those of an LP cannot be listed."""
        return [self.definition.optimum(case, self.meaning)]

    def by_step(self, case: TrajectoryCase) -> dict[str, tuple[float, ...]]:
        return dict(self.definition.by_step(case, self.meaning))

    def mismatches_by_step(self, shown: Observation) -> dict[str, dict[str, ByStep]]:
        given, right = shown.answer.by_step, self.by_step(shown.case)
        names = [
            name
            for name in (self.parts if "split" in shown.symptoms else ("distance",))
            if name in given and rows_differ(name, given, right, shown.case, shown.expected)
        ]
        sides = {"expected": right, "actual": given} if names else {}
        return {side: {name: rows[name] for name in names} for side, rows in sides.items()}

    def diagnose(self, observations: Sequence[Observation]) -> Diagnosis | None:
        return self.catalogue.diagnose(observations)

    def diagnose_error(self, observations: Sequence[Observation]) -> Diagnosis | None:
        return self.catalogue.diagnose_error(observations)

    def exposes(self, fault: Fault, case: TrajectoryCase, expected: Expected) -> bool:
        return self.catalogue.exposes(fault, case, expected)

    def trace(
        self, observe: Observe, observations: Sequence[Observation], shown: Observation
    ) -> Trace:
        scope, base = self.scope, self.meaning.base
        sets = Scope(self.at_one_step.name, self.at_one_step.alphas or (2.0,), scope.ps, scope.dims)
        sets = replace(sets, max_size=min(scope.max_size, _PROBED_SIZE), precision=scope.precision)
        # Sets have no p-norm, but on a line all norms are the same.
        sets = replace(sets, dims=(1,)) if base == "p-norm" else replace(sets, base=base)
        tracer = Tracer(self, self.cases, self.at_one_step(sets), self.over_time, observe)
        return tracer.trace(observations, shown)


class Tgospa(_TrajectoryMetric):
    name, title, definition = "tgospa", "T-GOSPA", tgospa
    parameters, parts = ("c", "p", "gamma"), tgospa.PARTS
    options: ClassVar[Mapping[str, tuple[Any, ...]]] = {
        "form": tuple(variants.FORMS),
        "weights": tuple(variants.WEIGHTS),
    }
    faults, recipe, kind_of_cases = TGOSPA_FAULTS, TgospaRecipe, TgospaCases
    at_one_step, over_time = Gospa, experiments.TGOSPA
    steps: ClassVar[Mapping[str, str]] = {
        **Gospa.steps,
        "total": "add up the costs of all steps and switches, and take the p-th root",
        "unassigned": "charge c^p / 2 for each state of an unassigned trajectory",
        "switches": "charge gamma^p / 2 for each unit by which a real entry of W changes",
        "holes": "charge c^p / 2 where one of a pair is absent, 0 where both are, and no switch",
        "weights": "multiply the costs of step k by weights[k], and its switches by theirs",
        "assignment": "minimise the costs of all steps and of the switches together",
        "split": "book d^p of each close pair as localisation, and c^p / 2 for each other state",
    }


class Ospa2(_TrajectoryMetric):
    name, title, definition = "ospa2", "OSPA(2)", ospa2
    parameters, parts = ("c", "p", "window"), ospa2.PARTS
    options: ClassVar[Mapping[str, tuple[Any, ...]]] = {"window": (True, False)}
    faults, recipe, kind_of_cases = OSPA2_FAULTS, Ospa2Recipe, Ospa2Cases
    at_one_step, over_time = Ospa, experiments.OSPA2
    steps: ClassVar[Mapping[str, str]] = {
        **Ospa.steps,
        "total": "average min(d, c)^p over the steps, divide the sum by max(n, m), take the root",
        "unassigned": "charge c^p for each trajectory of the larger set's surplus",
        "holes": "charge c^p where one of a pair is absent, and skip the steps where both are",
        "window": "at step t, use the steps t - w + 1 to t and the trajectories present in them",
        "assignment": "minimise the sum of the pairs' costs over all one-to-one assignments",
        "split": "book the pairs' costs as localisation, and the surplus as cardinality",
    }
