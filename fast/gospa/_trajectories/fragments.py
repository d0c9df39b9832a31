"""Many short tracks along one trajectory, if all switches weigh the same.

Each of them could be assigned from the first step on, or until the last, to save half a switch, S.
Those long gaps would tie the whole scene into one problem, though few of them can be of use.

Call a pair *private* to a trajectory if its other member is never close to a third, so that it can
take over any share that the trajectory has elsewhere. Let a pair have a share in its first gap, and
let a private pair of one of its trajectories have all its contacts within that gap.

1. If the private pair gains more than 2 S, it takes the share over for the gap. That costs at most
   S for each of the two pairs, so the solution was not optimal.
2. If it gains at least as much as the pair does in all, it takes over some of the share for as long
   as that stays above 0. That adds no switch, loses no gain and keeps the sum of the shares.

For the second, rank all pairs by gain, with no ties, and consider the solution whose shares at the
first and last step have the highest sum of ranks. The last gap is like the first.

Rounding may rank two gains wrongly, by about 1e-16 of the c^p that their contacts stand for. But a
share that could have been taken over pays as much as that, so the optimum is as accurate.
"""

import numpy as np

from .._inputs import Floats
from .arrays import Mask, changes, group_sums, reduce_ranges
from .scenes import Scene
from .settling import DOUBT, UNDERFLOW, Stakes
from .spans import Spans


def displaced(scene: Scene, spans: Spans, stakes: Stakes) -> Mask:
    """Which of `all_spans` are first or last gaps that need no share."""
    rank, strength = _ranks(scene, stakes)
    begins = changes(scene.pair)
    first, last = scene.step[begins], scene.step[np.roll(begins, -1)]
    before, after = np.zeros((2, scene.pair_count), dtype=bool)
    for role, other in scene.roles, scene.roles[::-1]:
        private = np.flatnonzero(np.bincount(other.member)[other.member] == 1)
        for found, step, gap in (before, last, (0, first)), (after, first, (last + 1, scene.steps)):
            keys = role.side.key(role.member[private], step[private])
            order = np.argsort(keys)
            start, stop = (np.searchsorted(keys[order], role.side.key(role.member, k)) for k in gap)
            found |= reduce_ranges(np.maximum, strength[private[order]], start, stop) > rank
    is_displaced = np.zeros(len(spans), dtype=bool)
    is_displaced[spans.start == 0] = before
    is_displaced[spans.stop == scene.steps] |= after
    return is_displaced


def idle(spans: Spans, stakes: Stakes) -> Mask:
    """Which spans are in a run that gains too little to pay for rising from 0 and falling again."""
    begins = ~spans.follows
    run, runs = begins.cumsum() - 1, spans.joined(begins)
    gain = group_sums(run, np.append(stakes.most_gain, 0)[spans.contact], len(runs))  # GAP is last.
    switches = stakes.half_switch[runs.start] + stakes.half_switch[runs.stop]
    return np.asarray((gain + UNDERFLOW < switches * (1 - DOUBT))[run])


def _ranks(scene: Scene, stakes: Stakes) -> tuple[Floats, Floats]:
    """The rank of each pair, and the rank below which it displaces others if it is private."""
    count = scene.pair_count
    weight, loss, least_gain = (
        group_sums(scene.pair, values, count)
        for values in (stakes.weight, stakes.localisation, stakes.least_gain)
    )
    # Gains that round to the same are told apart by their distances. True ties are shuffled, since
    # in order of time none would displace another on one of its two sides.
    shuffled = np.random.default_rng(0).permutation(count)
    rank = np.empty(count)
    rank[np.lexsort([shuffled, -loss, weight - loss])] = np.arange(count)
    pays = least_gain > 2 * (1 + DOUBT) * stakes.half_switch.max() + UNDERFLOW
    return rank, np.where(pays, np.inf, np.where(weight > UNDERFLOW, rank, 0))
