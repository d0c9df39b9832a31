"""What `score` was told about reading one input."""

from collections.abc import Sequence
from dataclasses import dataclass

from .conditions import Condition

ROLES = ("time", "coords", "id", "run", "sequence")


@dataclass(frozen=True)
class Options:
    """None means "find out", and "" that there is no such column."""

    is_truth: bool = False
    time: str | None = None
    coords: tuple[str, ...] | None = None
    id: str | None = None
    run: str | None = None
    sequence: str | None = None
    format: str | None = None
    keep: tuple[Condition, ...] = ()
    base: str | None = None  # Its name, which decides what the coordinates can be.
    mapping: Sequence[int] | None = None
    has_own_mapping: bool = False
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    time_zone: str | None = None

    def names(self, role: str) -> tuple[str, ...]:
        """The columns that the user named for this role."""
        given = getattr(self, role) or ()
        if isinstance(given, str):
            return tuple(given.split(",")) if role == "sequence" else (given,)
        return tuple(given)

    def how_to_name(self, role: str) -> str:
        """The end of a message that the column was not found."""
        if getattr(self, role) == "":
            return f"; --{role} '' switches it off"
        if self.names(role) and not self.is_truth:
            return f"; it has no column {' and '.join(map(repr, self.names(role)))}"
        return f"; name it with {self.flag(role)}"

    def flag(self, role: str) -> str:
        """The flag to advise. Where the common one is in use, the truth has one of its own."""
        taken = self.is_truth and getattr(self, role) is not None
        return f"--truth-{role}" if taken else f"--{role}"
