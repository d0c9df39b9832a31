"""Finding the known fault, or the two, whose model gives the candidate's answers."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..._answer import Answer
from ..._case import Case, set_size
from ..interface import ROUNDED_CUT_OFF, Diagnosis, Expected, Fault, Observation
from . import model
from .exact import Definition
from .faults import FAULTS
from .judge import symptoms

_SMALL = 8  # points a set; every known fault shows on such cases, and they are quick to model
_TIE_BREAKS = 40
_SCREENED = 6  # wrong answers, of which a model must give one before it is tried on all
_UNDECIDED_SHARE = 0.05  # of cases, whose ties leave a model too many answers to try


def diagnose(observations: Sequence[Observation], definition: Definition) -> Diagnosis | None:
    """The faults that explain every answer, right or wrong, and their pairs for the first one."""
    wrong = [one for one in observations if one.symptoms]
    # Ties are common on a line, and the screening breaks them in one way only.
    screen = sorted(wrong, key=lambda one: (set_size(one.case) > _SMALL, one.case.dim == 1))[:40]
    screen = screen[:: max(len(screen) // _SCREENED, 1)][:_SCREENED]
    ordered = sorted(observations, key=lambda one: (set_size(one.case) > _SMALL, not one.symptoms))
    for suspects, recipe in _suspects(in_pairs=set_size(screen[0].case) <= _SMALL):
        answers = ((model.answer(recipe, one.case, definition, None), one) for one in screen)
        if any(_gives(*both) for both in answers) and _explains(recipe, ordered, definition):
            same = (
                a
                for a in _tie_breaks(recipe, observations[0], definition)
                if _gives(a, observations[0])
            )
            return Diagnosis(suspects, next(same, Answer()).pairs)
    return None


def _suspects(in_pairs: bool) -> Iterator[tuple[tuple[Fault, ...], model.Recipe]]:
    singles = [(fault, steps) for fault in FAULTS for steps in fault.models]
    for fault, steps in singles:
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
            if _gives(answer, one):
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


def _gives(modelled: Answer, observation: Observation) -> bool:
    """Whether the model is right where the candidate is, and else wrong by the same numbers."""
    case, expected, given = observation.case, observation.expected, observation.answer
    modelled = replace(  # less what the candidate does not return
        modelled,
        split=modelled.split if given.split else None,
        pairs=None if given.pairs is None else modelled.pairs,
        far_pairs=given.far_pairs,
    )
    if modelled.trouble or symptoms(case, expected, modelled) != observation.symptoms:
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
        model.answer(model.Recipe(**steps), case, definition, None) for steps in fault.models
    )
    found = (symptoms(case, expected, answer) for answer in answers)
    return any(each and ROUNDED_CUT_OFF not in each for each in found)
