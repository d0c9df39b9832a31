"""One question about two sets, and the range of questions that may be asked."""

import math
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Points = tuple[tuple[float, ...], ...]
Array = NDArray[np.float64]

METRICS = ("gospa", "ospa")  # on sets of points
MAX_DIM = 1000


@dataclass(frozen=True)
class Case:
    """The truth `x` and the estimate `y`, as rows of `dim` coordinates, and the parameters."""

    x: Points
    y: Points
    c: float
    p: float
    alpha: float
    dim: int

    def arrays(self) -> tuple[Array, Array]:
        """Fresh arrays of shapes (n, dim) and (m, dim)."""
        x, y = (np.array(rows, dtype=float).reshape(-1, self.dim) for rows in (self.x, self.y))
        return x, y


def points(rows: Iterable[Iterable[float]]) -> Points:
    return tuple(tuple(float(value) + 0.0 for value in row) for row in rows)  # no negative zeros


def set_size(case: Case) -> int:
    return max(len(case.x), len(case.y))


def case_to_json(case: Case) -> dict[str, Any]:
    x, y = ([list(point) for point in rows] for rows in (case.x, case.y))
    return {"x": x, "y": y, "dim": case.dim, "c": case.c, "p": case.p, "alpha": case.alpha}


def case_from_json(entry: Mapping[str, Any]) -> Case:
    c, p, alpha = (float(entry[name]) for name in ("c", "p", "alpha"))
    case = Case(points(entry["x"]), points(entry["y"]), c, p, alpha, entry["dim"])
    Scope(alphas=(alpha,), ps=(p,), dims=(case.dim,))
    if any(len(point) != case.dim for point in case.x + case.y):
        raise ValueError(f"a point does not have dim = {case.dim} coordinates")
    return case


@dataclass(frozen=True)
class Scope:
    """What may be asked. An empty tuple leaves the choice to the generators."""

    metric: str = "gospa"
    alphas: tuple[float, ...] = ()
    ps: tuple[float, ...] = ()
    dims: tuple[int, ...] = ()
    max_size: int = 300
    base: str = "euclidean"  # the base distance that the candidate means
    precision: str = "double"  # of the floats that it may compute in
    # Which variant of a metric on trajectories is meant; None until that is worked out.
    form: str | None = None
    weights: str | None = None
    window: bool | None = None

    def __post_init__(self) -> None:
        for name, values, kind, allowed, holds in (
            ("alpha", self.alphas, numbers.Real, "in (0, 2]", lambda v: 0 < v <= 2),
            ("p", self.ps, numbers.Real, "finite and at least 1", lambda v: 1 <= v < math.inf),
            ("dim", self.dims, numbers.Integral, f"1 to {MAX_DIM}", lambda v: 1 <= v <= MAX_DIM),
            ("max_size", [self.max_size], numbers.Integral, "at least 1", lambda v: v >= 1),
        ):
            for value in values:
                if not isinstance(value, kind) or not holds(value):
                    raise ValueError(f"{name} must be {allowed}, got {value!r}")

    def allows(self, case: Case) -> bool:
        choices = ((case.alpha, self.alphas), (case.p, self.ps), (case.dim, self.dims))
        return set_size(case) <= self.max_size and all(v in of or not of for v, of in choices)


def several(values: Any) -> tuple[Any, ...]:
    """None, one value or many, as a tuple."""
    if values is None:
        return ()
    many = isinstance(values, Iterable) and not isinstance(values, str)
    return tuple(values) if many else (values,)


def number(value: float | None) -> str:
    """As a report prints it: every digit, but no ".0"."""
    return "none" if value is None else repr(value).removesuffix(".0")
