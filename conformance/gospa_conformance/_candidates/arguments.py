"""Which of a function's parameters is the truth, the estimate, c, p and alpha."""

import ast
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .conventions import Conventions, argument_role, words

_SETS = ("truth", "estimate")
_ROLES = (*_SETS, "c", "p", "alpha", "dim")


class Parameter(NamedTuple):
    name: str
    kind: str = "POSITIONAL_ONLY"  # as in `inspect`
    required: bool = True


class Argument(NamedTuple):
    keyword: str | None
    value: Any


class Slot(NamedTuple):
    keyword: str | None
    role: str  # or the text of a constant


@dataclass(frozen=True)
class Call:
    slots: tuple[Slot, ...]
    order_is_guessed: bool = False
    alpha_is_guessed: bool = False

    def __str__(self) -> str:
        return ",".join(f"{keyword}={role}" if keyword else role for keyword, role in self.slots)

    def takes(self, role: str) -> bool:
        return any(role == taken for _, taken in self.slots)

    @property
    def estimates_first(self) -> bool:
        return next(role for _, role in self.slots if role in _SETS) == "estimate"

    def arguments(self, values: Mapping[str, Any]) -> list[Argument]:
        return [
            Argument(keyword, values[role] if role in values else ast.literal_eval(role))
            for keyword, role in self.slots
        ]


def possible_calls(
    parameters: Sequence[Parameter], given: Conventions, usual: tuple[str, ...]
) -> list[Call]:
    """The calls that the names leave open, likeliest first. `usual` orders c, p and alpha."""
    if given.arguments is not None:
        return [_stated(given.arguments)]
    named = [q for q in parameters if not q.kind.startswith("VAR_")]
    roles = _roles_by_name(named)
    sets = [q.name for q in named if roles.get(q.name) in _SETS]
    unnamed = [q.name for q in named if q.name not in roles]
    guessed = not sets and [words(name)[:1] for name in unnamed[:2]] != ["x", "y"]
    for role, name in zip([r for r in _SETS if r not in roles.values()], unnamed, strict=False):
        roles[name] = role

    missing = [role for role in (*_SETS, *usual) if role not in roles.values()]
    open_names = [q.name for q in named if q.required and q.name not in roles]
    kinds = {q.kind for q in parameters}
    calls = []
    for chosen in itertools.permutations(missing, len(open_names)):
        slots = _slots(named, {**roles, **dict(zip(open_names, chosen, strict=True))})
        left = [role for role in missing if role not in chosen]
        if "c" in left and "VAR_POSITIONAL" in kinds:
            calls += [slots + [Slot(None, role) for role in tail] for tail in _tails(left)]
        if "c" in left and "VAR_KEYWORD" in kinds:
            calls += [slots + [Slot(role, role) for role in tail] for tail in (left, left[:-1])]
        calls.append(slots)
    guessed = guessed and given.estimates_first is None
    found = [Call(tuple(slots), guessed, "alpha" in missing) for slots in calls]
    found = [call for call in found if all(call.takes(role) for role in (*_SETS, "c"))]
    if not found:
        raise ValueError(
            f"cannot tell how to pass two sets and c to ({', '.join(q.name for q in parameters)}); "
            "list what each parameter takes, as in --arguments truth,estimate,c,p,alpha"
        )
    wanted = given.estimates_first
    return [call if wanted in (None, call.estimates_first) else _swapped(call) for call in found]


def _roles_by_name(parameters: Sequence[Parameter]) -> dict[str, str]:
    names = [q.name for q in parameters]
    roles: dict[str, str] = {}
    for name in sorted(names, key=lambda name: (name not in _ROLES, argument_role(name))):
        _, role = argument_role(name)
        # In (a, b, ...) and (P, Q, ...) the single letters are the sets.
        is_a_set = name == names[0] and names[1:2] and names[1].lower() in ("b", "q")
        is_a_set = is_a_set or (name == "A" and "B" in names) or (name == "a" and "b" in names)
        if role and role not in roles.values() and not is_a_set:
            roles[name] = role
    optional = {q.name for q in parameters if not q.required}
    first_two = [name for name in names if roles.get(name, "truth") in _SETS][:2]
    return {
        name: role
        for name, role in roles.items()
        if not (role in _SETS and name in optional and name not in first_two)
    }


def _slots(parameters: Sequence[Parameter], roles: dict[str, str]) -> list[Slot]:
    """By position until a parameter is skipped, then by keyword."""
    slots: list[Slot] = []
    by_position = True
    for name, kind, _ in parameters:
        by_position = by_position and name in roles and kind != "KEYWORD_ONLY"
        if name in roles:
            slots.append(Slot(None if by_position else name, roles[name]))
    return slots


def _tails(roles: list[str]) -> list[list[str]]:
    swapped = [{"c": "p", "p": "c"}.get(role, role) for role in roles] if "p" in roles else roles
    without_alpha = [[role for role in tail if role != "alpha"] for tail in (roles, swapped)]
    return [roles, swapped, *without_alpha]


def _swapped(call: Call) -> Call:
    other = dict(zip(_SETS, _SETS[::-1], strict=True))
    return replace(call, slots=tuple(Slot(key, other.get(role, role)) for key, role in call.slots))


def _stated(text: str) -> Call:
    slots = []
    for entry in text.split(","):
        keyword, _, role = (part.strip() for part in entry.rpartition("="))
        try:
            if role not in _ROLES and not isinstance(
                ast.literal_eval(role), int | float | str | None
            ):
                raise ValueError(role)
        except (SyntaxError, ValueError):
            allowed = f"{', '.join(_ROLES)} and constants"
            raise ValueError(f"--arguments takes {allowed}, got {role!r}") from None
        slots.append(Slot(keyword or None, role))
    call = Call(tuple(slots))
    if not all(call.takes(role) for role in (*_SETS, "c")):
        raise ValueError(f"--arguments must include truth, estimate and c, got {text!r}")
    return call
