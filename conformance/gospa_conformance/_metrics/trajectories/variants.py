"""Finding out which of the right variants a candidate means: its base distance, form and options.

Where it can, a probe compares two of the candidate's own answers, lest its faults mislead.
All probes are among the fixed cases, and so a file of answers to the vectors can be probed too.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from random import Random
from typing import NamedTuple

from ..._answer import Answer
from ..._case import Scope
from ..interface import Settled
from . import tgospa
from .case import TrajectoryCase, on_a_line, set_size, trajectories
from .fixed_cases import fitted
from .meaning import OPEN, Meaning
from .scenes import fractional, length_that_costs

Ask = Callable[[TrajectoryCase], Answer]

_ASSUMED_BASES = {
    "euclidean": "the base distance is Euclidean",
    "p-norm": "the base distance is the p-norm with the metric's own p, as in the authors' code",
}
FORMS = {
    "lp": "it computes the LP form",
    "integer": "it computes the integer form",
    "both": "its form did not show: asked only cases on which the LP and the integer form agree",
}
WEIGHTS = {
    "none": "no time weights: none were asked",
    "separate": "it takes time weights for the steps, and others for the switches",
    "steps": "it takes time weights for the steps, and does not weight the switches",
    "next": "it takes time weights, and weights a switch as the step that it leads to",
    "previous": "it takes time weights, and weights a switch as the step that it leaves",
}


def weighted(
    case: TrajectoryCase, how: str | None, weights: Iterable[float], of_switches: Iterable[float]
) -> TrajectoryCase:
    """With these weights, as far as a candidate that takes them in this way can be told of them."""
    if how == "none":
        return replace(case, weights=None, switch_weights=None)
    own = tuple(map(float, weights))
    implied = {"steps": (1.0,) * (case.steps - 1), "next": own[1:], "previous": own[:-1]}
    switch_weights = implied.get(how or "", tuple(map(float, of_switches)))
    return replace(case, weights=own, switch_weights=switch_weights)


def probes(scope: Scope, options: Collection[str]) -> Iterator[TrajectoryCase]:
    """For a metric with these options. They have a gamma, which one without it must drop."""
    yield from (case for turned in _turned(scope) for case in turned)
    if "window" in options:
        yield from (replace(_switching(scope), window=window) for window in (None, 1))
    if "form" in options:
        yield from _fractional(scope)
    if "weights" in options:
        yield from (_weighted_probe(scope, how) for how in WEIGHTS)


def settle(
    scope: Scope, options: Collection[str], ask: Ask, takes: Collection[str] | None
) -> Settled:
    """`takes` has the options for which a function has parameters; a program does not say."""

    def distance(case: TrajectoryCase) -> float | None:
        answer = ask(case) if set_size(case) <= scope.max_size else Answer(trouble="unsupported")
        return None if answer.trouble else answer.distance

    assumed: dict[str, str] = {}
    if scope.base == OPEN:
        scope = replace(scope, base=_base(scope, distance))
        assumed |= {_ASSUMED_BASES[scope.base]: "--base"} if any(_turned(scope)) else {}
    if "window" in options and scope.window is None:
        scope = replace(scope, window=_has_window(scope, distance, takes))
        assumed |= {} if scope.window else {"no window: asked only about all steps": "--window"}
    if "form" in options and scope.form is None:
        form, is_shown = _form(scope, distance)
        unclear = "it gives neither form's value where they differ, and is held to the LP form"
        assumed[FORMS[form] if is_shown else unclear] = "--form"
        scope = replace(scope, form=form)
    if "weights" in options and scope.weights is None:
        scope = replace(scope, weights=(how := _weights(scope, distance, takes)))
        assumed[WEIGHTS[how]] = "--weights"
    return Settled(scope, assumed)


Distance = Callable[[TrajectoryCase], float | None]


def _same(a: float | None, b: float | None) -> bool:
    """Looser than any solver's error on a probe, and far tighter than the variants are apart."""
    return a is not None and b is not None and math.isclose(a, b, rel_tol=2e-4)


def _blank(p: float, dim: int) -> TrajectoryCase:
    c = 4.0 if p <= 5 else 1.0
    return TrajectoryCase((), (), 2, dim, c, p, c)


