"""The calls that a function's parameters leave open, or the one that the user states."""

import ast
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .conventions import Conventions
from .roles import CALLBACKS, MATRICES, SETS, SIZES, Naming, Slot
from .signatures import Parameter
from .values import Argument

OMITTED = ""  # the role of a parameter that is left out
UNDECLARED = "*"  # the name of one that *args or **kwargs takes, or that is inferred

_MOST_CALLS = 48
_CONSTANTS = {"true": True, "false": False, "null": None}
_COMMA = re.compile(r",(?![^\[(]*[\])])")  # outside brackets


class Unclear(ValueError):
    """The user must say how the function is called."""


class Guess(NamedTuple):
    """A role for a required parameter whose name says nothing. Probes must confirm it."""

    name: str
    role: str


@dataclass(frozen=True)
class Call:
    slots: tuple[Slot, ...]
    order_is_guessed: bool = False
    alpha_is_guessed: bool = False
    guessed: tuple[Guess, ...] = ()
    question: str = ""  # what to ask the user if a guess is not confirmed
    transposed: bool = False  # whether its matrix has a row for each estimate

    def __str__(self) -> str:
        return ",".join(f"{keyword}={role}" if keyword else role for keyword, role in self.slots)

    @property
    def text(self) -> str:
        return f"({str(self).replace(',', ', ')})"

    def takes(self, *roles: str) -> bool:
        return any(slot.role in roles for slot in self.slots)

    @property
    def takes_sets(self) -> bool:
        return all(self.takes(role) for role in SETS)

    @property
    def is_complete(self) -> bool:
        return self.takes("c") and (self.takes_sets or self.takes(*MATRICES))

    @property
    def estimates_first(self) -> bool:
        first = next((role for _, role in self.slots if role in SETS), None)
        return first == "estimate" if first else self.transposed

    def arguments(self, values: Mapping[str, Any]) -> list[Argument]:
        return [
            Argument(keyword, values[role] if role in values else _constant(role))
            for keyword, role in self.slots
        ]


def possible_calls(
    parameters: Sequence[Parameter],
    given: Conventions,
    usual: tuple[str, ...],
    further: Mapping[str, str] | None = None,
    may_omit: bool = False,
) -> list[Call]:
    """The calls that the names leave open, likeliest first.

    `usual` orders the roles of c, p and their like. `further` has a pattern for each role that
    `names` lacks. With `may_omit`, any parameter may be optional without saying so.
    """
    further = {role: f"^{role}$" for role in usual if role not in ("c", "p", "alpha")} | dict(
        further or {}
    )
    if given.arguments is not None:
        calls = [_stated(given.arguments, ("c", "p", "alpha", "dim", *further))]
        return [replace(calls[0], transposed=bool(given.estimates_first))]
    naming = Naming([q for q in parameters if q.is_named], further)
    kinds = {q.kind for q in parameters}
    found = (call for call in _calls(naming, kinds, usual, may_omit) if call.is_complete)
    if not (calls := list(itertools.islice(found, _MOST_CALLS))):
        raise Unclear(_question(naming, usual))
    if given.estimates_first is None:
        return calls
    turned = (c if c.estimates_first == given.estimates_first else _swapped(c) for c in calls)
    return [replace(call, order_is_guessed=False) for call in turned]


