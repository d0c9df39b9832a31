"""The library against its targets, the baseline, PyRecEst and Stone Soup.

    python fast/benchmarks/library.py [TABLE ...] [--match TEXT] [--update docs/performance.md]

Prints Markdown tables. Exits with 1 if a target is missed, and stops if two answers differ.
"""

import argparse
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

import awkward
import control
import numpy as np
from contenders import CONTENDERS, Contender, Scene, baseline, default, scenes
from timing import Row, duration, race, table, targets

import gospa
from gospa._output import write_text
from gospa._plotting import figure
from gospa_conformance import certify

TABLES = ["baseline", "backends", "awkward", "control", "start-up"]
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
    ("dense", 1000): 3,
}


def each(distance: Callable[..., float], work: list[Scene]) -> list[float]:
    return [distance(truth, estimate, c) for truth, estimate, c in work]


def time_contenders(
    contenders: list[Contender], cases: list[tuple[str, int]], repeats: int
) -> Times:
    for contender in contenders:
        if contender.takes("ordinary", 10):
            each(contender.distance, scenes("ordinary", 10))  # Imports are not timed.
    times = {}
    for kind, n in cases:
        # Many different scenes, or the processor would learn the branches of one.
        work = scenes(kind, n, 3 if kind == "dense" else max(1, 2000 // n))
        jobs = {c.name: partial(each, c.distance, work) for c in contenders if c.takes(kind, n)}
        best = race(jobs, repeats * (3 if n <= 1000 and kind != "dense" else 1))
        times[kind, n] = {name: seconds / len(work) for name, seconds in best.items()}
    return times


def speed_up(work: str, times: dict[str, float], target: float) -> Row:
    ratio = times["baseline"] / times["native"]
    measured = f"{ratio:,.1f}x ({duration(times['native'])} against {duration(times['baseline'])})"
    return Row(work, measured, f"at least {target}x", ratio >= target)


def time_batch(repeats: int) -> Row:
    work = scenes("ordinary", 40, 30_000)
    truths, estimates = [truth for truth, _, _ in work], [estimate for _, estimate, _ in work]
    jobs = {
        "baseline": partial(each, baseline, work),
        "native": lambda: gospa.gospa_batch(truths, estimates, c=10).distance,
    }
    row = speed_up("batch of 30,000 frames, n = 40", race(jobs, 2 * repeats), 10)
    return row._replace(target="at least 10x; the aim is 20x")


def time_growth(kind: str, repeats: int, times: Times) -> Row:
    work = {n: scenes(kind, n) for n in (100_000, 1_000_000)}
    best = race({str(n): partial(each, default, work[n]) for n in work}, repeats, same=False)
    times.update({(kind, n): {"native": best[str(n)]} for n in work})
    small, large = best.values()
    measured = f"{large / small:.1f}x ({duration(large)} against {duration(small)})"
    return Row(
        f"{kind}, n = 1,000,000 against 100,000", measured, "at most 15x", large <= 15 * small
    )


def time_lattices(repeats: int) -> Row:
    work = {}
    for side in (316, 1000):
        points = np.indices((side, side)).reshape(2, -1).T.astype(float)
        work[str(side)] = partial(default, points, points + 0.5, 1.0)
    small, large = race(work, repeats, same=False).values()
    measured = f"{large / small:.1f}x ({duration(large)} against {duration(small)})"
    name = "lattices half a step apart, n = 1,000,000 against 99,856"
    return Row(name, measured, "at most 15x", large <= 15 * small)


def time_certificate() -> Row:
    ((truth, estimate, c),) = scenes("ordinary", 10_000)
    start = time.perf_counter()
    enclosure = certify(truth, estimate, c=c, p=1.5)  # Fractional p is the slower kind.
    seconds, width = time.perf_counter() - start, float(1 - enclosure.lower / enclosure.upper)
    measured, met = f"{duration(seconds)}, width {width:.0e}", seconds < 20 and width < 1e-10
    return Row("`certify`, ordinary, n = 10,000, p = 1.5", measured, "20 s, 1e-10", met)


def peak_memory() -> Row:
    code = (
        "import resource, contenders\n"
        "contenders.default(*contenders.scenes('ordinary', 1_000_000)[0])\n"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent))
    peak *= 1 if sys.platform == "darwin" else 1024
    work = "ordinary, n = 1,000,000: peak memory of the process"
    return Row(work, f"{peak / 1e9:.2f} GB", "under 1.5 GB", peak < 1.5e9)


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
            rows.append(Row(work, duration(seconds), f"under {limit} s", seconds < limit))
    return rows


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


def against_the_baseline(repeats: int, times: Times) -> list[Row]:
    times |= time_contenders(CONTENDERS[:2], list(SPEED_UPS), repeats)
    rows = [speed_up(f"{k}, n = {n:,}", times[k, n], goal) for (k, n), goal in SPEED_UPS.items()]
    rows.insert(2, time_batch(repeats))
    rows += [time_growth(kind, repeats, times) for kind in ("ordinary", "crowded")]
    return [*rows, time_lattices(repeats), time_certificate()]


def every_backend(repeats: int, times: Times) -> str:
    times |= time_contenders(CONTENDERS, TABLE, repeats)
    names = [contender.name for contender in CONTENDERS]
    cells = [
        [
            f"{kind} {n:,}",
            *(duration(times[kind, n][x]) if x in times[kind, n] else "" for x in names),
        ]
        for kind, n in TABLE
    ]
    return table(["scene", *names], cells)


def machine() -> str:
    names = ["numpy", "scipy", "numba", "networkx", "ortools", "pyrecest", "stonesoup"]
    versions = ", ".join(f"{name} {version(name)}" for name in names if find_spec(name))
    computer = f"{os.cpu_count()} cores, {platform.machine()}"
    return f"{computer}, Python {platform.python_version()}, {versions}.\n"


def update(page: Path, sections: dict[str, str]) -> None:
    """Put each section between its two comments in the page."""
    text = page.read_text(encoding="utf-8")
    for name, section in sections.items():
        start, end = f"<!-- {name} -->\n", f"<!-- end of {name} -->"
        before, _, rest = text.partition(start)
        text = before + start + section + rest[rest.index(end) :]
    write_text(page, text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"of {', '.join(TABLES)}")
    parser.add_argument("--match", default="", help="only awkward and control rows with this text")
    parser.add_argument("--draws", type=int, default=300, help="random scenes in the search")
    parser.add_argument("--seed", type=int, default=0, help="of that search")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--plot", type=Path, help="draw the scaling plot in this file")
    parser.add_argument("--update", type=Path, help="write the tables into this page")
    options = parser.parse_args()
    options.tables = options.tables or TABLES
    if not set(options.tables) <= set(TABLES):
        parser.error(f"the tables are {', '.join(TABLES)}")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    if options.plot and not (find_spec("matplotlib") and set(TABLES[:2]) <= set(options.tables)):
        parser.error("--plot needs matplotlib, and the tables baseline and backends")
    return options


def main() -> int:
    options, sections, checked = parse_options(), {}, []
    times: Times = {}

    def report(name: str, section: str) -> None:
        sections[name] = section
        print(section, flush=True)

    def report_targets(name: str, title: str, rows: list[Row]) -> None:
        checked.extend(rows)
        report(name, targets(title, rows))

    report("machine", machine())
    # Other processes come first, since a child's peak memory starts at the size of its parent.
    memory = [peak_memory()] if "baseline" in options.tables else []
    if "start-up" in options.tables:
        report_targets("start-up", "start-up", time_start_up(options.repeats))
    if "control" in options.tables:
        report_targets("control", "event", control.rows(options.match))
    if "baseline" in options.tables:
        report_targets("baseline", "work", against_the_baseline(options.repeats, times) + memory)
    if "backends" in options.tables:
        report("backends", every_backend(options.repeats, times))
    if "awkward" in options.tables:
        rows = [awkward.row(scene) for scene in awkward.KNOWN if options.match in str(scene)]
        rows += [] if options.match else awkward.search(options.draws, options.seed)
        report_targets("awkward", "scene", rows)
    if options.plot:
        draw(times, options.plot)
    if options.update:
        update(options.update, sections)
    return 0 if all(row.met for row in checked) else 1


if __name__ == "__main__":
    sys.exit(main())
