"""Reports for people."""

import textwrap
from collections.abc import Iterator

from gospa._output import printable

from .._candidates.results import PARTS, Pairs, Split
from .._case import Case, Points
from .report import Finding, Report, Run

_WIDTH = 100
_SHOWN_POINTS = 8
_SHOWN_SNIPPET = 2000  # characters


def render(report: Report) -> str:
    blocks = [block for run in report.runs for block in _run(run)]
    if report.stale:
        names = ", ".join(map(line, report.stale))
        blocks.append(f"Stale known failures, which no longer occur: {names}")
    return printable("\n\n".join(blocks))


def line(text: str) -> str:
    """Users' text, unable to pass for a line of ours."""
    return " ".join(text.splitlines())


def number(value: float | None) -> str:
    return "none" if value is None else repr(value).removesuffix(".0")


def describe(case: Case, metric: str) -> str:
    alpha = f", alpha = {number(case.alpha)}" if metric == "gospa" else ""
    return f"c = {number(case.c)}, p = {number(case.p)}{alpha}"


def point_set(points: Points) -> str:
    shown = [", ".join(map(number, point)) for point in points[:_SHOWN_POINTS]]
    shown = [f"({text})" if "," in text else text for text in shown]
    more = [f"... {len(points)} points in all"] if len(points) > _SHOWN_POINTS else []
    return "{" + ", ".join(shown + more) + "}"


def _wrapped(text: str, first: str = "  ", rest: str = "  ") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def _run(run: Run) -> Iterator[str]:
    total, spoiled = sum(run.checked.values()), sum(f.count for f in run.findings)
    outcome = f"fails {spoiled} of {total} cases" if spoiled else f"agrees on {total} cases"
    known = ", all known" if spoiled and run.passed else ""
    verdict = "PASS" if run.passed else "FAIL"
    yield f"{verdict}  {line(run.candidate)}: {run.metric.upper()} {outcome}{known}"
    for finding in run.findings:
        yield explain(finding, run.metric)
    if run.assumptions:
        assumed = (_wrapped(f"{t}  [{flag}]", rest="    ") for t, flag in run.assumptions.items())
        yield "\n".join(["Assumed:", *assumed])
    seed = "" if run.seed is None else f"seed {run.seed}, "
    kinds = ", ".join(
        f"{count}\0{kind.replace(' ', chr(0))}" for kind, count in run.checked.items()
    )
    lines = [
        f"Checked ({seed}sets of up to {run.largest} points):",
        _wrapped(kinds).replace("\0", " "),
    ]
    lines += [_wrapped(f"{count} unsupported: {why}") for why, count in run.unsupported.items()]
    yield "\n".join(lines)
    if run.notes:
        yield "\n".join(["Notes:", *(_wrapped(note, "  - ", "    ") for note in run.notes)])


def explain(finding: Finding, metric: str) -> str:
    case = finding.case
    rows = [("truth", point_set(case.x)), ("estimate", point_set(case.y))]
    rows += [("with", describe(case, metric))]
    if finding.history:
        rows += [("after", f"{len(finding.history)} other call(s) in the same process")]
    expected, actual = number(finding.expected), finding.message or number(finding.actual)
    if finding.title == "wrong split":
        expected, actual = (
            " or ".join(map(_split, finding.expected_splits)),
            _split(finding.actual_split),
        )
    elif finding.title == "wrong assignment":
        expected, actual = _pairs(finding.expected_pairs), _pairs(finding.actual_pairs)
    rows += [("expected", expected), ("actual", actual)]
    if finding.right_when:
        rows += [("right", "whenever " + "; and whenever ".join(finding.right_when))]
    rows += [("diagnosis", finding.diagnosis)]
    rows += [("mend", finding.mend)] if finding.mend else []
    known = ", a known failure" if finding.known else ""
    lines = [f"{finding.title.capitalize()} [{line(finding.id)}]{known}"]
    lines += [_wrapped(text, f"  {label:<11}", " " * 13) for label, text in rows]
    if finding.log:
        lines += ["  It printed:", *(f"    | {text}" for text in finding.log.splitlines()[-8:])]
    if len(finding.snippet) > _SHOWN_SNIPPET:
        lines += ["  The code that reproduces it is long; --json FILE saves it."]
    elif finding.snippet:
        lines += ["  To reproduce:", textwrap.indent(finding.snippet, "    ")]
    return "\n".join(lines)


def _split(split: Split | None) -> str:
    parts = zip(PARTS, split or (None,) * 3, strict=True)
    return ", ".join(f"{name} {value + 0:.12g}" for name, value in parts if value is not None)


def _pairs(pairs: Pairs | None) -> str:
    return "pairs " + ", ".join(map(str, pairs)) if pairs else "no pair"
