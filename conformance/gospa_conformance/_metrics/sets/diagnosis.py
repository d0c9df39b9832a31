"""Finding the known fault, or the two, whose model gives the candidate's answers."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._answer import Answer
from ..._case import Case, set_size
from ..interface import ROUNDED_CUT_OFF, Diagnosis, Expected, Fault, Observation
from . import model
from .exact import Definition
from .faults import COMPUTES_OSPA, FAULTS
from .judge import symptoms

_SMALL = 8  # points a set; every known fault shows on such cases, and they are quick to model
_TIE_BREAKS = 40
_SCREENED = 6  # wrong answers, of which a model must give one before it is tried on all
_TIE_FREE = 4  # cases of each sort without a choice of matching, which rule out most models at once
_UNDECIDED_SHARE = 0.05  # of cases, whose ties leave a model too many answers to try


def diagnose(observations: Sequence[Observation], definition: Definition) -> Diagnosis | None:
    """The faults that explain every answer, right or wrong, or else at least every distance."""
    found = _search(observations, definition)
    has_parts = any(one.answer.split or one.answer.pairs for one in observations)
    if not found and has_parts and "distance" in observations[0].symptoms:
        return _search([_distance_alone(one) for one in observations], definition)
    return found


def _distance_alone(observation: Observation) -> Observation:
    symptoms = observation.symptoms & {"distance"}
    return replace(observation, answer=Answer(observation.answer.distance), symptoms=symptoms)


def _search(observations: Sequence[Observation], definition: Definition) -> Diagnosis | None:
    shown, wrong = observations[0], [one for one in observations if one.symptoms]
    # Ties are common on a line, and the screening breaks them in one way only.
    screen = sorted(wrong, key=lambda one: (set_size(one.case) > _SMALL, one.case.dim == 1))[:40]
    screen = screen[:: max(len(screen) // _SCREENED, 1)][:_SCREENED]
    tie_free = _tie_free(observations)
    ordered = sorted(observations, key=lambda one: (set_size(one.case) > _SMALL, not one.symptoms))

    def gives(recipe: model.Recipe, one: Observation) -> bool:
        return _gives(model.answer(recipe, one.case, definition, None), one, definition)

    for suspects, recipe in _suspects(definition, in_pairs=set_size(screen[0].case) <= _SMALL):
        misses = (one for one in tie_free if not gives(recipe, one))
        if next(misses, None) and next(misses, None):  # One may be a tie in rounding the result.
            continue
        if any(gives(recipe, one) for one in screen) and _explains(recipe, ordered, definition):
            answers = _tie_breaks(recipe, shown, definition)
            same = (answer for answer in answers if _gives(answer, shown, definition))
            return Diagnosis(suspects, next(same, Answer()).pairs)
    return None


def _tie_free(observations: Sequence[Observation]) -> list[Observation]:
    """Cases with an empty set, and single pairs; first those where p and alpha matter most."""
    ranked = sorted(observations, key=lambda one: (one.case.p % 1 == 0, one.case.alpha in (1, 2)))
    empty = [one for one in ranked if bool(one.case.x) != bool(one.case.y)]
    single = [one for one in ranked if len(one.case.x) == len(one.case.y) == 1 < one.case.dim]
    clear = [one for one in single if one.kind in ("contested", "tracking")]  # not exactly at c
    return empty[:_TIE_FREE] + clear[:_TIE_FREE]


def _models(fault: Fault, definition: Definition) -> list[dict[str, Any]]:
    """The faults of the base distance are those of a Euclidean one."""
    euclidean = definition.base == "euclidean"
    return [steps for steps in fault.models if euclidean or "distances" not in steps]


def _suspects(
    definition: Definition, in_pairs: bool
) -> Iterator[tuple[tuple[Fault, ...], model.Recipe]]:
    singles = [(fault, steps) for fault in FAULTS for steps in _models(fault, definition)]
    for fault, steps in [*singles, (COMPUTES_OSPA, COMPUTES_OSPA.models[0])]:
        yield (fault,), model.Recipe(**steps)
    for (first, one), (second, other) in itertools.combinations(singles if in_pairs else (), 2):
        if first is not second and not one.keys() & other.keys():
            yield (first, second), model.Recipe(**one, **other)


def _explains(
    recipe: model.Recipe, observations: Sequence[Observation], definition: Definition
) -> bool:
    undecided = []
    for one in observations:
        outcomes = set()
        for answer in _tie_breaks(recipe, one, definition):
            if _gives(answer, one, definition):
                break
            outcomes.add(f"{answer.distance:.10g} {answer.split and answer.split[1]}")
        else:
            undecided.append(one)
            if len(outcomes) == 1 or len(undecided) > _UNDECIDED_SHARE * len(observations):
                return False
    return (
        sum(bool(one.symptoms) for one in undecided)
        < sum(bool(o.symptoms) for o in observations) / 2
    )


def _tie_breaks(
    recipe: model.Recipe, observation: Observation, definition: Definition
) -> Iterator[Answer]:
    yield model.answer(recipe, observation.case, definition, None)
    ties = np.random.default_rng(0)
    for _ in range(_TIE_BREAKS if set_size(observation.case) <= _SMALL else _TIE_BREAKS // 8):
        yield model.answer(recipe, observation.case, definition, ties)


def _gives(modelled: Answer, observation: Observation, definition: Definition) -> bool:
    """Whether the model is right where the candidate is, and else wrong by the same numbers."""
    case, expected, given = observation.case, observation.expected, observation.answer
    modelled = replace(  # less what the candidate does not return
        modelled,
        split=modelled.split if given.split else None,
        pairs=None if given.pairs is None else modelled.pairs,
        far_pairs=given.far_pairs,
    )
    if modelled.trouble or symptoms(case, definition, expected, modelled) != observation.symptoms:
        return False
    if "distance" in observation.symptoms:
        rounding = 2 * (expected.highest - expected.lowest)
        error = abs(given.distance - expected.distance)
        return repr(modelled.distance) == repr(given.distance) or math.isclose(
            modelled.distance, given.distance, rel_tol=1e-12, abs_tol=min(rounding, error / 100)
        )
    if "split" in observation.symptoms and given.split and modelled.split:
        rounding = 2 * (expected.split_tolerance or 0)
        both = zip(given.split, modelled.split, strict=True)
        if not all(a is None or abs(a - (b or 0)) <= rounding for a, b in both):
            return False
    if (
        "pairs" in observation.symptoms
    ):  # Far pairs all cost the same, so only their number is fixed.
        return len(given.pairs or ()) == len(modelled.pairs or ())
    return True


def exposes(fault: Fault, case: Case, expected: Expected, definition: Definition) -> bool:
    answers = (
        model.answer(model.Recipe(**steps), case, definition, None)
        for steps in _models(fault, definition)
    )
    found = (symptoms(case, definition, expected, answer) for answer in answers)
    return any(each and ROUNDED_CUT_OFF not in each for each in found)
