"""Users' arguments as exact rationals."""

import numbers
import operator
import reprlib
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

Point = tuple[Fraction, ...]

# Squares of norms, because the Euclidean norm of a rational vector is seldom rational.
SQUARED_NORMS: dict[str, Callable[[Sequence[Any]], Any]] = {
    "euclidean": lambda vector: sum(map(operator.mul, vector, vector)),
    "manhattan": lambda vector: sum(map(abs, vector)) ** 2,
    "chebyshev": lambda vector: max(map(abs, vector)) ** 2,
}


def rational(name: str, value: Any) -> Fraction:
    try:
        if isinstance(value, numbers.Integral) and not isinstance(value, bool):
            return Fraction(int(value))
        if not isinstance(value, bool):
            return Fraction(*value.as_integer_ratio())
    except (AttributeError, OverflowError, ValueError):
        pass
    raise ValueError(f"{name} must be a finite real number, got {reprlib.repr(value)}")


def parameters(
    c: Any, p: Any, alpha: Any, beyond_paper: bool
) -> tuple[Fraction, Fraction, Fraction]:
    exact = rational("c", c), rational("p", p), rational("alpha", alpha)
    for name, given, value in zip(("c", "p", "alpha"), (c, p, alpha), exact, strict=True):
        if value <= 0:
            raise ValueError(f"{name} must be positive, got {given!r}")
    if exact[1] < 1 and not beyond_paper:
        raise ValueError(f"p must be at least 1, got {p!r}; beyond_paper=True allows any p > 0")
    if exact[2] > 2 and not beyond_paper:
        raise ValueError(f"alpha must be at most 2, got {alpha!r}; beyond_paper=True allows more")
    return exact


def is_sequence(value: Any) -> bool:
    sized = hasattr(value, "__len__") and getattr(value, "shape", None) != ()
    return sized and not isinstance(value, str | bytes | Mapping)


def size(name: str, values: Any) -> int:
    if not is_sequence(values):
        raise ValueError(f"{name} must be a sequence, got {reprlib.repr(values)}")
    return len(values)


def rows(name: str, values: Any) -> list[Point]:
    """A flat list is a column."""
    size(name, values)
    table = [
        tuple(
            rational(f"{name}[{i}]", value)
            for value in (_iterate(name, row) if is_sequence(row) else [row])
        )
        for i, row in enumerate(_iterate(name, values))
    ]
    if len(lengths := {len(row) for row in table}) > 1:
        raise ValueError(f"{name} is ragged: its rows have lengths {sorted(lengths)}")
    return table


def _iterate(name: str, values: Any) -> Any:
    """The rows of a table or the entries of a row, where plain iteration would give others."""
    if isinstance(values, list | tuple):
        return values
    # Data frames iterate by columns, and as one array they would round integers beside floats.
    if hasattr(type(values), "itertuples"):
        return values.itertuples(index=False, name=None)
    if hasattr(type(values), "iter_rows"):
        return values.iter_rows()
    if hasattr(type(values), "to_numpy"):
        return values.to_numpy()
    mask: Any = getattr(values, "mask", None)
    if hasattr(mask, "any") and mask.any():
        raise ValueError(f"{name} is a masked array; leave out the masked points instead")
    # The rows of a NumPy matrix are matrices again.
    return values.getA() if hasattr(values, "getA") else values


def point_sets(truth: Any, estimate: Any, base: str) -> tuple[list[Point], list[Point]]:
    if base not in SQUARED_NORMS:
        raise ValueError(f"base must be one of {list(SQUARED_NORMS)} or a matrix, got {base!r}")
    x, y = rows("truth", truth), rows("estimate", estimate)
    if x and y and len(x[0]) != len(y[0]):
        raise ValueError(f"truth has dimension {len(x[0])}, but estimate has {len(y[0])}")
    if () in x or () in y:
        raise ValueError("points must have at least one coordinate; the empty set is []")
    return x, y


def squared_distances(truth: Any, estimate: Any, base: Any) -> Sequence[Sequence[Fraction]]:
    if isinstance(base, str):
        x, y = point_sets(truth, estimate, base)
        norm = SQUARED_NORMS[base]
        return [[norm([*map(operator.sub, u, v)]) for v in y] for u in x]
    matrix, n, m = rows("matrix", base), size("truth", truth), size("estimate", estimate)
    if [len(row) for row in matrix] != [m] * n:
        shape = f"{len(matrix)} x {len(matrix[0]) if matrix else 0}"
        raise ValueError(f"matrix must be {n} x {m}, got {shape}")
    if (least := min((d for row in matrix for d in row), default=0)) < 0:
        raise ValueError(f"matrix must hold distances >= 0, got {least}")
    return [[d * d for d in row] for row in matrix]
