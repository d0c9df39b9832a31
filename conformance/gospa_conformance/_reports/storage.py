"""Reports as JSON. Numbers that JSON lacks are the strings "nan", "inf" and "-inf"."""

import math
from dataclasses import fields
from typing import Any

from .._metrics import Metric, named
from .._metrics.interface import Step, format_version
from .._stored import File, load_document
from .records import Finding, Results, Run

FORMAT, NEWEST_VERSION = "gospa-check", 2

_SINCE_VERSION_2 = ("base", "precision", "form")  # of a run
_OPTIONAL = (
    "step",
    "steps",
    "returned_split",
    "components",
)  # of a finding; the first release had none


def to_json(report: Results) -> dict[str, Any]:
    version = max(
        (format_version(named(r.metric), r.base, r.precision) for r in report.runs), default=1
    )
    findings = [
        {"run": index, **_finding_to_json(finding, named(run.metric))}
        for index, run in enumerate(report.runs)
        for finding in run.findings
    ]
    left_out = ("findings", *(_SINCE_VERSION_2 if version == 1 else ()))
    document = {
        "format": FORMAT,
        "format_version": version,
        "gospa_version": report.gospa_version,
        "verdict": report.verdict,
        "findings": findings,
        "stale": list(report.stale),
        "runs": [_without(_fields(run), left_out) for run in report.runs],
    }
    if report.gospa_version is None:  # The first release wrote it, and it is saved as it was.
        document["findings"] = [_without(entry, _OPTIONAL) for entry in findings]
        del document["gospa_version"]
    return document


def _without(entry: dict[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name, value in entry.items() if name not in names}


def _finding_to_json(finding: Finding, metric: type[Metric]) -> dict[str, Any]:
    entry = _fields(finding)
    entry["case"] = metric.notation.to_json(finding.case)
    entry["history"] = [metric.notation.to_json(case) for case in finding.history]
    entry["expected_splits"] = [
        dict(zip(metric.parts, s, strict=True)) for s in entry["expected_splits"]
    ]
    for name in ("actual_split", "returned_split"):
        entry[name] = entry[name] and dict(zip(metric.parts, entry[name], strict=True))
    entry["steps"] = [step._asdict() for step in finding.steps]
    return entry if finding.by_step else _without(entry, ("by_step",))


def _fields(record: Any) -> dict[str, Any]:
    return {field.name: _plain(getattr(record, field.name)) for field in fields(record)}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value


def load(path: File) -> Results:
    return load_document(path, FORMAT, NEWEST_VERSION, _report)


def _report(document: dict[str, Any]) -> Results:
    runs = []
    for index, run in enumerate(document["runs"]):
        metric = named(run["metric"])
        findings = tuple(
            _finding(entry, metric) for entry in document["findings"] if entry["run"] == index
        )
        runs.append(Run(**{**run, "notes": tuple(run["notes"]), "findings": findings}))
    if not runs:
        raise ValueError("it has no run")
    return Results(tuple(runs), tuple(document["stale"]), document.get("gospa_version"))


def _finding(entry: dict[str, Any], metric: type[Metric]) -> Finding:
    def number(value: Any) -> Any:
        return None if value is None else float(value)

    def split(parts: Any) -> Any:
        return parts and tuple(number(parts[name]) for name in metric.parts)

    def pairs(rows: Any) -> Any:
        return None if rows is None else tuple(map(tuple, rows))

    by_step = {
        heading: {name: tuple(map(number, row)) for name, row in rows.items()}
        for heading, rows in entry.get("by_step", {}).items()
    }
    entry = {**entry, "by_step": by_step}
    converted = {
        "case": metric.notation.from_json(entry["case"]),
        "history": tuple(map(metric.notation.from_json, entry["history"])),
        "expected": number(entry["expected"]),
        "actual": number(entry["actual"]),
        "expected_splits": tuple(map(split, entry["expected_splits"])),
        "actual_split": split(entry["actual_split"]),
        "returned_split": split(entry.get("returned_split")),
        "steps": tuple(Step(**step) for step in entry.get("steps", ())),
        **{name: pairs(value) for name, value in entry.items() if name.endswith("_pairs")},
        "right_when": tuple(entry["right_when"]),
    }
    names = [f.name for f in fields(Finding) if f.name in entry or f.name not in _OPTIONAL]
    return Finding(**{name: converted.get(name, entry[name]) for name in names})
