"""Known faults. Each has one model or more: the steps of the recipe that it replaces."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from ..._case import Array, Case, set_size
from ..interface import Fault
from .model import greedy, optimal


def _fault(
    id: str, step: str, name: str, mend: str, *models: dict[str, Any], **model: Any
) -> Fault:
    return Fault(id, name, mend, step, models or (model,))


def _two_prices(price: Callable[[Case], float]) -> tuple[dict[str, Any], ...]:
    """A far pair costs two unassigned points: after matching, or already for it."""
    return (
        {"price": price, "far_cost": lambda case: 2 * price(case)},
        {"price": price, "cost": lambda d, case: np.where(d < case.c, d**case.p, 2 * price(case))},
        {"price": price, "cost": lambda d, case: np.minimum(d**case.p, 2 * price(case))},
    )


def _price(price: Callable[[Case], float]) -> tuple[dict[str, Any], ...]:
    return {"price": price}, {"price": price, "booked_price": price}, *_two_prices(price)


def _expanded(x: Array, y: Array, middle: bool) -> Array:
    xx, yy, xy = (x**2).sum(1)[:, None], (y**2).sum(1), 2 * x @ y.T
    squares: Array = np.maximum(xx - xy + yy if middle else xx + yy - xy, 0)
    return np.sqrt(squares)


def _single(values: Array) -> Array:
    return values.astype(np.float32)


def _without_repeats(case: Case) -> Case:
    return replace(case, x=tuple(dict.fromkeys(case.x)), y=tuple(dict.fromkeys(case.y)))


def _rounded(form: str, distance: float, _: Case) -> float:
    return float(format(distance, form))


_CARDINALITY = "add (c^p / alpha) * |n - m|"
_ROOT = "return total^(1/p)"
_COSTS = "minimise the sum of min(d, c)^p"

# Two faults together, under the name that people know them by.
COMPUTES_OSPA = _fault(
    "full-price+normalised",
    "total",
    "it computes OSPA: an unassigned point costs c^p, and the total is divided by the larger size",
    "if OSPA is meant, pass --metric ospa; for GOSPA, do not divide, and charge c^p / alpha",
    price=lambda case: case.c**case.p,
    normalise=lambda total, case: total / max(set_size(case), 1),
)

FAULTS = (
    _fault(
        "matching-on-d",
        "assignment",
        "matching on d instead of d^p",
        f"{_COSTS}: raise to the power p before solving the assignment",
        power_to_match=1,
    ),
    _fault(
        "matching-on-squares",
        "assignment",
        "matching on d^2 whatever p is",
        _COSTS,
        power_to_match=2,
    ),
    _fault(
        "cut-off-after-matching",
        "assignment",
        "the cut-off is applied after matching",
        f"{_COSTS}: cut off before solving the assignment",
        cut_to_match=lambda d, case: d,
    ),
    _fault(
        "most-pairs-first",
        "assignment",
        "pairs beyond c are forbidden, so the most pairs win over the cheapest",
        f"{_COSTS}: a pair beyond c costs c^p, not a huge number",
        solve=lambda w, close: optimal(np.where(close, w, w.max() * (min(w.shape) + 1)), close),
    ),
    _fault(
        "greedy",
        "assignment",
        "greedy matching",
        f"{_COSTS} over all assignments, with the Hungarian method or the like",
        *(
            {"solve": greedy(order, skips_far)}
            for order in ("overall", "truth", "estimate", "smaller")
            for skips_far in (True, False)
        ),
    ),
    _fault(
        "no-matching",
        "assignment",
        "points are paired in the order given",
        f"{_COSTS} over all assignments",
        solve=lambda w, _: (range(min(w.shape)),) * 2,
    ),
    _fault(
        "shared-partners",
        "assignment",
        "each point takes its nearest neighbour, even one that is taken",
        f"{_COSTS} over one-to-one assignments",
        solve=lambda w, _: (
            (range(len(w)), w.argmin(1)) if len(w) <= len(w.T) else (w.argmin(0), range(len(w.T)))
        ),
    ),
    _fault(
        "no-cut-off",
        "cut-off",
        "no cut-off",
        "a pair costs min(d, c)^p",
        cost=lambda d, case: d**case.p,
    ),
    _fault(
        "cut-off-on-powers",
        "cut-off",
        "d^p is cut off at c",
        "a pair costs min(d, c)^p = min(d^p, c^p)",
        cost=lambda d, case: np.minimum(d**case.p, case.c),
    ),
    _fault(
        "far-pairs-underpriced",
        "cut-off",
        "a pair beyond c costs less than c^p",
        "a pair beyond c is one missed and one false point, and costs c^p",
        *({"far_cost": far} for far in (lambda case: 0, lambda case: case.c**case.p / case.alpha)),
        {"cost": lambda d, case: np.minimum(d**case.p, case.c**case.p / case.alpha)},
    ),
    _fault(
        "full-price",
        "unassigned",
        "an unassigned point costs c^p",
        "an unassigned point costs c^p / alpha",
        *_price(lambda case: case.c**case.p),
    ),
    _fault(
        "alpha-ignored",
        "unassigned",
        "alpha is taken to be 2",
        _CARDINALITY,
        price=lambda case: case.c**case.p / 2,
    ),
    _fault(
        "proposition-1-at-any-alpha",
        "cut-off",
        "Proposition 1's form is used at alpha other than 2",
        f"a pair beyond c costs c^p at every alpha; {_CARDINALITY} for the surplus alone",
        *_two_prices(lambda case: case.c**case.p / case.alpha),
    ),
    _fault(
        "alpha-inside-power",
        "unassigned",
        "an unassigned point costs (c / alpha)^p",
        _CARDINALITY,
        *_price(lambda case: (case.c / case.alpha) ** case.p),
    ),
    _fault(
        "price-without-power",
        "unassigned",
        "an unassigned point costs c / alpha",
        _CARDINALITY,
        *_price(lambda case: case.c / case.alpha),
    ),
    _fault(
        "alpha-multiplies",
        "unassigned",
        "c^p is multiplied by alpha",
        _CARDINALITY,
        *_price(lambda case: case.c**case.p * case.alpha),
    ),
    _fault(
        "surplus-not-counted",
        "unassigned",
        "the surplus of one set, or of both, is not paid for",
        _CARDINALITY,
        {"surplus": lambda n, m: 0},
        {"surplus": lambda n, m: max(n - m, 0)},
        {"surplus": lambda n, m: max(m - n, 0)},
    ),
    _fault("no-root", "total", "no final root", _ROOT, root=lambda a, b, case: a + b),
    _fault(
        "square-root",
        "total",
        "a square root whatever p is",
        _ROOT,
        root=lambda a, b, case: (a + b) ** 0.5,
    ),
    _fault(
        "sum-of-roots",
        "total",
        "the roots of the two terms are added",
        "return (localisation + cardinality)^(1/p)",
        root=lambda a, b, case: a ** (1 / case.p) + b ** (1 / case.p),
    ),
    _fault(
        "normalised",
        "total",
        "divided by the larger size",
        f"{_ROOT}: GOSPA is not normalised (for OSPA, pass --metric ospa)",
        {"normalise": lambda total, case: total / max(set_size(case), 1)},
        {"finish": lambda distance, case: distance / max(set_size(case), 1)},
    ),
    _fault(
        "empty-set-shortcut",
        "unassigned",
        "a shortcut for empty sets gives 0 or c",
        "against an empty set, n points give (n c^p / alpha)^(1/p)",
        {"finish": lambda distance, case: distance if case.x and case.y else 0},
        {"finish": lambda distance, case: distance if bool(case.x) == bool(case.y) else case.c},
    ),
    _fault(
        "p-truncated",
        "total",
        "p is truncated to a whole number",
        "p is any real number >= 1",
        case=lambda case: replace(case, p=float(int(case.p))),
    ),
    _fault(
        "p-ignored",
        "total",
        "p is ignored",
        "use the given p (if one value is meant, pass it with -p)",
        {"case": partial(replace, p=2.0)},
        {"case": partial(replace, p=1.0)},
    ),
    _fault(
        "repeats-merged",
        "unassigned",
        "equal points are merged",
        "the sets are multisets: equal points count separately",
        case=_without_repeats,
    ),
    _fault(
        "squared-base",
        "pair",
        "the squared distance is used as the base distance",
        "d = sqrt(sum of squared differences)",
        distances=partial(cdist, metric="sqeuclidean"),
    ),
    _fault(
        "other-norm",
        "pair",
        "the base distance is Manhattan or Chebyshev",
        "d = sqrt(sum of squared differences) (if the other is meant, pass it with --base)",
        *({"distances": partial(cdist, metric=name)} for name in ("cityblock", "chebyshev")),
    ),
    _fault(
        "coordinates-ignored",
        "pair",
        "only the first coordinates are used",
        "sum over all coordinates (if only the plane is meant, pass --dim 2; for space, --dim 3)",
        *({"distances": lambda x, y, k=k: cdist(x[:, :k], y[:, :k])} for k in (1, 2, 3)),
    ),
    _fault(
        "expanded-square",
        "precision",
        "|x|^2 + |y|^2 - 2xy cancels",
        "subtract first: d^2 = sum of (x_k - y_k)^2",
        *({"distances": partial(_expanded, middle=middle)} for middle in (False, True)),
    ),
    _fault(
        "single-precision",
        "precision",
        "points, distances or the result are rounded to single precision",
        "keep them as doubles (if 32-bit floats are meant, pass --precision single)",
        {"distances": lambda x, y: cdist(_single(x), _single(y))},
        {"distances": lambda x, y: _single(cdist(x, y)).astype(float)},
        {"finish": lambda distance, case: float(np.float32(distance))},
    ),
    _fault(
        "rounded",
        "precision",
        "the result is rounded",
        "return the double as it is; print it with %.17g",
        *(
            {"finish": partial(_rounded, form)}
            for form in (".2f", ".3f", ".4f", ".6f", ".8f", ".9f", ".10f", ".5g", ".6g", ".10g")
        ),
    ),
    _fault(
        "far-pairs-localised",
        "split",
        "a pair beyond c is booked as localisation",
        "a pair with d > c adds c^p / 2 to missed and c^p / 2 to false, and 0 to localisation",
        books_far_pairs=True,
    ),
    _fault(
        "missed-false-swapped",
        "split",
        "missed and false are swapped",
        "missed = (c^p / 2) * unassigned true points, false = (c^p / 2) * unassigned estimates "
        "(if the first set is the estimate, pass --estimates-first)",
        swaps=True,
    ),
    _fault(
        "far-pairs-kept",
        "assignment",
        "a pair beyond c stays in the assignment",
        "drop the pairs with d > c (if Definition 1's permutation is meant, pass --far-pairs)",
        keeps_far_pairs=True,
    ),
)
