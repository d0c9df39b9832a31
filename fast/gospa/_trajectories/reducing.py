"""From the LP as defined to a far smaller one with the same optimum, in both forms.

Besides what `settling`, `fragments` and `encounters` decide, it rests on these facts. Lowering a
share never breaks a constraint, so consider an optimal solution whose shares have the least sum.

1. A pair that is never close has no share. Nor has a run of steps without a contact, if the share
   is 0 on both sides of it.
2. If all switches weigh the same, a share is constant over a gap: lowering it to its least there
   adds no switch. For the same reason it is 0 in a gap that borders on a 0.
3. If all switches weigh the same, a share may be constant while neither trajectory is close to a
   third. All other shares of the two are constant then, by 2, so there is room to raise it to its
   largest; that adds no switch and loses no gain.
"""

from dataclasses import dataclass, replace

import numpy as np

from .._inputs import Floats, Indices
from .arrays import Mask, changes
from .encounters import pass_encounters
from .fragments import displaced, idle
from .parameters import Parameters
from .scenes import Scene
from .settling import find_stakes, settled, switching_never_pays
from .spans import Spans, all_spans

SETTLED = -1
MAX_VARIABLES = 2_000_000  # About 2 GB to write down, and more to solve if they are all connected.


@dataclass(frozen=True, eq=False)
class Unknowns:
    """The spans that may have a share. It is 1 if `variable` is SETTLED, and else that variable.

    The variables are numbered in order, and the spans of each follow one another.
    """

    spans: Spans
    variable: Indices

    @property
    def count(self) -> int:
        return int(self.variable.max(initial=-1)) + 1

    def shares(self, values: Floats) -> Floats:
        """The share of each span, from the values of the variables."""
        return np.append(values, 1.0)[self.variable]  # SETTLED is the last.


def unreduced(scene: Scene, max_pairs: int | None) -> Unknowns:
    """A variable at every step for each pair that is ever close."""
    _require_room(scene.pair_count * scene.steps, max_pairs)
    _, spans = all_spans(scene).by_step()
    return Unknowns(spans, np.arange(len(spans)))


def reduced(scene: Scene, parameters: Parameters, max_pairs: int | None) -> Unknowns:
    spans, stakes = all_spans(scene), find_stakes(scene, parameters)
    if switching_never_pays(scene, stakes):
        _require_room(scene.pair_count, max_pairs)
        return Unknowns(spans, spans.pair)
    is_settled = settled(scene, spans, stakes)
    free_until, free_from = _free_ends(scene, spans, is_settled)
    if parameters.even_switch_weights:
        is_free = (free_until == spans.stop) & ~displaced(scene, spans, stakes)
        spans, is_settled = _whole_spans(spans, is_settled, is_free, scene.steps)
        kept = ~idle(spans, stakes)
        spans, is_settled = spans[kept], is_settled[kept]
    else:
        spans, is_settled = _trimmed_spans(spans, is_settled, free_until, free_from)
    spans, is_settled = pass_encounters(scene, spans, is_settled, stakes)
    if parameters.even_switch_weights:
        joins = _joins_previous(scene, spans, is_settled)
    else:
        spans, is_settled = _step_by_step(spans, is_settled, max_pairs)
        joins = np.zeros(len(spans), dtype=bool)
    is_new = ~is_settled & ~joins
    _require_room(int(is_new.sum()), max_pairs)
    return Unknowns(spans, np.where(is_settled, SETTLED, is_new.cumsum() - 1))


def _free_ends(scene: Scene, spans: Spans, is_settled: Mask) -> tuple[Indices, Indices]:
    """Until which step each span's two trajectories are not settled with others, and from which."""
    taken, others = spans[is_settled], spans[~is_settled]
    taken = taken.joined(~taken.follows)
    until, since = others.stop, others.start
    for role in scene.roles:
        starts, stops = (np.sort(keys) for keys in taken.keys(role))  # They do not overlap.
        start, stop = others.keys(role)
        first = np.append(starts, np.iinfo(np.int64).max)[np.searchsorted(stops, start, "right")]
        last = np.append(0, stops)[np.searchsorted(starts, stop)]
        until = np.minimum(until, others.start + (np.clip(first, start, stop) - start))
        since = np.maximum(since, others.start + (np.clip(last, start, stop) - start))
    free_until, free_from = spans.stop.copy(), spans.start.copy()
    free_until[~is_settled], free_from[~is_settled] = until, since
    return free_until, free_from


def _whole_spans(spans: Spans, is_settled: Mask, is_free: Mask, steps: int) -> tuple[Spans, Mask]:
    """Leave out each span that is not free throughout, and each gap that borders on one."""
    after_zero = ~np.roll(is_free, 1) & (spans.start > 0)
    before_zero = ~np.roll(is_free, -1) & (spans.stop < steps)
    kept = is_free & ~(spans.is_gap & (after_zero | before_zero))
    return spans[kept], is_settled[kept]


def _joins_previous(scene: Scene, spans: Spans, is_settled: Mask) -> Mask:
    """Which spans have the variable of the one before, since neither is contested."""
    unsettled = spans[~is_settled]
    alone = np.ones(len(unsettled), dtype=bool)
    for role in scene.roles:
        contacts = np.bincount(role.rows + 1, minlength=len(role.side.step) + 1).cumsum()
        start, stop = unsettled.rows(role)
        alone &= contacts[stop] - contacts[start] == ~unsettled.is_gap
    joins = np.zeros(len(spans), dtype=bool)
    joins[~is_settled] = unsettled.follows & alone & np.roll(alone, 1)
    return joins


def _trimmed_spans(
    spans: Spans, is_settled: Mask, free_until: Indices, free_from: Indices
) -> tuple[Spans, Mask]:
    """Of a span that is not free throughout, keep the free ends, if they lead to a contact."""
    is_cut = free_until < spans.stop
    owners = np.repeat(np.arange(len(spans)), 1 + is_cut)
    is_head = changes(owners)
    ends = replace(
        spans[owners],
        start=np.where(is_head, spans.start[owners], free_from[owners]),
        stop=np.where(is_head, free_until[owners], spans.stop[owners]),
    )
    has_steps = ends.start < ends.stop
    ends, owners = ends[has_steps], owners[has_steps]
    run = (~ends.follows).cumsum()
    kept = np.bincount(run, ~ends.is_gap)[run] > 0
    return ends[kept], is_settled[owners[kept]]


def _step_by_step(spans: Spans, is_settled: Mask, max_pairs: int | None) -> tuple[Spans, Mask]:
    """Cut the gaps that are not settled into single steps."""
    stops = np.where(is_settled, spans.start + 1, spans.stop)
    _require_room(int((stops - spans.start)[~is_settled].sum()), max_pairs)
    owners, steps = replace(spans, stop=stops).by_step()
    whole = is_settled[owners]
    return replace(steps, stop=np.where(whole, spans.stop[owners], steps.stop)), whole


def _require_room(variables: int, max_pairs: int | None) -> None:
    if variables > (limit := max_pairs or MAX_VARIABLES):
        raise ValueError(
            f"{variables:,} shares of pairs are left for the solver, which is more than max_pairs ="
            f" {limit:,}; lower c, or raise max_pairs if there is memory and time for it"
        )
