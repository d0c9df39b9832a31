"""Conditions on a column, such as score>=0.5 or class=Car,Van. They are parsed, never evaluated."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._inputs import show

ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
FORMS = "score>=0.5, 0<x<100, class=Car,Van or class!=Tram"


@dataclass(frozen=True)
class Condition:
    """`relation` is an ordering with one operand, or = or != with any number of them."""

    column: str
    relation: str
    operands: tuple[str, ...]
    reason: str  # Completes "left out 3 rows ...".
    text: str = ""  # As the user wrote it.

    @property
    def orders(self) -> bool:
        return self.relation in ORDERINGS

    def holds(self, values: NDArray[Any], parse: Callable[[str], Any]) -> NDArray[np.bool_]:
        """For numbers or times; `parse` makes one of an operand."""
        if self.orders:
            return np.asarray(ORDERINGS[self.relation](values, parse(self.operands[0])))
        return self.of_listed(np.isin(values, [parse(operand) for operand in self.operands]))

    def of_listed(self, listed: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return listed if self.relation == "=" else ~listed


def parse_conditions(text: Any) -> list[Condition]:
    """One condition, or the two of a range."""
    parts = re.split(r"\s*([<>=!]=|[<>=])\s*", text.strip()) if isinstance(text, str) else []
    reason = f"by --keep {text}"
    match parts:
        case [column, "=" | "==" | "!=" as relation, listed] if column:
            operands = tuple(operand.strip().strip("'\"") for operand in listed.split(","))
            return [Condition(column, relation.replace("==", "="), operands, reason, text)]
        case [column, relation, bound] if column and bound:
            return [Condition(column, relation, (bound,), reason, text)]
        case [low, "<" | "<=" as above, column, "<" | "<=" as below, high] if all(parts):
            return [
                Condition(column, above.replace("<", ">"), (low,), reason, text),
                Condition(column, below, (high,), reason, text),
            ]
    raise ValueError(f"keep must be one condition such as {FORMS}, got {show(text)}")


def number(text: str) -> float:
    """The number that a cell or an operand spells, with either decimal mark; otherwise NaN."""
    try:
        return float(text.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return math.nan
