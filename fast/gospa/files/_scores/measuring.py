"""One sequence from its tracks, or its files, to its scores. This is what an executor runs."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from numpy.typing import NDArray

from .._frames.grid import Grid
from .._frames.scene import make_scene
from .._tracks.account import Account
from .._tracks.sources import Source, read_sources
from .._tracks.tracks import Tracks
from .metrics import METRICS
from .metrics.metric import Measurement
from .pairs import list_pairs
from .settings import Settings


@dataclass
class Outcome:
    """Of one sequence. Lists have an entry for each input, or for each estimate."""

    sequence: str | None
    states: list[int]
    left_out: list[Counter[str]]
    accounts: list[Account] = field(default_factory=list)  # If it has files of its own.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    grid: Grid | None = None  # None if there is no frame.
    base: str = ""
    measurements: list[Measurement] = field(default_factory=list)
    pairs: list[dict[str, NDArray[Any]]] = field(default_factory=list)


def score_files(sequence: str, sources: list[Source], settings: Settings) -> Outcome:
    inputs, accounts = read_sources(sources)
    for tracks in inputs:
        if len(tracks.sequences) > 1:
            raise ValueError(
                f"{tracks.name} is one sequence of a folder, but has {len(tracks.sequences):,} of "
                "its own; pick one with --keep, or pool them with --sequence ''"
            )
    return replace(score_tracks(sequence, inputs, settings), accounts=accounts)


def score_tracks(sequence: str | None, inputs: list[Tracks], settings: Settings) -> Outcome:
    """The truth comes first. The list is emptied, to free its memory before the measuring."""
    outcome = Outcome(sequence, [tracks.states for tracks in inputs], [Counter() for _ in inputs])
    try:
        _measure(outcome, inputs, settings)
    except ValueError as error:
        if sequence is None:
            raise
        raise ValueError(f"sequence {sequence}: {error}") from error
    return outcome


def _measure(outcome: Outcome, inputs: list[Tracks], settings: Settings) -> None:
    if settings.needs_ids:
        _require_ids(inputs, settings.needs_ids)
    scene = make_scene(
        inputs,
        settings.timing,
        settings.parameters.c,
        outcome.left_out,
        outcome.notes,
        outcome.warnings,
    )
    inputs.clear()
    if scene is None:
        return
    base = settings.base or ("great_circle" if scene.geographic else "euclidean")
    outcome.grid = scene.grid
    outcome.base = base if isinstance(base, str) else getattr(base, "__name__", type(base).__name__)
    parameters = replace(settings.parameters, base=base)
    for estimate in scene.estimates:
        measured = METRICS[settings.metric].measure(scene.truth, estimate, scene.grid, parameters)
        outcome.measurements.append(replace(measured, matches=None))
        if measured.matches:
            outcome.pairs.append(list_pairs(scene.truth, estimate, measured.matches))


def _require_ids(inputs: list[Tracks], purpose: str) -> None:
    for tracks in inputs:
        if tracks.track is None:
            raise tracks.lacks_ids(purpose)
        nameless = tracks.track < 0
        if (nameless if tracks.counts is None else nameless & tracks.counts).any():
            raise tracks.lacks_ids(purpose)
