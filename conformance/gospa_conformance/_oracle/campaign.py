"""Which cases a candidate is asked, in what order, and for how long."""

import itertools
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from random import Random

from .._candidates.targets import Candidate
from .._case import Case, Scope, set_size
from .._scenes import LAYOUTS, scene, small_scene, variation
from .exact import ENUMERATED_SIZE
from .fixed_cases import EXTREME, FIXED, WHOLE, within
from .judge import Observation, observe

GENERATED = 770  # small cases a round

_LARGE_KINDS = ("contested", "drifted", "chains", "ties", "tracking", "near ties", "duplicates")
_EVERY_SIZE = 70  # below it no size is skipped, and a size has more cases
_SMALL_SECONDS, _LARGE_SECONDS = 20, 5  # of the candidate's own time
_LOST_SECONDS = 10  # to crashes, hangs and restarts, after the first
_CLIFF = 500  # no search gets this many times slower by one more point
_SLOW_CALL = 1.5  # seconds; no larger case is asked once the next would take this long
_STALLED = "Once it gave no answer in time, but a new process answered the same case."


def small_cases(rng: Random, scope: Scope, count: int) -> Iterator[tuple[str, Case]]:
    case = None
    for kind in itertools.islice(itertools.cycle([*LAYOUTS, "contested", "variations"]), count):
        if kind == "variations" and case:
            case = variation(rng, scope, case)
        else:
            case = small_scene(rng, scope, kind, ENUMERATED_SIZE)
        yield kind, case


def shaped_cases(rng: Random, scope: Scope) -> Iterator[Case]:
    """Sets with as many points as coordinates, which code that guesses the layout transposes."""
    for dim in scope.dims or range(1, ENUMERATED_SIZE + 1):
        for n, m in ((dim, dim), (dim, dim - 1), (1, dim), (dim + 1, dim)):
            if max(n, m) <= min(scope.max_size, ENUMERATED_SIZE):
                yield scene(rng, replace(scope, dims=(dim,)), "drifted", n, m)


