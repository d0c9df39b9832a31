"""The search for the way to call a function of trajectories."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..._case import Scope
from ..._metrics import metric_of
from ..._metrics.trajectories.case import TrajectoryCase
from ..arguments import OMITTED, Call, Unclear, possible_calls
from ..connection import Reply
from ..conventions import Conventions
from ..function import Function
from ..refusal import Try, refusal
from ..roles import MATRICES
from .forms import CONSTANTS, FORMS, ROLES, Way
from .probes import SCREENING, Sample, numbers_in, probes, resembles

_DIMS = (2, 3, 1, 4, 6)  # in the order to try them
_LOST_PROCESSES = 3  # crashes and hangs after which nothing further is tried


@dataclass(frozen=True)
class Attempt:
    way: Way
    probes: Sequence[Sample]
    replies: Sequence[Reply]
    invariances: int = 0  # changes of a probe that should not matter, and do not

    @property
    def case(self) -> TrajectoryCase:
        return self.probes[0].case

    @cached_property
    def samples(self) -> list[Sample]:
        """The probes for which it gave numbers."""
        both = zip(self.probes, self.replies, strict=False)
        return [replace(s, result=r["result"]) for s, r in both if numbers_in(r.get("result"))]

    @cached_property
    def right(self) -> int:
        return sum(sample.is_right for sample in self.samples)

    @property
    def failure(self) -> Reply:
        return next((r for r in self.replies if not numbers_in(r.get("result"))), self.replies[0])

    @property
    def score(self) -> tuple[int, ...]:
        """A single right answer may be an accident of the shapes."""
        return max(self.right, 1), self.invariances, len(self.samples), self.right


@dataclass
class Search:
    function: Function
    scope: Scope
    given: Conventions
    _attempts: list[Attempt] = field(default_factory=list)
    _lost_processes: int = 0

    def best(self) -> Attempt:
        """Raises ValueError if no way gives answers that show the arguments to be understood."""
        dims, ways = self.scope.dims[:1] or _DIMS, list(self._ways())
        for dim in dims:
            self._try(ways, dim)
            if any(map(self._is_usable, self._attempts)):
                break
        if self.function.chooses_outputs and not any(one.samples for one in self._attempts):
            self._try([replace(way, distance_only=True) for way in ways], dims[0])
        if not (usable := list(filter(self._is_usable, self._attempts))):
            raise self._refusal()
        return max(usable, key=lambda attempt: attempt.score)

    def ask(self, way: Way, case: TrajectoryCase) -> Reply:
        reply = self.function.ask(way.request(case), case)
        self._lost_processes += "trouble" in reply
        return reply

    def attempt(self, way: Way, dim: int, powers: tuple[float, ...]) -> Attempt:
        asked, replies = probes(self.scope, dim, powers, way.call.takes("window")), list[Reply]()
        for count, probe in enumerate(asked):
            is_useless = count == SCREENING and not Attempt(way, asked, replies).samples
            if is_useless or any("trouble" in reply for reply in replies):
                break
            replies.append(self.ask(way, probe.case))
        return Attempt(way, asked, replies)

    def _try(self, ways: Sequence[Way], dim: int) -> None:
        stated = tuple(map(float, self.scope.ps[:2]))
        for way in ways:
            choices = [stated or (2.0, 1.0)] if stated or way.call.takes("p") else [(2.0,), (1.0,)]
            only = FORMS[way.form].dims
            for powers in choices if not only or {dim, *self.scope.dims} <= {*only} else ():
                if self._lost_processes >= _LOST_PROCESSES:
                    return
                found = self.attempt(way, dim, powers)
                is_perfect = found.right == len(found.probes)
                self._attempts.append(found if is_perfect else self._with_invariances(found))
                if is_perfect:
                    return

    def _with_invariances(self, attempt: Attempt) -> Attempt:
        """A wrong function too should ignore a coordinate of zeros, and a step without states."""
        case, before = attempt.case, numbers_in(attempt.replies[0].get("result"))
        if not before:
            return attempt
        wider = case.with_arrays(*(np.dstack([s, s[:, :, 0] * 0]) for s in case.arrays()))
        changed = (case.with_empty_step(1), *([] if FORMS[attempt.way.form].dims else [wider]))
        after = (numbers_in(self.ask(attempt.way, other).get("result")) for other in changed)
        same = sum(bool(values) and resembles(values[0], before[0]) for values in after)
        return replace(attempt, invariances=same)

    def _is_usable(self, attempt: Attempt) -> bool:
        """A guess at a parameter needs answers that depend on it, and are right."""
        if any(guess.role != OMITTED for guess in attempt.way.call.guessed):
            telling = [s for s in attempt.samples if any(s.by_step.get("switching", [1]))]
            return sum(sample.is_right for sample in telling) >= 2
        is_understood = attempt.invariances or self.given.trajectories
        return attempt.right > 1 or bool(is_understood and len(attempt.samples) >= SCREENING)

    def _ways(self) -> Iterator[Way]:
        function, parameters = self.function, metric_of(self.scope).required
        further = ROLES[self.scope.metric]
        calls = possible_calls(
            function.parameters, self.given, parameters, further, function.may_omit_arguments
        )
        calls = [call for call in calls if not call.takes(*MATRICES, "pairwise")]
        calls = [call for call in calls if call.takes("gamma") or "gamma" not in parameters]
        if not calls:
            raise Unclear(
                f"cannot tell how to pass two sets of trajectories and {', '.join(parameters)} to "
                f"({', '.join(q.name for q in function.parameters)}); list what each parameter "
                f"takes, as in --arguments truth,estimate,{','.join(parameters)}"
            )
        has_lists = "lists" in function.point_forms
        forms = [name for name, form in FORMS.items() if has_lists or not form.needs_lists]
        if self.given.trajectories not in (None, *forms):
            raise ValueError(f"in this language --trajectories takes {' or '.join(forms)}")
        if function.point_forms[0] == "columns":
            forms.sort(key=lambda name: name not in ("dim,T,n", "record"))
        for call in calls:
            for form in [self.given.trajectories] if self.given.trajectories else forms:
                optional = self.with_defaults(call) & {"weights", "switch_weights", *CONSTANTS}
                yield Way(call, form, optional, metric_of(self.scope).variant()["base"])

    def with_defaults(self, call: Call) -> set[str]:
        """The roles whose parameters are optional."""
        declared = enumerate(self.function.parameters)
        optional = {
            key for k, q in declared if q.is_named and not q.required for key in (k, q.name)
        }
        return {role for k, (keyword, role) in enumerate(call.slots) if (keyword or k) in optional}

    def _refusal(self) -> ValueError:
        if not self._attempts:
            return ValueError(
                f"--trajectories {self.given.trajectories} does not go with that --dim"
            )
        first = self._attempts[0].way.call
        if any(guess.role != OMITTED for guess in first.guessed):
            return Unclear(first.question)
        answering = [one.way.form for one in self._attempts if len(one.samples) == len(one.probes)]
        if answering:
            return Unclear(
                "it gives numbers for sets as "
                f"{' or '.join(dict.fromkeys(answering))}, but none is right, and nothing shows "
                "that it reads them as they are meant. If it takes one of these, say which with "
                "--trajectories"
            )
        tries = [Try(one.way.call.text, one.way.form, one.failure) for one in self._attempts]
        return refusal(self.function, tries, "--arguments, --trajectories or --dim")
