"""The mutants of `mutation.py`, for T-GOSPA and OSPA(2). To measure on every second one:

python tests/trajectory_mutation.py [STYLE ...]
"""

import sys
from functools import cache

import numpy as np

from gospa_conformance._answer import Answer
from gospa_conformance._case import Scope
from gospa_conformance._metrics.trajectories.case import TrajectoryCase, trajectories
from mutation import FOLDER, InProcess, load, main

STYLES = ("tgospa_by_steps", "ospa2_by_loops")
HELD_OUT = ("tgospa_by_gains", "ospa2_by_sums")


class OfTrajectories(InProcess):
    def __init__(self, function):
        super().__init__(function)
        if "window" in function.__code__.co_varnames:
            self.scope = Scope("ospa2", max_size=3)
        else:
            form = "lp" if "milp" in function.__globals__ else "integer"
            self.scope = Scope("tgospa", max_size=3, form=form)

    def arguments(self, case):
        if self.scope.metric == "ospa2":
            return *case.arrays(), case.c, case.p, case.window or case.steps
        return *case.arrays(), case.c, case.p, case.gamma, *case.time_weights()

    def read(self, result, case):
        if not np.isrealobj(result):
            return Answer(trouble="junk", message="not a real number")
        distances = tuple(np.ravel(result).astype(float).tolist())
        return Answer(distances[-1], by_step={"distance": distances} if distances[1:] else {})

    @staticmethod
    @cache
    def trials(style):
        """Random cases that owe nothing to the oracle, with the unchanged code's answers."""
        rng = np.random.default_rng(7)
        original = OfTrajectories(load((FOLDER / f"{style}.py").read_text()))
        cases = [_random_case(rng) for _ in range(200)]
        return [(case, original.ask(case), False) for case in cases]


def _random_case(rng):
    steps, dim, c = int(rng.integers(1, 6)), int(rng.integers(1, 4)), float(rng.choice([1, 3, 8]))
    x, y = (rng.normal(0, c / rng.choice([1, 4]), (rng.integers(4), steps, dim)) for _ in "xy")
    for side in (x, y):
        side[rng.random(side.shape[:2]) < 0.2] = np.nan
    return TrajectoryCase(
        *map(trajectories, (x.round(), y.round()) if rng.random() < 0.3 else (x, y)),
        steps,
        dim,
        c,
        p=float(rng.choice([1, 2, 2.5, 3])),
        gamma=c * rng.uniform(0.2, 1.5),
        weights=tuple(rng.uniform(0.2, 3, steps)),
        switch_weights=tuple(rng.uniform(0.2, 3, steps - 1)),
        window=int(rng.integers(1, 6)),
    )


if __name__ == "__main__":
    main(sys.argv[1:] or [*STYLES, *HELD_OUT], OfTrajectories, slice(1, None, 2))
