"""Calling SciPy's HiGHS so that a long solve shows progress and can be interrupted.

HiGHS does not return to Python until it is done. So it gets a second here, and whatever takes
longer starts again in a process of its own, which can be ended. That process runs this file, which
therefore imports nothing of the package.
"""

import math
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypedDict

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
    later = later or _call_highs(problem, deadline - time.monotonic())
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


def _in_child_process(
    problem: Problem, deadline: float, tick: Callable[[], object]
) -> Answer | None:
    """None if no Python can be started, as in a frozen program or with nowhere to write."""
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="gospa-"))
            exchange = Path(folder, "exchange")
            exchange.write_bytes(pickle.dumps((problem, time.time() + deadline - time.monotonic())))
            process = stack.enter_context(_start(exchange))
        except OSError:
            return None
        stack.callback(process.kill)
        while process.poll() is None:
            if time.monotonic() > deadline + _GRACE:
                return _no_answer("the time is up", out_of_time=True)
            tick()
            time.sleep(0.05)
        if process.returncode:
            cause = f"its process ended with status {process.returncode}, perhaps out of memory"
            return _no_answer(cause, out_of_time=False)
        answer: Answer = pickle.loads(exchange.read_bytes())
        return answer


def _start(exchange: Path) -> "subprocess.Popen[bytes]":
    folders = (entry for entry in sys.path if entry and isinstance(entry, str))
    return subprocess.Popen(
        [sys.executable, "-P", __file__, exchange],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(folders)},
    )


def _serve(exchange: Path) -> None:
    def end_with_parent() -> None:
        os.read(0, 1)  # Nothing is written to the pipe, so this returns when it closes.
        with suppress(OSError):  # The parent was killed, and could not clear up.
            exchange.unlink()
            exchange.parent.rmdir()
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    problem, deadline = pickle.loads(exchange.read_bytes())
    exchange.write_bytes(pickle.dumps(_call_highs(problem, deadline - time.time())))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
