"""Writes the page on public implementations: python docs/peers.py > docs/peers.md"""

import re

from gospa_conformance import check

MAX_SIZE = 40
PEERS = (
    ("Stone Soup", "stonesoup", "gospa"),
    ("Stone Soup", "stonesoup", "ospa"),
    ("PyRecEst", "pyrecest", "gospa"),
    ("PyRecEst", "pyrecest", "ospa"),
    ("nrl-tracker", "pytcl", "ospa"),
)

PAGE = """\
# Public implementations

Each row is `gospa check TARGET --metric METRIC --max-size {max_size}`. To regenerate this page:

```sh
pip install ".[peers]" && python docs/peers.py > docs/peers.md
```

| library | version | target | metric | verdict | cases | extreme cases that it gets wrong |
| --- | --- | --- | --- | --- | --- | --- |
{rows}

nrl-tracker offers no GOSPA. Stone Soup's GOSPA has no alpha, and its split and assignment are
checked too; it is not asked about two empty sets, for which it has no time step. Of PyRecEst and
nrl-tracker the totals are checked. Extreme cases fail a check only under `--strict`.

## Findings

{findings}

## Stone Soup's split on some processors

Stone Soup 1.9.1's `GOSPAMetric` recognises a pair beyond c by comparing `numpy.power(c, p)` with
`c ** p`. Where NumPy uses AVX-512, the two can differ in the last bit. For the truth {{0}} and the
estimate {{1}} with c = 0.3 and p = 4, it then reports localisation 0.0081 and nothing missed or
false; the split is 0, 0.00405, 0.00405. The distance is right. `gospa check` reports this in a
note, and [fails on it under `--strict`](tolerance.md#what-only---strict-fails-on)."""


def main() -> None:
    rows, findings = [], []
    for library, target, metric in PEERS:
        report = check(target, metric=metric, max_size=MAX_SIZE)
        (run,) = report.runs
        version = run.candidate.split()[-1]
        wrong = re.search(r"(\d+) extreme case", " ".join(run.notes))
        extreme = f"{wrong[1] if wrong else 0} of {run.checked['extreme']}"
        verdict = "pass" if report.passed else "**fail**"
        cells = [library, version, f"`{target}`", metric, verdict, sum(run.checked.values())]
        rows.append(f"| {' | '.join(map(str, cells))} | {extreme if report.passed else ''} |")
        for finding in report.findings:
            case = finding.case
            findings.append(
                f"- {library} {version}, {metric.upper()}: {finding.diagnosis}. For the truth "
                f"{[list(v) for v in case.x]} and the estimate {[list(v) for v in case.y]} with "
                f"c = {case.c:g} and p = {case.p:g}, it gives {finding.actual:.6g} instead of "
                f"{finding.expected:.6g}. It was right whenever {' and '.join(finding.right_when)}."
            )
    print(PAGE.format(max_size=MAX_SIZE, rows="\n".join(rows), findings="\n".join(findings)))


if __name__ == "__main__":
    main()
