"""Scoring every sequence, and gathering the outcomes into one record."""

from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..._output import counted
from ..._progress import Progress, reporter
from ...rfs._running import in_order
from .._tracks.account import Account
from .._tracks.folders import from_folders
from .._tracks.sequences import sequence_names, split
from .._tracks.sources import Source, read_sources
from .measuring import Outcome, score_files, score_tracks
from .metrics import METRICS
from .ranking import Cell, frames_table, pairs_table, ranking_table, sequences_table
from .record import Input, ScoreRecord
from .settings import Settings

AHEAD = 64  # Sequences handed to an executor at a time.


@dataclass
class Plan:
    """A task for each sequence, and what was learnt on the way to them."""

    tasks: Iterable[Callable[[], Outcome]] = ()
    count: int = 1
    accounts: list[Account] = field(default_factory=list)  # Of inputs that are read already.
    files: list[tuple[Path, ...]] = field(default_factory=list)  # For each input, in its folder.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def run_scoring(
    sources: list[Source], settings: Settings, executor: Executor | None, progress: bool | Progress
) -> ScoreRecord:
    """The truth comes first."""
    if any(source.is_folder for source in sources):
        plan = _plan_folders(sources, settings)
    else:
        plan = _plan_tables(sources, settings, may_draw=progress is True)
    outcomes = []
    running = in_order(plan.tasks, executor if plan.count > 1 else None, AHEAD)
    # A single sequence has nothing to count, and its metric draws a bar of its own.
    shown = progress if callable(progress) or plan.count > 1 else False
    with reporter(shown, "Scoring sequences") as report, closing(running):
        for outcome in running:
            outcomes.append(outcome)
            report(len(outcomes), plan.count)
    return _gather(sources, settings, plan, outcomes)


def _plan_folders(sources: list[Source], settings: Settings) -> Plan:
    plan = Plan()
    sequences = from_folders(sources, plan.notes, plan.warnings)
    plan.tasks = (partial(score_files, name, own, settings) for name, own in sequences.items())
    plan.count = len(sequences)
    by_input = zip(*sequences.values(), strict=True)
    plan.files = [tuple(source.path for source in own if source.path) for own in by_input]
    return plan


def _plan_tables(sources: list[Source], settings: Settings, *, may_draw: bool) -> Plan:
    inputs, accounts = read_sources(sources)
    if sources[0].path and not accounts[0].columns:
        raise ValueError(f"{sources[0].name} is empty; a truth without targets still has a header")
    plan = Plan(accounts=accounts, files=[()] * len(sources))
    if names := sequence_names(inputs, plan.warnings):
        parts = zip(names, *(split(tracks, names) for tracks in inputs), strict=True)
        plan.tasks = (partial(score_tracks, name, own, settings) for name, *own in parts)
        plan.count = len(names)
    else:
        drawing = replace(settings, parameters=replace(settings.parameters, progress=may_draw))
        plan.tasks = [partial(score_tracks, None, inputs, drawing)]
    return plan


def _gather(
    sources: list[Source], settings: Settings, plan: Plan, outcomes: list[Outcome]
) -> ScoreRecord:
    _require_alike(sources, outcomes)
    cells = [
        Cell(
            source.name,
            own.sequence,
            own.grid,
            own.measurements[k],
            own.pairs[k] if own.pairs else None,
        )
        for k, source in enumerate(sources[1:])
        for own in outcomes
        if own.grid is not None
    ]
    if not cells:
        raise ValueError("there is nothing to score: no frame is left in any input")
    notes, warnings = _remarks(plan, outcomes)
    base = next(own.base for own in outcomes if own.base)
    if base == "iou" and settings.parameters.c > 1:
        warnings.append("1 - IoU is at most 1, so with c above 1 even boxes far apart are matched")
    return ScoreRecord(
        ranking=ranking_table(cells, settings),
        frames=frames_table(cells),
        settings=_as_dict(settings, base, sources[0]),
        inputs=tuple(_describe(k, source, plan, outcomes) for k, source in enumerate(sources)),
        notes=tuple(notes),
        warnings=tuple(warnings),
        sequences=None if cells[0].sequence is None else sequences_table(cells, settings),
        pairs=pairs_table(cells) if settings.parameters.pairs else None,
    )


def _require_alike(sources: list[Source], outcomes: list[Outcome]) -> None:
    """Sequences are read one by one, and a total of pixels and metres would mean nothing."""
    kinds = [
        {own.grid.kind: own.sequence for own in outcomes if own.grid is not None},
        {f"{own.base} distances": own.sequence for own in outcomes if own.base},
        *(
            {
                f"{own.accounts[k].noun}s of {source.name}": own.sequence
                for own in outcomes
                if own.accounts and own.states[k]
            }
            for k, source in enumerate(sources)
            if k
        ),
    ]
    for found in kinds:
        if len(found) > 1:
            (one, first), (other, second), *_ = found.items()
            raise ValueError(
                f"sequence {first} has {one}, but {second} has {other}; score them apart"
            )


def _remarks(plan: Plan, outcomes: list[Outcome]) -> tuple[list[str], list[str]]:
    notes = list(plan.notes)
    warnings = [*(text for account in plan.accounts for text in account.warnings), *plan.warnings]
    for own in outcomes:
        where = "" if own.sequence is None else f"sequence {own.sequence}: "
        notes += [where + text for text in own.notes]
        warnings += [text for account in own.accounts for text in account.warnings]
        warnings += [where + text for text in own.warnings]
        if own.grid is None:
            warnings.append(f"{where}it has no frame, and so no row in the scores")
    return notes, list(dict.fromkeys(warnings))


def _describe(k: int, source: Source, plan: Plan, outcomes: list[Outcome]) -> Input:
    accounts = [own[k] for own in (plan.accounts, *(own.accounts for own in outcomes)) if own]
    left_out: Counter[str] = Counter()
    for counts in (
        *(account.left_out for account in accounts),
        *(own.left_out[k] for own in outcomes),
    ):
        left_out.update(counts)
    notes = [*dict.fromkeys(note for account in accounts for note in account.notes)]
    notes += [f"left out {counted(rows, 'row')} {reason}" for reason, rows in left_out.items()]
    first = next((account for account in accounts if account.columns), accounts[0])
    states = sum(own.states[k] - own.left_out[k].total() for own in outcomes)
    files = plan.files[k] if source.is_folder else ()
    return Input(source.name, source.path, states, first.columns, tuple(notes), first.noun, files)


def _as_dict(settings: Settings, base: str, truth: Source) -> dict[str, Any]:
    given = settings.parameters
    return {
        "metric": settings.metric,
        "c": given.c,
        "p": given.p,
        "alpha": given.alpha if "alpha" in METRICS[settings.metric].takes else None,
        "base": base,
        "switching_penalty": given.switching_penalty,
        "gamma": given.gamma,
        "window": given.window,
        "p_prime": settings.p_prime,
        "confidence": settings.confidence,
        "time_tolerance": settings.timing.tolerance,
        "times": settings.timing.whose,
        "input_format": truth.options.format,
        "keep": list(dict.fromkeys(condition.text for condition in truth.options.keep)),
    }
