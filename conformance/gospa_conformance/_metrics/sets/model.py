"""A plain GOSPA in which every step can be replaced by a wrong one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from ..._answer import Answer
from ..._case import Array, Case
from .exact import Definition

Indices = Any
Mask = NDArray[np.bool_]
Solver = Callable[[Array, Mask], tuple[Indices, Indices]]  # of the costs and of which are close


def optimal(costs: Array, _: Mask) -> tuple[Indices, Indices]:
    return linear_sum_assignment(costs)


@dataclass(frozen=True)
class Recipe:
    """In the steps, `d` holds the base distances."""

    case: Callable[[Case], Case] = lambda case: case
    distances: Callable[[Array, Array], Array] | None = None  # None: the right ones
    cut_to_match: Callable[[Array, Case], Array] | None = None  # None: as in `cost`
    power_to_match: float | None = None
    solve: Solver = optimal
    cost: Callable[[Array, Case], Array] = lambda d, case: np.minimum(d, case.c) ** case.p
    far_cost: Callable[[Case], float] | None = None  # None: as in `cost`
    price: Callable[[Case], float] = lambda case: case.c**case.p / case.alpha
    surplus: Callable[[int, int], int] = lambda n, m: abs(n - m)
    normalise: Callable[[float, Case], float] = lambda total, case: total
    root: Callable[[float, float, Case], float] = lambda paired, rest, case: (
        (paired + rest) ** (1 / case.p)
    )
    finish: Callable[[float, Case], float] = lambda distance, case: distance
    booked_price: Callable[[Case], float] = lambda case: case.c**case.p / 2
    books_far_pairs: bool = False
    keeps_far_pairs: bool = False
    swaps: bool = False


def answer(
    recipe: Recipe, case: Case, definition: Definition, ties: np.random.Generator | None
) -> Answer:
    """What the recipe gives. With `ties`, equally good matchings are chosen between at random."""
    try:
        with np.errstate(all="ignore"):
            return _answer(recipe, recipe.case(case), definition, ties)
    except (ArithmeticError, ValueError):
        return Answer(trouble="raises")


def _answer(
    recipe: Recipe, case: Case, definition: Definition, ties: np.random.Generator | None
) -> Answer:
    n, m = len(case.x), len(case.y)
    d = (recipe.distances or definition.distances)(*case.arrays())
    costs = recipe.cost(d, case)
    to_match = costs
    if recipe.cut_to_match or recipe.power_to_match:
        cut = recipe.cut_to_match(d, case) if recipe.cut_to_match else np.minimum(d, case.c)
        to_match = cut ** (recipe.power_to_match or case.p)
    if ties is not None:
        to_match = to_match * (1 + 1e-13 * ties.random(d.shape))
    rows, columns = recipe.solve(to_match, d < case.c) if n and m else ([], [])
    rows, columns = np.asarray(rows, dtype=int), np.asarray(columns, dtype=int)
    close, paid = d[rows, columns] < case.c, costs[rows, columns]
    far = (recipe.far_cost or (lambda case: case.c**case.p))(case)
    if recipe.far_cost:
        paid = np.where(close, paid, far)
    paired = paid.sum() + far * max(min(n, m) - len(rows), 0)
    price = np.float64(recipe.price(case))
    totals = [recipe.normalise(t, case) for t in (paired, price * recipe.surplus(n, m))]
    totals = [total / definition.divisor(n, m) for total in totals]
    last_bits = 1 if ties is None else 1 + ties.uniform(-1e-15, 1e-15)  # Rounding has ties too.
    distance = recipe.finish(recipe.root(totals[0], totals[1], case) * last_bits, case)

    booked = close | recipe.books_far_pairs
    missed, false = (float(recipe.booked_price(case) * (size - booked.sum())) for size in (n, m))
    split = (float(paid[booked].sum()), *((false, missed) if recipe.swaps else (missed, false)))
    kept = close | recipe.keeps_far_pairs
    pairs = tuple(zip(rows[kept].tolist(), columns[kept].tolist(), strict=True))
    return Answer(float(distance), split, pairs)


def greedy(order: str, skips_far: bool) -> Solver:
    """Takes the cheapest pair left, overall or for each point of one set in turn."""

    def solve(costs: Array, close: Mask) -> tuple[Indices, Indices]:
        n, m = costs.shape
        if order == "estimate" or (order == "smaller" and m < n):
            return greedy("truth", skips_far)(costs.T, close.T)[::-1]
        left = np.where(close, costs, np.inf) if skips_far else costs.copy()
        rows, columns = [], []
        for turn in range(n):
            i, j = divmod(left.argmin(), m) if order == "overall" else (turn, left[turn].argmin())
            if left[i, j] < np.inf:
                rows.append(i)
                columns.append(j)
                left[i, :] = left[:, j] = np.inf
        return rows, columns

    return solve
