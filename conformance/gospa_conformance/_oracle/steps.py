"""Keeping a finding's step, its table of steps and its known faults in agreement."""

from collections.abc import Sequence
from dataclasses import replace

from .._metrics.interface import CANNOT_TELL, WRONG, Fault, Metric, Step, Trace
from .._reports.records import Finding


def with_trace(finding: Finding, trace: Trace) -> Finding:
    return replace(finding, step=trace.cause, steps=trace.steps, modelled_pairs=trace.pairs)


def with_faults(finding: Finding, faults: Sequence[Fault], metric: Metric) -> Finding:
    """A model that gives every answer is evidence too, and on more cases than the probes."""
    modelled = {fault.step: Step(fault.step, WRONG, fault.name) for fault in faults if fault.step}
    steps = tuple(
        step if step.verdict == WRONG else modelled.get(step.name, step) for step in finding.steps
    )
    first = next((name for name in (*metric.steps, *modelled) if name in modelled), finding.step)
    return replace(finding, step=first, steps=steps)


def without_probes(finding: Finding, metric: Metric) -> Finding:
    """Where answers depend on earlier calls or on chance, no probe isolates anything."""
    calls = len(finding.history)
    how = f"only after {calls} other call(s)" if calls else "at times, and right at others"
    state = Step("state", WRONG, f"it gets this case wrong {how}")
    others = (Step(name, CANNOT_TELL) for name in metric.steps if name != state.name)
    return replace(finding, steps=(state, *others))


def with_one_table(findings: list[Finding]) -> list[Finding]:
    """A step that is wrong in one finding is wrong in the table of all."""
    table: dict[str, Step] = {}
    for step in (step for finding in findings for step in finding.steps):
        if step.name not in table or table[step.name].verdict != WRONG == step.verdict:
            table[step.name] = step
    own = [{step.name: step for step in f.steps if step.name == f.step} for f in findings]
    return [
        replace(finding, steps=tuple((table | steps).values()))
        for finding, steps in zip(findings, own, strict=True)
    ]
