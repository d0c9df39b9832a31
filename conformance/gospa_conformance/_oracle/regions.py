"""Where a failing candidate is right."""

import math
from collections.abc import Callable, Sequence

from .._case import Case, set_size

Condition = Callable[[Case], bool]

_CHANCE = 1e-5  # that as many cases, taken at random, would all be right
_MOST = 3


def _conditions(failed: Sequence[Case]) -> dict[str, Condition]:
    size, dim = min(map(set_size, failed)) - 1, min(case.dim for case in failed) - 1
    conditions: dict[str, Condition] = {}
    if size >= 3:
        conditions[f"no set has more than {size} points"] = lambda case: set_size(case) <= size
    if dim >= 2:
        conditions[f"dim <= {dim}"] = lambda case: case.dim <= dim
    return conditions | {
        "p is a whole number": lambda case: case.p % 1 == 0,
        "p = 1": lambda case: case.p == 1,
        "p = 2": lambda case: case.p == 2,
        "alpha = 2": lambda case: case.alpha == 2,
        "alpha = 1": lambda case: case.alpha == 1,
        "alpha is not 2": lambda case: case.alpha != 2,
        "dim > 1": lambda case: case.dim > 1,
        "dim = 1": lambda case: case.dim == 1,
        "dim = 2": lambda case: case.dim == 2,
        "dim = 3": lambda case: case.dim == 3,
        "c is a whole number": lambda case: case.c % 1 == 0,
        "neither set is empty": lambda case: bool(case.x and case.y),
        "a set is not empty": lambda case: bool(case.x or case.y),
        "the truth is not the larger set": lambda case: len(case.x) <= len(case.y),
        "the estimate is not the larger set": lambda case: len(case.x) >= len(case.y),
        "the sets are equally large": lambda case: len(case.x) == len(case.y),
        "no set repeats a point": lambda case: all(len(set(s)) == len(s) for s in (case.x, case.y)),
        "every pair is closer than c": lambda case: all(
            math.dist(u, v) < case.c * (1 - 1e-9) for u in case.x for v in case.y
        ),
        "no coordinate exceeds 1000 c": lambda case: all(
            abs(v) <= 1000 * case.c for point in case.x + case.y for v in point
        ),
    }


def right_whenever(
    passed: Sequence[Case], failed: Sequence[Case], refuting: Sequence[Case]
) -> tuple[str, ...]:
    """Conditions under which nothing failed, too often for chance; `refuting` also failed."""
    rate = len(failed) / (len(failed) + len(passed))
    found: dict[str, set[int]] = {}
    for text, holds in _conditions([*failed, *refuting]).items():
        if not any(map(holds, [*failed, *refuting])):
            support = {k for k, case in enumerate(passed) if holds(case)}
            # Failures that all have large sets are rare, but no accident.
            significant = (1 - rate) ** len(support) < _CHANCE or "no set has" in text
            if significant and not any(support <= other for other in found.values()):
                found[text] = support
    return tuple(sorted(found, key=lambda text: -len(found[text]))[:_MOST])
