"""The search for the way to call a function."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..._metrics import metric_of
from ..arguments import UNDECLARED, Call, Unclear, possible_calls
from ..names import argument_role
from ..refusal import Try, refusal
from ..roles import CALLBACKS, Slot
from .attempts import SIZES, SMALL_SIZES, Attempt, Prober, Sizes
from .forms import FORMS, SINGLE_TWINS, Way
from .probes import Setting

_DIMS = (2, 3, 1, 4, 6)  # in the order to try them


class Search:
    def __init__(self, prober: Prober) -> None:
        self._prober, self._attempts = prober, list[Attempt]()
        function, scope = prober.function, prober.scope
        usual = tuple(role for role in function.usual_order if role in metric_of(scope).parameters)
        calls = possible_calls(
            function.parameters, prober.given, usual, may_omit=function.may_omit_arguments
        )
        self.callback = self._optional_callback(calls[0])
        with_callback = [
            replace(call, slots=(*call.slots, Slot(self.callback, role)))
            for call in calls * bool(self.callback)
            for role in CALLBACKS
        ]
        # A function's own base distance is part of what is checked, unless another is asked for.
        is_plain = scope.base == "euclidean"
        self._calls = calls if is_plain else with_callback + calls
        self._other_calls = with_callback if is_plain else []

    def best(self) -> Attempt:
        """Raises ValueError if no way gives usable answers."""
        for dim in self._dims:
            self._try_dimension(dim)
            if any(attempt.usable and attempt.right for attempt in self._attempts):
                break
        for last_resort in (self._by_unusual_forms, self._by_one_output, self._by_small_sets):
            if not any(attempt.usable for attempt in self._attempts):
                self._attempts += last_resort()
        if not self._attempts:
            raise ValueError(f"--points {self._prober.given.points} does not go with that --dim")
        if not (best := max(self._attempts, key=lambda attempt: attempt.score)).usable:
            raise self._refusal()
        return best

    @property
    def _dims(self) -> Sequence[int]:
        return self._prober.scope.dims[:1] or _DIMS

    def _try_dimension(self, dim: int) -> None:
        tried = self._run(self._ways(self._calls), dim)
        if not any(attempt.usable for attempt in tried):
            tried += self._run(self._ways(self._other_calls), dim)
        if not any(attempt.perfect for attempt in tried):
            ways = (way for way in self._ways(self._calls, usual=False) if not FORMS[way.form].dims)
            tried += [attempt for attempt in self._run(ways, dim) if attempt.right]
        self._attempts += tried

    def _by_unusual_forms(self) -> Iterator[Attempt]:
        """These could give numbers by accident, or hide a fault by their few dimensions."""
        for dim in self._dims[:3]:
            yield from (tried := self._run(self._ways(self._calls, usual=False), dim))
            if any(attempt.right for attempt in tried):
                return

    def _by_one_output(self) -> list[Attempt]:
        ways = (replace(way, distance_only=True) for way in self._ways(self._calls))
        return self._run(ways, self._dims[0]) if self._prober.function.chooses_outputs else []

    def _by_small_sets(self) -> list[Attempt]:
        """A fault may begin at a small size, even one that has used up our patience."""
        self._prober.allow_one_more()
        small = self._run(self._ways(self._calls), self._dims[0], SMALL_SIZES)
        return [attempt for attempt in small if attempt.right > 1]

    def _run(self, ways: Iterable[Way], dim: int, sizes: Sizes = SIZES) -> list[Attempt]:
        scope, attempts = self._prober.scope, []
        alpha = 2.0 if not scope.alphas or 2 in scope.alphas else float(scope.alphas[0])
        for way in ways:
            dims = FORMS[way.form].dims
            for p in self._powers(way.call):
                if not self._prober.exhausted and (not dims or {dim, *scope.dims} <= set(dims)):
                    attempts.append(self._prober.attempt(way, Setting(dim, p, alpha), sizes))
                    if attempts[-1].perfect:
                        return attempts
        return attempts

    def _powers(self, call: Call) -> list[float]:
        if ps := self._prober.scope.ps:
            return [float(min(ps, key=lambda p: (p == 1, p)))]
        return [2.0] if call.takes("p") else [2.0, 1.0]

    def _ways(self, calls: Sequence[Call], usual: bool = True) -> Iterator[Way]:
        scope, stated = self._prober.scope, self._prober.given.points
        forms = [
            form for form in self._prober.function.point_forms if FORMS[form].is_usual == usual
        ]
        if scope.precision == "single":
            forms = [SINGLE_TWINS.get(form, form) for form in forms]
        for call in calls:
            fitting = [form for form in forms if call.takes_sets or FORMS[form].holds_matrix]
            yield from (
                Way(call, form, scope.base) for form in ([stated] * usual if stated else fitting)
            )

    def _optional_callback(self, call: Call) -> str | None:
        if self._prober.given.arguments or not call.takes_sets or call.takes(*CALLBACKS):
            return None
        function = self._prober.function
        return next(
            (
                q.name
                for q in function.parameters
                if (
                    q.is_function
                    or argument_role(q.name)[1] == "base"
                    or q.name in ("d", "dist", "distance")
                )
                and (not q.required or function.may_omit_arguments)
            ),
            None,
        )

    def _refusal(self) -> ValueError:
        function = self._prober.function
        tries = [Try(each.way.call.text, each.way.form, each.failure) for each in self._attempts]
        first = self._attempts[0].way.call
        is_unknown = any(guess.name != UNDECLARED for guess in first.guessed)
        is_unknown |= not all(attempt.confirmed for attempt in self._attempts)
        if is_unknown and not tries[0].reply.get("wants_objects"):
            return Unclear(first.question)
        return refusal(function, tries, "--arguments, --points or --dim")
