"""Where a pair is assigned in every optimal solution, in both forms, so that no solver is needed.

A contact gains g = c^p - d^p, times its weight, over leaving both states unassigned. The *margin*
of a pair at a step is its gain, less the best gain that each of its two trajectories has there with
another. Let S be the cost of half a switch.

Suppose that a solution gives the pair a share below 1 at step k, and let I be the longest run of
steps around k where that is so. Raise the share a little over a part of I around k. To make room,
take as much from one sequence of other partners of each trajectory (or of the dummy); the share of
a trajectory splits into such sequences, whose switches add up to its own. Each step then gains at
least its margin. Where the part ends with I, the pair saves S. Where it ends sooner, the pair and
the two sequences cost at most S each. At the first and last step of all there is nothing to pay.
So whatever I is, the best part gains at least L_k + margin_k + R_k, where

    L_0 = 0,    L_(k+1) = L_k + margin_k, held between -3 S and S,

and R is the same from the right. If that sum is above 0, the solution was not optimal.
"""

from dataclasses import dataclass

import numpy as np

from .._inputs import Floats
from .arrays import Mask, best_rivals, clamped_sums, group_maxima, reduce_ranges
from .parameters import Parameters
from .powers import Powers
from .scenes import Scene
from .spans import Spans

# Each gain and cost is moved by this fraction to the safe side. That covers the rounding of a sum
# of 1e9 terms, and what is not settled for it goes to the solver.
DOUBT = 2.0**-20
UNDERFLOW = 1e-280


@dataclass(frozen=True, eq=False)
class Stakes:
    """In units of c^p times the largest weight."""

    weight: Floats  # For each contact, as are the next three.
    localisation: Floats
    least_gain: Floats
    most_gain: Floats
    half_switch: Floats  # Into each step, and out of the last.


def find_stakes(scene: Scene, parameters: Parameters) -> Stakes:
    c, p, largest = parameters.c, parameters.p, parameters.weights.max(initial=0) or 1.0
    weight = (parameters.weights / largest)[scene.step]
    cost = (scene.distance / c) ** p
    switches = Powers.of(parameters.gamma, p, parameters.switch_weights, 0.5, relative_to=c)
    mantissa, exponent = np.frexp(largest)
    return Stakes(
        weight=weight,
        localisation=weight * cost,
        least_gain=weight * (1 - DOUBT - cost),
        most_gain=weight * (1 + DOUBT - cost),
        half_switch=switches.in_units(exponent, cap=900) / mantissa,  # No sum of gains is near it.
    )


def switching_never_pays(scene: Scene, stakes: Stakes) -> bool:
    """Is it optimal to keep the shares of the first step for ever?

    That loses at most a pair's whole gain for each unit by which its share changed.
    """
    most = np.bincount(scene.pair, stakes.most_gain).max(initial=0)
    return bool(stakes.half_switch[1:-1].min(initial=np.inf) > most + UNDERFLOW)


def settled(scene: Scene, spans: Spans, stakes: Stakes) -> Mask:
    """Which of `all_spans` have a share of 1 in every optimal solution."""
    margins = _margins(scene, spans, stakes)
    # A gap is taken as one step: its margins are at most 0, so L and R are least at its ends. They
    # are held below its cheapest switch, as they might have been on the way.
    half_switch = stakes.half_switch
    inside = np.full(len(spans), np.inf)
    if half_switch[1:-1].min(initial=np.inf) < half_switch.max():
        inside = reduce_ranges(np.minimum, half_switch, spans.start + 1, spans.stop, np.inf)
    entering, leaving = half_switch[spans.start], half_switch[spans.stop]
    left = _gains_before(margins, entering, inside)
    right = _gains_before(margins[::-1], leaving[::-1], inside[::-1])[::-1]
    return left + margins + right > UNDERFLOW


def _gains_before(margins: Floats, border: Floats, inside: Floats) -> Floats:
    """L for each span. A pair's first border costs 0, which starts its sum afresh."""
    most = np.minimum(border, inside) * (1 - DOUBT)
    return clamped_sums(np.roll(margins, 1), -3 * (1 + DOUBT) * border, most)


def _margins(scene: Scene, spans: Spans, stakes: Stakes) -> Floats:
    gaps = spans[spans.is_gap]
    at_contacts, over_gaps = stakes.least_gain.copy(), np.zeros(len(gaps))
    for role in scene.roles:
        states = len(role.side.step)
        at_contacts -= best_rivals(role.rows, stakes.most_gain, states)
        best = group_maxima(role.rows, stakes.most_gain, states)
        over_gaps -= reduce_ranges(np.add, best, *gaps.rows(role))
    margins = np.empty(len(spans))
    margins[spans.is_gap], margins[~spans.is_gap] = over_gaps, at_contacts
    return margins
