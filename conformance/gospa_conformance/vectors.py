"""Test vectors, for implementations that cannot run beside Python; and grading their answers."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gospa._output import write_text

from ._candidates.conventions import Conventions
from ._candidates.results import read
from ._candidates.targets import protocol_reading
from ._case import Scope, narrowed
from ._oracle.findings import find
from ._oracle.judge import observe
from ._oracle.summary import known_ids, report, summarise
from ._reports.report import File, Report
from ._vectors import suite as _suite
from ._vectors.answers import read_answers
from ._vectors.suite import schema

__all__ = ["generate", "grade", "save", "save_csv", "schema"]

_LISTED_IDS = 5


def generate(
    *,
    metric: str = "gospa",
    alpha: float | Iterable[float] | None = None,
    p: float | Iterable[float] | None = None,
    dim: int | Iterable[int] | None = None,
    max_size: int = Scope.max_size,
    seed: int = 0,
) -> dict[str, Any]:
    """The suite, as the JSON document that `schema()` describes."""
    return _suite.build(narrowed(metric, alpha, p, dim, max_size), seed)


def save(suite: dict[str, Any], path: File) -> None:
    write_text(path, json.dumps(suite, indent=1, allow_nan=False) + "\n")


def save_csv(suite: dict[str, Any], path: File) -> None:
    write_text(path, _suite.to_csv(suite))


def grade(
    answers: File,
    suite: dict[str, Any] | File | None = None,
    *,
    conventions: Conventions | None = None,
    strict: bool = False,
    known_failures: File | Iterable[str] | None = None,
) -> Report:
    """Judge a file with one answer for each case of `suite`, by default of `generate()`."""
    replies, known = read_answers(answers), known_ids(known_failures)
    if suite is None:
        metric, cases = "gospa", _suite.suite_cases(Scope(), 0)
    else:
        metric, cases = _suite.cases_of(suite) if isinstance(suite, dict) else _suite.load(suite)
    odd = {"missing": cases.keys() - replies.keys(), "extra": replies.keys() - cases.keys()}
    if any(odd.values()):
        listed = "; ".join(
            f"{len(ids)} {name} (ids {', '.join(map(str, sorted(ids)[:_LISTED_IDS]))}"
            f"{', ...' * (len(ids) > _LISTED_IDS)})"
            for name, ids in odd.items()
            if ids
        )
        other = "" if cases.keys() & replies.keys() else ". Name their suite with --suite FILE"
        raise ValueError(f"{answers} must have one answer for each case: {listed}{other}")
    reading = protocol_reading(conventions or Conventions())
    seen = [
        observe(kind, case, metric, read(replies[id], case, reading, protocol=True))
        for id, (kind, case) in cases.items()
    ]
    ids = {case: id for id, (_, case) in reversed(cases.items())}
    findings = [
        replace(finding, snippet=f"run the vector with id {ids[finding.case]}")
        for finding in find(seen, Scope(metric), None, strict)
    ]
    return report([summarise(str(answers), metric, None, seen, findings, {}, [])], known)
