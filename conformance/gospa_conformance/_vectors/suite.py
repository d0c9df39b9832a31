"""The suite: cases with their answers, as JSON and as CSV."""

import csv
import io
import json
import zlib
from importlib import resources
from random import Random
from typing import Any

from .._candidates.results import PARTS, Answer
from .._case import Case, Scope, case_from_json, case_to_json
from .._oracle.campaign import small_cases
from .._oracle.diagnosis import catches
from .._oracle.faults import FAULTS
from .._oracle.fixed_cases import EXTREME, FIXED, within
from .._oracle.judge import observe, optima
from .._reports.report import File
from .._scenes import scene
from .._stored import load_document

FORMAT, VERSION = "gospa-vectors", 1

_GENERATED = 260
_LARGE_SIZES = (7, 8, 9, 10, 12, 16, 24, 33, 48, 65)

Suite = dict[str, Any]


def suite_cases(scope: Scope, seed: int) -> dict[int, tuple[str, Case]]:
    rng = Random(seed)
    cases = [("fixed", case) for case in within(scope, FIXED)]
    cases += small_cases(rng, scope, _GENERATED)
    for size in (size for size in _LARGE_SIZES if size <= scope.max_size):
        for kind, m in (("contested", size), ("drifted", size - 2)):
            cases.append(("large", scene(rng, scope, kind, size, m)))
    cases += [("extreme", case) for case in within(scope, EXTREME)]
    # Ids differ between suites, so that answers to one are refused for another, not misjudged.
    digest = zlib.crc32(json.dumps([case_to_json(case) for _, case in cases]).encode())
    return dict(enumerate(cases, 1000 * (100 + digest % 900) + 1))


def build(scope: Scope, seed: int) -> Suite:
    cases = suite_cases(scope, seed)
    return {
        "format": FORMAT,
        "format_version": VERSION,
        "metric": scope.metric,
        "seed": seed,
        "flags": {fault.id: fault.name for fault in FAULTS},
        "cases": [_entry(id, kind, case, scope.metric) for id, (kind, case) in cases.items()],
    }


def _entry(id: int, kind: str, case: Case, metric: str) -> dict[str, Any]:
    seen = observe(kind, case, metric, Answer())
    expected = seen.expected
    has_split = metric == "gospa" and case.alpha == 2 and not seen.extreme
    tolerance = max(expected.highest - expected.distance, expected.distance - expected.lowest)
    return {
        "id": id,
        "kind": "extreme" if seen.extreme else kind,
        **case_to_json(case),
        "distance": expected.distance,
        "tolerance": tolerance,
        "splits": [
            {**dict(zip(PARTS, split, strict=True)), "pairs": [list(pair) for pair in pairs]}
            for split, pairs in (optima(case, expected) if has_split else ())
        ],
        "split_tolerance": 2 * expected.slack * case.c**case.p if has_split else 0,
        "flags": [f.id for f in FAULTS if not seen.extreme and catches(f, seen, metric)],
    }


def load(path: File) -> tuple[str, dict[int, tuple[str, Case]]]:
    return load_document(path, FORMAT, VERSION, cases_of)


def cases_of(suite: Suite) -> tuple[str, dict[int, tuple[str, Case]]]:
    cases = {entry["id"]: (entry["kind"], case_from_json(entry)) for entry in suite["cases"]}
    if not cases or len(cases) != len(suite["cases"]):
        raise ValueError("it must have cases, each with an id of its own")
    return Scope(suite["metric"]).metric, cases


def to_csv(suite: Suite) -> str:
    """A row a case. Lists are separated by spaces, and no cell is quoted."""

    def spaced(rows: Any) -> str:
        return " ".join(repr(value) for row in rows for value in row)

    rows = [
        {
            "format_version": VERSION,
            "metric": suite["metric"],
            **{name: entry[name] for name in ("id", "kind", "dim", "c", "p", "alpha")},
            "n": len(entry["x"]),
            "m": len(entry["y"]),
            **{name: spaced(entry[name]) for name in ("x", "y")},
            **{name: entry[name] for name in ("distance", "tolerance")},
            "splits": spaced([split[name] for name in PARTS] for split in entry["splits"]),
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
