"""Reports as JSON. Numbers that JSON lacks are the strings "nan", "inf" and "-inf"."""

import math
from dataclasses import fields
from typing import Any

from .._candidates.results import PARTS
from .._case import Case, case_from_json, case_to_json
from .._stored import load_document
from .report import File, Finding, Report, Run

FORMAT, VERSION = "gospa-check", 1


def to_json(report: Report) -> dict[str, Any]:
    findings = [
        {"run": index, **_finding_to_json(finding)}
        for index, run in enumerate(report.runs)
        for finding in run.findings
    ]
    return {
        "format": FORMAT,
        "format_version": VERSION,
        "verdict": report.verdict,
        "findings": findings,
        "stale": list(report.stale),
        "runs": [_fields(run, without="findings") for run in report.runs],
    }


def _finding_to_json(finding: Finding) -> dict[str, Any]:
    entry = _fields(finding)
    entry["expected_splits"] = [dict(zip(PARTS, s, strict=True)) for s in entry["expected_splits"]]
    if entry["actual_split"]:
        entry["actual_split"] = dict(zip(PARTS, entry["actual_split"], strict=True))
    return entry


def _fields(record: Any, without: str = "") -> dict[str, Any]:
    return {f.name: _plain(getattr(record, f.name)) for f in fields(record) if f.name != without}


def _plain(value: Any) -> Any:
    if isinstance(value, Case):
        return case_to_json(value)
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value


def load(path: File) -> Report:
    return load_document(path, FORMAT, VERSION, _report)


def _report(document: dict[str, Any]) -> Report:
    runs = []
    for index, run in enumerate(document["runs"]):
        findings = tuple(_finding(f) for f in document["findings"] if f["run"] == index)
        runs.append(Run(**{**run, "notes": tuple(run["notes"]), "findings": findings}))
    if not runs:
        raise ValueError("it has no run")
    return Report(tuple(runs), tuple(document["stale"]))


def _finding(entry: dict[str, Any]) -> Finding:
    def number(value: Any) -> Any:
        return None if value is None else float(value)

    def split(parts: Any) -> Any:
        return parts and tuple(number(parts[name]) for name in PARTS)

    def pairs(rows: Any) -> Any:
        return None if rows is None else tuple((i, j) for i, j in rows)

    converted = {
        "case": case_from_json(entry["case"]),
        "history": tuple(map(case_from_json, entry["history"])),
        "expected": number(entry["expected"]),
        "actual": number(entry["actual"]),
        "expected_splits": tuple(map(split, entry["expected_splits"])),
        "actual_split": split(entry["actual_split"]),
        **{name: pairs(value) for name, value in entry.items() if name.endswith("_pairs")},
        "right_when": tuple(entry["right_when"]),
    }
    return Finding(**{f.name: converted.get(f.name, entry[f.name]) for f in fields(Finding)})
