"""Scoring from CSV against pandas.read_csv, and at ten times the size.

    python fast/benchmarks/scoring.py [--frames 30000] [--repeats 5]

Exits with 1 if a target is missed. The default size needs 1.3 GB of scratch space.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

TARGETS, AREA, C = 40, 2500, 10
START_UP_FRAMES = 1000  # Enough that the command loads all that a large file needs.
MOST_TIMES_READ_CSV, MOST_GROWTH = 3, 13


def write_scene(folder: Path, frames: int) -> list[str]:
    """The ordinary scene in every frame, with all of a double's digits and shuffled estimates."""
    import numpy as np
    import pyarrow as pa
    import pyarrow.csv

    rng = np.random.default_rng(0)
    side = (TARGETS * AREA) ** 0.5
    frame, track = np.divmod(np.arange(frames * TARGETS), TARGETS)
    points = rng.uniform(0, side, (len(frame), 2))
    seen = rng.random(len(frame)) < 0.9
    clutter = np.repeat(np.arange(frames), rng.poisson(0.1 * TARGETS, frames))
    found = np.concatenate([frame[seen], clutter])
    ids = np.concatenate([track[seen], TARGETS + np.arange(len(clutter)) % 1000])
    places = np.vstack(
        [rng.normal(points[seen], 2), rng.uniform(0, side, (len(clutter), 2))],
    )
    order = np.argsort(found + rng.random(len(found)) / 2)
    paths = [str(folder / f"{name}-{frames}.csv") for name in ("truth", "estimate")]
    tables = ([frame, track, *points.T], [found[order], ids[order], *places[order].T])
    for path, columns in zip(paths, tables, strict=True):
        pyarrow.csv.write_csv(pa.table(columns, names=["frame", "id", "x", "y"]), path)
    return paths


def in_one_process(warm_up: list[str], paths: list[str]) -> dict[str, float]:
    """After start-up: seconds to score and to read, and the megabytes that scoring adds."""
    import pandas as pd

    import gospa

    def peak() -> float:
        used = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return used / (1e6 if sys.platform == "darwin" else 1e3)

    gospa.score(*warm_up, c=C)
    before, computing = peak(), os.times().user
    scoring = seconds(gospa.score, *paths, c=C)
    memory, computing = peak() - before, os.times().user - computing
    scoring = min(scoring, seconds(gospa.score, *paths, c=C))
    reading = sum(min(seconds(pd.read_csv, path) for _ in range(2)) for path in paths)
    return {"score": scoring, "user CPU": computing, "memory": memory, "read_csv": reading}


def seconds(function: Callable[..., object], *arguments: object, **options: object) -> float:
    start = time.perf_counter()
    function(*arguments, **options)
    return time.perf_counter() - start


def apart(function: Callable[..., Any], *arguments: object) -> Any:
    """Call in a new process. Its peak memory counts its parent's, so this one must stay small."""
    with ProcessPoolExecutor(1) as worker:
        return worker.submit(function, *arguments).result()


def measure(warm_up: list[str], paths: list[str]) -> dict[str, float]:
    def run(*words: str | Path) -> float:
        return seconds(subprocess.run, words, check=True, stdout=subprocess.DEVNULL)

    command = [Path(sys.executable).with_name("gospa"), "score", "-c", str(C)]
    script = [sys.executable, "-c", "import sys, pandas; [*map(pandas.read_csv, sys.argv[1:])]"]

    figures: dict[str, float] = apart(in_one_process, warm_up, paths)
    return figures | {
        "command": run(*command, *paths),
        "start-up": run(*command, *warm_up),
        "script": run(*script, *paths),
        "its start": run(*script, *warm_up),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--frames", type=int, default=30_000)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    sizes = [options.frames, 10 * options.frames]
    with tempfile.TemporaryDirectory() as folder:
        warm_up, *scenes = (apart(write_scene, Path(folder), n) for n in (START_UP_FRAMES, *sizes))
        rounds = [[measure(warm_up, paths) for paths in scenes] for _ in range(options.repeats)]
    usual, tenfold = (
        {name: min(figures[name] for figures in own) for name in own[0]}
        for own in zip(*rounds, strict=True)
    )

    print(f"{TARGETS} targets, pandas {version('pandas')}, best of {options.repeats}; s and MB")
    print(f"{'frames':>9}", *(f"{name:>9}" for name in usual))
    for frames, figures in zip(sizes, (usual, tenfold), strict=True):
        print(f"{frames:>9,}", *(f"{value:9.2f}" for value in figures.values()))
    beyond = usual["command"] - usual["start-up"]
    cold = usual["script"] - usual["its start"]  # read_csv in a new process, as the command is
    ratios = [
        ("score / read_csv", usual["score"] / usual["read_csv"], MOST_TIMES_READ_CSV),
        ("(command - start-up) / read_csv", beyond / usual["read_csv"], MOST_TIMES_READ_CSV),
        ("the same / (script - its start)", beyond / cold, MOST_TIMES_READ_CSV),
        ("time at ten times the size", tenfold["score"] / usual["score"], MOST_GROWTH),
        ("user CPU at ten times the size", tenfold["user CPU"] / usual["user CPU"], MOST_GROWTH),
        ("memory at ten times the size", tenfold["memory"] / usual["memory"], MOST_GROWTH),
    ]
    for name, ratio, most in ratios:
        print(f"{name:<40}{ratio:6.2f}  {'under' if ratio < most else 'NOT under'} {most}")
    return int(any(ratio >= most for _, ratio, most in ratios))


if __name__ == "__main__":
    sys.exit(main())
