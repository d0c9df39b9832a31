"""The simplest formula that gives a few measured values."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .._case import Array

_CONSTANTS = (1, 2, 3)
_MOST_TERMS = 4  # variables and constants; a longer formula would explain nothing
_LEAST_VALUES = 4  # that differ; some 300,000 formulas are tried, and fewer might fit by chance
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly a formula binds


class _Formula(NamedTuple):
    text: str
    binding: int = _ATOM

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def _product(a: _Formula, b: _Formula) -> _Formula:
    if a == b:
        return _Formula(f"{a.within(_ATOM)}^2", _POWER)
    a, b = (b, a) if b.text[0].isdigit() and "/" not in b.text else (a, b)
    sign = " * " if b.text[0].isdigit() or "/" in a.text else " "
    return _Formula(a.within(_PRODUCT) + sign + b.within(_PRODUCT), _PRODUCT)


_OPERATIONS: dict[np.ufunc, Callable[[_Formula, _Formula], _Formula]] = {
    np.divide: lambda a, b: _Formula(f"{a.within(_PRODUCT)} / {b.within(_POWER)}", _PRODUCT),
    np.multiply: _product,
    np.power: lambda a, b: _Formula(f"{a.within(_ATOM)}^{b.within(_ATOM)}", _POWER),
    np.add: lambda a, b: _Formula(f"{a.text} + {b.text}", _SUM),
    np.subtract: lambda a, b: _Formula(f"{a.text} - {b.within(_PRODUCT)}", _SUM),
}


class _Table(NamedTuple):
    """The formulas with a given number of terms, and a row of values for each."""

    formulas: list[_Formula]
    values: Array


def fit(
    variables: Mapping[str, Sequence[float]], values: Sequence[float], errors: Sequence[float]
) -> str | None:
    """A formula in the variables that gives each value to within its error, if a short one does.

    >>> c, p = [2, 3, 5, 7], [1, 2, 3, 1.5]
    >>> fit({"c": c, "p": p}, [1, 3, 7.5, 5.25], [1e-9] * 4)
    'c p / 2'
    """
    wanted, allowed = np.array(values), np.array(errors)
    if (
        not np.isfinite(wanted).all()
        or len(set(zip(*variables.values(), strict=True))) < _LEAST_VALUES
    ):
        return None
    if (abs(wanted) <= allowed).all():
        return "0"
    varying = {name: column for name, column in variables.items() if len(set(column)) > 1}
    terms = {**varying, **{str(k): [k] * len(wanted) for k in _CONSTANTS}}
    with np.errstate(all="ignore"):
        for formula, sign in _fitting(terms, wanted, allowed):
            return formula.text if sign > 0 else f"-{formula.within(_PRODUCT)}"
    constant = f"{wanted[allowed.argmin()]:.5g}"
    return constant if (abs(wanted - float(constant)) <= allowed).all() else None


def _fitting(
    terms: Mapping[str, Sequence[float]], wanted: Array, allowed: Array
) -> Iterator[tuple[_Formula, int]]:
    """The formulas that give the values or their negatives, shortest first."""
    tables = {1: _Table([_Formula(name) for name in terms], np.array([*terms.values()], float))}
    sharpest = int(np.argmax(abs(wanted) / (allowed + 1e-300)))
    for sign in (1, -1):
        fits = (abs(sign * tables[1].values - wanted) <= allowed).all(axis=1)
        yield from ((tables[1].formulas[index], sign) for index in np.flatnonzero(fits))
    for size in range(2, _MOST_TERMS + 1):
        ways = [
            (operation, tables[left], tables[size - left])
            for operation in _OPERATIONS
            for left in range(size - 1, 0, -1)
        ]
        for sign, (operation, a, b) in ((sign, way) for sign in (1, -1) for way in ways):
            screened = sign * operation.outer(a.values[:, sharpest], b.values[:, sharpest])
            for i, j in np.argwhere(abs(screened - wanted[sharpest]) <= allowed[sharpest]):
                if (abs(sign * operation(a.values[i], b.values[j]) - wanted) <= allowed).all():
                    yield _OPERATIONS[operation](a.formulas[i], b.formulas[j]), sign
        if size < _MOST_TERMS:
            formulas = [
                _OPERATIONS[operation](left, right)
                for operation, a, b in ways
                for left in a.formulas
                for right in b.formulas
            ]
            rows = [operation(a.values[:, None], b.values) for operation, a, b in ways]
            tables[size] = _Table(formulas, np.vstack([r.reshape(-1, len(wanted)) for r in rows]))
