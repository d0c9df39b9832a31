"""T-GOSPA and OSPA(2) against their targets.

    python fast/benchmarks/trajectories.py [--repeats 5] [--seed 0]

Prints a Markdown table. Exits with 1 if a target is missed, and stops if two answers differ.
"""

import argparse
import math
import multiprocessing
import resource
import sys
import time
from functools import partial

from timing import Row, duration, race, targets
from trajectory_scenes import plain_tgospa, tracking_scene

import gospa

tgospa = partial(gospa.tgospa, c=10, gamma=10, progress=False)
ospa2 = partial(gospa.ospa2, c=10, progress=False)


def peak_gigabytes(seed: int) -> float:
    tgospa(*tracking_scene("ordinary", 40, 30_000, seed))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e9


def peak_memory(seed: int) -> Row:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        peak = pool.apply(peak_gigabytes, [seed])
    return Row("the same, 30,000 steps: peak memory", f"{peak:.2f} GB", "under 2 GB", peak < 2)


def against_the_plain_lp(seed: int, repeats: int) -> list[Row]:
    scene = tracking_scene("crowded", 20, 200, seed)
    start = time.perf_counter()
    expected = plain_tgospa(*scene, c=10, gamma=10)
    plain = time.perf_counter() - start
    if not math.isclose(tgospa(*scene).distance, expected, rel_tol=1e-9):
        sys.exit("tgospa and the plain LP give different answers")
    jobs = {form: partial(tgospa, *scene, form=form) for form in ("lp", "integer")}
    return [
        Row(
            f"T-GOSPA, {form} form, crowded, 20 over 200 steps, against the plain LP",
            f"{plain / ours:,.0f}x ({duration(ours)} against {duration(plain)})",
            "at least 500x",
            plain >= 500 * ours,
        )
        for form, ours in race(jobs, 2 * repeats, same=False).items()
    ]


def ratio(work: str, larger: float, smaller: float, most: float) -> Row:
    measured = f"{larger / smaller:.1f}x ({duration(larger)} against {duration(smaller)})"
    return Row(work, measured, f"at most {most}x", larger <= most * smaller)


def growth(seed: int, repeats: int) -> list[Row]:
    sizes = {"short": (40, 3000), "long": (40, 30_000), "wide": (200, 2000)}
    scenes = {name: tracking_scene("ordinary", *size, seed) for name, size in sizes.items()}
    jobs = {name: partial(tgospa, *scene) for name, scene in scenes.items()}
    jobs |= {str(w): partial(ospa2, *scenes["long"], window=w) for w in (10, 100, 1000)}
    best = race(jobs, repeats, same=False)
    # The wide scene has 3.3 times the states, so 5x is the same allowance as 15x for the long one.
    wide = "T-GOSPA, ordinary, 200 over 2,000 steps against 40 over 3,000"
    long = "T-GOSPA, ordinary, 40 over 30,000 steps against 3,000"
    windows = "OSPA(2), ordinary, 40 over 30,000 steps: a window of {} against 10"
    return [
        ratio(wide, best["wide"], best["short"], 5),
        ratio(long, best["long"], best["short"], 15),
        *(ratio(windows.format(w), best[w], best["10"], 1.25) for w in ("100", "1000")),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--seed", type=int, default=0, help="of the scenes")
    options = parser.parse_args()
    if options.repeats < 1 or options.seed < 0:
        parser.error("--repeats must be at least 1, and --seed at least 0")
    memory = peak_memory(options.seed)  # First, since a child's peak starts at its parent's size.
    rows = against_the_plain_lp(options.seed, options.repeats) + growth(
        options.seed, options.repeats
    )
    rows.insert(4, memory)
    print(targets("work", rows))
    return 0 if all(row.met for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
