"""The verdict on each step, and the measurement of the four steps that make up the formula."""

from collections.abc import Iterable

from ...interface import CANNOT_TELL, RIGHT, WRONG, Step
from . import cut_off, pair, total, unassigned
from .probes import Probes

# Where several are wrong, the first is the cause: each is seen through those before it.
FORMULA = ("total", "unassigned", "pair", "cut-off")

_WEIGHT = {CANNOT_TELL: 0, RIGHT: 1, WRONG: 2}


class Table:
    """One probe that shows a step wrong outweighs all that do not."""

    def __init__(self) -> None:
        self._rows: dict[str, Step] = {}

    def add(self, *steps: Step | None) -> None:
        for step in filter(None, steps):
            known = self._rows.get(step.name)
            if not known or _WEIGHT[step.verdict] > _WEIGHT[known.verdict]:
                self._rows[step.name] = step

    def __getitem__(self, name: str) -> Step:
        return self._rows.get(name, Step(name, CANNOT_TELL))

    def is_right(self, name: str) -> bool:
        return self[name].verdict == RIGHT

    def first_wrong(self, names: Iterable[str] = FORMULA) -> Step | None:
        return next((self[name] for name in names if self[name].verdict == WRONG), None)


def measure_formula(probes: Probes) -> tuple[Table, total.Totals | None]:
    """Also the totals behind its results, if they could be recovered."""
    table = Table()
    table.add(pair.depends_on_place(probes))
    has_pairs = any(probes.result(setting.stack(1, 1)).finite for setting in probes.settings)
    if table.first_wrong() or not has_pairs:
        table.add(*unassigned.measure(probes, None))
        return table, None
    verdict, totals = total.measure(probes)
    table.add(verdict, *unassigned.measure(probes, totals))
    of_pairs = list(pair.measure(probes, totals))
    # No pair is made where two unassigned points are cheaper: a wrong price moves the cut-off.
    cheap = table["unassigned"].verdict == WRONG
    table.add(*(step for step in of_pairs if not (cheap and step.name == "cut-off")))
    surcharged = any(step.verdict == WRONG and step.name != "pair" for step in of_pairs)
    if totals and totals.pairs_are_right() and not surcharged:
        table.add(cut_off.measure(totals, table.is_right("unassigned")))
    return table, totals
