"""A counterexample with both matchings, side by side."""

import textwrap

from gospa._internal import figure, printable

from .._metrics import named
from .._stored import File
from .records import Results, cause
from .text import parameters


def draw(report: Results, path: File) -> None:
    shown = [(run, finding) for run in report.runs for finding in run.findings]
    with figure(path, (10, 4.4 * len(shown) or 1)) as drawing:
        if not shown:
            drawing.text(0.5, 0.5, "No counterexample was found.", ha="center", va="center")
            return
        rows = drawing.subfigures(len(shown), 1, squeeze=False)[:, 0]
        for row, (run, finding) in zip(rows, shown, strict=True):
            case, metric = finding.case, named(run.metric)
            heading = f"{printable(run.candidate)}: {finding.title} at {parameters(case, metric)}"
            diagnosis = textwrap.shorten(f"diagnosis: {cause(finding)}", 220, placeholder=" ...")
            row.suptitle("\n".join(textwrap.fill(text, 110) for text in (heading, diagnosis)))
            left, right = row.subplots(1, 2)
            metric.notation.draw(left, case, finding.expected_pairs, "C2")
            left.set_title(f"optimal: {finding.expected:.8g}")
            left.legend(loc="best")
            pairs, source = finding.actual_pairs, ""
            if pairs is None:
                pairs = finding.modelled_pairs
                source = (
                    "\n(no matching returned)" if pairs is None else "\n(a matching of that cost)"
                )
            metric.notation.draw(right, case, pairs, "C3")
            actual = "no answer" if finding.actual is None else f"{finding.actual:.8g}"
            right.set_title(f"candidate: {actual}{source}")
