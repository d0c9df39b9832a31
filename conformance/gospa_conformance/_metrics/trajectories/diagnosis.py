"""Finding the known fault, or the two, whose model gives the candidate's answers."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._answer import Answer
from ..interface import Diagnosis, Expected, Fault, Observation
from . import tgospa
from .case import TrajectoryCase
from .meaning import Meaning
from .models import Misbooks, Ospa2Recipe, Outcome, Raises, TgospaRecipe
from .shrinking import complexity

Recipe = TgospaRecipe | Ospa2Recipe

_COMPARED = 60  # wrong answers, and as many right ones
_LEAST = 3  # failures that a model must give
_STRAY_SHARE = 0.04  # of answers that may differ from a model's, since it breaks ties in one way


@dataclass(frozen=True)
class Catalogue:
    faults: Sequence[Fault]
    recipe: type[Recipe]
    meaning: Meaning

    def diagnose(self, observations: Sequence[Observation]) -> Diagnosis | None:
        """The first observation is the one shown, and must be explained."""
        shown = observations[0]
        if shown.symptoms == {"split"}:
            return self._of_split([one for one in observations if "split" in one.symptoms])
        groups = ([o for o in observations if _is_wrong(o) is wrong] for wrong in (True, False))
        sample = [one for group in groups for one in _spread(group)]
        for faults, recipe in self._suspects():
            applies = recipe.covers(shown.case) and recipe.shows_in(shown.case)
            outcome = applies and self._matching(recipe, shown)
            if outcome and self._explains(recipe, sample):
                return Diagnosis(faults, None if outcome.leeway else outcome.pairs)
        return None

    def diagnose_error(self, observations: Sequence[Observation]) -> Diagnosis | None:
        """Conditions under which it always raises, which together cover nearly all its errors."""
        errors = {k for k, one in enumerate(observations) if one.failure == "raises"}
        covered: list[tuple[Fault, set[int]]] = []
        for fault, model in self._models(Raises):
            met = {k for k, o in enumerate(observations) if model.when(o.case, self.meaning.base)}
            if len(met - errors) <= _STRAY_SHARE * len(met):
                covered.append((fault, met & errors))
        named, left = list[Fault](), errors
        while covered:
            fault, met = max(covered, key=lambda entry: len(entry[1] & left))
            if len(met & left) < 2:
                break
            named, left = [*named, fault], left - met
        explained = 0 not in left and len(left) <= len(errors) / 5
        return Diagnosis(tuple(dict.fromkeys(named)), None) if explained else None

    def exposes(self, fault: Fault, case: TrajectoryCase, expected: Expected) -> bool:
        """By its first model."""
        model = fault.models[0]
        if isinstance(model, Raises):
            return model.when(case, self.meaning.base)
        if isinstance(model, Misbooks):
            answer = Answer(expected.distance, self._misbooked(model, case))
            return not tgospa.has_optimal_split(case, self.meaning, expected, answer)
        if not (recipe := self.recipe(**model)).covers(case):
            return False
        first = self._outcomes(recipe, case, self.meaning)[:1]
        return any(not expected.lowest <= one.distances[-1] <= expected.highest for one in first)

    def _models(self, kind: type) -> list[tuple[Fault, Any]]:
        return [(f, model) for f in self.faults for model in f.models if isinstance(model, kind)]

    def _suspects(self) -> Iterator[tuple[tuple[Fault, ...], Recipe]]:
        singles = sorted(self._models(dict), key=lambda entry: "leeway" in entry[1])
        yield from (((fault,), self.recipe(**steps)) for fault, steps in singles)
        exact = [(fault, steps) for fault, steps in singles if not {"covers", "leeway"} & {*steps}]
        for (first, one), (second, other) in itertools.combinations(exact, 2):
            if first is not second and not one.keys() & other.keys():
                yield (first, second), self.recipe(**one, **other)

    def _explains(self, recipe: Recipe, sample: Sequence[Observation]) -> bool:
        covered = [one for one in sample if recipe.covers(one.case)]
        wrong = sum(map(_is_wrong, covered))
        strays = (one for one in covered if not self._matching(recipe, one))
        allowed = int(_STRAY_SHARE * min(len(covered), 2 * wrong))
        return wrong >= _LEAST and not any(itertools.islice(strays, allowed, None))

    def _matching(self, recipe: Recipe, observation: Observation) -> Outcome | None:
        """A faulty candidate's form may not have shown, so either will do."""
        case, answer = observation.case, observation.answer
        given = answer.by_step.get("distance", (answer.distance,))
        forms = dict.fromkeys([self.meaning.form, *(("lp", "integer") if case.gamma else ())])
        for form in forms:
            for outcome in self._outcomes(recipe, case, self.meaning._replace(form=form)):
                both = zip(given[::-1], outcome.distances[::-1], strict=False)
                if all(a is None or _alike(a, b, outcome.leeway, observation) for a, b in both):
                    return outcome
        return None

    def _outcomes(self, recipe: Recipe, case: TrajectoryCase, meaning: Meaning) -> list[Outcome]:
        """None if the fault makes costs that overflow, or that the solver cannot take."""
        with np.errstate(all="ignore"), suppress(ArithmeticError):
            return list(recipe.outcomes(case, meaning))
        return []

    def _of_split(self, wrong: Sequence[Observation]) -> Diagnosis | None:
        for fault, model in self._models(Misbooks):
            if all(self._is_right_but_for(model, one) for one in _spread(wrong)):
                return Diagnosis((fault,), None)
        return None

    def _is_right_but_for(self, model: Misbooks, observation: Observation) -> bool:
        answer, other = observation.answer, {"missed": "false", "false": "missed"}
        if model.swapped:
            split = answer.split and tuple(answer.split[k] for k in (0, 2, 1, 3))
            by_step = {other.get(part, part): row for part, row in answer.by_step.items()}
            answer = replace(answer, split=split, by_step=by_step)
        return tgospa.has_optimal_split(
            observation.case, self.meaning, observation.expected, answer, model.far_pairs
        )

    def _misbooked(self, model: Misbooks, case: TrajectoryCase) -> tuple[float, ...]:
        costs, shares, _ = tgospa.best(case, self.meaning.base, self.meaning.form)
        if model.far_pairs:
            costs = replace(costs, close=~np.isnan(case.distances(self.meaning.base)))
        split = costs.split(shares).sum(axis=1) * case.c**case.p
        return tuple(split[[0, 2, 1, 3] if model.swapped else slice(None)])


def _is_wrong(observation: Observation) -> bool:
    return bool(observation.symptoms - {"split"})


def _spread(observations: Sequence[Observation]) -> list[Observation]:
    """Some of each size, the smallest first, as they refute a model soonest."""
    ordered = sorted(observations, key=lambda one: complexity(one.case))
    return ordered[:: len(ordered) // _COMPARED + 1]


def _alike(given: float, modelled: float, leeway: float, observation: Observation) -> bool:
    with np.errstate(all="ignore"):
        a, b = np.sign([given, modelled]) * np.abs([given, modelled]) ** observation.case.p
    tolerance = 2 * (observation.expected.split_tolerance or 0) + 1e-9 * abs(b)
    return bool(-tolerance <= a - b <= tolerance + leeway)
