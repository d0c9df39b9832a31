"""Known values and generators for the tests of the trajectory metrics."""

import runpy
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

from support import ROOT

_benchmark = runpy.run_path(str(ROOT / "fast/benchmarks/trajectory_scenes.py"))
plain_tgospa, tracking_scene = _benchmark["plain_tgospa"], _benchmark["tracking_scene"]


def line(text):
    """Trajectories on a line, between semicolons; a dash is an absent state."""
    rows = [row.split() for row in text.split(";")]
    return np.array([[[np.nan if v == "-" else float(v)] for v in row] for row in rows])


@dataclass
class Case:
    truth: np.ndarray
    estimate: np.ndarray
    options: dict = field(default_factory=dict)

    def __call__(self, metric, **more):
        return metric(self.truth, self.estimate, **{**self.options, **more})

    def only(self, *names):
        return Case(self.truth, self.estimate, {k: self.options[k] for k in names})


@dataclass
class Known:
    """All values are p-th powers."""

    name: str
    case: Case
    lp: float
    split: tuple | None = None
    ospa2: Fraction | None = None
    integer: float | None = None

    def __post_init__(self):
        self.integer = self.integer or self.lp

    def __str__(self):
        return self.name


def _case(truth, estimate, c=4, p=2, gamma=2, **more):
    return Case(line(truth), line(estimate), {"c": c, "p": p, "gamma": gamma, **more})


TWO, SWAPPED = "0 0 0 0; 10 10 10 10", "1 1 11 11; 11 11 1 1"
FRACTIONAL = _case("0 0; 3 3", "1 -; - 1; -3 -4", c=5, p=1)
KNOWN = [
    Known("swap", _case(TWO, SWAPPED), 16, (8, 0, 0, 8), Fraction(17, 2)),
    Known("dear swap", _case(TWO, SWAPPED, gamma=10), 68, (4, 32, 32, 0), Fraction(17, 2)),
    Known("jump", _case(TWO, "1 1 11 11"), 40, (4, 32, 0, 4), Fraction(49, 4)),
    Known("fragments", _case("0 0 0 0", "1 1 - -; - - 1 1"), 8, (4, 0, 0, 4), Fraction(49, 4)),
    Known("hole", _case("0 0 0 0", "1 - 1 1"), 11, (3, 8, 0, 0), Fraction(19, 4)),
    Known("hole, rho", _case("0 0 0 0", "1 - 1 1", rho=0.25), 15, (3, 12, 0, 0)),
    Known("fractional", FRACTIONAL, 12.5, None, Fraction(23, 6), integer=13),
    Known("weights", _case("0 0 0", "0 0 0; - - 9", 2, 1, 1, weights=[1, 2, 4]), 4, (0, 0, 4, 0)),
]


# Each case comes from one seed: left to draw each choice, Hypothesis keeps to scenes that are dull.
randoms = st.integers(0, 2**64).map(np.random.default_rng)


def pick(random, *choices):
    return choices[random.integers(len(choices))]


def walks(random, count, steps, dim):
    """Trajectories that wander, meet, are born late and die early."""
    starts = random.integers(0, pick(random, 4, 12, 30), (count, 1, dim))
    paths = starts + random.integers(-2, 3, (count, steps, dim)).cumsum(axis=1, dtype=float)
    for path in paths:
        if random.random() < 0.2:
            birth, end = np.sort(random.integers(0, steps + 1, 2))
            path[:birth] = path[end:] = np.nan
    return paths


def followers(random, truth, count):
    """Trajectories that follow those of `truth` with errors, swap, break up and have holes."""
    n, steps, _ = truth.shape
    paths = np.nan_to_num(truth[random.permutation(max(n, count))[:count] % n], nan=5)
    paths += random.integers(-4, 5, paths.shape) * pick(random, 0, 0.1, 0.25)
    for _ in range(pick(random, 0, 1, 1, 1, 1, count) if count > 1 and steps > 1 else 0):
        (i, j), k = random.permutation(count)[:2], random.integers(1, steps)
        paths[[i, j], k:] = paths[[j, i], k:]
        if random.random() < 0.25:
            paths[i, k:] = paths[j, :k] = np.nan
    paths[random.random((count, steps)) < pick(random, 0, 0.2)] = np.nan
    return paths


