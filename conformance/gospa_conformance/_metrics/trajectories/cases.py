"""The pairs of sets of trajectories that a candidate is asked about."""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from ..._case import Scope
from ..interface import Condition
from . import shrinking, tgospa, variants
from .case import TrajectoryCase, assignment_count, clusters, has_holes, set_size
from .fixed_cases import OVER_TIME, PLAIN, fitted
from .meaning import Meaning
from .scenes import LAYOUTS, fractional, laid_out, length_that_costs

_CUT_OFFS = (2, 1, 5, 10, 4, 16, 2.5, 0.5, 7.3, 0.3, 20, 50, 100, 750)
_EXPONENTS = (2, 1, 2, 1, 2, 3, 1.5, 2.5, 4)
_DIMENSIONS = (1, 2, 2, 3, 1, 2, 4)
_SWITCH_COSTS = (0.02, 0.1, 0.25, 0.5, 0.5, 1, 1, 2, 5, 40)  # gamma^p, in units of c^p
_WEIGHTS = (0.25, 0.5, 1, 1.5, 2, 3, 0.1, 7)
_SEQUENCES = 2500  # of assignments in a small case, so that plain enumeration answers at once
_SMALL_SHAPES = [
    (n, m, steps)
    for n, m, steps in itertools.product(range(4), range(4), range(1, 7))
    if assignment_count(n, m) ** steps <= _SEQUENCES
    for _ in range(min(n * m, 4) ** 2 + (steps < 3))  # Most have a choice to make.
]
# The trajectories of a set, the steps, and the number of such cases. Each rung takes a search over
# assignments some ten times as long as the last.
_RUNGS = (
    (2, 6, 7),
    (3, 3, 14),
    (3, 5, 14),
    (3, 12, 7),
    (4, 4, 7),
    (4, 8, 4),
    (5, 5, 4),
    (6, 6, 3),
    (7, 7, 2),
    (9, 8, 2),
    (12, 12, 2),
)
LARGEST = _RUNGS[-1][0]
LONGEST = 64  # steps, of a case with few trajectories
_SMALL_VECTORS, _VECTOR_RUNGS = 110, 7