class _Turned(NamedTuple):
    """A pair that lies askew, and the same pair on an axis, at its distance in either norm."""

    askew: TrajectoryCase
    euclidean: TrajectoryCase
    p_norm: TrajectoryCase


def _turned(scope: Scope) -> Iterator[_Turned]:
    """With a second estimate and without, since a fault may spoil either."""
    dims = [int(dim) for dim in scope.dims or (2,) if dim > 1]
    for p in [float(p) for p in scope.ps or (3, 1) if p != 2 and dims][:2]:
        blank, zeros = _blank(p, dims[0]), [0.0] * (dims[0] - 2)
        a, b, both, other = (length_that_costs(share, blank.c, p) for share in (0.1, 0.2, 0.3, 0.9))
        both *= ((a / both) ** p + (b / both) ** p) ** (1 / p)
        offsets = ([a, b], [round(math.hypot(a, b), 9), 0], [round(both, 9), 0])
        for rival in ([[[-other, 0, *zeros]] * 2], []):
            estimates = (trajectories([[[*offset, *zeros]] * 2, *rival]) for offset in offsets)
            truth = trajectories([[[0, 0, *zeros]] * 2])
            yield _Turned(*(replace(blank, x=truth, y=y) for y in estimates))


def _base(scope: Scope, distance: Distance) -> str:
    for turned in _turned(scope):
        if (askew := distance(turned.askew)) is not None:
            euclidean, p_norm = distance(turned.euclidean), distance(turned.p_norm)
            if euclidean is not None and p_norm is not None:
                is_nearer = abs(askew - p_norm) < abs(askew - euclidean) / 20
                return "p-norm" if is_nearer else "euclidean"
    return "euclidean"


def _fractional(scope: Scope) -> Iterator[TrajectoryCase]:
    rng, dim = Random(0), int((*scope.dims, 2)[0])
    for p in map(float, (scope.ps or (1, 2))[:2]):
        yield from (fractional(rng, _blank(p, dim), gone) for gone in (False, True))


def _gives(scope: Scope, form: str, case: TrajectoryCase, distance: float | None) -> bool:
    expected = tgospa.in_doubles(case, Meaning.of(scope)._replace(form=form))
    return _same(distance, expected.distance)


def _form(scope: Scope, distance: Distance) -> tuple[str, bool]:
    """The form, and whether the answers bear it out."""
    answers = {case: d for case in _fractional(scope) if (d := distance(case)) is not None}
    right = {
        form: sum(_gives(scope, form, case, d) for case, d in answers.items())
        for form in ("lp", "integer")
    }
    if not answers:
        return "both", True
    return "integer" if right["integer"] > right["lp"] else "lp", any(right.values())


def _switching(scope: Scope) -> TrajectoryCase:
    """All are present throughout, and the target changes its partner after the second step."""
    estimate = "1 1 9; 9 9 2" if scope.max_size > 1 else "1 1 2"
    return fitted(on_a_line("0 0 0", estimate, c=5.0, p=2.0, gamma=2.0), scope)


def _weighted_probe(scope: Scope, how: str) -> TrajectoryCase:
    return weighted(_switching(scope), how, (1.5, 2, 3), (0.5, 0.25))


def _weights(scope: Scope, distance: Distance, takes: Collection[str] | None) -> str:
    if takes is not None and ("weights" not in takes or "switch_weights" in takes):
        return "separate" if "weights" in takes else "none"
    plain, separate, of_steps = (
        distance(_weighted_probe(scope, how)) for how in ("none", "separate", "steps")
    )
    if separate is None or (takes is None and _same(plain, separate)):
        return "none"
    if takes is None and not _same(separate, of_steps):
        return "separate"
    implied = ("steps", "next", "previous")
    fitting = (how for how in implied if _gives(scope, "lp", _weighted_probe(scope, how), separate))
    return next(fitting, "steps")


def _has_window(scope: Scope, distance: Distance, takes: Collection[str] | None) -> bool:
    if takes is not None:
        return "window" in takes
    whole, last = (distance(replace(_switching(scope), window=window)) for window in (None, 1))
    return last is not None and not _same(whole, last)
