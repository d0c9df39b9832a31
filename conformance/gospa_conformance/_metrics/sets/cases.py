"""The pairs of sets that a candidate is asked about."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random

from ..._case import Case, Scope, set_size
from ..._scenes import LAYOUTS, scene, small_scene, variation
from ..interface import Condition
from . import shrinking
from .exact import ENUMERATED_SIZE, GOSPA
from .fixed_cases import EXTREME, FIXED, WHOLE, within

_LARGE_KINDS = ("contested", "drifted", "chains", "ties", "tracking", "near ties", "duplicates")
_EVERY_SIZE = 70  # below it no size is skipped, and a size has more cases
_SMALL_VECTORS = 260
_LARGE_VECTOR_SIZES = (7, 8, 9, 10, 12, 16, 24, 33, 48, 65)


@dataclass
class SetCases:
    scope: Scope
    small_size: int = ENUMERATED_SIZE
    round_size: int = 770

    size = staticmethod(set_size)
    complexity = staticmethod(shrinking.complexity)

    def allows(self, case: Case) -> bool:
        return self.scope.allows(case)

    def has_empty_set(self, case: Case) -> bool:
        return not (case.x and case.y)

    def fixed(self) -> Iterator[Case]:
        return within(self.scope, FIXED)

    def shaped(self, rng: Random) -> Iterator[Case]:
        """Sets with as many points as coordinates, which code that guesses the layout turns."""
        for dim in self.scope.dims or range(1, ENUMERATED_SIZE + 1):
            for n, m in ((dim, dim), (dim, dim - 1), (1, dim), (dim + 1, dim)):
                if max(n, m) <= min(self.scope.max_size, ENUMERATED_SIZE):
                    yield scene(rng, replace(self.scope, dims=(dim,)), "drifted", n, m)

    def small(self, rng: Random, count: int) -> Iterator[tuple[str, Case]]:
        case = None
        for kind in itertools.islice(itertools.cycle([*LAYOUTS, "contested", "variations"]), count):
            if kind == "variations" and case:
                case = variation(rng, self.scope, case)
            else:
                case = small_scene(rng, self.scope, kind, ENUMERATED_SIZE)
            yield kind, case

    def large(self, rng: Random) -> Iterator[list[Case]]:
        """The rungs are close together, since some candidates take factorial time."""
        kinds, size = itertools.cycle(_LARGE_KINDS), ENUMERATED_SIZE
        while size < self.scope.max_size:
            last, size = size, min(size + max(1, size // 7), self.scope.max_size)
            shapes = [(k, k) for k in range(last + 1, size) if k < _EVERY_SIZE]
            shapes += [(size, rng.randint(size // 2, size - 1)), (size, rng.randint(1, 3))]
            shapes += [(size, rng.randint(1, size)), (size, size)] if size < _EVERY_SIZE else []
            rung = [scene(rng, self.scope, next(kinds), n, m) for n, m in shapes]
            yield [*rung, scene(rng, self.scope, "contested", size, size)]

    def with_ints(self) -> Iterator[Case]:
        for case in within(self.scope, WHOLE):
            c, p, alpha = (int(v) if v % 1 == 0 else v for v in (case.c, case.p, case.alpha))
            yield replace(case, c=c, p=p, alpha=alpha)

    def extreme(self) -> Iterator[Case]:
        return within(self.scope, EXTREME if self.scope.precision == "double" else ())

    def for_vectors(self, rng: Random) -> Iterator[tuple[str, Case]]:
        yield from self.small(rng, _SMALL_VECTORS)
        for size in (size for size in _LARGE_VECTOR_SIZES if size <= self.scope.max_size):
            for kind, m in (("contested", size), ("drifted", size - 2)):
                yield "large", scene(rng, self.scope, kind, size, m)

    def growing_parts(self, case: Case) -> Iterator[Case]:
        counts = range(2, 2 * set_size(case) + 1)
        sizes = [(min(k // 2, len(case.x)), min(k - k // 2, len(case.y))) for k in counts]
        return (replace(case, x=case.x[:n], y=case.y[:m]) for n, m in dict.fromkeys(sizes))

    def shrink(self, case: Case, fails: Callable[[Case], bool]) -> Case:
        return shrinking.simplest(case, self.scope, fails)

    def conditions(self, failed: Sequence[Case]) -> list[Condition]:
        size, dim = min(map(set_size, failed)) - 1, min(case.dim for case in failed) - 1
        few_points = Condition(
            f"no set has more than {size} points", lambda case: set_size(case) <= size, "--max-size"
        )
        few_axes = Condition(f"dim <= {dim}", lambda case: case.dim <= dim, "--dim")
        all_close = Condition("every pair is closer than c", partial(_all_close, self.scope.base))
        return [few_points] * (size >= 3) + [few_axes] * (dim >= 2) + [*_CONDITIONS, all_close]


def _all_close(base: str, case: Case) -> bool:
    distances = replace(GOSPA, base=base).distances(*case.arrays())
    return bool((distances < case.c * (1 - 1e-9)).all())


def _near_the_origin(case: Case) -> bool:
    return all(abs(v) <= 1000 * case.c for point in case.x + case.y for v in point)


def _no_repeats(case: Case) -> bool:
    return all(len(set(rows)) == len(rows) for rows in (case.x, case.y))


_CONDITIONS = [
    Condition("p is a whole number", lambda case: case.p % 1 == 0),
    Condition("p = 1", lambda case: case.p == 1, "-p"),
    Condition("p = 2", lambda case: case.p == 2, "-p"),
    Condition("alpha = 2", lambda case: case.alpha == 2, "--alpha"),
    Condition("alpha = 1", lambda case: case.alpha == 1, "--alpha"),
    Condition("alpha is not 2", lambda case: case.alpha != 2),
    Condition("dim > 1", lambda case: case.dim > 1, "--dim"),
    Condition("dim = 1", lambda case: case.dim == 1, "--dim"),
    Condition("dim = 2", lambda case: case.dim == 2, "--dim"),
    Condition("dim = 3", lambda case: case.dim == 3, "--dim"),
    Condition("c is a whole number", lambda case: case.c % 1 == 0),
    Condition("neither set is empty", lambda case: bool(case.x and case.y)),
    Condition("a set is not empty", lambda case: bool(case.x or case.y)),
    Condition("the truth is not the larger set", lambda case: len(case.x) <= len(case.y)),
    Condition("the estimate is not the larger set", lambda case: len(case.x) >= len(case.y)),
    Condition("the sets are equally large", lambda case: len(case.x) == len(case.y)),
    Condition("no set repeats a point", _no_repeats),
    Condition("no coordinate exceeds 1000 c", _near_the_origin),
]
