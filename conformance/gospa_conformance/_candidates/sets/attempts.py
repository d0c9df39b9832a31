"""Trying one way to call a function on a series of probes."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from ..._case import Case, Scope, points
from ..arguments import OMITTED, UNDECLARED, Guess
from ..connection import Reply
from ..conventions import Conventions
from ..entries import fields, resembles
from ..function import Function
from ..results import Path, at, number
from ..roles import CALLBACKS, MATRICES
from .forms import FORMS, Way
from .probes import Sample, Setting, probe
from .shapes import distance_path, stated_paths

Sizes = tuple[tuple[int, int], ...]

SIZES = ((5, 3), (3, 4), (4, 4))  # none is the dimension, so rows cannot pass for columns
SMALL_SIZES = ((2, 1), (1, 2), (1, 1))
_EMPTY_SIZES = ((0, 3), (3, 0), (0, 0))
_LOST_ATTEMPTS = 3  # with a crash or a hang, after which nothing further is tried


@dataclass(frozen=True)
class Attempt:
    way: Way
    setting: Setting
    probes: list[Sample]
    replies: list[Reply]
    place: Path = ()  # of the distance in a result
    confirmed: bool = True  # whether probes bear out the guesses of its call

    @cached_property
    def answered(self) -> list[Sample]:
        both = zip(self.probes, self.replies, strict=True)
        return [replace(s, result=reply["result"]) for s, reply in both if "result" in reply]

    @property
    def samples(self) -> list[Sample]:
        """The answered probes that have no empty set."""
        return [sample for sample in self.answered if sample.pairs]

    def is_right(self, sample: Sample) -> bool:
        places = (self.place, *fields(sample.result))
        return any(resembles(at(sample.result, place), sample.distance) for place in places)

    @cached_property
    def right(self) -> int:
        return sum(map(self.is_right, self.samples))

    @cached_property
    def numbers(self) -> int:
        return sum(is_finite(at(sample.result, self.place)) for sample in self.samples)

    @property
    def usable(self) -> bool:
        """One wrong number among errors may be an accident of the shapes."""
        return self.confirmed and self.numbers >= (1 if self.right else 2)

    @property
    def failure(self) -> Reply:
        """A reply that shows why it is not usable."""
        useless = (r for r in self.replies if not is_finite(at(r.get("result"), self.place)))
        return next(useless, self.replies[0])

    @cached_property
    def perfect(self) -> bool:
        declined = sum("unsupported" in reply for reply in self.replies[len(SIZES) :])
        right = sum(map(self.is_right, self.answered))
        return self.usable and right + declined == len(self.probes)

    @cached_property
    def score(self) -> tuple[int, ...]:
        right = sum(map(self.is_right, self.answered))
        return self.usable, self.right > 0, right, self.right, self.numbers, len(self.answered)


def is_finite(value: object) -> bool:
    try:
        return math.isfinite(number(value))
    except ValueError:
        return False


@dataclass
class Prober:
    function: Function
    scope: Scope
    given: Conventions
    lost_attempts: int = 0

    @property
    def exhausted(self) -> bool:
        return self.lost_attempts >= _LOST_ATTEMPTS

    def allow_one_more(self) -> None:
        self.lost_attempts = min(self.lost_attempts, _LOST_ATTEMPTS - 1)

    def ask(self, way: Way, case: Case) -> Reply:
        return way.fair(self.function.ask(way.request(case), case), case)

    def attempt(self, way: Way, setting: Setting, sizes: Sizes = SIZES) -> Attempt:
        found = self._run(way, setting, sizes)
        if found.usable and not all(
            self._confirms(found, guess, sizes) for guess in way.call.guessed
        ):
            return replace(found, confirmed=False)
        return found

    def _run(self, way: Way, setting: Setting, sizes: Sizes) -> Attempt:
        probes: list[Sample] = []
        replies: list[Reply] = []
        # Code for batches often squeezes their axis away, which also works without one but for
        # a single point.
        for n, m in sizes + _EMPTY_SIZES + ((1, 1),) * FORMS[way.form].is_tensor:
            if not n * m and not any("result" in reply for reply in replies):
                break
            excess = max(max(n, m) - self.scope.max_size, 0)
            n, m = (max(size - excess, min(size, 1)) for size in (n, m))
            probes.append(probe(n, m, setting, replace(self.scope, base=way.base)))
            replies.append(self._unless_blind(way, probes[-1].case))
            if "trouble" in replies[-1] and not n * m:
                break
        self.lost_attempts += any("trouble" in reply for reply in replies)
        found = Attempt(way, setting, probes, replies)
        return replace(found, place=self._place_of_distance(found.samples))

    def _place_of_distance(self, samples: list[Sample]) -> Path:
        if self.given.returns is not None:
            with suppress(ValueError):  # That is reported once the call is settled.
                return stated_paths(self.given.returns, samples)["distance"]
        return distance_path(samples, self.function.outputs)

    def _unless_blind(self, way: Way, case: Case) -> Reply:
        """Where an absent field reads as undefined, a function may answer and see no point."""
        reply = self.ask(way, case)
        absent = ", ".join(f".{name}" for name in reply.get("absent_fields", ()))
        is_doubtful = absent or (reply.get("result") and not FORMS[way.form].is_usual)
        if is_doubtful and case.x and case.y:
            moved = replace(case, y=points([v + case.c / 64 for v in row] for row in case.y))
            if repr(self.ask(way, moved).get("result")) == repr(reply["result"]):
                cause = f"it reads {absent} of a point" if absent else "it ignores the points"
                return {"error": cause, "wants_objects": bool(absent)}
        return reply

    def _confirms(self, attempt: Attempt, guess: Guess, sizes: Sizes) -> bool:
        """A guess holds if some right answer changes rightly with the guessed argument."""
        way, setting = attempt.way, attempt.setting
        if guess.role == OMITTED:
            return attempt.numbers == len(sizes)
        if guess.role in MATRICES + CALLBACKS:
            way = replace(way, base="chebyshev" if way.base == "manhattan" else "manhattan")
        changes = {
            "c": setting._replace(widening=1.25),
            "p": setting._replace(p=setting.p + 1),
            "alpha": setting._replace(alpha=setting.alpha / 2),
        }
        other = self._run(way, changes.get(guess.role, setting), sizes)
        if guess.name == UNDECLARED:  # It is enough that c is not swallowed.
            return [s.result for s in attempt.answered] != [s.result for s in other.answered]
        before, after = (
            {(len(s.case.x), len(s.case.y)): s.distance for s in each.answered if each.is_right(s)}
            for each in (attempt, other)
        )
        return any(
            not resembles(after[size], before[size]) for size in before.keys() & after.keys()
        )
