"""Scoring from CSV against pandas.read_csv, and at ten times the size.

    python fast/benchmarks/scoring.py [--frames 30000] [--repeats 5]

Exits with 1 if a target is missed. The default size needs 1.3 GB of scratch space.
"""

import argparse
import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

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


def in_one_process(paths: list[str], repeats: int) -> tuple[float, float, str]:
    import pandas as pd

    import gospa

    reading, scoring = [], []
    for _ in range(repeats + 1):  # The first round pays for start-up, and is never the best.
        start = time.perf_counter()
        for path in paths:
            pd.read_csv(path)
        middle = time.perf_counter()
        gospa.score(*paths, c=C)
        reading.append(middle - start)
        scoring.append(time.perf_counter() - middle)
    return min(reading), min(scoring), pd.__version__


def command(paths: list[str]) -> tuple[float, float]:
    """The seconds and peak megabytes of `gospa score`."""
    program = str(Path(sys.executable).with_name("gospa"))
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    arguments = [program, "score", *paths, "-c", str(C)]
    _, status, usage = os.wait4(
        os.posix_spawn(program, arguments, os.environ, file_actions=quiet), 0
    )
    if status:
        sys.exit("gospa score failed")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--frames", type=int, default=30_000)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    sizes = [START_UP_FRAMES, options.frames, 10 * options.frames]
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak memory counts its parent's, so this process must stay small.
        with ProcessPoolExecutor(1) as worker:
            scenes = list(worker.map(write_scene, [Path(folder)] * 3, sizes))
            reading, scoring, pandas = worker.submit(
                in_one_process, scenes[1], options.repeats
            ).result()
        rounds = [[command(paths) for paths in scenes] for _ in range(options.repeats)]
    seconds = [min(own[k][0] for own in rounds) for k in range(3)]
    memory = [min(own[k][1] for own in rounds) for k in range(3)]

    print(f"{options.frames:,} frames of {TARGETS} targets, best of {options.repeats}")
    print(f"pandas {pandas} read_csv, both files: {reading:.3f} s; gospa.score: {scoring:.3f} s")
    for frames, took, peak in zip(sizes, seconds, memory, strict=True):
        print(f"gospa score, {frames:>9,} frames: {took:6.2f} s {peak:7.0f} MB")
    ratios = [
        ("gospa.score / read_csv", scoring / reading, MOST_TIMES_READ_CSV),
        (
            "(command - start-up) / read_csv",
            (seconds[1] - seconds[0]) / reading,
            MOST_TIMES_READ_CSV,
        ),
    ]
    for name, cost in (("time", seconds), ("memory", memory)):
        growth = (cost[2] - cost[0]) / (cost[1] - cost[0])
        ratios.append((f"{name} beyond start-up at 10x the size", growth, MOST_GROWTH))
    for name, ratio, most in ratios:
        print(f"{name:<40}{ratio:6.2f}  {'under' if ratio < most else 'NOT under'} {most}")
    return int(any(ratio >= most for _, ratio, most in ratios))


if __name__ == "__main__":
    sys.exit(main())
