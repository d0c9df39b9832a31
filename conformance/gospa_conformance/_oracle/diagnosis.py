"""Finding the known fault, or the two, whose model gives the candidate's answers."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .._candidates.results import Answer, Pairs
from .._case import set_size
from . import model
from .faults import FAULTS, Fault
from .judge import ROUNDED_CUT_OFF, Observation, symptoms

_SMALL = 8  # points a set; every known fault shows on such cases, and they are quick to model
_TIE_BREAKS = 40
_SCREENED = 6  # wrong answers, of which a model must give one before it is tried on all
_UNDECIDED_SHARE = 0.05  # of cases, whose ties leave a model too many answers to try


def diagnose(
    seen: Sequence[Observation], metric: str
) -> tuple[tuple[Fault, ...], Pairs | None] | None:
    """The faults that explain every answer, right or wrong, and their pairs for the first one."""
    wrong = [one for one in seen if one.symptoms]
    # Ties are common on a line, and the screening breaks them in one way only.
    screen = sorted(wrong, key=lambda one: (set_size(one.case) > _SMALL, one.case.dim == 1))[:40]
    screen = screen[:: max(len(screen) // _SCREENED, 1)][:_SCREENED]
    ordered = sorted(seen, key=lambda one: (set_size(one.case) > _SMALL, not one.symptoms))
    for suspects, recipe in _suspects(in_pairs=set_size(screen[0].case) <= _SMALL):
        answers = ((model.answer(recipe, one.case, metric, None), one) for one in screen)
        if any(_gives(*both, metric) for both in answers) and _explains(recipe, ordered, metric):
            same = (a for a in _tie_breaks(recipe, seen[0], metric) if _gives(a, seen[0], metric))
            return suspects, next(same, Answer()).pairs
    return None


def _suspects(in_pairs: bool) -> Iterator[tuple[tuple[Fault, ...], model.Recipe]]:
    singles = [(fault, steps) for fault in FAULTS for steps in fault.models]
    for fault, steps in singles:
        yield (fault,), model.Recipe(**steps)
    for (first, one), (second, other) in itertools.combinations(singles if in_pairs else (), 2):
        if first is not second and not one.keys() & other.keys():
            yield (first, second), model.Recipe(**one, **other)


def _explains(recipe: model.Recipe, seen: Sequence[Observation], metric: str) -> bool:
    undecided = []
    for one in seen:
        outcomes = set()
        for answer in _tie_breaks(recipe, one, metric):
            if _gives(answer, one, metric):
                break
            outcomes.add(f"{answer.distance:.10g} {answer.split and answer.split[1]}")
        else:
            undecided.append(one)
            if len(outcomes) == 1 or len(undecided) > _UNDECIDED_SHARE * len(seen):
                return False
    return sum(bool(one.symptoms) for one in undecided) < sum(bool(o.symptoms) for o in seen) / 2


def _tie_breaks(recipe: model.Recipe, seen: Observation, metric: str) -> Iterator[Answer]:
    yield model.answer(recipe, seen.case, metric, None)
    ties = np.random.default_rng(0)
    for _ in range(_TIE_BREAKS if set_size(seen.case) <= _SMALL else _TIE_BREAKS // 8):
        yield model.answer(recipe, seen.case, metric, ties)


def _gives(modelled: Answer, seen: Observation, metric: str) -> bool:
    """Whether the model is right where the candidate is, and else wrong by the same numbers."""
    case, expected, given = seen.case, seen.expected, seen.answer
    modelled = replace(  # less what the candidate does not return
        modelled,
        split=modelled.split if given.split else None,
        pairs=None if given.pairs is None else modelled.pairs,
        far_pairs=given.far_pairs,
    )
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
