"""The optimal shares: the independent parts of the program in turn, within the time allowed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._inputs import Floats, Indices
from .._progress import Progress
from .optimising import Search, Unsolved
from .programs import Program

_BATCH = 7000  # Columns. Fewer, and the calls take the time; more, and each pivot does.


@dataclass(frozen=True, eq=False)
class Solution:
    x: Floats
    failure: Unsolved | None = None
    excess: float = -math.inf  # After a failure: log2 of how far x may be from optimal, in c^p.


class _Part(NamedTuple):
    columns: Indices
    search: Search


def solve_program(program: Program, integer: bool, deadline: float, report: Progress) -> Solution:
    """All parts as linear programs; then, for the integer form, those that came out fractional."""
    x = np.zeros(len(program.is_share))
    done, total = 0, len(x) * (2 if integer else 1)

    def tick() -> None:
        report(done, total)

    def solve_all(parts: list[_Part], *, integer: bool) -> None:
        nonlocal done
        for columns, search in parts:
            search.minimise(integer=integer)
            x[columns] = search.x
            done += len(columns)
            tick()

    parts = [_Part(at, Search(part, deadline, tick)) for at, part in program.parts(_BATCH)]
    try:
        solve_all(parts, integer=False)
        if integer:
            parts = [piece for part in parts for piece in _fractional(part)]
            done = total - sum(len(part.columns) for part in parts)
            tick()
            solve_all(parts, integer=True)
    except Unsolved as failure:
        for columns, search in parts:
            if integer:
                search.start_from(_rounded(search.x))
            x[columns] = search.x
        excess = np.logaddexp2.reduce([_excess(part.search) for part in parts])
        return Solution(x, failure, float(excess))
    return Solution(x)


def _fractional(part: _Part) -> Iterator[_Part]:
    """The connected pieces of a solved linear program that have a fractional share."""
    relaxed = part.search
    for columns, piece in relaxed.program.parts(1) if (relaxed.x % 1).any() else ():
        if ((shares := relaxed.x[columns]) % 1).any():
            search = Search(piece, relaxed.deadline, relaxed.tick)
            search.lower = _log_difference(piece.costs.log_total(shares), _excess(relaxed))
            search.start_from(_rounded(shares))
            yield _Part(part.columns[columns], search)


def _rounded(shares: Floats) -> Floats:
    """No two shares of one trajectory are well above a half."""
    return (shares > 0.501).astype(float)


def _excess(search: Search) -> float:
    return _log_difference(search.upper, search.lower)


def _log_difference(larger: float, smaller: float) -> float:
    """log2(2 ** larger - 2 ** smaller), or -inf if that is not positive."""
    if not smaller < larger:
        return -math.inf
    return larger + math.log2(-math.expm1((smaller - larger) * math.log(2)))
