"""The oracle's entry points."""

import math
import numbers
import shlex
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ._candidates.conventions import Conventions
from ._candidates.targets import Command, Target, open_candidate, own_targets, usual_metric
from ._case import Scope
from ._metrics import narrowed
from ._oracle import findings
from ._oracle.campaign import Campaign
from ._oracle.examiner import Examiner
from ._oracle.summary import known_ids, report, summarise
from ._reports.records import Finding, Run
from ._reports.report import Report
from ._stored import File

MAX_SIZE = 2000  # a dense case of this size takes a minute to certify


def check(
    target: Target | None = None,
    *,
    command: str | Sequence[str] | None = None,
    metric: str | None = None,
    alpha: float | Iterable[float] | None = None,
    p: float | Iterable[float] | None = None,
    dim: int | Iterable[int] | None = None,
    max_size: int = Scope.max_size,
    base: str | None = None,
    precision: str | None = None,
    form: str | None = None,
    weights: str | None = None,
    window: bool | None = None,
    conventions: Conventions | None = None,
    python: File | None = None,
    strict: bool = False,
    seed: int = 0,
    timeout: float = 5,
    budget: float | None = None,
    replay: Report | File | None = None,
    known_failures: File | Iterable[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Report:
    """Find out whether an implementation is right; the keywords are the flags of `gospa check`.

    `target` is a function, "file.py:function", "module:function", "File.m", a backend's name,
    "stonesoup", "pyrecest" or "pytcl". With neither it nor `command`, our own are checked.
    A candidate that cannot be loaded or called raises ValueError or OSError.

    >>> def sizes_only(truth, estimate, c, p):
    ...     return c * (abs(len(truth) - len(estimate)) / 2) ** (1 / p)
    >>> finding, = check(sizes_only, max_size=2).findings
    >>> finding.case.x, finding.case.y, finding.expected, finding.actual
    (((0.0,),), ((1.0,),), 1.0, 0.0)
    """
    chosen = _target(target, command)
    if replay is not None and not isinstance(replay, Report):
        replay = Report.load(replay)
    if replay is not None and not replay.findings:
        raise ValueError("nothing to replay: the report has no findings")
    if replay is not None:
        saved = replay.runs[0]
        metric, base = metric or saved.metric, base or saved.base
        precision, form = precision or saved.precision, form or saved.form
    ranges = {"alpha": alpha, "p": p, "dim": dim, "max_size": max_size}
    meant = {"base": base, "precision": precision, "form": form, "weights": weights}
    scope = narrowed(metric or usual_metric(target), **ranges, **meant, window=window)
    if max_size > MAX_SIZE:
        raise ValueError(f"max_size must be at most {MAX_SIZE}, got {max_size}")
    for name, seconds in (("timeout", timeout), ("budget", 1 if budget is None else budget)):
        if not isinstance(seconds, numbers.Real) or not 0 < seconds < math.inf:
            raise ValueError(f"{name} must be a positive number of seconds, got {seconds!r}")
    known = known_ids(known_failures)

    runs = []
    for each, held_to in own_targets(scope) if chosen is None else [(chosen, scope)]:
        given, interpreter = conventions or Conventions(), str(python) if python else None
        with open_candidate(each, held_to, given, timeout, interpreter) as candidate:
            examiner = Examiner(candidate)
            if replay is None:
                campaign = Campaign(examiner, progress or (lambda done, total: None), budget)
                run = _searched(campaign, seed, strict)
            else:
                run = _replayed(examiner, replay.findings)
            assumed = {assumption.text: assumption.flag for assumption in candidate.assumptions}
            runs.append(replace(run, assumptions=assumed, notes=(*candidate.notes, *run.notes)))
    return report(runs, known)


def assert_conforms(target: Target | None = None, **options: Any) -> Report:
    """For pytest: `check`, but a failure raises AssertionError with the report as its message."""
    __tracebackhide__ = True
    result = check(target, **options)
    if not result.passed:
        raise AssertionError(str(result))
    if result.stale:
        warnings.warn(f"stale known failures: {', '.join(result.stale)}", stacklevel=2)
    return result


def _target(target: Target | None, command: str | Sequence[str] | None) -> Target | Command | None:
    if command is None:
        return target
    if target is not None:
        raise ValueError("give a target or a command, not both")
    try:
        words = shlex.split(command) if isinstance(command, str) else list(map(str, command))
    except ValueError as error:
        raise ValueError(f"cannot split the command into words: {error}") from None
    if not words:
        raise ValueError("the command is empty")
    return Command(tuple(words))


def _searched(campaign: Campaign, seed: int, strict: bool) -> Run:
    campaign.run(seed, strict)
    examiner, observations = campaign.examiner, campaign.observations
    found = findings.find(observations, examiner.metric, examiner, strict)
    run = summarise(examiner.candidate.name, examiner.metric, observations, found)
    return replace(run, seed=seed, notes=(*campaign.notes.values(), *run.notes))


def _replayed(examiner: Examiner, saved: Sequence[Finding]) -> Run:
    observations, again = zip(*(findings.replay(old, examiner) for old in saved), strict=True)
    found = [finding for finding in again if finding]
    run = summarise(examiner.candidate.name, examiner.metric, observations, found)
    return replace(run, notes=("Only the saved report's cases were asked.", *run.notes))
