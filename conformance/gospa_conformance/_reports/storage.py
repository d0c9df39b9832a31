"""Reports as JSON. Numbers that JSON lacks are the strings "nan", "inf" and "-inf"."""

import math
from dataclasses import fields
from typing import Any

from .._metrics import Metric, named
from .._stored import File, load_document
from .records import Finding, Results, Run

FORMAT, VERSION = "gospa-check", 1


def to_json(report: Results) -> dict[str, Any]:
    findings = [
        {"run": index, **_finding_to_json(finding, named(run.metric))}
        for index, run in enumerate(report.runs)
        for finding in run.findings
    ]
    return {
        "format": FORMAT,
        "format_version": VERSION,
        **({"gospa_version": report.gospa_version} if report.gospa_version else {}),
        "verdict": report.verdict,
        "findings": findings,
        "stale": list(report.stale),
        "runs": [_fields(run, without="findings") for run in report.runs],
    }


def _finding_to_json(finding: Finding, metric: type[Metric]) -> dict[str, Any]:
    entry = _fields(finding)
    entry["case"] = metric.notation.to_json(finding.case)
    entry["history"] = [metric.notation.to_json(case) for case in finding.history]
    entry["expected_splits"] = [
        dict(zip(metric.parts, s, strict=True)) for s in entry["expected_splits"]
    ]
    if entry["actual_split"]:
        entry["actual_split"] = dict(zip(metric.parts, entry["actual_split"], strict=True))
    return entry


def _fields(record: Any, without: str = "") -> dict[str, Any]:
    return {f.name: _plain(getattr(record, f.name)) for f in fields(record) if f.name != without}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value


def load(path: File) -> Results:
    return load_document(path, FORMAT, VERSION, _report)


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

    converted = {
        "case": metric.notation.from_json(entry["case"]),
        "history": tuple(map(metric.notation.from_json, entry["history"])),
        "expected": number(entry["expected"]),
        "actual": number(entry["actual"]),
        "expected_splits": tuple(map(split, entry["expected_splits"])),
        "actual_split": split(entry["actual_split"]),
        **{name: pairs(value) for name, value in entry.items() if name.endswith("_pairs")},
        "right_when": tuple(entry["right_when"]),
    }
    return Finding(**{f.name: converted.get(f.name, entry[f.name]) for f in fields(Finding)})