class TrajectoryCases(ABC):
    small_size = 3
    round_size = 210

    size = staticmethod(set_size)
    complexity = staticmethod(shrinking.complexity)

    def __init__(self, scope: Scope, options: Collection[str]) -> None:
        self.scope, self.meaning, self._options = scope, Meaning.of(scope), options

    @abstractmethod
    def plain(self, case: TrajectoryCase) -> TrajectoryCase:
        """With this metric's parameters only."""

    @abstractmethod
    def over_time(self, case: TrajectoryCase, rng: Random | None) -> TrajectoryCase:
        """With weights or a window, if the candidate takes them; simple ones without `rng`."""

    def allows(self, case: TrajectoryCase) -> bool:
        choices = ((case.p, self.scope.ps), (case.dim, self.scope.dims))
        return set_size(case) <= self.scope.max_size and all(v in of or not of for v, of in choices)

    def has_empty_set(self, case: TrajectoryCase) -> bool:
        return not (case.x and case.y)

    def fitted(self, case: TrajectoryCase) -> TrajectoryCase:
        return self.plain(fitted(case, self.scope))

    def weighted(
        self, case: TrajectoryCase, weights: Iterable[float], of_switches: Iterable[float]
    ) -> TrajectoryCase:
        return variants.weighted(case, self.scope.weights, weights, of_switches)

    def fixed(self) -> Iterable[TrajectoryCase]:
        cases = [self.fitted(case) for case in PLAIN]
        cases += [self.over_time(self.fitted(case), None) for case in OVER_TIME]
        cases += map(self.plain, variants.probes(self.scope, self._options))
        return filter(self.allows, dict.fromkeys(cases))

    def shaped(self, rng: Random) -> Iterator[TrajectoryCase]:
        """Arrays with axes of equal length, or of length 1, which code turns or squeezes."""
        for size, steps, dim in itertools.product((1, 2), repeat=3):
            for n, m in ((size, size), (size, 3 - size)):
                yield from self._scene(rng, "swaps", n, m, steps, dim)

    def small(self, rng: Random, count: int) -> Iterator[tuple[str, TrajectoryCase]]:
        for kind in itertools.islice(itertools.cycle(LAYOUTS), count):
            yield from ((kind, case) for case in self._scene(rng, kind, *rng.choice(_SMALL_SHAPES)))

    def large(self, rng: Random) -> Iterator[list[TrajectoryCase]]:
        kinds = itertools.cycle(LAYOUTS)
        for size, steps, count in _RUNGS:
            shapes = [(*rng.sample((size, size - k % 2), 2), steps) for k in range(count)[::-1]]
            shapes = [(2, 1, LONGEST // 2), (2, 2, LONGEST)] * (steps == 12 > size) + shapes
            rung = [case for shape in shapes for case in self._scene(rng, next(kinds), *shape)]
            if rung and size <= max(self.scope.max_size, 2):
                yield rung

    def with_ints(self) -> Iterator[TrajectoryCase]:
        for case in filter(self.allows, map(self.fitted, PLAIN[-6:] + OVER_TIME[-4:])):
            numbers = {name: getattr(case, name) for name in ("c", "p", "gamma")}
            whole: Any = {name: int(v) for name, v in numbers.items() if v and v % 1 == 0}
            yield replace(case, **whole)

    def extreme(self) -> Iterable[TrajectoryCase]:
        return ()

    def for_vectors(self, rng: Random) -> Iterator[tuple[str, TrajectoryCase]]:
        yield from self.small(rng, _SMALL_VECTORS)
        rungs = itertools.islice(self.large(rng), _VECTOR_RUNGS)
        yield from (("large", case) for rung in rungs for case in rung[-2:])

    def growing_parts(self, case: TrajectoryCase) -> Iterator[TrajectoryCase]:
        """By turns a step or a trajectory more, so that an enumeration grows slow by degrees."""
        for k in range(3, 3 * max(set_size(case), case.steps) + 1):
            part = case.during(range(min((k + 2) // 3, case.steps)))
            if self.allows(part := replace(part, x=part.x[: k // 3], y=part.y[: (k + 1) // 3])):
                yield part

    def shrink(
        self, case: TrajectoryCase, fails: Callable[[TrajectoryCase], bool]
    ) -> TrajectoryCase:
        return shrinking.simplest(case, lambda simpler: self.allows(simpler) and fails(simpler))

    def conditions(self, failed: Sequence[TrajectoryCase]) -> list[Condition]:
        size, steps = min(map(set_size, failed)) - 1, min(case.steps for case in failed) - 1
        few = f"no set has more than {size} trajectories"
        short = f"there are at most {steps} steps" if steps > 1 else "there is one step"
        return [
            *[Condition(few, lambda case: set_size(case) <= size, "--max-size")] * (size >= 3),
            *[Condition(short, lambda case: case.steps <= steps)] * (steps >= 1),
            *_CONDITIONS,
            Condition(
                "close pairs join each trajectory to at least two others",
                lambda case: all(one.size > 2 for one in clusters(case, self.meaning.base)),
            ),
        ]

    def _blank(self, rng: Random, steps: int, dim: int | None = None) -> TrajectoryCase:
        """Empty sets, with parameters that are within a solver's reach."""
        p = float(rng.choice(self.scope.ps or _EXPONENTS))
        dim = int(rng.choice(self.scope.dims or ((dim,) if dim else _DIMENSIONS)))
        c = float(rng.choice([c for c in _CUT_OFFS if -1 < p * math.log10(c) < 5.5]))
        gamma = length_that_costs(rng.choice(_SWITCH_COSTS), c, p)
        case = TrajectoryCase((), (), steps, dim, c, p, gamma)
        return case if tgospa.is_within_reach(case) else replace(case, gamma=c)

    def _scene(
        self, rng: Random, kind: str, n: int, m: int, steps: int, dim: int | None = None
    ) -> list[TrajectoryCase]:
        """One case, or none if the scope does not allow it."""
        n, m = (min(size, self.scope.max_size) for size in (n, m))
        case = self.plain(laid_out(rng, self._blank(rng, steps, dim), kind, n, m))
        choices = [self.over_time(case, rng), case][rng.randrange(5) > 1 :]
        return list(filter(self.allows, choices))[:1]


class TgospaCases(TrajectoryCases):
    def plain(self, case: TrajectoryCase) -> TrajectoryCase:
        return case

    def over_time(self, case: TrajectoryCase, rng: Random | None) -> TrajectoryCase:
        weights = [rng.choice(_WEIGHTS) if rng else 2**k for k in range(case.steps)]
        switch_weights = [rng.choice(_WEIGHTS) if rng else 3 + 2 * k for k in range(case.steps - 1)]
        return self.weighted(case, weights, switch_weights)

    def allows(self, case: TrajectoryCase) -> bool:
        if case.gamma is None or not (super().allows(case) and tgospa.is_within_reach(case)):
            return False
        taken = self.weighted(case, *case.time_weights())
        return (not case.weights or taken == case) and tgospa.is_known(case, self.meaning)

    def small(self, rng: Random, count: int) -> Iterator[tuple[str, TrajectoryCase]]:
        for k, found in enumerate(super().small(rng, count)):
            yield found
            if k % 30 == 0 and self.allows(
                case := fractional(rng, self._blank(rng, 2), k % 60 > 0)
            ):
                yield "fractional", case


class Ospa2Cases(TrajectoryCases):
    def plain(self, case: TrajectoryCase) -> TrajectoryCase:
        return replace(case, gamma=None)

    def over_time(self, case: TrajectoryCase, rng: Random | None) -> TrajectoryCase:
        window = rng.randint(1, case.steps + 1) if rng else max(case.steps - 1, 1)
        return case if self.scope.window is False else replace(case, window=window)

    def allows(self, case: TrajectoryCase) -> bool:
        has_window = case.window is not None
        return super().allows(case) and not (has_window and self.scope.window is False)


def _all_present(case: TrajectoryCase) -> bool:
    return all(all(row) for row in case.x + case.y)


_CONDITIONS = [
    Condition("there are no weights", lambda case: not case.weights, "--weights none"),
    Condition("there is no window", lambda case: not case.window, "--no-window"),
    Condition("p = 1", lambda case: case.p == 1, "-p"),
    Condition("p = 2", lambda case: case.p == 2, "-p"),
    Condition("dim > 1", lambda case: case.dim > 1, "--dim"),
    Condition("dim = 1", lambda case: case.dim == 1, "--dim"),
    Condition("dim = 2", lambda case: case.dim == 2, "--dim"),
    Condition("there is more than one step", lambda case: case.steps > 1),
    Condition("neither set is empty", lambda case: bool(case.x and case.y)),
    Condition(
        "each trajectory is present at some step", lambda case: all(map(any, case.x + case.y))
    ),
    Condition("no trajectory has a hole", lambda case: not has_holes(case)),
    Condition("all are born at the first step", lambda case: all(r[0] for r in case.x + case.y)),
    Condition("all are present at every step", _all_present),
    Condition("the truth is not the larger set", lambda case: len(case.x) <= len(case.y)),
    Condition("the estimate is not the larger set", lambda case: len(case.x) >= len(case.y)),
    Condition("the sets are equally large", lambda case: len(case.x) == len(case.y)),
]
