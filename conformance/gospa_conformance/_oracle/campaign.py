"""Which cases a candidate is asked, in what order, and for how long."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from .._metrics.interface import AnyCase, Observation
from .examiner import Examiner

_OTHER_CASES = 250  # about as many as a check asks besides the small ones
_SMALL_SECONDS, _LARGE_SECONDS = 20, 5  # of the candidate's own time
_LOST_SECONDS = 10  # to crashes, hangs and restarts, after the first
_CLIFF = 500  # no search gets this many times slower by one more point
_SLOW_CALL = 1.5  # seconds; no larger case is asked once the next would take this long
_RETRIES = 4  # of a slow answer, as the machine may have been busy
_STALLED = "Once it gave no answer in time, but a new process answered the same case."


@dataclass
class Campaign:
    examiner: Examiner
    advance: Callable[[int, int], None]
    budget: float | None
    observations: list[Observation] = field(default_factory=list)
    notes: dict[str, str] = field(default_factory=dict)  # by topic, the first of each
    _began: float = field(default_factory=time.monotonic)
    _lost: list[float] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._candidate, self._cases = self.examiner.candidate, self.examiner.metric.cases
        self._connection = self._candidate.connection

    def run(self, seed: int, strict: bool) -> None:
        self._connection.close()  # A new process: its first answer counts, probes do not.
        rng = Random(seed)
        self._ask_fixed(rng)
        while True:
            self._ask_small(rng)
            self._ask_large(rng)
            if self.budget is None or self._must_stop() or self._failed():
                break
        if self._gave_up():
            self.notes["lost"] = (
                "It crashed or hung so often that the remaining cases were left out."
            )
            return
        if self._candidate.tells_ints_from_floats and not self._failed():
            self._ask_with_ints()
        # Infinite costs make some solvers loop, and a mere note is not worth a long wait.
        self._connection.impatient |= not strict
        for case in self._cases.extreme():
            if self._ask("extreme", case).answer.trouble == "hangs":
                break

    def _ask(self, kind: str, case: AnyCase) -> Observation:
        began = time.monotonic()
        patient = not self._connection.impatient and "stalled" not in self.notes
        observation = self.examiner.observe(kind, case)
        if observation.answer.trouble == "hangs" and patient and kind not in ("large", "extreme"):
            self._connection.impatient = False  # One silence may be the machine's fault.
            observation = self.examiner.observe(kind, case)
            if observation.answer.trouble != "hangs":
                self.notes["stalled"] = _STALLED
        if observation.answer.trouble in ("crashes", "hangs"):
            self._connection.start()
            self._lost.append(time.monotonic() - began)
        self.observations.append(observation)
        if self.budget is None:
            done = len(self.observations)
            self.advance(done, max(done, self._cases.round_size + _OTHER_CASES))
        else:
            self.advance(int(time.monotonic() - self._began), int(self.budget) + 1)
        return observation

    def _gave_up(self) -> bool:
        return sum(self._lost[1:]) > _LOST_SECONDS

    def _out_of_budget(self) -> bool:
        return self.budget is not None and time.monotonic() - self._began > self.budget

    def _must_stop(self) -> bool:
        return self._gave_up() or self._out_of_budget()

    def _failed(self) -> bool:
        return any(observation.failure for observation in self.observations)

    def _ask_fixed(self, rng: Random) -> None:
        for case in self._cases.fixed():
            if not self._gave_up():
                self._ask("fixed", case)
        for case in self._cases.shaped(rng):
            if not self._must_stop():
                self._ask("shapes", case)

    def _ask_small(self, rng: Random) -> None:
        spent, count = 0.0, self._cases.round_size
        for done, (kind, case) in enumerate(self._cases.small(rng, count)):
            if self._must_stop():
                return
            if self.budget is None and spent > _SMALL_SECONDS:
                self.notes["slow"] = f"It is slow: {done} of {count} small cases ran; see --budget."
                return
            spent += self._ask(kind, case).answer.seconds

    def _ask_large(self, rng: Random) -> None:
        spent, previous, reached = 0.0, 0.0, self._cases.small_size
        members = self.examiner.metric.notation.MEMBERS
        for rung in self._cases.large(rng):
            slowest = 0.0
            for case in rung:
                if self._must_stop():
                    return
                answer = self._ask("large", case).answer
                if answer.trouble == "hangs":
                    if not self._silence_is_a_hang(case):
                        self._note_slow_on_large(
                            f"{answer.message} at {self._cases.size(case)} {members}, "
                            f"so none of over {reached} was checked; see --timeout."
                        )
                    return
                seconds = answer.seconds
                spent += seconds
                if _predicted(seconds, previous) > _SLOW_CALL:  # or was the machine just busy?
                    seconds = min(seconds, self._candidate.ask(case).seconds)
                slowest = max(slowest, seconds)
                if slowest > _SLOW_CALL:
                    break
            reached = max(reached, self._cases.size(rung[-1]))
            too_long = self.budget is None and spent > _LARGE_SECONDS
            if too_long or _predicted(slowest, previous) > _SLOW_CALL:
                if reached < self._candidate.scope.max_size:
                    self._note_slow_on_large(f"none of over {reached} {members} ran.")
                return
            previous = slowest

    def _note_slow_on_large(self, consequence: str) -> None:
        self.notes.setdefault("large", f"It is slow on large sets: {consequence}")

    def _ask_with_ints(self) -> None:
        """People write c=3, and an array that is filled with 3 truncates what is put in it."""
        for case in self._cases.with_ints():
            if self.examiner.observe("fixed", case).symptoms:
                note = f"It fails when given c={case.c}, p={case.p}: ints, not floats."
                self.notes.setdefault("ints", note)

    def _silence_is_a_hang(self, case: AnyCase) -> bool:
        """It is a hang, not slowness, only if one point fewer is answered at once."""
        self.observations.pop()
        self._lost.pop()
        self._connection.impatient = any(one.answer.trouble == "hangs" for one in self.observations)
        self._candidate.ask(next(self._cases.growing_parts(case)))  # warms the new process
        instant = self._connection.timeout / _CLIFF
        for part in self._cases.growing_parts(case):
            answer = self._candidate.ask(part)
            if answer.trouble == "hangs":
                self.observations.append(self.examiner.metric.observe("large", part, answer))
                self._connection.impatient = True
                return True
            retries = (self._candidate.ask(part).seconds for _ in range(_RETRIES))
            if answer.seconds > instant and all(seconds > instant for seconds in retries):
                break
        return False


def _predicted(seconds: float, previous: float) -> float:
    """The next rung's time, if it grows as it last did. Very short times are mostly noise."""
    return seconds * max(seconds / max(previous, 0.005), 1)
