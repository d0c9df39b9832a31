"""What is left for a solver, as a linear program in which no cost is negative.

To maximise the gains would be simpler, but would lose d^p beside c^p.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from .._inputs import Floats, Indices
from .arrays import Mask, changes, components, expand, reduce_ranges
from .parameters import Parameters
from .powers import Powers
from .reducing import SETTLED, Unknowns
from .scenes import Role, Scene
from .spans import Spans

if TYPE_CHECKING:
    from scipy.sparse import csc_array

_DENSE = 6  # With more entries than this for each variable, rows are written as differences.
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
    unassigned: Powers  # The other part: missed and false states.
    is_share: Mask
    is_difference: Mask  # Which rows are written less the row before.

    def completed(self, x: Floats) -> Floats:
        """The cheapest solution with the shares of x, rid of their noise."""
        shares = np.where(self.is_share, np.where(abs(x - x.round()) < NOISE, x.round(), x), 0)
        left = self.totals - self.matrix @ shares
        # Rows that are differences are summed up again, from the plain row that they follow.
        if len(rows := np.flatnonzero(self.is_difference | np.roll(self.is_difference, -1))):
            sums, begins = left[rows].cumsum(), ~self.is_difference[rows]
            left[rows] = sums - (sums - left[rows])[begins][begins.cumsum() - 1]
        own = self.matrix.indptr[:-1]  # The first entry of a rest is in its own row.
        rest = self.matrix.data[own] * left[self.matrix.indices[own]]
        return np.where(self.is_share, shares, np.where(rest < NOISE, 0, rest))

    def is_feasible(self, x: Floats) -> bool:
        return bool((x >= 0).all() and (abs(self.matrix @ x - self.totals) <= NOISE).all())

    def parts(self, size: int) -> Iterator[tuple[Indices, "Program"]]:
        """Independent programs, and their columns here. Small ones are joined up to `size`."""
        if (width := len(self.is_share)) <= size:
            yield np.arange(width), self
            return
        of_columns, of_rows = self._components()
        sizes = np.bincount(of_columns)
        is_large = sizes >= size
        part = (changes(sizes.cumsum() // size) | is_large | np.roll(is_large, 1)).cumsum() - 1
        all_rows, row_ranges = _grouped(part[of_rows])
        all_columns, column_ranges = _grouped(part[of_columns])
        diagonal = self.matrix[:, all_columns][all_rows].sorted_indices()
        for row_range, column_range in zip(row_ranges, column_ranges, strict=True):
            rows, columns = all_rows[row_range], all_columns[column_range]
            program = Program(
                matrix=diagonal[row_range, column_range],
                totals=self.totals[rows],
                costs=self.costs[columns],
                details=self.details[columns],
                unassigned=self.unassigned[columns],
                is_share=self.is_share[columns],
                is_difference=self.is_difference[rows],
            )
            yield columns, program

    def _components(self) -> list[Indices]:
        """Labels for the columns and for the rows, of the graph whose edges are the entries."""
        height, width = self.matrix.shape
        rows, columns = np.array(self.matrix.nonzero(), np.int64)
        return np.split(components(columns, width + rows, width + height), [width])


def _grouped(labels: Indices) -> tuple[Indices, list[slice]]:
    """The positions in order of label, and the range of each label among them."""
    borders = np.bincount(labels + 1).cumsum().tolist()
    return np.argsort(labels, kind="stable"), [slice(*ends) for ends in pairwise(borders)]


@dataclass(frozen=True, eq=False)
class _Rows:
    """Some of the constraints: their entries in the columns of the shares, and their totals."""

    row: Indices
    variable: Indices
    entry: Floats
    totals: Floats
    is_difference: Mask
    rest_costs: Powers  # Of the column that takes up the rest of each row.


def build_program(scene: Scene, parameters: Parameters, unknowns: Unknowns) -> Program:
    """The first columns are the variables. The rows are the truth's, the estimate's and the links.

    Each side has a row for each trajectory and stretch of time in which it has the same variables.
    """
    from scipy.sparse import csc_array

    is_open = unknowns.variable != SETTLED
    spans, variable = unknowns.spans[is_open], unknowns.variable[is_open]
    whole = spans.joined(changes(variable))
    sides = [
        _capacity_rows(role, whole, parameters, price)
        for role, price in zip(scene.roles, parameters.unassigned, strict=True)
    ]
    links = _link_rows(unknowns, parameters, scene.steps)
    blocks = [*sides, links]
    *offsets, height = np.cumsum([0, *(len(block.totals) for block in blocks)])
    is_difference = np.concatenate([block.is_difference for block in blocks])

    # Every row has a column for its rest, and a link has another for a rest below 0.
    count, every_row, differences = len(whole), np.arange(height), np.flatnonzero(is_difference)
    link_rows = every_row[offsets[2] :]
    pieces = [
        *((b.row + offset, b.variable, b.entry) for b, offset in zip(blocks, offsets, strict=True)),
        (every_row, count + every_row, np.ones(height)),
        (differences, count + differences - 1, -np.ones(len(differences))),
        (link_rows, count + len(link_rows) + link_rows, -np.ones(len(link_rows))),
    ]
    rows, columns, entries = (np.concatenate(arrays) for arrays in zip(*pieces, strict=True))
    width = count + height + len(link_rows)

    localisation, apart = _share_costs(scene, parameters, spans, variable)
    details = Powers.joined([localisation, Powers.zeros(offsets[2]), *[links.rest_costs] * 2])
    unassigned = Powers.joined(
        [apart, *(side.rest_costs for side in sides), Powers.zeros(2 * len(link_rows))]
    )
    return Program(
        matrix=csc_array((entries, (rows, columns)), shape=(height, width)),
        totals=np.concatenate([block.totals for block in blocks]),
        costs=details + unassigned,
        details=details,
        unassigned=unassigned,
        is_share=np.arange(width) < count,
        is_difference=is_difference,
    )


def _capacity_rows(role: Role, whole: Spans, parameters: Parameters, price: float) -> _Rows:
    """The shares of a trajectory, and the dummy's, sum to 1.

    A trajectory with many partners, each over many stretches, would have the square of that in
    entries. Its rows are written as differences, in which each variable only enters and leaves.
    """
    borders, places = np.unique(np.concatenate(whole.keys(role)), return_inverse=True)
    first, last = np.split(places, 2)
    entering, leaving = (np.bincount(end, minlength=len(borders)) for end in (first, last))
    present = (entering - leaving).cumsum()
    is_crossed = present > entering
    run = (~is_crossed).cumsum()
    is_dense = (np.bincount(run, present) > _DENSE * np.bincount(run, entering))[run]
    is_difference = is_crossed & is_dense

    variable, stretch = expand(first, np.where(is_dense[first], first + 1, last))
    leaves = np.flatnonzero(is_difference[last])
    used, states = np.flatnonzero(present), np.searchsorted(role.side.keys, borders)
    return _Rows(
        row=((present > 0).cumsum() - 1)[np.concatenate([stretch, last[leaves]])],
        variable=np.concatenate([variable, leaves]),
        entry=np.repeat([1.0, -1.0], [len(variable), len(leaves)]),
        totals=1.0 - is_difference[used],
        is_difference=is_difference[used],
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
        is_difference=np.zeros(len(before), dtype=bool),
        rest_costs=Powers.of(
            parameters.gamma, parameters.p, weights, 0.5, relative_to=parameters.c
        ),
    )


def _share_costs(
    scene: Scene, parameters: Parameters, spans: Spans, variable: Indices
) -> tuple[Powers, Powers]:
    """The sum of D_k over the contacts of each variable, and over its gaps."""
    gaps, contacts = spans[spans.is_gap], spans.contact[~spans.is_gap]
    weights = parameters.weights[scene.step[contacts]]
    close = Powers.of(scene.distance[contacts], parameters.p, weights, relative_to=parameters.c)
    apart = [
        _unassigned_costs(role, *gaps.rows(role), parameters, price)
        for role, price in zip(scene.roles, parameters.unassigned, strict=True)
    ]
    count = int(variable.max(initial=-1)) + 1
    return (
        close.sums(variable[~spans.is_gap], count),
        (apart[0] + apart[1]).sums(variable[spans.is_gap], count),
    )


def _unassigned_costs(
    role: Role, starts: Indices, stops: Indices, parameters: Parameters, price: float
) -> Powers:
    """What each range of states costs if none has a partner that is close."""
    weights = reduce_ranges(np.add, parameters.weights[role.side.step], starts, stops)
    return Powers.of(1.0, 1, weights, price)
