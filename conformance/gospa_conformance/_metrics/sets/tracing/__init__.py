"""Tracing a failure to the step of the definition that causes it; see docs/steps.md."""

from collections.abc import Sequence

from ...interface import RIGHT, WRONG, Metric, Observation, Observe, Step, Trace
from ..exact import Definition
from . import assignment, counterexample, precision, split
from .probes import Probes
from .table import FORMULA, measure_formula

# What each step should do. Where known faults lie in several, the first is the cause.
STEPS = {
    "state": "compute the result from the arguments alone",
    "total": "add up the costs of the pairs and of the unassigned points, and take the p-th root",
    "unassigned": "charge c^p / alpha for each point of the larger set's surplus (c^p in OSPA)",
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
    imprecision = None
    if noise := precision.noise(probes):
        probes.noise = max(probes.noise, 3 * noise)
        text = f"results are off by up to {noise:.1g} of their size, even on the simplest cases"
        imprecision = precision.blame(probes, text)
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
    if totals and table.is_right("pair") and not unexplained:
        whole_formula = table.is_right("unassigned") and table.is_right("cut-off")
        table.add(assignment.measure(totals, whole_formula))
    if cause and not in_formula:  # The simplest cases were right to the last digits.
        table.add(Step("precision", RIGHT))
    steps = tuple(table[name] for name in _ROWS if name != "split" or metric.has_split)
    return Trace(steps, cause.name if cause else None, pairs)


def _wrong_parts(shown: Observation) -> Step:
    if "split" in shown.symptoms:
        return Step("split", WRONG, "the distance is right, but no optimum has these parts")
    return Step("assignment", WRONG, "the distance is right, but the pairs returned are no optimum")
