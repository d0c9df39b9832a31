"""How soon Ctrl-C takes effect and too large a problem is refused, and a batch's memory."""

import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from timing import Row, duration

import gospa


def shifted(n: int) -> tuple[np.ndarray, np.ndarray]:
    x = np.random.default_rng(0).uniform(0, 100, (n, 2))
    return x, x + 30


def decimal_lattices(side: int) -> tuple[np.ndarray, np.ndarray]:
    x = np.indices((side, side)).reshape(2, -1).T * 0.1
    return x, x + 0.05


def random_points(n: int, dim: int) -> np.ndarray:
    return np.random.default_rng(n).random((n, dim))


def batch(count: int, n: int) -> None:
    x, y = shifted(n)
    gospa.gospa_batch([x] * count, [y] * count, c=200)


COMPILING = "the first compilation, pressed again and again"
LONG_WORK: dict[str, Callable[[], object]] = {
    "a dense solve of 6,000 points": lambda: gospa.gospa(*shifted(6000), c=200),
    "a sparse solve of a million points": lambda: gospa.gospa(*decimal_lattices(1000), c=0.2),
    "a search in 128 dimensions": lambda: gospa.gospa(
        random_points(50_000, 128), random_points(50_001, 128), c=3
    ),
    "a batch of 200 frames of 1,000 points": lambda: batch(200, 1000),
    "a solve by SciPy": lambda: gospa.gospa(*shifted(3000), c=200, backend="scipy"),
    "a solve by OR-Tools": lambda: gospa.gospa(*shifted(3000), c=200, backend="ortools"),
    COMPILING: lambda: gospa.gospa([0], [1], c=2),
}


def work_until_interrupted(name: str) -> None:
    """In a process of its own. Compiling is taken up again until it is done."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    if name != COMPILING:
        gospa.gospa(random_points(40, 20), random_points(41, 20), c=0.1)
        gospa.gospa(*shifted(100), c=200)
        gospa.gospa(*decimal_lattices(200), c=0.08)
    print("working", flush=True)
    while True:
        try:
            LONG_WORK[name]()
        except KeyboardInterrupt:
            print("stopped", flush=True)
            if name == COMPILING:
                continue
        os._exit(0)


def time_ctrl_c(name: str) -> Row:
    delays = []
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | ({"NUMBA_CACHE_DIR": cache} if name == COMPILING else {})
        command = [sys.executable, __file__, name]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as child:
            child.stdout.readline()
            for _ in range(5 if name == COMPILING else 1):
                time.sleep(1.5)
                child.send_signal(signal.SIGINT)
                start = time.perf_counter()
                if child.stdout.readline():
                    delays.append(time.perf_counter() - start)
            child.kill()
    if not delays:
        return Row(f"Ctrl-C in {name}", "ended too soon to tell", "under 1 s", False)
    return Row(f"Ctrl-C in {name}", duration(max(delays)), "under 1 s", max(delays) < 1)


def time_refusal(base: str, dim: int) -> Row:
    x = random_points(50_000, dim)
    measure = gospa.mahalanobis(np.eye(dim)) if base == "mahalanobis" else base
    gospa.gospa([0], [1], c=2)
    start = time.perf_counter()
    try:
        gospa.gospa(x, x, c=1e9, base=measure)
    except ValueError:
        seconds = time.perf_counter() - start
        return Row(refusal(base, dim), duration(seconds), "under 1 s", seconds < 1)
    sys.exit("2.5 billion close pairs were not refused")


def refusal(base: str, dim: int) -> str:
    return f"refusing 50,000 x 50,000 close points in {dim}-D, {base}"


MEMORY = "peak memory of 16 dense frames at `max_pairs`, on 16 threads against one"


def batch_memory() -> Row:
    one, many = (int(subprocess.check_output([sys.executable, __file__, n])) for n in ("1", "16"))
    return Row(MEMORY, f"{many / one:.1f}x", "at most 3x", many <= 3 * one)


def rows(match: str) -> list[Row]:
    bases = [
        ("euclidean", 2),
        ("euclidean", 128),
        ("great_circle", 2),
        ("iou", 4),
        ("mahalanobis", 128),
    ]
    jobs = {MEMORY: batch_memory}
    jobs |= {f"Ctrl-C in {name}": partial(time_ctrl_c, name) for name in LONG_WORK}
    jobs |= {refusal(*base): partial(time_refusal, *base) for base in bases}
    return [job() for name, job in jobs.items() if match in name]


if __name__ == "__main__":
    if sys.argv[1] in LONG_WORK:
        work_until_interrupted(sys.argv[1])
    points = [random_points(5000, 2)] * 16
    gospa.gospa_batch(points, points, c=2, max_pairs=5000**2, threads=int(sys.argv[1]))
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
