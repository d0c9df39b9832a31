"""Both metrics as plain recipes, in which a known fault replaces a step or two."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..._answer import Pairs
from ..._case import Array
from .case import Mask, TrajectoryCase
from .meaning import Meaning
from .ospa2 import window_at
from .programs import Costs
from .tgospa import assigned, minimise

Case = TrajectoryCase


class Outcome(NamedTuple):
    """An answer that an implementation with a fault may give."""

    distances: tuple[float, ...]  # by step, or only that of the last step
    pairs: Pairs | None = None
    leeway: float = 0  # by which the p-th power may be higher still


class Raises(NamedTuple):
    """The model of a fault that is an error, in the cases of which `when` holds."""

    when: Callable[[Case, str], bool]  # given the base distance


class Misbooks(NamedTuple):
    """The model of a fault of the split alone."""

    swapped: bool = False  # missed and false
    far_pairs: bool = False  # as localisation


def _optimal(costs: Costs, form: str) -> Iterator[tuple[Array | None, float]]:
    yield minimise(costs, form)


def _weighted(costs: Costs, case: Case) -> Costs:
    weights, switch_weights = case.time_weights()
    return Costs(
        costs.pair * weights[:, None, None],
        costs.missed * weights[:, None],
        costs.false * weights[:, None],
        costs.half_switch * switch_weights,
        costs.close,
    )


@dataclass(frozen=True)
class _Recipe:
    covers: Callable[[Case], bool] = lambda case: True  # Of other cases it says nothing.
    shows_in: Callable[[Case], bool] = lambda case: True  # as the counterexample must
    prepare: Callable[[Case], Case] = lambda case: case
    base: str | None = None
    both: Callable[[Array, Case], Array] = lambda d, case: np.minimum(d, case.c) ** case.p
    root: Callable[[float, Case], float] = lambda total, case: total ** (1 / case.p)


@dataclass(frozen=True)
class TgospaRecipe(_Recipe):
    price: Callable[[Case], float] = lambda case: case.c**case.p / 2  # of an unassigned state
    one: float = 1  # prices, for a pair of which one is present
    neither: float = 0  # prices, for a pair of which none is
    absent: float = 0  # prices, for an unassigned trajectory that is absent
    half_switch: Callable[[float, float], float] = lambda gamma, p: gamma**p / 2
    weigh: Callable[[Costs, Case], Costs] = _weighted
    leeway: Callable[[Case], float] = lambda case: (
        0
    )  # for a fault whose shortcuts differ in each code
    solve: Callable[[Costs, str], Iterator[tuple[Array | None, float]]] = _optimal

    def outcomes(self, case: Case, meaning: Meaning) -> Iterator[Outcome]:
        case, unit = self.prepare(case), case.c**case.p
        d, (x, y) = case.distances(self.base or meaning.base), case.present()
        price, either = self.price(case) / unit, x[:, :, None] | y[:, None, :]
        lacking = price * np.where(either, self.one, self.neither)
        costs = Costs(
            np.where(np.isnan(d), lacking, np.minimum(self.both(d, case) / unit, 1e9)),
            price * np.where(x, 1, self.absent),
            price * np.where(y, 1, self.absent),
            np.full(case.steps - 1, self.half_switch(case.gamma or 0, case.p) / unit),
            d < case.c,
        )
        for shares, total in self.solve(self.weigh(costs, case), meaning.form):
            pairs = None if shares is None else assigned(shares)
            yield Outcome((self.root(total * unit, case),), pairs, self.leeway(case))


def _mean(costs: Array, counted: Mask, case: Case) -> Array:
    means: Array = (costs * counted).sum(axis=0) / np.maximum(counted.sum(axis=0), 1)
    return means


@dataclass(frozen=True)
class Ospa2Recipe(_Recipe):
    one: float = 1  # times c^p, at a step where one of a pair is present
    neither: float | None = None  # likewise; None if such a step does not count
    average: Callable[[Array, Mask, Case], Array] = _mean
    only_shared: bool = False  # whether a step counts only if both are present
    keeps_absent: bool = False  # trajectories that are never present in the window
    window: Callable[[int, int | None], slice] = window_at
    match: Callable[[Array], tuple[Any, Any]] = linear_sum_assignment
    surplus: float = 1  # times c^p, for each trajectory without a partner
    divisor: Callable[[int, int], int] = max

    def outcomes(self, case: Case, meaning: Meaning) -> Iterator[Outcome]:
        case, unit = self.prepare(case), case.c**case.p
        d, (x, y) = case.distances(self.base or meaning.base), case.present()
        both, either = ~np.isnan(d), x[:, :, None] | y[:, None, :]
        lacking = unit * np.where(either, self.one, self.neither or 0)
        costs = np.where(both, self.both(d, case), lacking)
        counted = both if self.only_shared else either | (self.neither is not None)
        distances = []
        for steps in (self.window(k, case.window) for k in range(case.steps)):
            rows, columns = (
                np.flatnonzero(side[steps].any(axis=0) | self.keeps_absent) for side in (x, y)
            )
            between = self.average(costs[steps], counted[steps], case)
            between = np.where(self.only_shared & ~both[steps].any(axis=0), unit, between)
            between, (n, m) = between[np.ix_(rows, columns)], (len(rows), len(columns))
            total = between[self.match(between)].sum() + self.surplus * unit * abs(n - m)
            distances.append(self.root(total / max(self.divisor(n, m), 1), case))
        yield Outcome(tuple(distances))
