"""What the paper says in words: Examples 1 and 2, and the trends of Section IV."""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

import gospa

from ._printed import FALSE, MISSED, POWERS
from ._table import C, Cell

DELTA = 3  # Example 2 asks for any distance below c.


@dataclass(frozen=True)
class Example:
    """A value from an example: the library's, and what the paper's `formula` gives."""

    example: int
    quantity: str
    formula: str
    value: float
    expected: float

    @property
    def agrees(self) -> bool:
        return math.isclose(self.value, self.expected, rel_tol=1e-12)  # the library's accuracy


@dataclass(frozen=True)
class Trend:
    claim: str
    holds: bool


def examples(backend: str) -> tuple[Example, ...]:
    def value(metric: str, x: list[float], y: list[float], p: int) -> float:
        if metric == "OSPA":
            return gospa.ospa(x, y, c=C, p=p, backend=backend).distance
        alpha = 2 if metric == "GOSPA" else 1
        return gospa.gospa(x, y, c=C, p=p, alpha=alpha, backend=backend).distance

    first = [
        Example(1, f"{metric}, j = {j}", formula, value(metric, [], [*range(j)], 2), expected)
        for j in FALSE[1:]
        for metric, formula, expected in (
            ("OSPA", "c", C),
            ("unnormalized OSPA", "j^(1/p) c", math.sqrt(j) * C),
        )
    ]
    x: list[float] = [0, 100]
    estimates: dict[str, list[float]] = {"Ya": [DELTA, 200], "Yb": [DELTA]}
    second = [
        Example(2, f"{metric}, {name}", formula, value(metric, x, estimates[name], 1), expected)
        for metric, name, formula, expected in (
            ("OSPA", "Ya", "(Delta + c)/2", (DELTA + C) / 2),
            ("OSPA", "Yb", "(Delta + c)/2", (DELTA + C) / 2),
            ("unnormalized OSPA", "Ya", "Delta + c", DELTA + C),
            ("unnormalized OSPA", "Yb", "Delta + c", DELTA + C),
            ("GOSPA", "Ya", "Delta + c", DELTA + C),
            ("GOSPA", "Yb", "Delta + c/2", DELTA + C / 2),
        )
    ]
    return (*first, *second)


def trends(cells: Iterable[Cell]) -> tuple[Trend, ...]:
    value = {(cell.metric, cell.p, cell.missed, cell.false): cell.value for cell in cells}
    Steps = list[tuple[float, float]]

    def more_missed(metric: str, rows: tuple[int, ...] = FALSE) -> Steps:
        lines = [[value[metric, p, k, false] for k in MISSED] for p in POWERS for false in rows]
        return [step for line in lines for step in pairwise(line)]

    def more_false(metric: str, columns: tuple[int, ...], rows: tuple[int, ...] = FALSE) -> Steps:
        lines = [[value[metric, p, k, false] for false in rows] for p in POWERS for k in columns]
        return [step for line in lines for step in pairwise(line)]

    def stays(before: float, after: float) -> bool:
        return math.isclose(before, after, rel_tol=1e-11)  # two values, each good to 1e-12

    rises, falls, plain = operator.lt, operator.gt, "unnormalized_ospa"
    claims: dict[str, tuple[Callable[[float, float], bool], Steps]] = {
        "GOSPA rises with every missed target": (rises, more_missed("gospa")),
        "GOSPA rises with every false target": (rises, more_false("gospa", MISSED)),
        "OSPA rises with every missed target": (rises, more_missed("ospa")),
        "OSPA ignores false targets when both targets are missed": (
            stays,
            more_false("ospa", (2,)),
        ),
        "OSPA ignores the first false target when one target is missed": (
            stays,
            more_false("ospa", (1,), (0, 1)),
        ),
        "Unnormalized OSPA ignores the first false target when any target is missed": (
            stays,
            more_false(plain, (1, 2), (0, 1)),
        ),
        "Unnormalized OSPA falls with every missed target beside 3 or 10 false ones": (
            falls,
            more_missed(plain, (3, 10)),
        ),
    }
    return tuple(
        Trend(claim, all(relation(*step) for step in steps))
        for claim, (relation, steps) in claims.items()
    )
