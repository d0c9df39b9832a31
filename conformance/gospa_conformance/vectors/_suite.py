"""The suite: cases with their answers, as JSON and as CSV."""

import csv
import io
import json
import zlib
from importlib import resources
from random import Random
from typing import Any, NamedTuple

from gospa._internal import installed_version

from .._case import Scope
from .._metrics import Metric, metric_of, named, narrowed
from .._metrics.interface import AnyCase, format_version
from .._stored import File, load_document

FORMAT, NEWEST_VERSION = "gospa-vectors", 2

_SINCE_VERSION_2 = ("base", "precision")

Document = dict[str, Any]


class Suite(NamedTuple):
    metric: Metric
    cases: dict[int, tuple[str, AnyCase]]  # by id, with their kinds


def choose(scope: Scope, seed: int) -> Suite:
    metric = metric_of(scope)
    cases = [("fixed", case) for case in metric.cases.fixed()]
    cases += metric.cases.for_vectors(Random(seed))
    cases += [("extreme", case) for case in metric.cases.extreme()]
    # Ids differ between suites, so that answers to one are refused for another, not misjudged.
    content = json.dumps([metric.notation.to_json(case) for _, case in cases])
    digest = zlib.crc32((content + ("" if scope.base == Scope.base else scope.base)).encode())
    return Suite(metric, dict(enumerate(cases, 1000 * (100 + digest % 900) + 1)))


def build(scope: Scope, seed: int) -> Document:
    metric, cases = choose(scope, seed)
    version = format_version(type(metric), scope.base, scope.precision)
    return {
        "format": FORMAT,
        "format_version": version,
        # Users keep copies of the schema, and that of version 1 allows no further field.
        **({"gospa_version": installed_version()} if version > 1 else {}),
        "metric": metric.name,
        **{name: getattr(scope, name) for name in _SINCE_VERSION_2 if version > 1},
        **({**metric.variant(), "asked_for": _asked_for(metric)} if metric.options else {}),
        "seed": seed,
        "flags": {fault.id: fault.name for fault in metric.faults},
        "cases": [_entry(id, kind, case, metric) for id, (kind, case) in cases.items()],
    }


def _asked_for(metric: Metric) -> dict[str, Any]:
    """The options that made the suite. Grading works out those that were not given."""
    scope = metric.scope
    base = scope.base if scope.base == metric.variant()["base"] else None
    ranges = {"p": list(scope.ps), "dim": list(scope.dims), "max_size": scope.max_size}
    return {**ranges, "base": base, **{name: getattr(scope, name) for name in metric.options}}


def _entry(id: int, kind: str, case: AnyCase, metric: Metric) -> dict[str, Any]:
    expected = metric.expect(case, kind == "extreme")
    optima = () if expected.split_tolerance is None else metric.optima(case, expected)
    faults = () if expected.extreme else metric.faults
    return {
        "id": id,
        "kind": "extreme" if expected.extreme else kind,
        **metric.notation.to_json(case),
        "distance": expected.distance,
        "tolerance": max(expected.highest - expected.distance, expected.distance - expected.lowest),
        "splits": [
            {**dict(zip(metric.parts, split, strict=True)), "pairs": [list(pair) for pair in pairs]}
            for split, pairs in optima
        ],
        **({"by_step": _lists(rows)} if (rows := metric.by_step(case)) else {}),
        "split_tolerance": expected.split_tolerance or 0,
        "flags": [fault.id for fault in faults if metric.exposes(fault, case, expected)],
    }


def _lists(rows: dict[str, tuple[float, ...]]) -> dict[str, list[float]]:
    return {name: list(row) for name, row in rows.items()}


def load(path: File) -> Suite:
    return load_document(path, FORMAT, NEWEST_VERSION, from_json)


def from_json(document: Document) -> Suite:
    meant = {name: document[name] for name in _SINCE_VERSION_2 if name in document}
    options = {"alpha": None, "p": None, "dim": None, **meant, **document.get("asked_for", {})}
    metric, entries = metric_of(narrowed(document["metric"], **options)), document["cases"]
    cases = {entry["id"]: (entry["kind"], metric.notation.from_json(entry)) for entry in entries}
    if not cases or len(cases) != len(entries):
        raise ValueError("it must have cases, each with an id of its own")
    return Suite(metric, cases)


def to_csv(suite: Document) -> str:
    """A row a case. Lists are separated by spaces, and no cell is quoted."""
    metric = named(suite["metric"])
    rows = [
        {
            **{name: suite[name] for name in ("format_version", "metric")},
            **{name: suite[name] for name in (*_SINCE_VERSION_2, "form") if name in suite},
            **{name: entry[name] for name in ("id", "kind")},
            **metric.notation.to_csv(entry),
            **{name: entry[name] for name in ("distance", "tolerance")},
            "splits": " ".join(
                repr(split[part]) for split in entry["splits"] for part in metric.parts
            ),
            "split_tolerance": entry["split_tolerance"],
            "flags": " ".join(entry["flags"]),
        }
        for entry in suite["cases"]
    ]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def schema() -> Any:
    return json.loads(resources.files(__package__).joinpath("schema.json").read_text())
