"""What is left for a solver, as a linear program in which no cost is negative.

To maximise the gains would be simpler, but would lose d^p beside c^p.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from .._inputs import Floats, Indices
from .arrays import Mask, changes, expand, reduce_ranges
from .parameters import Parameters
from .powers import Powers
from .reducing import SETTLED, Unknowns
from .scenes import Role, Scene
from .spans import Spans

if TYPE_CHECKING:
    from scipy.sparse import csc_array

MAX_COEFFICIENTS = 20_000_000  # HiGHS needs about 200 bytes for each.
# A solver's shares are fractions with small denominators, but for rounding. Anything less than this
# is that rounding, which must not be charged at c^p.
NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise costs @ x, for x >= 0 with matrix @ x = totals. The costs are in units of c^p.

    A column is a share, or takes up what the shares leave of one row: the dummy's share of a
    trajectory, or the rise or the fall of a share from one span to the next. None need exceed 1.
    """

    matrix: "csc_array"
    totals: Floats
    costs: Powers
    details: Powers  # The part of the costs that is localisation or switching.
    is_share: Mask

    def completed(self, x: Floats) -> Floats:
        """The cheapest solution with the shares of x, rid of their noise."""
        shares = np.where(self.is_share, np.where(abs(x - x.round()) < NOISE, x.round(), x), 0)
        rest = self.matrix.T @ (self.totals - self.matrix @ shares)
        return np.where(self.is_share, shares, np.where(rest < NOISE, 0, rest))

    def is_feasible(self, x: Floats) -> bool:
        return bool((x >= 0).all() and (abs(self.matrix @ x - self.totals) <= NOISE).all())

    def parts(self, size: int) -> Iterator[tuple[Indices, "Program"]]:
        """Independent programs, and their columns here. Small ones are joined up to `size`."""
        from scipy.sparse import csc_array, csr_array
        from scipy.sparse.csgraph import connected_components

        height, width = self.matrix.shape
        if width <= size:
            yield np.arange(width), self
            return
        starts = np.append(self.matrix.indptr, np.full(height, self.matrix.nnz))
        edges = self.matrix.data, self.matrix.indices + width, starts
        _, labels = connected_components(csr_array(edges, shape=(height + width,) * 2), False)
        sizes = np.bincount(labels[:width])
        begins = changes(sizes.cumsum() // size) | (sizes >= size) | np.roll(sizes >= size, 1)
        part = (begins.cumsum() - 1)[labels]
        columns, rows = (np.argsort(p, kind="stable") for p in (part[:width], part[width:]))
        ordered = self.matrix[:, columns]
        row_numbers = np.argsort(rows)[ordered.indices]
        corners = zip(
            *(np.bincount(p + 1).cumsum().tolist() for p in (part[width:], part[:width])),
            strict=True,
        )
        for (top, left), (bottom, right) in pairwise(corners):
            at, starts = columns[left:right], ordered.indptr[left : right + 1]
            entries = slice(starts[0], starts[-1])
            block = ordered.data[entries], row_numbers[entries] - top, starts - starts[0]
            matrix = csc_array(block, shape=(bottom - top, right - left))
            totals = self.totals[rows[top:bottom]]
            yield at, Program(matrix, totals, self.costs[at], self.details[at], self.is_share[at])


@dataclass(frozen=True, eq=False)
class _Rows:
    """Some of the constraints: their entries in the columns of the shares, and their totals."""

    row: Indices
    variable: Indices
    entry: Floats
    totals: Floats
    rest_costs: Powers  # Of the column that takes up the rest of each row.


def build_program(
    scene: Scene, parameters: Parameters, unknowns: Unknowns, max_pairs: int | None
) -> Program:
    """The first columns are the variables. The rows are the truth's, the estimate's and the links.

    Each side has a row for each trajectory and stretch of time in which it has the same variables.
    """
    from scipy.sparse import csc_array

    is_open = unknowns.variable != SETTLED
    spans, variable = unknowns.spans[is_open], unknowns.variable[is_open]
    whole = spans.joined(changes(variable))
    sides = [
        _capacity_rows(role, whole, parameters, price, max_pairs)
        for role, price in zip(scene.roles, parameters.unassigned, strict=True)
    ]
    links = _link_rows(unknowns, parameters, scene.steps)
    blocks = [*sides, links]
    offsets = np.cumsum([0, *(len(block.totals) for block in blocks)])
    height, count = offsets[-1], len(whole)
    # Every row has a column for its rest, and a link has another for a rest below 0.
    rest_rows = np.concatenate([np.arange(height), np.arange(offsets[2], height)])
    rest_entries = np.where(np.arange(len(rest_rows)) < height, 1.0, -1.0)
    rows = [block.row + offset for block, offset in zip(blocks, offsets[:-1], strict=True)]
    columns = [*(block.variable for block in blocks), count + np.arange(len(rest_rows))]
    entries = np.concatenate([*(block.entry for block in blocks), rest_entries])
    places = np.concatenate([*rows, rest_rows]), np.concatenate(columns)

    share_costs, localisation = _share_costs(scene, parameters, spans, variable)
    no_details, switching = Powers.of(np.zeros(offsets[2]), 1), [links.rest_costs] * 2
    return Program(
        matrix=csc_array((entries, places), shape=(height, count + len(rest_rows))),
        totals=np.concatenate([block.totals for block in blocks]),
        costs=Powers.joined([share_costs, *(side.rest_costs for side in sides), *switching]),
        details=Powers.joined([localisation, no_details, *switching]),
        is_share=np.arange(count + len(rest_rows)) < count,
    )


def _capacity_rows(
    role: Role, whole: Spans, parameters: Parameters, price: float, max_pairs: int | None
) -> _Rows:
    """The shares of a trajectory, and the dummy's, sum to 1."""
    borders, places = np.unique(np.concatenate(whole.keys(role)), return_inverse=True)
    first, last = np.split(places, 2)
    if (count := int((last - first).sum())) > (limit := max(max_pairs or 0, MAX_COEFFICIENTS // 2)):
        raise ValueError(
            f"the trajectories are so entangled that the linear program would have over {count:,}"
            f" coefficients on one side, and the limit is {limit:,}; lower c or gamma, score"
            " shorter sequences, or raise max_pairs above that if there is memory for it"
        )
    variable, stretch = expand(first, last)
    is_used = np.bincount(stretch, minlength=len(borders)) > 0
    used, states = np.flatnonzero(is_used), np.searchsorted(role.side.keys, borders)
    return _Rows(
        row=(is_used.cumsum() - 1)[stretch],
        variable=variable,
        entry=np.ones(count),
        totals=np.ones(len(used)),
        rest_costs=_unassigned_costs(role, states[used], states[used + 1], parameters, price),
    )


def _link_rows(unknowns: Unknowns, parameters: Parameters, steps: int) -> _Rows:
    """The share after a border, less the share before it, is a rise or a fall."""
    spans, variable = unknowns.spans, unknowns.variable
    nothing = SETTLED - 1
    previous = np.where(spans.follows, np.roll(variable, 1), nothing)
    starts = (spans.start > 0) & (previous != variable) & (np.maximum(previous, variable) >= 0)
    stops = (spans.stop < steps) & ~spans.is_followed & (variable >= 0)
    before = np.concatenate([previous[starts], variable[stops]])
    after = np.concatenate([variable[starts], np.full(stops.sum(), nothing)])
    weights = parameters.switch_weights[np.concatenate([spans.start[starts], spans.stop[stops]])]
    earlier, later = np.flatnonzero(before >= 0), np.flatnonzero(after >= 0)
    return _Rows(
        row=np.concatenate([earlier, later]),
        variable=np.concatenate([before[earlier], after[later]]),
        entry=np.repeat([-1.0, 1.0], [len(earlier), len(later)]),
        totals=(before == SETTLED).astype(float) - (after == SETTLED),
        rest_costs=Powers.of(
            parameters.gamma, parameters.p, weights, 0.5, relative_to=parameters.c
        ),
    )


def _share_costs(
    scene: Scene, parameters: Parameters, spans: Spans, variable: Indices
) -> tuple[Powers, Powers]:
    """The sum of D_k over the steps of each variable, and over its contacts alone."""
    gaps, contacts = spans[spans.is_gap], spans.contact[~spans.is_gap]
    weights = parameters.weights[scene.step[contacts]]
    close = Powers.of(scene.distance[contacts], parameters.p, weights, relative_to=parameters.c)
    apart = [
        _unassigned_costs(role, *gaps.rows(role), parameters, price)
        for role, price in zip(scene.roles, parameters.unassigned, strict=True)
    ]
    owners = [variable[~spans.is_gap], variable[spans.is_gap], variable[spans.is_gap]]
    count = int(variable.max(initial=-1)) + 1
    costs = Powers.joined([close, *apart]).sums(np.concatenate(owners), count)
    return costs, close.sums(owners[0], count)


def _unassigned_costs(
    role: Role, starts: Indices, stops: Indices, parameters: Parameters, price: float
) -> Powers:
    """What each range of states costs if none has a partner that is close."""
    weights = reduce_ranges(np.add, parameters.weights[role.side.step], starts, stops)
    return Powers.of(1.0, 1, weights, price)
