"""Reports for people."""

import textwrap
from collections.abc import Iterator

from gospa._internal import printable

from .._answer import Pairs, Split
from .._case import number
from .._metrics import Metric, named
from .._metrics.interface import AnyCase, Step, as_returned
from .records import WRONG_ASSIGNMENT, WRONG_DISTANCE, WRONG_SPLIT, Finding, Results, Run

_WIDTH = 100
_LABEL_WIDTH = 11
_SHOWN_SNIPPET = 2000  # characters


def render(report: Results) -> str:
    blocks = [block for run in report.runs for block in _run(run, report.gospa_version)]
    if report.stale:
        names = ", ".join(map(line, report.stale))
        blocks.append(f"Stale known failures, which no longer occur: {names}")
    return printable("\n\n".join(blocks))


def line(text: str) -> str:
    """Users' text, unable to pass for a line of ours."""
    return " ".join(text.splitlines())


def parameters(case: AnyCase, metric: type[Metric]) -> str:
    return ", ".join(f"{name} = {number(getattr(case, name))}" for name in metric.parameters)


def _wrapped(text: str, first: str = "  ", rest: str = "  ") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def _run(run: Run, version: str | None) -> Iterator[str]:
    metric = named(run.metric)
    total, spoiled = sum(run.checked.values()), sum(f.count for f in run.findings)
    outcome = f"fails {spoiled} of {total} cases" if spoiled else f"agrees on {total} cases"
    known = ", all known" if spoiled and run.passed else ""
    verdict = "PASS" if run.passed else "FAIL"
    yield f"{verdict}  {line(run.candidate)}: {metric.title} {outcome}{known}"
    for index, finding in enumerate(run.findings):
        yield explain(finding, metric, table=index == 0)
    if run.assumptions:
        assumed = (_wrapped(f"{t}  [{flag}]", rest="    ") for t, flag in run.assumptions.items())
        yield "\n".join(["Assumed:", *assumed])
    circumstances = [
        *([f"gospa {line(version)}"] if version else []),
        *([] if run.seed is None else [f"seed {run.seed}"]),
        *([] if run.base == Run.base else [f"{line(run.base)} distance"]),
        *([f"form {line(run.form)}"] if run.form else []),
        *([] if run.precision == Run.precision else [f"{line(run.precision)} precision"]),
        f"sets of up to {run.largest} {metric.notation.MEMBERS}",
    ]
    kinds = ", ".join(
        f"{count}\0{kind.replace(' ', chr(0))}" for kind, count in run.checked.items()
    )
    lines = [
        f"Checked ({', '.join(circumstances)}):",
        _wrapped(kinds).replace("\0", " "),
    ]
    lines += [_wrapped(f"{count} unsupported: {why}") for why, count in run.unsupported.items()]
    yield "\n".join(lines)
    if run.notes:
        yield "\n".join(["Notes:", *(_wrapped(note, "  - ", "    ") for note in run.notes)])


def explain(finding: Finding, metric: type[Metric], table: bool) -> str:
    """`table` shows all steps, which the findings of a run share; else only the finding's own."""
    scene = metric.notation.sets(finding.case, **finding.by_step)
    width = max(_LABEL_WIDTH, *(len(label) + 1 for label in scene))
    rows = [*scene.items(), ("with", parameters(finding.case, metric))]
    if finding.history:
        rows += [("after", f"{len(finding.history)} other call(s) in the same process")]
    if not finding.by_step or finding.title == WRONG_DISTANCE:  # Else the table shows them.
        rows += zip(("expected", "actual"), _compared(finding, metric), strict=True)
    if finding.right_when:
        rows += [("right", "whenever " + "; and whenever ".join(finding.right_when))]
    if finding.step:
        details = [step.detail for step in finding.steps if step.name == finding.step and not table]
        rows += [("step", ": ".join([finding.step, *details]))]
    if finding.diagnosis != Finding.diagnosis or not finding.step:
        rows += [("diagnosis", finding.diagnosis)]
    rows += [("mend", finding.mend)] if finding.mend else []
    known = ", a known failure" if finding.known else ""
    lines = [f"{finding.title.capitalize()} [{line(finding.id)}]{known}"]
    lines += [_wrapped(text, f"  {label:<{width}}", " " * (2 + width)) for label, text in rows]
    if table and finding.steps:
        lines += ["  Each step of the definition, measured on its own:", *map(_step, finding.steps)]
    if finding.log:
        lines += ["  It printed:", *(f"    | {text}" for text in finding.log.splitlines()[-8:])]
    if len(finding.snippet) > _SHOWN_SNIPPET:
        lines += ["  The code that reproduces it is long; --json FILE saves it."]
    elif finding.snippet:
        lines += ["  To reproduce:", textwrap.indent(finding.snippet, "    ")]
    return "\n".join(lines)


def _step(step: Step) -> str:
    start = f"    {step.name:<12}{step.verdict:<13}"
    return _wrapped(step.detail, start, " " * len(start)) or start.rstrip()


def _compared(finding: Finding, metric: type[Metric]) -> tuple[str, str]:
    """What was expected and what came, of the thing that is wrong."""
    if finding.title == WRONG_ASSIGNMENT:
        return _pairs(finding.expected_pairs), _pairs(finding.actual_pairs)
    if finding.title != WRONG_SPLIT:
        return number(finding.expected), finding.message or number(finding.actual)
    form, case = finding.components if finding.returned_split else "powers", finding.case
    splits = [
        tuple(
            as_returned(power or 0, part, form, case.c, case.p)
            for part, power in zip(metric.parts, split, strict=True)
        )
        for split in finding.expected_splits
    ]
    expected = " or ".join(_split(split, metric) for split in splits)
    expected += "" if form == "powers" else f" (as {form})"
    return expected, _split(finding.returned_split or finding.actual_split, metric)


def _split(split: Split | None, metric: type[Metric]) -> str:
    parts = zip(metric.parts, split or (), strict=False)
    return ", ".join(f"{name} {value + 0:.12g}" for name, value in parts if value is not None)


def _pairs(pairs: Pairs | None) -> str:
    return "pairs " + ", ".join(map(str, pairs)) if pairs else "no pair"
