"""A counterexample with both matchings, side by side."""

import textwrap
from typing import Any

import numpy as np

from gospa._output import printable
from gospa._plotting import figure

from .._candidates.results import Pairs
from .._case import Case
from .report import File, Report
from .text import describe

_LABELLED_PAIRS = 8


def draw(report: Report, path: File) -> None:
    shown = [(run, finding) for run in report.runs for finding in run.findings]
    with figure(path, (10, 4.4 * len(shown) or 1)) as drawing:
        if not shown:
            drawing.text(0.5, 0.5, "No counterexample was found.", ha="center", va="center")
            return
        rows = drawing.subfigures(len(shown), 1, squeeze=False)[:, 0]
        for row, (run, finding) in zip(rows, shown, strict=True):
            case = finding.case
            heading = f"{printable(run.candidate)}: {finding.title} at {describe(case, run.metric)}"
            row.suptitle(textwrap.fill(heading, 100) + f"\ndiagnosis: {finding.diagnosis}")
            left, right = row.subplots(1, 2)
            _panel(left, case, finding.expected_pairs, f"optimal: {finding.expected:.8g}", "C2")
            theirs, source = finding.actual_pairs, ""
            if theirs is None:
                theirs = finding.modelled_pairs
                source = (
                    "\n(no matching returned)" if theirs is None else "\n(the fault's matching)"
                )
            actual = "no answer" if finding.actual is None else f"{finding.actual:.8g}"
            _panel(right, case, theirs, f"candidate: {actual}{source}", "C3")
            left.legend(loc="best")


def _panel(axes: Any, case: Case, pairs: Pairs | None, title: str, colour: str) -> None:
    x, y = case.arrays()
    if case.dim == 1:  # two levels, so that the pairs can be seen
        u, v = np.c_[x, np.ones(len(x))], np.c_[y, np.zeros(len(y))]
        axes.set(yticks=[0, 1], yticklabels=["estimate", "truth"], ylim=(-0.6, 1.6))
    else:
        u, v = x[:, :2], y[:, :2]
        axes.set_aspect("equal", adjustable="datalim")
    axes.set_xlabel(f"the first 2 of {case.dim} coordinates" if case.dim > 2 else "")
    valid = [(i, j) for i, j in pairs or () if i < len(x) and j < len(y)]
    for i, j in valid:
        d = np.hypot.reduce(x[i] - y[j], initial=0)
        axes.plot(*np.c_[u[i], v[j]], color=colour, linestyle="-" if d < case.c else ":")
        if len(valid) <= _LABELLED_PAIRS:
            place = 0.65 * u[i] + 0.35 * v[j]
            axes.annotate(f"d = {d:.4g}", place, (6, 6), textcoords="offset points", color=colour)
    axes.scatter(*v.T, s=110, facecolor="none", edgecolor="C0", label="estimate", zorder=3)
    axes.scatter(*u.T, marker="x", color="black", label="truth", zorder=3)
    axes.set_title(title)
    axes.margins(0.2)
