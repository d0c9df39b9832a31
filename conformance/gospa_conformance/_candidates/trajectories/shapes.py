"""Working out what a function of trajectories returns, from its names and its results on probes.

As for sets, names outrank values: a field called `missed` is the missed cost whatever it holds.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..conventions import COMPONENTS, Assumption, Conventions
from ..names import result_role, words
from ..results import Path
from .probes import Sample, resembles
from .results import EACH_STEP, Reading, entry, in_all, is_finite_series, powers_at, series

_LONGEST_TUPLE = 12
_SWITCHING = re.compile(r"\b(switch\w*|sw|idsw?)\b")
_DISTANCE = re.compile(r"gospa|ospa|total|^(d|dxy|dist\w*|cost|val\w*|score|metric|  ?float)$")
_COUNT = re.compile(r"^(n|num|number)\b|\bcounts?\b")


def places(results: Sequence[Any], path: Path = ()) -> Iterator[Path]:
    """The paths of the numbers and series. An axis whose length varies is that of the steps."""
    if all(isinstance(result, dict) for result in results):
        for key in results[0]:
            yield from places([result.get(key) for result in results], (*path, key))
    elif not all(isinstance(result, list) for result in results):
        yield path
    elif len({len(result) for result in results}) == 1 and len(results[0]) <= _LONGEST_TUPLE:
        for position, column in enumerate(zip(*results, strict=True)):
            yield from places(column, (*path, position))
    elif all(map(is_finite_series, results)) or EACH_STEP in path:
        yield path
    else:
        yield from places([row for result in results for row in result], (*path, EACH_STEP))


@dataclass
class Shape:
    """The results of one way of calling."""

    samples: Sequence[Sample]
    outputs: Sequence[str]
    parts: Sequence[str]

    @cached_property
    def paths(self) -> list[Path]:
        found = places([sample.result for sample in self.samples]) if self.samples else ()
        return [q for q in found if any(is_finite_series(entry(s.result, q)) for s in self.samples)]

    def name(self, path: Path) -> str:
        keys = [key for key in path if isinstance(key, str) and key != EACH_STEP]
        is_an_output = path and isinstance(path[0], int) and path[0] < len(self.outputs)
        if keys or not is_an_output or any(path[1:]) or len(self.outputs) == 1:
            return words(keys[-1]) if keys else ""
        return words(self.outputs[int(path[0])])

    def role(self, path: Path) -> str:
        name = re.sub(r"\b(by|per|over) (step|time|frame)\b", "", self.name(path))
        return "switching" if _SWITCHING.search(name) else result_role(name)

    def distance_path(self) -> Path | None:
        def right(path: Path) -> int:
            values = ((entry(s.result, path), s.distance) for s in self.samples)
            return sum(is_finite_series(v) and resembles(series(v)[-1], d) for v, d in values)

        def rank(path: Path) -> tuple[bool, int, bool]:
            is_named = self.role(path) == "distance" or (path[:1] in ((), (0,)) and not any(path))
            return is_named, right(path), bool(_DISTANCE.search(self.name(path)))

        free = [path for path in self.paths if self.role(path) in ("", "distance")]
        return max(free, key=rank, default=None)

    def reading(self, given: Conventions, order_is_guessed: bool) -> Reading:
        forms = [given.components] if given.components else list(COMPONENTS)
        readings = [
            self._with_paths(Reading(self.parts, {}, form, counts), given.returns)
            for form in forms
            for counts in (False, True)
        ]
        best = max(readings, key=self._fit)
        swapped = max(map(_swapped, readings), key=self._fit)
        if self._fit(swapped) > self._fit(best):
            if order_is_guessed:
                raise ValueError(
                    "its missed and false costs are right only if its first set is the estimate, "
                    "and its names do not say; pass --estimates-first or --truth-first"
                )
            best = _swapped(swapped)
        return replace(best, books_switches_early=self._books_switches_early(best))

    def _fit(self, reading: Reading) -> int:
        return sum(
            self._agreements(path, role, reading)
            for role in self.parts
            for path in reading.paths.get(role, ())
        )

    @cached_property
    def _right(self) -> list[Sample]:
        return [sample for sample in self.samples if sample.is_right]

    def _agreements(self, path: Path, role: str, reading: Reading) -> int:
        """On how many probes that have some of this part the place holds it."""
        return sum(
            resembles(in_all(powers_at(s.result, path, role, s.case, reading), s.case), right)
            for s in self._right
            if is_finite_series(entry(s.result, path))
            and (right := in_all(s.by_step[role], s.case))
        )

    def _holds(self, path: Path, role: str, reading: Reading) -> bool:
        telling = sum(bool(in_all(s.by_step[role], s.case)) for s in self._right)
        return 2 * self._agreements(path, role, reading) > telling

    def _with_paths(self, reading: Reading, stated: str | None) -> Reading:
        if stated is not None:
            return replace(reading, paths=self._stated(stated))
        distance = self.distance_path() or ()
        others = [path for path in self.paths if path != distance and "__float__" not in path]
        unnamed = [path for path in others if self.role(path) not in self.parts]
        paths = {"distance": [distance]}
        for role in self.parts:
            named = [path for path in others if self.role(path) == role]
            costs = [path for path in named if not _COUNT.search(self.name(path))]
            holding = [path for path in named or unnamed if self._holds(path, role, reading)]
            twins = [q for q in costs if holding and self.name(q) == self.name(holding[0])]
            paths[role] = list(dict.fromkeys(holding + twins)) or costs[:1]
        in_order = {role: [path] for role, path in zip(self.parts, unnamed, strict=False)}
        found = [role for role in self.parts if paths[role]]
        is_usual = len(others) == len(unnamed) == len(self.parts) <= 2 * len(found)
        if is_usual and all(paths[role] == in_order[role] for role in found):
            paths |= in_order  # The rest are wrong, not something else.
        if "missed" in paths and not (paths["missed"] or paths["false"]):
            del paths["localisation"]  # Alone, it may as well be the cost of all that is no switch.
        return replace(reading, paths={role: at for role, at in paths.items() if at})

    def _stated(self, text: str) -> dict[str, list[Path]]:
        """From "distance,_,missed", which counts what a result holds, or "missed=parts.m"."""
        paths = {}
        entries = list(places([sample.result for sample in self.samples]))
        for position, item in enumerate(text.split(",")):
            role, _, place = (piece.strip() for piece in item.partition("="))
            role = role.replace("localization", "localisation")
            if role not in (allowed := ("distance", *self.parts, "_")):
                raise ValueError(f"--returns takes {', '.join(allowed)}, got {role!r}")
            keys = tuple(int(key) if key.isdecimal() else key for key in place.split(".") if key)
            implied = (role,) if (role,) in entries else _nth(entries, position)
            if role != "_":
                paths[role] = [path := keys or implied]
                if all(entry(sample.result, path) is None for sample in self.samples):
                    raise ValueError(f"--returns names {item.strip()!r}, which the result lacks")
        if "distance" not in paths:
            raise ValueError(f"--returns must include distance, got {text!r}")
        return paths

    def _books_switches_early(self, reading: Reading) -> bool:
        for sample in self._right:
            for path in reading.paths.get("switching", ()):
                right, value = sample.by_step["switching"], entry(sample.result, path)
                if any(right) and is_finite_series(value) and len(series(value)) == len(right):
                    return series(value).index(max(series(value))) + 1 == right.index(max(right))
        return False

    def describe(self, reading: Reading) -> Iterator[Assumption]:
        def place(path: Path) -> str:
            is_series = any(_length(entry(sample.result, path)) > 1 for sample in self.samples)
            return _written(path) + " by step" * is_series

        found = (f"{role} is {' and '.join(map(place, at))}" for role, at in reading.paths.items())
        yield Assumption(", ".join(found), "--returns")
        read = [path for paths in reading.paths.values() for path in paths]
        tops = (path[:1] for path in places([sample.result for sample in self.samples]))
        unread = [q for q in dict.fromkeys(tops) if all(q != path[: len(q)] for path in read)]
        if unread := [path for path in unread if path != ("__float__",)]:
            yield Assumption(f"not checked: {', '.join(map(_written, unread[:8]))}", "--returns")
        yield from describe_forms(reading)


def describe_forms(reading: Reading) -> Iterator[Assumption]:
    if len(reading.paths) > 1:
        text = f"the components are {COMPONENTS[reading.components]}"
        text += ", and the switches are counted" * reading.counts_switches
        text += "; a switch is booked at the step that it leaves" * reading.books_switches_early
        yield Assumption(text, "--components")


def _nth(entries: list[Path], position: int) -> Path:
    """Of a tuple's entries, or else of the rows of its one table."""
    is_tuple = len({path[:1] for path in entries}) > 1 and EACH_STEP not in entries[0][:1]
    return (position,) if is_tuple or position >= len(entries) else entries[position]


def _swapped(reading: Reading) -> Reading:
    other = {"missed": "false", "false": "missed"}
    return replace(reading, paths={other.get(role, role): q for role, q in reading.paths.items()})


def _length(value: Any) -> int:
    return len(series(value)) if is_finite_series(value) else 0


def _written(path: Path) -> str:
    keys = (":" if key == EACH_STEP else key for key in path)
    return "result" + "".join(f".{k}" if str(k).isidentifier() else f"[{k}]" for k in keys)