def large_cases(rng: Random, scope: Scope) -> Iterator[list[Case]]:
    """Rungs of growing size. The steps are small, since some candidates take factorial time."""
    kinds, size = itertools.cycle(_LARGE_KINDS), ENUMERATED_SIZE
    while size < scope.max_size:
        last, size = size, min(size + max(1, size // 7), scope.max_size)
        shapes = [(k, k) for k in range(last + 1, size) if k < _EVERY_SIZE]
        shapes += [(size, rng.randint(size // 2, size - 1)), (size, rng.randint(1, 3))]
        shapes += [(size, rng.randint(1, size)), (size, size)] if size < _EVERY_SIZE else []
        rung = [scene(rng, scope, next(kinds), n, m) for n, m in shapes]
        yield [*rung, scene(rng, scope, "contested", size, size)]


def ask(candidate: Candidate, kind: str, case: Case) -> Observation:
    answer = candidate.ask(case)
    history = candidate.connection.history
    seen = observe(kind, case, candidate.scope.metric, answer)
    return replace(seen, history=(history, len(history) - 1))


@dataclass
class Campaign:
    candidate: Candidate
    advance: Callable[[int, int], None]
    budget: float | None
    seen: list[Observation] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _began: float = field(default_factory=time.monotonic)
    _lost: list[float] = field(default_factory=list)

    def run(self, seed: int, strict: bool) -> None:
        self.candidate.connection.close()  # A new process: its first answer counts, probes do not.
        rng, scope = Random(seed), self.candidate.scope
        fixed = [("fixed", case) for case in within(scope, FIXED)]
        for kind, case in fixed + [("shapes", case) for case in shaped_cases(rng, scope)]:
            if self._gave_up() or (kind == "shapes" and self._out_of_budget()):
                break
            self._ask(kind, case)
        while True:
            self._small(rng)
            self._large(rng)
            if self.budget is None or self._out_of_budget() or self._gave_up() or self._failed():
                break
        if self._gave_up():
            self.notes.append("It crashed or hung so often that the remaining cases were left out.")
            return
        if self.candidate.language == "python" and not self._failed():
            self._whole_numbers()
        # Infinite costs make some solvers loop, and a mere note is not worth a long wait.
        self.candidate.connection.impatient |= not strict
        for case in within(scope, EXTREME):
            if self._ask("extreme", case).answer.trouble == "hangs":
                break

    def _ask(self, kind: str, case: Case) -> Observation:
        began, connection = time.monotonic(), self.candidate.connection
        patient = not connection.impatient and _STALLED not in self.notes
        seen = ask(self.candidate, kind, case)
        if seen.answer.trouble == "hangs" and patient and kind not in ("large", "extreme"):
            connection.impatient = False  # One silence may be the machine's fault.
            if (seen := ask(self.candidate, kind, case)).answer.trouble != "hangs":
                self.notes.append(_STALLED)
        if seen.answer.trouble in ("crashes", "hangs"):
            connection.start()
            self._lost.append(time.monotonic() - began)
        self.seen.append(seen)
        if self.budget is None:
            self.advance(len(self.seen), max(len(self.seen), GENERATED + 250))
        else:
            self.advance(int(time.monotonic() - self._began), int(self.budget) + 1)
        return seen

    def _gave_up(self) -> bool:
        return sum(self._lost[1:]) > _LOST_SECONDS

    def _out_of_budget(self) -> bool:
        return self.budget is not None and time.monotonic() - self._began > self.budget

    def _failed(self) -> bool:
        return any(seen.family for seen in self.seen)

    def _note(self, text: str) -> None:
        if not any(note[:20] == text[:20] for note in self.notes):
            self.notes.append(text)

    def _small(self, rng: Random) -> None:
        spent = 0.0
        for done, (kind, case) in enumerate(small_cases(rng, self.candidate.scope, GENERATED)):
            if self._gave_up() or self._out_of_budget():
                return
            if self.budget is None and spent > _SMALL_SECONDS:
                self._note(f"It is slow: {done} of {GENERATED} small cases ran; see --budget.")
                return
            spent += self._ask(kind, case).answer.seconds

    def _large(self, rng: Random) -> None:
        spent, previous, reached = 0.0, 0.0, ENUMERATED_SIZE
        for rung in large_cases(rng, self.candidate.scope):
            slowest = 0.0
            for case in rung:
                if self._gave_up() or self._out_of_budget():
                    return
                seen = self._ask("large", case)
                if seen.answer.trouble == "hangs":
                    self._settle_silence(case, reached)
                    return
                seconds = seen.answer.seconds
                spent += seconds
                if _predicted(seconds, previous) > _SLOW_CALL:  # or was the machine just busy?
                    seconds = min(seconds, self.candidate.ask(case).seconds)
                slowest = max(slowest, seconds)
                if slowest > _SLOW_CALL:
                    break
            reached = set_size(rung[-1])
            too_long = self.budget is None and spent > _LARGE_SECONDS
            if too_long or _predicted(slowest, previous) > _SLOW_CALL:
                if reached < self.candidate.scope.max_size:
                    self._note(f"It is slow on large sets: none of over {reached} points ran.")
                return
            previous = slowest

    def _whole_numbers(self) -> None:
        """People write c=3, and an array that is filled with 3 truncates what is put in it."""
        for case in within(self.candidate.scope, WHOLE):
            c, p, alpha = (int(v) if v % 1 == 0 else v for v in (case.c, case.p, case.alpha))
            whole = replace(case, c=c, p=p, alpha=alpha)
            if ask(self.candidate, "fixed", whole).symptoms:
                self._note(f"It fails when given c={whole.c}, p={whole.p}: ints, not floats.")

    def _settle_silence(self, case: Case, reached: int) -> None:
        """Silence is a hang, not slowness, only if one point fewer is answered at once."""
        connection = self.candidate.connection
        silent = self.seen.pop()
        self._lost.pop()
        connection.impatient = any(seen.answer.trouble == "hangs" for seen in self.seen)
        self.candidate.ask(replace(case, x=case.x[:1], y=case.y[:1]))  # warms the new process
        sizes = [(min(k // 2, len(case.x)), min(k - k // 2, len(case.y))) for k in range(2, 2000)]
        for n, m in dict.fromkeys(sizes):
            part = replace(case, x=case.x[:n], y=case.y[:m])
            answer = self.candidate.ask(part)
            if answer.trouble == "hangs":
                self.seen.append(observe("large", part, self.candidate.scope.metric, answer))
                connection.impatient = True
                return
            instant = connection.timeout / _CLIFF
            retries = (
                self.candidate.ask(part).seconds for _ in range(4)
            )  # The machine may be busy.
            if answer.seconds > instant and all(seconds > instant for seconds in retries):
                break
        self._note(
            f"It is slow on large sets: {silent.answer.message} at {set_size(case)} points, "
            f"so none of over {reached} was checked; see --timeout."
        )


def _predicted(seconds: float, previous: float) -> float:
    """The next rung's time, if it grows as it last did. Very short times are mostly noise."""
    return seconds * max(seconds / max(previous, 0.005), 1)
