"""Taking apart a counterexample whose fault the standard probes did not meet.

Such a fault needs a certain size, scale, place or parameter. So the same probes are made of the
counterexample's own points and sizes, and held to the full tolerance.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ...._answer import Pairs
from ...._case import Case, number
from ...interface import WRONG, Observation, Step
from . import assignment, precision
from .probes import Probes, Setting, describe_stack
from .table import measure_formula

_ALL_PAIRS = 36  # in a larger case, only each point's nearest partner is tried alone


class _Piece(NamedTuple):
    step: str  # that it isolates
    description: str
    case: Case


def trace_number(
    probes: Probes,
    observations: Sequence[Observation],
    shown: Observation,
    imprecision: Step | None,
) -> tuple[Step | None, Pairs | None]:
    """The step behind a wrong distance, and the matching that it paid for if that is the step."""
    case = shown.case
    if not imprecision and precision.is_right_at_the_origin(probes, case):
        text = "it loses digits far from the origin: the same points, moved there, come out right"
        return precision.blame(probes, text), None
    piece = _failing_piece(probes, case)
    pairs = assignment.paid_for(probes, shown, loosely=bool(imprecision))
    if pairs is not None and (imprecision or not piece):
        failed = [
            one.case for one in observations if "distance" in one.symptoms and not imprecision
        ]
        return assignment.explain(probes, case, pairs, failed), pairs
    if imprecision or probes.right_to_single:
        text = "the simplest cases are right to the last digits, but others are not"
        return imprecision or precision.blame(probes, text), None
    found = _at_its_parameters(probes, case) or piece or _failing_stack(probes, case)
    return found or _signs_of_a_wrong_matching(probes, shown), None


def trace_error(probes: Probes, shown: Observation) -> Step | None:
    """The step whose probes get no number either, unless the parameters alone are to blame."""
    case, setting = shown.case, Setting.of(shown.case)
    if probes.fails(setting.stack(1, 1)):
        if probes.fails(setting.stack(1, 0)):
            return None
        if probes.result(setting.stack(2, 1)).finite:
            return Step("unassigned", WRONG, "it gives no number unless a point is left unassigned")
    found = _fails_by_size(probes, case) or _failing_piece(probes, case)
    return found or _failing_stack(probes, case) or _signs_of_a_wrong_matching(probes, shown)


def _at_its_parameters(probes: Probes, case: Case) -> Step | None:
    """The standard probes once more, at the counterexample's c, p, alpha and dimension."""
    usual, probes.settings = probes.settings, [Setting.of(case)]
    table, _ = measure_formula(probes)
    probes.settings = usual
    return table.first_wrong()


def _failing_piece(probes: Probes, case: Case) -> Step | None:
    """One of its pairs alone, or the case itself if it has an empty set."""
    failing = (piece for piece in _pieces(probes, case) if probes.fails(piece.case))
    return next((_blame(probes, *piece) for piece in failing), None)


def _pieces(probes: Probes, case: Case) -> Iterator[_Piece]:
    n, m = len(case.x), len(case.y)
    if not (n and m):
        yield _Piece("unassigned", describe_stack(n, m) + " against an empty set" * (n != m), case)
        return
    d = probes.definition.distances(*case.arrays())
    pairs = product(range(n), range(m)) if n * m <= _ALL_PAIRS else enumerate(d.argmin(axis=1))
    for i, j in pairs:
        kind = "close" if d[i, j] < case.c else "far"
        step = (
            "pair" if kind == "close" or probes.fails(Setting.of(case).stack(1, 1)) else "cut-off"
        )
        alone = replace(case, x=case.x[i : i + 1], y=case.y[j : j + 1])
        yield _Piece(step, f"a {kind} pair alone, {d[i, j]:.10g} apart,", alone)


def _fails_by_size(probes: Probes, case: Case) -> Step | None:
    """An error that the sizes alone decide does not come from a cost: it is one of pairing up."""
    n, m = (2, 1) if len(case.x) > len(case.y) else (1, 2)

    def raises(stack: Case) -> bool:
        return bool((observation := probes.observe(stack)) and observation.failure == "raises")

    if len(case.x) == len(case.y) or not all(
        raises(s.stack(n, m)) and not raises(s.stack(2, 2)) for s in probes.settings
    ):
        return None
    sizes = f"{n} against {m} points, at any c and p, but not on 2 against 2"
    return Step("assignment", WRONG, f"it raises an error on {sizes}")


def _failing_stack(probes: Probes, case: Case) -> Step | None:
    """Sets of the same sizes, in which every matching costs the same."""
    setting, n, m = Setting.of(case), len(case.x), len(case.y)
    for step, shape in (("total", (min(n, m),) * 2), ("unassigned", (n, m))):
        if min(shape) and probes.fails(stack := setting.stack(*shape)):
            return _blame(probes, step, describe_stack(*shape), stack)
    return None


def _blame(probes: Probes, step: str, description: str, case: Case) -> Step:
    observation = probes.observe(case)
    assert observation is not None
    answer, place = observation.answer, probes.at(Setting.of(case))
    if answer.trouble:
        return Step(step, WRONG, f"for {description} {place} it gives no number")
    given, right = number(answer.distance), number(observation.expected.distance)
    return Step(step, WRONG, f"for {description} {place} it gives {given}; it should give {right}")


def _signs_of_a_wrong_matching(probes: Probes, shown: Observation) -> Step | None:
    """For a result that no matching was found to cost, though its pieces are right."""
    case, answer = shown.case, shown.answer
    right = "each pair alone is right, and so are sets of these sizes with no matching to choose"
    result = probes.result(case)
    reordered = (replace(case, x=case.x[::-1]), replace(case, y=case.y[::-1]))
    if answer.trouble or not result.finite:
        sign = "here it gives no number"
    elif any(not probes.result(other).equals(result) for other in reordered):
        sign = "here its result depends on the order of the points"
    elif answer.distance < shown.expected.lowest:
        sign = "here it returns less than any one-to-one matching costs"
    else:
        return None
    return Step("assignment", WRONG, f"{right}; {sign}")
