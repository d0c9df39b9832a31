"""OSPA(2)'s distances between trajectories in sliding windows, at a cost that ignores their length.

The sums over a window are differences of running sums. And although a longer window holds more
pairs that were close at some time, most of those are ruled out for a quarter of a window at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._inputs import Floats, Indices
from .arrays import Mask, best_rivals, changes, expand, group_maxima, reduce_ranges
from .scenes import Scene
from .tables import Side

_DOUBT = 1e-9  # Far above the rounding of a gain, which is at most 1.
_RESOLVED = 1e-9  # Running sums of 1e7 terms are right to 1e-20; a smaller sum is found otherwise.


@dataclass(frozen=True)
class Windows:
    """Windows of `length` steps. Number 0 ends with step `first`, and the last with the scene."""

    length: int
    first: int
    count: int

    @property
    def block(self) -> int:
        """So many windows in a row have most of their steps in common."""
        return max(self.length // 4, 1)

    def start(self, window: Indices) -> Indices:
        return np.maximum(self.stop(window) - self.length, 0)

    def stop(self, window: Indices) -> Indices:
        return window + self.first + 1

    def holding(self, owner: Indices, step: Indices, block: int = 1) -> tuple[Indices, Indices]:
        """For each of an owner's rising steps, the range of blocks that hold it and none before."""
        stop = (np.minimum(step + self.length - self.first, self.count) + block - 1) // block
        start = np.maximum(step - self.first, 0) // block
        return np.where(changes(owner), start, np.maximum(start, np.roll(stop, 1))), stop

    def sizes(self, side: Side) -> Indices:
        """How many trajectories are present in each window."""
        start, stop = self.holding(side.trajectory, side.step)
        enter, leave = (np.bincount(end, minlength=self.count + 1) for end in (start, stop))
        return (enter - leave).cumsum()[:-1]


@dataclass(frozen=True, eq=False)
class Contacts:
    """Sums over the contacts of a pair from step `start` to `stop` - 1."""

    scene: Scene
    c: float
    p: float

    @cached_property
    def _keys(self) -> Indices:
        return self.key(self.scene.pair, self.scene.step)

    @cached_property
    def _running(self) -> tuple[Floats, Floats]:
        """Running sums of (d / c) ** p, and of what their rounding lost."""
        terms = (self.scene.distance / self.c) ** self.p
        sums = np.append(0, terms.cumsum())
        added = np.diff(sums)
        return sums, np.append(0, ((sums[:-1] - (sums[1:] - added)) + (terms - added)).cumsum())

    def key(self, pair: Indices, step: Indices) -> Indices:
        return pair * (self.scene.steps + 1) + step

    def within(self, pair: Indices, start: Indices, stop: Indices) -> tuple[Indices, Indices]:
        first, last = (np.searchsorted(self._keys, self.key(pair, end)) for end in (start, stop))
        return first, last

    def total(self, first: Indices, last: Indices) -> Floats:
        sums, lost = self._running
        return (sums[last] - sums[first]) + (lost[last] - lost[first])

    def states(self, pair: Indices, start: Indices, stop: Indices) -> list[Indices]:
        """How many states the pair's truth has in these steps, and how many its estimate."""
        return [
            role.side.row(role.member[pair], stop) - role.side.row(role.member[pair], start)
            for role in self.scene.roles
        ]


def contenders(contacts: Contacts, windows: Windows) -> tuple[Indices, Indices]:
    """The pairs, and blocks of windows, in which they may be part of an optimal assignment.

    A pair at distance d gains 1 - (d / c) ** p. It is ruled out if one of its trajectories gains
    more with another, even after making up for the best partner that this other could lose.
    """
    scene = contacts.scene
    contact, block = expand(*windows.holding(scene.pair, scene.step, windows.block))
    pair = scene.pair[contact]
    least, most = _gain_bounds(contacts, windows, pair, block)
    truths, estimates = (
        np.unique(role.side.key(role.member[pair], block), return_inverse=True)[1]
        for role in scene.roles
    )
    kept: Mask = np.ones(len(pair), dtype=bool)
    for own, other in (truths, estimates), (estimates, truths):
        assured = least - best_rivals(other, most, len(pair))
        kept &= most + _DOUBT >= group_maxima(own, assured, len(pair))[own]
    return pair[kept], block[kept]


def _gain_bounds(
    contacts: Contacts, windows: Windows, pair: Indices, block: Indices
) -> tuple[Floats, Floats]:
    """From the steps that all windows of the block hold, and those that any does."""
    earliest = block * windows.block
    latest = np.minimum(earliest + windows.block, windows.count) - 1
    inner = pair, windows.start(latest), windows.stop(earliest)
    outer = pair, windows.start(earliest), windows.stop(latest)
    (first, last), (outer_first, outer_last) = contacts.within(*inner), contacts.within(*outer)
    most_steps = np.minimum(
        sum(contacts.states(*outer)) - (outer_last - outer_first), windows.length
    )
    least_steps = np.maximum.reduce(contacts.states(*inner), initial=1)
    least = (last - first - contacts.total(first, last)) / most_steps
    most = (outer_last - outer_first - contacts.total(outer_first, outer_last)) / least_steps
    return least, np.minimum(most, 1)


def trajectory_distances(
    contacts: Contacts, pair: Indices, start: Indices, stop: Indices
) -> Floats:
    """The distance between the two trajectories of each pair; the pairs and their steps rise."""
    c, p = contacts.c, contacts.p
    first, last = contacts.within(pair, start, stop)
    steps = sum(contacts.states(pair, start, stop)) - _steps_together(contacts, pair, start, stop)
    steps = np.maximum(steps, 1)
    total = contacts.total(first, last) + (steps - (last - first))
    distances = c * (total / steps) ** (1 / p)
    if len(small := np.flatnonzero(total < _RESOLVED)):
        logs = p * np.log(contacts.scene.distance)
        sums = reduce_ranges(np.logaddexp, logs, first[small], last[small], -np.inf)
        distances[small] = np.exp((sums - np.log(steps[small])) / p)
    return np.asarray(distances)


def _steps_together(contacts: Contacts, pair: Indices, start: Indices, stop: Indices) -> Indices:
    """At how many of the steps both trajectories are present."""
    truth, estimate = contacts.scene.roles
    x, y = truth.side, estimate.side
    begins = changes(pair) | (start > np.roll(stop, 1))  # A run of ranges that overlap.
    pairs, partners = pair[begins], estimate.member[pair[begins]]
    born, died = y.step[y.row(partners, 0)], y.step[y.row(partners, y.steps) - 1] + 1
    run, rows = expand(
        x.row(truth.member[pairs], np.maximum(start[begins], born)),
        x.row(truth.member[pairs], np.minimum(stop[np.roll(begins, -1)], died)),
    )
    step = x.step[rows]
    together = contacts.key(pairs[run], step)[y.step[y.row(partners[run], step)] == step]
    first, last = (np.searchsorted(together, contacts.key(pair, end)) for end in (start, stop))
    return last - first
