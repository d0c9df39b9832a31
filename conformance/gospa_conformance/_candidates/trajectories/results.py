"""Reading a reply about trajectories, in which a number may be one in all or one for each step."""

import math
import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..._answer import Answer, ByStep
from ..._metrics.interface import as_returned
from ..._metrics.trajectories.case import TrajectoryCase
from ..connection import Reply
from ..conventions import Conventions
from ..results import Path, at, flat, number, part, without_result

EACH_STEP = "*"  # in a path


@dataclass(frozen=True)
class Reading:
    """Where the distance and each part lie in a result, and in what form."""

    parts: Sequence[str]
    paths: Mapping[str, Sequence[Path]]  # A part may stand twice: in all, and by step.
    components: str = "powers"
    counts_switches: bool = False  # instead of giving their cost
    books_switches_early: bool = False  # at the step that they leave, with a 0 at the last


def protocol_reading(parts: Sequence[str], given: Conventions) -> Reading:
    paths: dict[str, Sequence[Path]] = {role: [(role,)] for role in ("distance", *parts)}
    components = given.components or "powers"
    return Reading(parts, paths, components, counts_switches=components.endswith("counts"))


def read(reply: Reply, case: TrajectoryCase, reading: Reading, *, protocol: bool = False) -> Answer:
    blank = without_result(reply)
    if blank.trouble:
        return blank
    try:
        return _answer(reply if protocol else reply.get("result"), case, reading, blank)
    except ValueError as error:
        return replace(blank, trouble="junk", message=str(error))


def _answer(result: Any, case: TrajectoryCase, reading: Reading, blank: Answer) -> Answer:
    found = entry(result, reading.paths["distance"][0])
    distances = series(result if found is None and not isinstance(result, dict) else found)
    if not distances and (case.window or 0) > case.steps:
        return replace(blank, trouble="unsupported", message="it gives only whole windows")
    if len(distances) != 1 and (case.gamma or not _over_time(distances, "distance", case, reading)):
        raise ValueError(
            f"{len(distances)} numbers where the distance belongs, for {case.steps} steps"
        )
    by_step: dict[str, ByStep] = {}
    if len(distances) > 1:
        by_step["distance"] = _over_time(distances, "distance", case, reading)
    totals: dict[str, float] = {}
    for role in reading.parts:
        for path in reading.paths.get(role, ()):
            if powers := powers_at(result, path, role, case, reading):
                if len(powers) > 1 and (steps := _over_time(powers, role, case, reading)):
                    by_step[role] = steps
                if len(powers) == 1 or role not in totals:
                    totals[role] = in_all(powers, case)
    split = tuple(map(totals.get, reading.parts)) if totals else None
    returned = tuple(
        power and as_returned(abs(power), role, reading.components, case.c, case.p)
        for role, power in zip(reading.parts, split or (), strict=False)
    )
    return replace(
        blank,
        distance=distances[-1],
        split=split,
        by_step=by_step,
        returned_split=returned or None,
        components=reading.components,
    )


def in_all(values: Sequence[float], case: TrajectoryCase) -> float:
    """T-GOSPA's parts add up over the steps; OSPA(2)'s are those of the last window."""
    return sum(values) if case.gamma else values[-1]


def powers_at(
    result: Any, path: Path, role: str, case: TrajectoryCase, reading: Reading
) -> list[float]:
    """None of them if the result lacks the part, or counts what has weights."""
    is_switching = role == "switching"
    counted = reading.counts_switches if is_switching else role != "localisation"
    counted &= is_switching or reading.components.endswith("counts")
    if (value := entry(result, path)) is None or (counted and case.weights):
        return []
    if is_switching and counted:
        return [count * (case.gamma or 0) ** case.p for count in series(value)]
    form = "localisation" if is_switching else role
    return [part(each, form, reading.components, case) for each in series(value)]


def _over_time(values: list[float], role: str, case: TrajectoryCase, reading: Reading) -> ByStep:
    """A value for each step, or none if their number does not fit."""
    lacking = case.steps - len(values)
    if role == "switching" and lacking in (0, 1):
        early = reading.books_switches_early and not lacking
        return (values[-1], *values[:-1]) if early else (*[0.0] * lacking, *values)
    has_whole_windows_only = bool(values) and lacking + 1 == case.window
    return (*[None] * lacking, *values) if not lacking or has_whole_windows_only else ()


def entry(result: Any, path: Path) -> Any:
    """Like `at`, but it allows for the axes of length 1 that MATLAB and `squeeze` drop."""
    if not path:
        return result
    key, rest = path[0], path[1:]
    if key != EACH_STEP:
        return entry(
            result if key == 0 and type(result) in (int, float) else at(result, (key,)), rest
        )
    is_table = isinstance(result, list) and all(isinstance(row, list | dict) for row in result)
    found = [entry(row, rest) for row in (result if is_table else [result])]
    return None if None in found else found


def series(value: Any) -> list[float]:
    """A number, or a row or a column of them."""
    while isinstance(value, list) and len(value) == 1:
        value = value[0]
    if not isinstance(value, list):
        return [number(value)]
    if flat(value) and len(flat(value)) != len(value):
        raise ValueError(f"{reprlib.repr(value)} where a number, or one for each step, belongs")
    return [number(each) for each in flat(value)]


def is_finite_series(value: Any) -> bool:
    try:
        return bool(values := series(value)) and all(map(math.isfinite, values))
    except ValueError:
        return False
