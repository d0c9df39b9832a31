"""Which rows count: by the format's rules, and by the user's conditions."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from .._formats.layout import Rule
from .._tables.cells import NO_VALUE, distinct, labels, matches, numbers, tidy
from .._tables.conditions import Condition, number
from .._tables.table import Column
from .._tables.times import NUMBERS, UTC_DATES, Times, parse_times
from .columns import Columns
from .labels import Cells
from .tracks import Mask, Tracks


@dataclass(frozen=True)
class Selection:
    """A row that does not count still makes its time a frame, unless it is out of `scope` too."""

    counts: Mask
    scope: Mask
    left_out: Counter[str]  # By reason.


def select(columns: Columns, cells: Cells, tracks: Tracks) -> Selection:
    counts, scope = np.ones((2, len(tracks.time)), bool)
    left_out: Counter[str] = Counter()
    for rule in (*columns.layout.rules, *columns.keep):
        if rule.column == columns.time:
            holds = holds_at(rule.condition, tracks.times, columns)[tracks.time]
        else:
            holds = holds_in(rule, cells[rule.column], columns, counts)
        if (removed := int((counts & ~holds).sum())) or rule in columns.keep:
            left_out[rule.condition.reason] += removed
        counts &= holds
        if rule.column in (columns.time, columns.run, *columns.sequence, *columns.groupings):
            scope &= holds
    return Selection(counts, scope, left_out)


def holds_in(rule: Rule, column: Column, columns: Columns, counts: Mask) -> Mask:
    """Numbers are compared as numbers, and text without regard to letter case."""
    condition, table = rule.condition, columns.layout.table
    if not condition.orders and all(math.isnan(number(own)) for own in condition.operands):
        return condition.of_listed(_listed(condition, column))
    codes, cells = distinct(column)

    def blame(position: int, problem: str) -> ValueError:
        return table.bad_cell(int((codes == position).argmax()), rule.column, problem)

    if pa.types.is_float32(cells.type):  # Else a stored 0.7 would be less than 0.7.
        values = np.array(tidy(cells).to_pylist(), object)
        values = np.array([number(text) for text in values])
    else:
        (values,), _ = numbers(table, (cells[:0], blame), [(cells, blame)], columns.options.decimal)
    if not condition.orders:
        listed = np.isin(values, [number(own) for own in condition.operands])[codes]
        return condition.of_listed(listed | _listed(condition, column))
    if (
        np.isnan(values).any()
        and (words := (np.isnan(values) & ~matches(tidy(cells), NO_VALUE))[codes] & counts).any()
    ):
        raise table.bad_cell(
            int(words.argmax()),
            rule.column,
            f"is no number, so cannot be judged {condition.reason}",
        )
    return condition.holds(values, lambda operand: _bound(operand, condition))[codes]


def _listed(condition: Condition, column: Column) -> Mask:
    codes, names = labels(column)
    wanted = {operand.casefold() for operand in condition.operands}
    return np.array([name.casefold() in wanted for name in names.to_pylist()], bool)[codes]


def _bound(operand: str, condition: Condition) -> float:
    if math.isnan(bound := number(operand)):
        raise ValueError(f"keep must compare {condition.column!r} with a number, got {operand!r}")
    return bound


def holds_at(condition: Condition, times: Times, columns: Columns) -> Mask:
    """For each of the times. An operand is spelled like any other time."""
    options = columns.options

    def parse(operand: str) -> float:
        def blame(position: int, problem: str) -> ValueError:
            return ValueError(f"--keep: {operand!r} {problem}")

        decimal = "," if "," in operand else "."
        parsed = parse_times(columns.layout.table, pa.array([operand]), blame, decimal, options)
        if (parsed.kind == NUMBERS) != (times.kind == NUMBERS) or (
            parsed.kind == UTC_DATES != times.kind
        ):
            raise blame(0, f"cannot be compared with {times.kind}")
        return parsed.values[0]  # type: ignore[no-any-return]

    return condition.holds(times.values, parse)
