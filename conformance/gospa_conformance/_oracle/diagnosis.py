"""Finding the known fault, or the two, whose model gives the candidate's answers."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .._candidates.results import Answer
from .._case import set_size
from . import model
from .faults import FAULTS, Fault
from .judge import ENUMERATED_SIZE, ROUNDED_CUT_OFF, Observation, symptoms

_TIE_BREAKS = 40
_SCREENED = 6  # wrong answers, of which a model must give one before it is tried on all
_UNDECIDED_SHARE = 0.05  # of cases, whose ties leave a model too many answers to try


def diagnose(
    seen: Sequence[Observation], metric: str
) -> tuple[tuple[Fault, ...], model.Recipe] | None:
    """`seen` are all ordinary cases that were answered, rightly or wrongly."""
    wrong = [one for one in seen if one.symptoms]
    # Ties are common on a line, and the screening breaks them in one way only.
    screen = sorted(wrong, key=lambda one: (set_size(one.case) > 8, one.case.dim == 1))[:40]
    screen = screen[:: max(len(screen) // _SCREENED, 1)][:_SCREENED]
    ordered = sorted(seen, key=lambda one: (set_size(one.case) > 8, not one.symptoms))
    for suspects, recipe in _suspects():
        plausible = any(_gives(_modelled(recipe, one, metric), one, metric) for one in screen)
        if plausible and _explains(recipe, ordered, metric):
            return suspects, recipe
    return None


def _suspects() -> Iterator[tuple[tuple[Fault, ...], model.Recipe]]:
    singles = [(fault, steps) for fault in FAULTS for steps in fault.models]
    for fault, steps in singles:
        yield (fault,), model.Recipe(**steps)
    for (first, one), (second, other) in itertools.combinations(singles, 2):
        if first is not second and not one.keys() & other.keys():
            yield (first, second), model.Recipe(**one, **other)


def _explains(recipe: model.Recipe, seen: Sequence[Observation], metric: str) -> bool:
    ties, undecided = np.random.default_rng(0), 0
    wrong = sum(bool(one.symptoms) for one in seen)
    undecided_wrong = 0
    for one in seen:
        tries = _TIE_BREAKS if set_size(one.case) <= ENUMERATED_SIZE else _TIE_BREAKS // 8
        outcomes = set()
        for breaker in [None, *[ties] * tries]:
            answer = _modelled(recipe, one, metric, breaker)
            if _gives(answer, one, metric):
                break
            outcomes.add(f"{answer.distance:.10g} {answer.split and answer.split[1]}")
        else:
            undecided += 1
            undecided_wrong += bool(one.symptoms)
            if len(outcomes) == 1 or undecided > _UNDECIDED_SHARE * len(seen):
                return False
    return undecided_wrong < wrong / 2


def _modelled(
    recipe: model.Recipe, seen: Observation, metric: str, ties: np.random.Generator | None = None
) -> Answer:
    """The model's answer, less what the candidate does not return."""
    answer, given = model.answer(recipe, seen.case, metric, ties), seen.answer
    return replace(
        answer,
        split=answer.split if given.split else None,
        pairs=None if given.pairs is None else answer.pairs,
        far_pairs=given.far_pairs,
    )


def _gives(modelled: Answer, seen: Observation, metric: str) -> bool:
    """Whether the model is right where the candidate is, and else wrong by the same numbers."""
    case, expected, given = seen.case, seen.expected, seen.answer
    if symptoms(case, metric, expected, modelled) != seen.symptoms:
        return False
    if "distance" in seen.symptoms:
        rounding = 2 * (expected.highest - expected.lowest)
        error = abs(given.distance - expected.distance)
        return repr(modelled.distance) == repr(given.distance) or math.isclose(
            modelled.distance, given.distance, rel_tol=1e-12, abs_tol=min(rounding, error / 100)
        )
    if "split" in seen.symptoms and given.split and modelled.split:
        rounding = 4 * expected.slack * case.c**case.p
        both = zip(given.split, modelled.split, strict=True)
        if not all(a is None or abs(a - (b or 0)) <= rounding for a, b in both):
            return False
    if "pairs" in seen.symptoms:  # Far pairs all cost the same, so only their number is fixed.
        return len(given.pairs or ()) == len(modelled.pairs or ())
    return True


def catches(fault: Fault, seen: Observation, metric: str) -> bool:
    """Whether the case exposes a model of the fault, in an implementation that returns it all."""
    answers = (model.answer(model.Recipe(**s), seen.case, metric, None) for s in fault.models)
    found = (symptoms(seen.case, metric, seen.expected, answer) for answer in answers)
    return any(each and ROUNDED_CUT_OFF not in each for each in found)
