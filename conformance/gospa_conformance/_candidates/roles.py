"""Which of a function's parameters is the truth, the estimate, c, p and so on."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .names import argument_role, counted_set, words
from .signatures import Parameter

SETS = ("truth", "estimate")
SIZES = ("n", "m")
MATRICES = ("distances", "costs")  # the base distances, or their p-th powers
CALLBACKS = ("base", "pairwise")  # the base distance of two points, or of all pairs of two sets


class Slot(NamedTuple):
    keyword: str | None
    role: str  # or the text of a constant


class Naming:
    """The roles that names and places give. `choices` has those that a name only narrows down."""

    def __init__(self, parameters: Sequence[Parameter], further: Mapping[str, str]) -> None:
        self.parameters = parameters
        self.hints = {
            q.name: "base" if q.is_function else argument_role(q.name, further)[1]
            for q in parameters
        }
        self.roles: dict[str, str] = {}
        self.choices: dict[str, tuple[str, ...]] = {}
        self.order_is_guessed = False
        for of_constructor in (False, True):  # Both may take c.
            self._by_name([q for q in parameters if q.of_constructor == of_constructor], further)
        self.roles |= {q.name: "'cpu'" for q in parameters if q.required and q.name == "device"}
        self._place_sets()
        self._place_sizes()
        self._narrow_the_rest()

    @property
    def unknown(self) -> list[str]:
        """The required parameters whose names say nothing."""
        known = self.roles | self.choices
        return list({q.name: q for q in self.parameters if q.required and q.name not in known})

    def _by_name(self, parameters: Sequence[Parameter], further: Mapping[str, str]) -> None:
        names = [q.name for q in parameters]
        roles: dict[str, str] = {}
        for name in sorted(names, key=lambda n: (n != self.hints[n], argument_role(n, further))):
            role = self.hints[name]
            taken = ("", "size", "base", "distances", *roles.values())
            if role not in taken and not _is_data_letter(name, names):
                roles[name] = role
        optional = {q.name for q in parameters if not q.required}
        first_two = [name for name in names if roles.get(name, "truth") in SETS][:2]
        for name, role in roles.items():
            if not (role in SETS and name in optional and name not in first_two):
                self.roles[name] = role

    def _place_sets(self) -> None:
        """The first parameters that could be sets are, unless a matrix stands in their place."""
        lacking = [role for role in SETS if role not in self.roles.values()]
        free = [q for q in self.parameters if q.name not in self.roles and q.name != "self"]
        likely = [q for q in free if self.hints[q.name] not in ("size", "base", "distances")]
        data = [q for q in free if q.required and not q.is_function]
        if len(data) == len(lacking) and [self.hints[q.name] for q in data] != ["distances", ""]:
            likely = data  # Nothing else could be the sets, whatever these are called.
            lacking = lacking[::-1] if data and counted_set(data[0].name) == "estimate" else lacking
        required = [q for q in likely if q.required]
        has_matrix = any(self.hints[q.name] == "distances" for q in free[:3])
        if len(lacking) == 2 and len(required) < 2 and (has_matrix or len(required) == 1):
            self.order_is_guessed = True
            return
        names = [q.name for q in (required if len(required) >= len(lacking) else likely)]
        initials = [words(name.rpartition(".")[2])[:1] for name in names[:2]]
        self.order_is_guessed = len(lacking) == 2 and initials != ["x", "y"]
        self.roles |= dict(zip(names, lacking, strict=False))

    def _place_sizes(self) -> None:
        names = [name for name in self.unknown if self.hints[name] == "size"]
        if len(names) == 2:
            sets = [self.roles[q.name] for q in self.parameters if self.roles.get(q.name) in SETS]
            first = next(filter(None, [counted_set(names[0]), *sets]), "truth")
            self.roles |= dict(zip(names, SIZES if first == "truth" else SIZES[::-1], strict=True))

    def _narrow_the_rest(self) -> None:
        has_sets = "truth" in self.roles.values()
        for name in [q.name for q in self.parameters if q.name not in self.roles]:
            is_first_matrix = not has_sets and not self.choices and self.hints[name] == "distances"
            matrices = MATRICES if "cost" in name.lower() else MATRICES[:1]
            if is_first_matrix:
                self.choices[name] = matrices
            elif name in self.unknown and self.hints[name] in ("base", "distances"):
                self.choices[name] = CALLBACKS + matrices * (self.hints[name] == "distances")

    def slots(self, roles: Mapping[str, str]) -> list[Slot]:
        """By position until a parameter is skipped, then by keyword."""
        slots: list[Slot] = []
        by_position = True
        for q in self.parameters:
            by_position = by_position and bool(roles.get(q.name)) and q.kind != "KEYWORD_ONLY"
            if roles.get(q.name):
                slots.append(Slot(None if by_position else q.name, roles[q.name]))
        return list(dict.fromkeys(slots))


def _is_data_letter(name: str, names: Sequence[str]) -> bool:
    """In (a, b, ...) and (P, Q, ...) the letters are the sets, and in (C, ...) a matrix."""
    if name == names[0] and (name == "C" or any(other in "bBqQ" for other in names[1:2])):
        return True
    return (name == "A" and "B" in names) or (name == "a" and "b" in names)
