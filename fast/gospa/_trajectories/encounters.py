"""Encounters that change nothing: trajectories meet, and part with the partners that they had.

What `settling` leaves open falls into pieces, each a run of steps of one pair. A *bridge* has a
share of 1 on both sides, and an *island* a share of 0; the first or last step of all can stand for
one side. Pieces that share a trajectory at some step belong to one encounter.

Let each contact of a bridge put a price of half its gain on both of its states. Whatever share the
islands take of these states, the bridges lose at least its price. So if an encounter has only
bridges and islands, and no island gains enough above the prices to pay for rising from 0 and
falling again, it is optimal to assign the bridges and not the islands. Bridges never overlap, since
an end of one would be settled in the course of the other.
"""

import numpy as np

from .._inputs import Indices
from .arrays import Mask, components, group_sums, reduce_ranges
from .scenes import Role, Scene
from .settling import DOUBT, UNDERFLOW, Stakes
from .spans import Spans


def pass_encounters(
    scene: Scene, spans: Spans, is_settled: Mask, stakes: Stakes
) -> tuple[Spans, Mask]:
    """Settle the bridges of such encounters, and leave out their islands."""
    if not len(at := np.flatnonzero(~is_settled)):
        return spans, is_settled
    unsettled = spans[at]
    begins = ~unsettled.follows
    piece, pieces = begins.cumsum() - 1, unsettled.joined(begins)
    # Whatever adjoins a piece is settled.
    ones = spans.follows[at[begins]].astype(int) + spans.is_followed[at[np.roll(begins, -1)]]
    sides = (pieces.start > 0).astype(int) + (pieces.stop < scene.steps)
    is_bridge = (ones == sides) & (ones > 0)

    contacts, owners = unsettled.contact[~unsettled.is_gap], piece[~unsettled.is_gap]
    priced, surplus = contacts[is_bridge[owners]], stakes.most_gain[contacts]
    for role in scene.roles:
        prices = group_sums(role.rows[priced], stakes.least_gain[priced] / 2, len(role.side.step))
        surplus -= prices[role.rows[contacts]]
    gain = group_sums(owners, np.maximum(surplus, 0), len(pieces)) + UNDERFLOW
    borders = np.maximum(pieces.start, 1), np.minimum(pieces.stop + 1, scene.steps)
    cheapest = reduce_ranges(np.minimum, stakes.half_switch, *borders, np.inf)
    is_idle_island = (ones == 0) & (gain <= sides * cheapest * (1 - DOUBT))

    truths, estimates = (_overlapping(role, pieces) for role in scene.roles)
    encounter = components(truths, len(pieces) + estimates, 2 * len(pieces))[truths]
    passes = np.bincount(encounter, ~is_bridge & ~is_idle_island)[encounter] == 0
    now_settled, kept = is_settled.copy(), np.ones(len(spans), dtype=bool)
    now_settled[at], kept[at] = (passes & is_bridge)[piece], ~(passes & is_idle_island)[piece]
    return spans[kept], now_settled[kept]


def _overlapping(role: Role, pieces: Spans) -> Indices:
    """A number that the pieces of one trajectory share if they overlap, directly or by others."""
    starts, stops = pieces.keys(role)
    order = np.argsort(starts)
    reached = np.maximum.accumulate(stops[order])
    group = np.empty_like(order)
    group[order] = np.append(False, starts[order][1:] >= reached[:-1]).cumsum()
    return group
