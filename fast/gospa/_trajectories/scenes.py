"""Two sets of trajectories, and the states of theirs that are closer than c at the same step."""

from dataclasses import dataclass

import numpy as np

from .._backends import Backend, load
from .._bases import NAMES, Base, check_base
from .._inputs import Floats, Indices, show
from .._solving import close_pairs_by_frame
from .arrays import changes
from .tables import Side

P_NORM = "p-norm"
MAX_PAIRS = 10_000_000  # Of close states, over all steps: about 2 GB.
_SMALL = 1_000_000  # Entries of a matrix that SciPy gets through sooner than the kernels load.


@dataclass(frozen=True, eq=False)
class Role:
    """The part that the truth or the estimate has in a scene."""

    side: Side
    member: Indices  # For each pair, its trajectory on this side.
    rows: Indices  # For each contact, its state on this side.


@dataclass(frozen=True, eq=False)
class Scene:
    """A contact is a step at which a pair of trajectories is close; pairs with none are left out.

    `pair`, `step` and `distance` have an entry for each contact, in order of pair and step.
    """

    truth: Role
    estimate: Role
    pair: Indices
    step: Indices
    distance: Floats

    @property
    def roles(self) -> tuple[Role, Role]:
        return self.truth, self.estimate

    @property
    def steps(self) -> int:
        return self.truth.side.steps

    @property
    def pair_count(self) -> int:
        return len(self.truth.member)

    def labels(self, pairs: Indices) -> list[Indices]:
        """The caller's numbers for the truths of these pairs, and for their estimates."""
        return [role.side.labels[role.member[pairs]] for role in self.roles]


def search_base(base: Base) -> Base:
    """A checked base under which all pairs are close that are so under `base`."""
    if isinstance(base, str) and base == P_NORM:
        return "chebyshev"
    if isinstance(base, str) and base not in NAMES:
        raise ValueError(
            f"base must be one of {', '.join([*NAMES, P_NORM])}, a mahalanobis(covariance)"
            f" or a function of two points, got {show(base)}"
        )
    check_base(base)
    return base


def backend_for(entries: int, limit: int = MAX_PAIRS) -> Backend:
    """A small problem compiles nothing."""
    return load("scipy" if entries <= min(_SMALL, limit) else "auto")


def find_contacts(
    x: Side,
    y: Side,
    c: float,
    p: float,
    base: Base,
    max_pairs: int | None,
    backend: Backend | None = None,
) -> Scene:
    limit = max_pairs or MAX_PAIRS
    backend = backend or backend_for(len(x.step) * len(y.step), limit)
    x_rows, y_rows, distance = _close_states(x, y, c, search_base(base), backend, limit)
    if base == P_NORM:
        ratios = abs(x.state[x_rows] - y.state[y_rows]) / np.where(distance, distance, 1)[:, None]
        distance = distance * (ratios**p).sum(axis=1) ** (1 / p)
        x_rows, y_rows, distance = (array[distance < c] for array in (x_rows, y_rows, distance))
    order = np.argsort(y.trajectory[y_rows] * len(x.step) + x_rows)
    x_rows, y_rows = x_rows[order], y_rows[order]
    truths, estimates = x.trajectory[x_rows], y.trajectory[y_rows]
    first = changes(truths) | changes(estimates)
    return Scene(
        truth=Role(x, truths[first], x_rows),
        estimate=Role(y, estimates[first], y_rows),
        pair=first.cumsum() - 1,
        step=x.step[x_rows],
        distance=distance[order],
    )


def _close_states(
    x: Side, y: Side, c: float, base: Base, backend: Backend, limit: int
) -> tuple[Indices, Indices, Floats]:
    if not (len(x.step) and len(y.step)):
        return np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)
    (x_order, x_offsets), (y_order, y_offsets) = _by_step(x), _by_step(y)
    x_rows, y_rows, distance = close_pairs_by_frame(
        x.state.take(x_order, axis=0),
        x_offsets,
        y.state.take(y_order, axis=0),
        y_offsets,
        c=c,
        base=base,
        backend=backend,
        max_pairs=limit,
    )
    return x_order[x_rows], y_order[y_rows], distance


def _by_step(side: Side) -> tuple[Indices, Indices]:
    """The rows in order of step, and where each step begins among them."""
    narrow = side.step.astype(np.min_scalar_type(side.steps))  # Sorted by radix, up to 16 bits.
    counts = np.bincount(side.step + 1, minlength=side.steps + 1)
    return np.argsort(narrow, kind="stable"), counts.cumsum()
