"""Timing jobs against each other, and Markdown tables of the results."""

import math
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

TURN = 0.05  # Seconds for which a quick job repeats, so that it runs with warm caches.
ENOUGH = 2  # Seconds on one scene, after which a contender that is not under a target rests.


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def race(
    jobs: dict[str, Callable[[], object]],
    repeats: int,
    same: bool = True,
    *,
    turn: float = TURN,
    rtol: float = 1e-12,
    atol: float = 0,
) -> dict[str, float]:
    """The best time of each job. They take turns, so that a busy moment hits all alike."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    answers = {}
    for _ in range(repeats):
        for name, job in jobs.items():
            if name in ("baseline", "native") or sum(times[name]) < ENOUGH or not same:
                end_of_turn = time.perf_counter() + turn
                while True:
                    start = time.perf_counter()
                    answers[name] = job()
                    times[name].append(time.perf_counter() - start)
                    if start + times[name][-1] > end_of_turn:
                        break
    for name, answer in answers.items():
        if same and not np.allclose(answer, answers["native"], rtol=rtol, atol=atol):
            sys.exit(f"{name} and native give different answers")
    return {name: min(seconds) for name, seconds in times.items()}


def duration(seconds: float) -> str:
    unit = min(2, max(0, math.ceil(-math.log10(seconds / 0.9995) / 3)))
    return f"{seconds * 1000**unit:.3g} {('s', 'ms', 'µs')[unit]}"


def table(header: list[str], rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = (header, ["-" * width for width in widths], *rows)
    return "".join("| " + " | ".join(map(str.ljust, line, widths)) + " |\n" for line in lines)


def targets(title: str, rows: list[Row]) -> str:
    cells = [
        [work, measured, target, "met" if met else "MISSED"] for work, measured, target, met in rows
    ]
    return table([title, "measured", "target", ""], cells)
