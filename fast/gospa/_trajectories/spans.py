"""The time of each pair, cut into spans over which its share W_k(i, j) is one number."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._inputs import Indices
from .arrays import Mask, changes, expand
from .scenes import Role, Scene

GAP = -1


@dataclass(frozen=True, eq=False)
class Spans:
    """Steps `start` to `stop` - 1 of a pair, in order of pair and step. Elsewhere its share is 0.

    A span is either one step at which the pair is close, and then `contact` says which of the
    scene's that is, or a GAP: steps at which it is not.
    """

    pair: Indices
    start: Indices
    stop: Indices
    contact: Indices

    def __len__(self) -> int:
        return len(self.pair)

    def __getitem__(self, chosen: Mask | Indices) -> "Spans":
        at = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Spans(self.pair[at], self.start[at], self.stop[at], self.contact[at])

    @cached_property
    def is_gap(self) -> Mask:
        return self.contact < 0

    @cached_property
    def follows(self) -> Mask:
        """Does a span begin where the one before it ends?"""
        follows = ~changes(self.pair)
        follows[1:] &= self.start[1:] == self.stop[:-1]
        return follows

    @property
    def is_followed(self) -> Mask:
        return np.roll(self.follows, -1)

    def joined(self, begins: Mask) -> "Spans":
        """One span from each that `begins` to the next. Their `contact` means nothing."""
        return replace(self[begins], stop=self.stop[np.roll(begins, -1)])

    def by_step(self) -> tuple[Indices, "Spans"]:
        """A span for each step, and which of these it comes from."""
        owners, steps = expand(self.start, self.stop)
        return owners, replace(self[owners], start=steps, stop=steps + 1)

    def keys(self, role: Role) -> tuple[Indices, Indices]:
        """Each span as a range of one side's keys."""
        member = role.member[self.pair]
        return role.side.key(member, self.start), role.side.key(member, self.stop)

    def rows(self, role: Role) -> tuple[Indices, Indices]:
        """The states of one side during each span, as a range of rows."""
        start, stop = self.keys(role)
        return np.searchsorted(role.side.keys, start), np.searchsorted(role.side.keys, stop)


def all_spans(scene: Scene) -> Spans:
    """Every contact, and the longest gaps before, between and after them."""
    first = changes(scene.pair)
    gap_before = scene.step > np.where(first, 0, np.roll(scene.step, 1) + 1)
    gap_after = np.roll(first, -1) & (scene.step < scene.steps - 1)
    counts = 1 + gap_before + gap_after
    place = counts.cumsum() - 1 - gap_after
    pair = np.repeat(scene.pair, counts)
    start, contact = np.zeros_like(pair), np.full_like(pair, GAP)
    start[place], contact[place] = scene.step, np.arange(len(place))
    last = np.roll(changes(pair), -1)
    goes_on = ~last[place]
    start[place[goes_on] + 1] = scene.step[goes_on] + 1
    return Spans(pair, start, np.where(last, scene.steps, np.roll(start, -1)), contact)