def options(random, steps):
    chosen = {
        "c": pick(random, 2, 4, 9),
        "p": pick(random, 1, 1.5, 2, 3),
        "gamma": pick(random, 0.25, 0.5, 1, 2, 2, 4, 10),
        "rho": pick(random, 0.5, 0.5, 0.25, 0.9),
    }
    for name, count in ("weights", steps), ("switch_weights", steps - 1):
        if random.random() < 0.35:
            chosen[name] = random.choice([0.125, 0.5, 1, 3], count).tolist()
    return chosen


def tracking_case(random, most, longest):
    n, m, steps = (random.integers(1, top + 1, 3).max() for top in (most, most, longest))
    truth = walks(random, n, steps, pick(random, 1, 2))
    return Case(truth, followers(random, truth, m), options(random, steps))


def fractional_case(random):
    """Near the smallest case in which the forms differ, which chance alone would seldom find."""
    sides = [FRACTIONAL.truth, FRACTIONAL.estimate]
    sides = [random.permutation(side + random.normal(0, 0.1, side.shape)) for side in sides]
    steps = pick(random, [0, 1], [1, 0], [0, 1, 0], [1, 0, 1, 0])
    truth, estimate = (side[:, steps] for side in sides[:: pick(random, 1, -1)])
    return Case(truth, estimate, {"c": 5, "p": 1, "gamma": random.uniform(1.5, 2.5)})


def fragmented_case(random):
    """Many short tracks, with a gamma at which some of them are worth their switches."""
    steps = random.integers(3, 11)
    truth = walks(random, pick(random, 1, 2), steps, 1)
    tracks = []
    for path in followers(random, truth, len(truth)):
        ids = (random.random(steps) < pick(random, 0.4, 1)).cumsum() % pick(random, 3, 99, 99)
        tracks += [np.where((ids == id_)[:, None], path, np.nan) for id_ in np.unique(ids)]
    chosen = {"c": 4, "p": pick(random, 1, 2), "gamma": pick(random, 2, 3, 4, 4, 5, 6)}
    if random.random() < 0.3:
        chosen["weights"] = random.choice([0.5, 1, 3], steps).tolist()
    return Case(*(truth, random.permutation(tracks))[:: pick(random, 1, -1)], chosen)


def any_case(random, most, longest):
    is_usual = random.random() < 0.8
    return tracking_case(random, most, longest) if is_usual else fractional_case(random)


def extreme_case(random):
    """A small case in which c, gamma, the weights and the distances are of very different sizes."""
    case = any_case(random, 3, 4)
    truth, estimate, steps = case.truth, case.estimate, case.truth.shape[1]
    if random.random() < 0.5:  # Every state has a partner, so c does not show in the distance.
        truth = random.normal(size=truth.shape) * 10.0 ** random.integers(-3, 3, truth.shape)
        errors = random.normal(size=truth.shape) * 10.0 ** random.integers(-8, 1, (steps, 1))
        estimate = truth + errors
        estimate[:, steps // 2 :] = random.permutation(estimate[:, steps // 2 :])
    unit = pick(random, 1, 1e-120, 1e120)
    chosen = {
        "c": unit * pick(random, 4, 1e4, 1e9, 1e100),
        "p": pick(random, 1, 1.5, 2, 7, 50, 1000),
        "gamma": unit * pick(random, 1e-100, 1e-9, 1e-3, 1, 1e5, 1e12, 1e120),
        "rho": pick(random, 0.5, 1e-12, 1 - 1e-12),
    }
    for name, count in ("weights", steps), ("switch_weights", steps - 1):
        chosen[name] = 10 ** (random.uniform(-1, 1, count) * pick(random, 0, 8, 50))
    return Case(truth * unit, estimate * unit, chosen)


def tracking_cases(most, longest):
    return st.builds(tracking_case, randoms, st.just(most), st.just(longest))


def cases(most=3, longest=5):
    return st.builds(any_case, randoms, st.just(most), st.just(longest))


def extreme_cases():
    return st.builds(extreme_case, randoms)
