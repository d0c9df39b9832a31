"""Calling SciPy's HiGHS so that a long solve shows progress and can be interrupted.

HiGHS does not return to Python until it is done. So it gets a second here, and whatever takes
longer starts again in a process of its own, which can be ended.
"""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypedDict

from .. import _child_process

PATIENCE = 1.0  # Seconds for which Ctrl-C may have to wait.
_SMALL = 14_000  # With fewer coefficients, presolving a linear program takes more than it saves.
_LARGE = 200_000  # With more coefficients, HiGHS may not look at its clock within that time.
_GRACE = 3.0  # Seconds for a process to start, and to report its bounds when the time is up.
_OPTIMAL, _OUT_OF_TIME = 0, 1  # SciPy's statuses.


class Problem(TypedDict):
    """Minimise costs @ x, for x >= 0 with matrix @ x = totals, and whole where `integral`."""

    costs: Any
    matrix: Any
    totals: Any
    integral: Any  # None for a linear program.


class Answer(TypedDict):
    optimal: bool
    out_of_time: bool
    message: str
    x: Any  # None if it has found no solution.
    prices: Any  # Of the rows, for a linear program.
    bound: float  # On the optimum, from below, for an integer program.


def solve(problem: Problem, deadline: float, tick: Callable[[], object]) -> Answer:
    """Stop at `deadline`, a value of `time.monotonic`, and call `tick` while waiting."""
    seconds = deadline - time.monotonic()
    if seconds <= 0:
        return _no_answer("the time is up", out_of_time=True)
    answer = None
    if problem["matrix"].nnz <= _LARGE:
        answer = _call_highs(problem, min(seconds, PATIENCE))
        if not answer["out_of_time"] or time.monotonic() >= deadline:
            return answer
    later = _in_child_process(problem, deadline, tick)
    return answer if answer and later["x"] is None and later["out_of_time"] else later


def _call_highs(problem: Problem, seconds: float) -> Answer:
    from scipy.optimize import linprog

    options: Any = {
        "time_limit": max(seconds, 0.01),  # One below 0 would be ignored.
        "mip_rel_gap": 0,
        "primal_feasibility_tolerance": 1e-10,
        "presolve": problem["integral"] is not None or problem["matrix"].nnz > _SMALL,
    }
    result: Any = linprog(
        problem["costs"],
        A_eq=problem["matrix"],
        b_eq=problem["totals"],
        integrality=problem["integral"],
        options=options,
    )
    bound = result.get("mip_dual_bound")
    return Answer(
        optimal=result.status == _OPTIMAL,
        out_of_time=result.status == _OUT_OF_TIME,
        message=result.message,
        x=result.x,
        prices=result.eqlin.marginals,
        bound=bound if bound is not None and math.isfinite(bound) else 0.0,
    )


def _no_answer(message: str, *, out_of_time: bool) -> Answer:
    return Answer(
        optimal=False, out_of_time=out_of_time, message=message, x=None, prices=None, bound=0.0
    )


def _in_child_process(problem: Problem, deadline: float, tick: Callable[[], object]) -> Answer:
    def tick_until_overdue() -> None:
        if time.monotonic() > deadline + _GRACE:
            raise _OverdueError
        tick()

    job = partial(_call_highs_until, problem, time.time() + deadline - time.monotonic())
    try:
        return _child_process.run(job, tick_until_overdue)
    except _OverdueError:
        return _no_answer("the time is up", out_of_time=True)
    except ChildProcessError as error:
        return _no_answer(str(error), out_of_time=False)


def _call_highs_until(problem: Problem, end: float) -> Answer:
    """`end` is a value of `time.time`, which unlike the monotonic clock all processes share."""
    return _call_highs(problem, end - time.time())


class _OverdueError(Exception):
    """The child process has not stopped by itself."""