def _calls(naming: Naming, kinds: set[str], usual: Sequence[str], may_omit: bool) -> Iterator[Call]:
    missing = [role for role in (*SETS, *usual) if role not in naming.roles.values()]
    unknown, question = naming.unknown, _question(naming, usual)
    if "self" in unknown:
        return
    extra = MATRICES[:1] if "truth" in missing else CALLBACKS
    guessable = [*(role for role in missing if role not in SETS), *extra]
    is_inferred = any(q.is_inferred for q in naming.parameters)
    guesses = itertools.permutations(
        guessable + [OMITTED] * (len(unknown) * may_omit), len(unknown)
    )
    for guess in dict.fromkeys(itertools.islice(guesses, 5000)):
        guessed = tuple(map(Guess, unknown, guess))
        left = [role for role in missing if role not in guess]
        for choice in itertools.product(*naming.choices.values()):
            chosen = dict(zip(naming.choices, choice, strict=True))
            slots = naming.slots(naming.roles | chosen | dict(guessed))
            for tail in _tails(left, kinds):
                yield Call(
                    (*slots, *tail),
                    order_is_guessed=naming.order_is_guessed,
                    alpha_is_guessed="alpha" in missing or is_inferred,
                    guessed=guessed + (Guess(UNDECLARED, "c"),) * bool(tail or is_inferred),
                    question=question,
                )


def _tails(roles: list[str], kinds: set[str]) -> Iterator[list[Slot]]:
    """What *args or **kwargs may take, if no parameter is c."""
    if "c" in roles and "VAR_POSITIONAL" in kinds:
        other = {"c": "p", "p": "c"} if "p" in roles else {}
        orders = [roles, [other.get(role, role) for role in roles]]
        orders += [[role for role in order if role != "alpha"] for order in orders]
        yield from ([Slot(None, role) for role in order] for order in orders)
    if "c" in roles and "VAR_KEYWORD" in kinds:
        yield from ([Slot(role, role) for role in tail] for tail in (roles, roles[:-1]))
    yield []


def _question(naming: Naming, usual: Sequence[str]) -> str:
    declared = f"({', '.join(dict.fromkeys(q.name for q in naming.parameters))})"
    roles = naming.roles | {name: choices[0] for name, choices in naming.choices.items()}
    known = Call(tuple(naming.slots(roles)))
    if "self" in naming.unknown:
        return "it is a method without its class; name it as file.py:Class.method"
    if not known.takes_sets and not known.takes(*MATRICES):
        return (
            f"cannot tell how to pass two sets and c to {declared}; list what each parameter "
            f"takes, as in --arguments truth,estimate,{','.join(usual)}"
        )
    if not naming.unknown:
        return (
            f"no parameter of {declared} looks like the cut-off c, which a check varies. Name it, "
            f"as in --arguments {known},NAME=c, with self.NAME for an attribute and OPTIONS.NAME "
            "for a field; if c belongs to an instance, name its class"
        )
    template = ",".join([str(known), *(f"{name}=VALUE" for name in naming.unknown)])
    free = "".join(f", {role}" for role in usual if not known.takes(role))
    return (
        f"cannot tell what {declared} takes for {', '.join(naming.unknown)}. Say it with "
        f"--arguments {template}, where VALUE is a constant{free}, or base for the base distance"
    )


def _swapped(call: Call) -> Call:
    other = dict(zip(SETS + SIZES, SETS[::-1] + SIZES[::-1], strict=True))
    slots = tuple(Slot(keyword, other.get(role, role)) for keyword, role in call.slots)
    return replace(call, slots=slots, transposed=not call.transposed)


def _constant(text: str) -> Any:
    return _CONSTANTS[text] if text in _CONSTANTS else ast.literal_eval(text)


def _stated(text: str, numbers: Sequence[str]) -> Call:
    roles = (*SETS, *numbers, *SIZES, *MATRICES, *CALLBACKS)
    slots = []
    for entry in _COMMA.split(text):
        keyword, _, role = (part.strip() for part in entry.rpartition("="))
        try:
            if role not in roles and isinstance(_constant(role), dict | set | bytes | complex):
                raise ValueError(role)
        except (SyntaxError, ValueError):
            raise ValueError(
                f"--arguments takes {', '.join(roles)} and constants, got {role!r}"
            ) from None
        slots.append(Slot(keyword or None, role))
    if not (call := Call(tuple(slots))).is_complete:
        raise ValueError(
            f"--arguments must include truth and estimate (or distances), and c; got {text!r}"
        )
    return call
