"""How an input was read, for the report."""

from collections import Counter
from dataclasses import dataclass, field

from .columns import Columns
from .tracks import Tracks


@dataclass(frozen=True)
class Account:
    columns: dict[str, list[str]] = field(default_factory=dict)  # By role; none if it is blank.
    noun: str = "point"
    left_out: Counter[str] = field(default_factory=Counter)  # Rows, by reason.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def account_of(
    columns: Columns, tracks: Tracks, date: int | None, left_out: Counter[str]
) -> Account:
    layout, table = columns.layout, columns.layout.table
    roles: dict[str, tuple[int | None, ...]] = {
        "time": (date, columns.time),
        "box" if columns.space.to_box else "coords": columns.space.columns,
        "id": (columns.id,),
        "run": (columns.run,),
        "sequence": columns.sequence if tracks.sequences else (),
    }
    for rule in layout.rules:
        roles[rule.condition.column.replace(" ", "_")] = (rule.column,)
    roles["keep"] = tuple(dict.fromkeys(rule.column for rule in columns.keep))
    taken = {k for group in roles.values() for k in group}
    roles["unused"] = tuple(k for k, name in enumerate(table.header) if k not in taken and name)
    named = {role: [table.header[k] for k in at if k is not None] for role, at in roles.items()}
    used = {role: names for role, names in named.items() if names}
    whole_boxes = columns.options.base == "iou"
    noun = columns.space.noun.removesuffix(" centre") if whole_boxes else columns.space.noun
    return Account(used, noun, left_out, table.notes, table.warnings)
