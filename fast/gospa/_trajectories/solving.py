"""The optimal shares: the independent parts of the program in turn, within the time allowed."""

import math
from dataclasses import dataclass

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


def solve_program(program: Program, integer: bool, deadline: float, report: Progress) -> Solution:
    """All parts as linear programs; then, for the integer form, those that came out fractional."""
    x = np.zeros(len(program.is_share))
    done, total = 0, len(x)

    def tick() -> None:
        report(done, total)

    parts = [(at, Search(part, deadline, tick)) for at, part in program.parts(_BATCH)]
    failure = None
    for whole_numbers in (False, True)[: 1 + integer]:
        if whole_numbers:
            parts = [piece for at, search in parts for piece in _fractional(at, search)]
            total += sum(len(at) for at, _ in parts)
        for at, search in parts:
            try:
                if not failure:
                    search.minimise(integer=whole_numbers)
            except Unsolved as error:
                failure = error
            x[at] = search.x
            done += len(at)
            tick()
        if failure:
            break
    if not failure:
        return Solution(x)
    if integer:
        for at, search in parts:
            search.start_from(_rounded(search.x))
            x[at] = search.x
    return Solution(x, failure, float(np.logaddexp2.reduce([_excess(s) for _, s in parts])))


def _fractional(at: Indices, relaxed: Search) -> list[tuple[Indices, Search]]:
    """The connected pieces of a solved linear program that have a fractional share."""
    searches = []
    for columns, piece in relaxed.program.parts(1) if (relaxed.x % 1).any() else ():
        if ((shares := relaxed.x[columns]) % 1).any():
            search = Search(piece, relaxed.deadline, relaxed.tick)
            search.lower = _log_difference(piece.costs.log_total(shares), _excess(relaxed))
            search.start_from(_rounded(shares))
            searches.append((at[columns], search))
    return searches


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
