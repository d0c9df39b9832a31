"""Tracing a failure to the step of the definition that causes it; see docs/steps.md."""

from collections.abc import Sequence

from ...interface import RIGHT, WRONG, Metric, Observation, Observe, Step, Trace
from ..exact import Definition
from . import assignment, counterexample, precision, split
from .probes import Probes
from .table import FORMULA, Table, measure_formula
from .total import Totals

# What each step should do. Where known faults lie in several, the first is the cause.
STEPS = {
    "state": "compute the result from the arguments alone",
    "total": "add up the costs of the pairs and of the unassigned points, and take the p-th root",
    "unassigned": "charge c^p / alpha for each point of the larger set's surplus",
    "pair": "charge d^p for a pair that is closer than c",
    "cut-off": "charge c^p for a pair at c or beyond, and for no other",
    "assignment": "minimise the sum of min(d, c)^p over all one-to-one assignments",
    "split": "book d^p of each close pair as localisation, and c^p / 2 for each other point",
    "precision": "keep every number a double, and subtract coordinates before anything else",
}
_ROWS = ("unassigned", "pair", "cut-off", "total", "assignment", "split", "precision", "state")


def trace(
    metric: Metric,
    definition: Definition,
    observe: Observe,
    observations: Sequence[Observation],
    shown: Observation,
) -> Trace:
    probes = Probes(observe, metric.scope, definition, observations)
    probes.right_to_single = metric.right_to_single_precision(observations)
    imprecision = _imprecision(probes)
    table, totals = measure_formula(probes)

    pairs, cause = None, table.first_wrong()
    if shown.symptoms & {"split", "pairs"}:
        cause = _wrong_parts(shown)
    elif shown.failure == "raises" and cause and shown.case.x and shown.case.y:
        cause = None  # The wrong step may or may not be what raises.
    elif shown.failure == "raises" or (shown.answer.trouble and not cause):
        cause = counterexample.trace_error(probes, shown)
    elif not cause:
        cause, pairs = counterexample.trace_number(probes, observations, shown, imprecision)

    if metric.has_split:
        table.add(split.measure(probes, terms_are_right=not table.first_wrong(FORMULA[1:])))
    in_formula = table.first_wrong()
    table.add(cause, imprecision, Step("state", RIGHT))
    unexplained = "distance" in shown.symptoms and not cause
    table.add(None if unexplained else _assignment(table, totals))
    if cause and not in_formula:  # The simplest cases were right to the last digits.
        table.add(Step("precision", RIGHT))
    steps = tuple(table[name] for name in _ROWS if name != "split" or metric.has_split)
    return Trace(steps, cause.name if cause else None, pairs)


def measure(
    metric: Metric, definition: Definition, observe: Observe, observations: Sequence[Observation]
) -> Table:
    """The steps that need no counterexample, for a metric that is this one at a single time."""
    probes = Probes(observe, metric.scope, definition, observations)
    imprecision = _imprecision(probes)
    table, totals = measure_formula(probes)
    table.add(imprecision, _assignment(table, totals))
    return table


def _imprecision(probes: Probes) -> Step | None:
    """Later probes are read as loosely as this shows that they must be."""
    if not (noise := precision.noise(probes)):
        return None
    probes.noise = max(probes.noise, 3 * noise)
    text = f"results are off by up to {noise:.1g} of their size, even on the simplest cases"
    return precision.blame(probes, text)


def _assignment(table: Table, totals: Totals | None) -> Step | None:
    if not totals or not table.is_right("pair"):
        return None
    return assignment.measure(totals, table.is_right("unassigned") and table.is_right("cut-off"))


def _wrong_parts(shown: Observation) -> Step:
    if "split" in shown.symptoms:
        return Step("split", WRONG, "the distance is right, but no optimum has these parts")
    return Step("assignment", WRONG, "the distance is right, but the pairs returned are no optimum")
