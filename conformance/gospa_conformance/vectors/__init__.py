"""Test vectors, for implementations that cannot run beside Python; and grading their answers."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gospa._internal import write_text

from .._answer import Answer
from .._candidates.conventions import COMPONENTS, Conventions
from .._candidates.targets import read_protocol
from .._case import Scope
from .._metrics import metric_of, narrowed
from .._oracle.findings import find
from .._oracle.summary import known_ids, report, summarise
from .._reports.report import Report
from .._stored import File
from . import _suite
from ._answers import read_answers, require_one_each
from ._suite import schema

__all__ = ["generate", "grade", "save", "save_csv", "schema"]

_NOT_ASKED = Answer(trouble="unsupported")


def generate(
    *,
    metric: str = "gospa",
    alpha: float | Iterable[float] | None = None,
    p: float | Iterable[float] | None = None,
    dim: int | Iterable[int] | None = None,
    max_size: int = Scope.max_size,
    base: str | None = None,
    precision: str | None = None,
    form: str | None = None,
    weights: str | None = None,
    window: bool | None = None,
    seed: int = 0,
) -> dict[str, Any]:
    """The suite, as the JSON document that `schema()` describes."""
    ranges = {"alpha": alpha, "p": p, "dim": dim, "max_size": max_size}
    meant = {"base": base, "precision": precision, "form": form, "weights": weights}
    return _suite.build(narrowed(metric, **ranges, **meant, window=window), seed)


def save(suite: dict[str, Any], path: File) -> None:
    write_text(path, json.dumps(suite, indent=1, allow_nan=False) + "\n")


def save_csv(suite: dict[str, Any], path: File) -> None:
    write_text(path, _suite.to_csv(suite))


def grade(
    answers: File,
    suite: dict[str, Any] | File | None = None,
    *,
    precision: str | None = None,
    conventions: Conventions | None = None,
    strict: bool = False,
    known_failures: File | Iterable[str] | None = None,
) -> Report:
    """Judge a file with one answer for each case of `suite`, by default of `generate()`.

    The base distance is the suite's, and so is the precision unless it is given.
    """
    if suite is None:
        metric, cases = _suite.choose(Scope(), 0)
    else:
        metric, cases = _suite.from_json(suite) if isinstance(suite, dict) else _suite.load(suite)
    if precision is not None:
        metric = metric_of(replace(metric.scope, precision=precision))
    replies, known = read_answers(answers, metric.parts), known_ids(known_failures)
    require_one_each(answers, set(replies), set(cases))
    given, ids = (
        conventions or Conventions(),
        {case: id for id, (_, case) in reversed(cases.items())},
    )
    read = {
        id: read_protocol(replies[id], case, metric.scope, given) for id, (_, case) in cases.items()
    }
    scope, assumed = metric.settle(lambda case: read[ids[case]] if case in ids else _NOT_ASKED)
    is_narrowed, metric = scope != metric.scope, metric_of(scope)
    observations = [
        metric.observe(kind, case, read[id])
        for id, (kind, case) in cases.items()
        if not is_narrowed or metric.cases.allows(case)
    ]
    findings = [
        replace(finding, snippet=f"run the vector with id {ids[finding.case]}")
        for finding in find(observations, metric, None, strict)
    ]
    run = summarise(str(answers), metric, observations, findings)
    if any(one.answer.split for one in observations):
        assumed[f"the components are {COMPONENTS[given.components or 'powers']}"] = "--components"
    if any(one.answer.pairs for one in observations):
        assumed[f"indices count from {given.index_base or 0}"] = "--index-base"
    return report([replace(run, assumptions=assumed)], known)
