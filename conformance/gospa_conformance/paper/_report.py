"""A reproduction as text, laid out like the paper's table."""

from collections.abc import Iterator
from itertools import product

from ._claims import DELTA
from ._printed import FALSE, MISSED, POWERS, TITLES
from ._record import Recomputed
from ._table import C, Cell

EXAMPLES = {
    1: f"Example 1: no targets, j false ones (c = {C}, p = 2)",
    2: f"Example 2: a target is missed, and Ya adds a false one (c = {C}, p = 1, Delta = {DELTA})",
}


def report(result: Recomputed) -> str:
    verdicts = {
        "cells agree": [cell.agrees for cell in result.cells],
        "example values agree": [item.agrees for item in result.examples],
        "trends hold": [trend.holds for trend in result.trends],
    }
    lines = [
        *_examples(result),
        *_table(result),
        "Trends of Section IV, at p = 1 and 2",
        *(f"  {'yes' if trend.holds else 'NO '}  {trend.claim}" for trend in result.trends),
        "",
        ", ".join(f"{sum(each)} of {len(each)} {what}" for what, each in verdicts.items()) + ".",
    ]
    return "\n".join(line.rstrip() for line in lines)


def _examples(result: Recomputed) -> Iterator[str]:
    for number, title in EXAMPLES.items():
        yield title
        for item in result.examples:
            if item.example == number:
                printed = f"paper: {item.formula} = {item.expected:.6g}"
                mark = "" if item.agrees else "  DISAGREES"
                yield f"  {item.quantity:<27}{item.value:>8.6g}   {printed}{mark}"
        yield ""


def _table(result: Recomputed) -> Iterator[str]:
    cells = {(cell.metric, cell.p, cell.missed, cell.false): cell for cell in result.cells}
    yield f"Table I: recomputed from {result.samples} samples (seed {result.seed}) / printed"
    yield " " * 6 + "".join(f"{f' p = {p} '.center(35, '-'):>36}" for p in POWERS)
    yield " false" + "".join(f"{f'{k} missed':>12}" for _ in POWERS for k in MISSED)
    for metric, title in TITLES.items():
        yield title
        for false in FALSE:
            row = (cells[metric, p, missed, false] for p, missed in product(POWERS, MISSED))
            yield f"{false:>6}" + "".join(f"{_pair(cell):>12}" for cell in row)
    yield "A cell agrees within 3.5 standard errors of a 1000-sample run, plus 0.01."
    if refined := sum(cell.samples > result.samples for cell in result.cells):
        yield f"Cells that took more samples to decide: {refined}."
    for cell in result.cells:
        if not cell.agrees:
            yield (
                f"DISAGREES: {TITLES[cell.metric]}, p = {cell.p}, {cell.missed} missed,"
                f" {cell.false} false: {_pair(cell)}, tolerance {cell.tolerance:.3f}"
            )
    yield ""


def _pair(cell: Cell) -> str:
    return f"{cell.value:.2f}/{cell.printed:.2f}"
