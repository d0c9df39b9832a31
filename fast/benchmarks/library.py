"""The library against its targets, the baseline, PyRecEst and Stone Soup.

    python fast/benchmarks/library.py [--repeats 5] [--plot docs/img/scaling.png]

Prints Markdown tables. Exits with 1 if a target is missed, and stops if two answers differ.
"""

import argparse
import math
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from contenders import CONTENDERS, Scene, baseline, default, scenes

import gospa
from gospa._plotting import figure
from gospa_conformance import certify

Row = tuple[str, str, str, bool]  # The work, what was measured, the target, whether it is met.
Times = dict[tuple[str, int], dict[str, float]]  # Seconds a call, by scene and contender.

TABLE = [
    *(("ordinary", n) for n in (10, 40, 200, 1000, 5000)),
    *(("crowded", n) for n in (200, 5000)),
    *(("dense", n) for n in (100, 1000)),
]
SPEED_UPS = {
    ("ordinary", 10): 1.5,
    ("ordinary", 200): 8,
    ("ordinary", 5000): 150,
    ("dense", 1000): 1,
}
TURN = 0.05  # Seconds for which a quick job repeats, so that it runs with warm caches.
ENOUGH = 2  # Seconds on one scene, after which a contender that is not under a target rests.


def race(
    jobs: dict[str, Callable[[], object]], repeats: int, same: bool = True
) -> dict[str, float]:
    """The best time of each job. They take turns, so that a busy moment hits all alike."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    answers = {}
    for _ in range(repeats):
        for name, job in jobs.items():
            if name in ("baseline", "native") or sum(times[name]) < ENOUGH or not same:
                end_of_turn = time.perf_counter() + TURN
                while (start := time.perf_counter()) < end_of_turn:
                    answers[name] = job()
                    times[name].append(time.perf_counter() - start)
    for name, answer in answers.items():
        if same and not np.allclose(answer, answers["native"], rtol=1e-12, atol=0):
            sys.exit(f"{name} and native give different answers")
    return {name: min(seconds) for name, seconds in times.items()}


def each(distance: Callable[..., float], work: list[Scene]) -> list[float]:
    return [distance(truth, estimate, c) for truth, estimate, c in work]


def time_contenders(repeats: int) -> Times:
    for contender in CONTENDERS:
        if contender.takes("ordinary", 10):
            each(contender.distance, scenes("ordinary", 10))  # Imports are not timed.
    times = {}
    for kind, n in TABLE:
        # Many different scenes, or the processor would learn the branches of one.
        work = scenes(kind, n, 3 if kind == "dense" else max(1, 2000 // n))
        jobs = {c.name: partial(each, c.distance, work) for c in CONTENDERS if c.takes(kind, n)}
        best = race(jobs, repeats * (3 if n <= 1000 and kind != "dense" else 1))
        times[kind, n] = {name: seconds / len(work) for name, seconds in best.items()}
    return times


def speed_up(work: str, times: dict[str, float], target: float) -> Row:
    ratio = times["baseline"] / times["native"]
    measured = f"{ratio:,.1f}x ({duration(times['native'])} against {duration(times['baseline'])})"
    return work, measured, f"at least {target}x", ratio >= target


def time_batch(repeats: int) -> Row:
    work = scenes("ordinary", 40, 30_000)
    truths, estimates = [truth for truth, _, _ in work], [estimate for _, estimate, _ in work]
    jobs = {
        "baseline": partial(each, baseline, work),
        "native": lambda: gospa.gospa_batch(truths, estimates, c=10).distance,
    }
    return speed_up("batch of 30,000 frames, n = 40", race(jobs, 2 * repeats), 10)


def time_growth(kind: str, repeats: int, times: Times) -> Row:
    work = {n: scenes(kind, n) for n in (100_000, 1_000_000)}
    best = race({str(n): partial(each, default, work[n]) for n in work}, repeats, same=False)
    times.update({(kind, n): {"native": best[str(n)]} for n in work})
    small, large = best.values()
    measured = f"{large / small:.1f}x ({duration(large)} against {duration(small)})"
    return f"{kind}, n = 1,000,000 against 100,000", measured, "at most 15x", large <= 15 * small


def time_certificate() -> Row:
    ((truth, estimate, c),) = scenes("ordinary", 10_000)
    start = time.perf_counter()
    enclosure = certify(truth, estimate, c=c, p=1.5)  # Fractional p is the slower kind.
    seconds, width = time.perf_counter() - start, float(1 - enclosure.lower / enclosure.upper)
    measured, met = f"{duration(seconds)}, width {width:.0e}", seconds < 20 and width < 1e-10
    return "`certify`, ordinary, n = 10,000, p = 1.5", measured, "20 s, 1e-10", met


def peak_memory() -> Row:
    code = (
        "import resource, contenders\n"
        "contenders.default(*contenders.scenes('ordinary', 1_000_000)[0])\n"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent))
    peak *= 1 if sys.platform == "darwin" else 1024
    work = "ordinary, n = 1,000,000: peak memory of the process"
    return work, f"{peak / 1e9:.2f} GB", "under 1.5 GB", peak < 1.5e9


def time_start_up(repeats: int) -> list[Row]:
    first_call = [sys.executable, "-c", "import gospa; gospa.gospa([0], [1], c=2)"]
    commands = [
        ("`import gospa`", [sys.executable, "-c", "import gospa"], repeats, 0.5),
        ("`gospa --help`", [Path(sys.executable).with_name("gospa"), "--help"], repeats, 0.5),
        ("first call after installing, which compiles", first_call, 1, 10),
        ("first call of a later process", first_call, repeats, 1),
    ]
    rows = []
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        for work, command, count, limit in commands:
            job = partial(subprocess.check_output, command, env=environment)
            seconds = race({work: job}, count, same=False)[work]
            rows.append((work, duration(seconds), f"under {limit} s", seconds < limit))
    return rows


def duration(seconds: float) -> str:
    unit = min(2, max(0, math.ceil(-math.log10(seconds / 0.9995) / 3)))
    return f"{seconds * 1000**unit:.3g} {('s', 'ms', 'µs')[unit]}"


def print_table(header: list[str], rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for row in (header, ["-" * width for width in widths], *rows):
        print("| " + " | ".join(map(str.ljust, row, widths)) + " |")
    print()


def print_targets(title: str, rows: list[Row]) -> None:
    cells = [[*row[:3], "met" if row[3] else "MISSED"] for row in rows]
    print_table([title, "measured", "target", ""], cells)


def draw(times: Times, path: Path) -> None:
    lines = [(c.name, "ordinary", c.name) for c in CONTENDERS]
    colours = dict(
        zip((c.name for c in CONTENDERS), ["k", "C3", "C0", "C1", "C2", "C4", "C5"], strict=True)
    )
    with figure(path, (8, 5)) as drawing:
        axes = drawing.subplots()
        for name, kind, label in [*lines, ("native", "crowded", "native, crowded")]:
            line = sorted((n, t[name]) for (k, n), t in times.items() if k == kind and name in t)
            style = "o-" if kind == "ordinary" else "o--"
            if line:
                axes.loglog(*zip(*line, strict=True), style, color=colours[name], label=label, ms=4)
        axes.set(xlabel="true points", ylabel="time of a call", title="One call, ordinary scenes")
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.yaxis.set_major_formatter(lambda seconds, _: duration(seconds))
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--plot", type=Path, help="draw the scaling plot in this file")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    if options.plot and not find_spec("matplotlib"):
        parser.error("--plot needs matplotlib")

    names = ["numpy", "scipy", "numba", "networkx", "ortools", "pyrecest", "stonesoup"]
    versions = ", ".join(f"{name} {version(name)}" for name in names if find_spec(name))
    machine = f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
    print(f"{machine}, {versions}\n", flush=True)

    memory = peak_memory()  # First, since a child's peak starts at the size of its parent.
    start_up = time_start_up(options.repeats)
    times = time_contenders(options.repeats)
    rows = [speed_up(f"{k}, n = {n:,}", times[k, n], goal) for (k, n), goal in SPEED_UPS.items()]
    rows.insert(2, time_batch(options.repeats))
    rows += [time_growth(kind, options.repeats, times) for kind in ("ordinary", "crowded")]
    rows += [memory, time_certificate()]

    print_targets("work", rows)
    names = [contender.name for contender in CONTENDERS]
    cells = [
        [
            f"{kind} {n:,}",
            *(duration(times[kind, n][x]) if x in times[kind, n] else "" for x in names),
        ]
        for kind, n in TABLE
    ]
    print_table(["scene", *names], cells)
    print_targets("start-up", start_up)
    if options.plot:
        draw(times, options.plot)
    return 0 if all(row[3] for row in rows + start_up) else 1


if __name__ == "__main__":
    sys.exit(main())
