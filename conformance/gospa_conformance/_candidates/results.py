"""Reading a candidate's reply under a fixed convention."""

import math
import reprlib
from dataclasses import dataclass, field, replace
from typing import Any

from .._answer import PARTS, Answer, Pairs, Split
from .._case import Case
from .._metrics.interface import AnyCase
from .connection import Reply
from .conventions import Conventions

Path = tuple[int | str, ...]


@dataclass(frozen=True)
class Reading:
    """Where each role lies in a result, and in what form. The defaults are the protocol's."""

    paths: dict[str, Path] = field(
        default_factory=lambda: {role: (role,) for role in ("distance", *PARTS, "pairs")}
    )
    components: str = "powers"
    assignment: str = "pairs"
    index_base: int = 0
    far_pairs: bool = False


def protocol_reading(given: Conventions) -> Reading:
    names = ("components", "assignment", "index_base", "far_pairs")
    return Reading(**{name: getattr(given, name) for name in names if getattr(given, name)})


def without_result(reply: Reply) -> Answer:
    """All but its numbers: why it has none, what was printed, and how long it took."""
    context = {"log": reply.get("log", ""), "seconds": reply.get("seconds", 0)}
    if "trouble" in reply:
        return Answer(trouble=reply["trouble"], message=reply["message"], **context)
    for key, trouble in (("unsupported", "unsupported"), ("error", "raises")):
        if reply.get(key) not in (None, False) and (reply[key] or reply.get("distance") is None):
            return Answer(trouble=trouble, message=str(reply[key])[:500], **context)
    return Answer(modified_input=reply.get("modified") is True, **context)


def read(reply: Reply, case: Case, reading: Reading, *, protocol: bool = False) -> Answer:
    if (blank := without_result(reply)).trouble:
        return blank
    result = reply if protocol else reply.get("result")
    try:
        found = at(result, reading.paths["distance"])
        distance = number(found if found is not None or protocol else result)
        split = _split(result, case, reading) if case.alpha == 2 else None
        is_converted = split is not None and reading.components != "powers"
        return replace(
            blank,
            distance=distance,
            split=split,
            pairs=_pairs(result, case, reading),
            far_pairs=reading.far_pairs,
            returned_split=_split(result, case, Reading(reading.paths)) if is_converted else None,
            components=reading.components,
        )
    except ValueError as error:
        return replace(blank, trouble="junk", message=str(error))


def at(result: Any, path: Path | None) -> Any:
    """The entry at this path, or None."""
    if path is None:
        return None
    for key in path:
        try:
            result = None if isinstance(result, str) else result[key]
        except (LookupError, TypeError):
            return None
    return result


def number(value: Any) -> float:
    while isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{reprlib.repr(value)} where a number belongs")
    try:
        return float(value)
    except OverflowError:
        return math.inf


def part(value: Any, role: str, form: str, case: AnyCase) -> float:
    """A component as a p-th power."""
    try:
        if role != "localisation" and form.endswith("counts"):
            return float(number(value) * case.c**case.p / 2)
        amount = number(value)
        return math.copysign(abs(amount) ** case.p, amount) if "root" in form else amount
    except OverflowError:
        return math.inf


def _split(result: Any, case: Case, reading: Reading) -> Split | None:
    localisation, missed, false = (
        None if value is None else part(value, role, reading.components, case)
        for role in PARTS
        for value in [at(result, reading.paths.get(role))]
    )
    # Alone, a localisation may as well be Definition 1's sum over the permutation.
    return None if missed is None and false is None else (localisation, missed, false)


def _pairs(result: Any, case: Case, reading: Reading) -> Pairs | None:
    value = at(result, reading.paths.get("pairs"))
    if value is None:
        return None
    try:
        found = pairs(value, reading.assignment, reading.index_base)
    except ValueError:
        if case.alpha == 2 and case.x and case.y:
            raise
        return None  # a placeholder, where there is nothing to say
    return found if found or case.alpha == 2 else None


def pairs(value: Any, form: str, base: int) -> Pairs:
    """Any form of assignment as pairs (truth, estimate) that count from 0."""
    rows = value if isinstance(value, list) else [value]
    try:
        if form.startswith("by-"):
            found = [(i + base, j) for i, j in enumerate(flat(rows))]
        elif form.endswith("matrix"):
            table = [flat(row) for row in rows]
            if any(v not in (0, 1) for row in table for v in row):
                raise ValueError(value)
            found = [(i, j) for i, row in enumerate(table) for j, v in enumerate(row) if v]
            base = 0
        elif form.endswith("index-lists"):
            found = list(zip(*map(flat, rows), strict=True))
        else:
            found = [tuple(row[:2] if len(row) == 3 else row) for row in rows]  # (i, j, cost)
        whole = [(_index(i) - base, _index(j) - base) for i, j in found]
    except (LookupError, TypeError, ValueError):
        raise ValueError(f"{reprlib.repr(value)} where an assignment belongs") from None
    reverse = form == "by-estimate" or form.startswith("reversed")
    return tuple((j, i) if reverse else (i, j) for i, j in whole if i >= 0 and j >= 0)


def flat(value: Any) -> list[Any]:
    return [v for entry in value for v in flat(entry)] if isinstance(value, list) else [value]


def _index(value: Any) -> int:
    """None and NaN mean no partner, like any index below the base."""
    if value is None or math.isnan(number(value)):
        return -1
    if not number(value).is_integer():
        raise ValueError(value)
    return int(number(value))
