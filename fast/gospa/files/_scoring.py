"""`score`: its arguments checked, and its warnings raised."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any
from warnings import warn
from zoneinfo import ZoneInfo

from .._bases import Base
from .._inputs import show
from .._progress import Progress
from ._formats import FORMATS
from ._frames.timing import Timing
from ._results import Scores
from ._scores.metrics.metric import Parameters
from ._scores.running import run_scoring
from ._scores.settings import Settings, checked, one_of
from ._tables.conditions import parse_conditions
from ._tables.options import ROLES, Options
from ._tables.times import DATE_ORDERS
from ._tracks.sources import Source, name_of, named_estimates


class ScoreWarning(UserWarning):
    """Something in the inputs may make the scores mean less than they seem to."""


def score(
    truth: Any,
    *estimates: Any,
    c: float,
    p: float = 2,
    alpha: float = 2,
    metric: str = "gospa",
    base: Base | None = None,
    switching_penalty: float = 0,
    gamma: float | None = None,
    window: int | None = None,
    p_prime: float | None = None,
    confidence: float = 0.95,
    times: str = "all",
    time_tolerance: float | None = None,
    keep: str | Sequence[str] = (),
    pairs: bool = False,
    format: str | None = None,
    time: str | None = None,
    coords: Sequence[str] | None = None,
    id: str | None = None,
    run: str | None = None,
    sequence: str | None = None,
    truth_columns: Mapping[str, Any] | None = None,
    mapping: Sequence[int] | None = None,
    truth_mapping: Sequence[int] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    time_zone: str | None = None,
    executor: Executor | None = None,
    progress: bool | Progress = True,
) -> Scores:
    """Score trackers against the truth, and rank them.

    Each input is the path of a file or of a folder of sequences, a data frame, or a collection of
    Stone Soup tracks. Several estimates may also come as one list, or as a dictionary by name.

    Parameters
    ----------
    metric
        "gospa" or "ospa" for each frame; "tgospa", with its switching cost `gamma`, or "ospa2",
        over all frames or a sliding `window` of them, for whole tracks.
    base
        Euclidean by default, or metres for latitude and longitude. "iou" compares boxes.
    switching_penalty
        Adds penalty * switches^(1/p) to GOSPA in the p-norm; the total is then not a metric.
    p_prime, confidence
        Monte Carlo runs give (E[d^p'])^(1/p'), with p' = p by default, and its interval.
    times
        Whose times are the frames: "all", "truth", or "estimate", which interpolates the truth.
    time_tolerance
        Moves an estimate's time to the nearest true one within that many frames or seconds.
    keep
        Conditions such as "score>=0.5" or "class=Car,Van", for each input that has the column.
    pairs
        Whether to list who was matched with whom, as the result's `pairs`.
    format
        "table", "mot", "kitti", "trackmate" or "trackpy" overrides recognition. "mot17" and
        "mot20" add those benchmarks' rules.
    time, coords, id, run, sequence
        Columns whose names are not the usual ones, or "" for none. `truth_columns` is a dictionary
        of the same five for the truth alone.
    mapping, truth_mapping
        The entries of Stone Soup's state vectors to compare; the second, if the truth's differ.
    encoding, decimal, date_order, time_zone
        What a file leaves open: such as "cp1251"; "." or ","; "dmy", "mdy" or "ymd"; such as "UTC".
    executor, progress
        An executor scores sequences side by side, with the same result. `progress` is true for a
        bar on a terminal, or a function of the sequences done and their number.

    >>> import gospa, pandas as pd
    >>> truth = pd.DataFrame({"frame": [1, 2], "x": [0, 0], "y": [0, 0]})
    >>> estimate = pd.DataFrame({"frame": [1, 2], "x": [3, 1], "y": [4, 0]})
    >>> scores = gospa.score(truth, estimate, c=10)
    >>> scores.mean, scores.frames["distance"].tolist()
    (3.0, [5.0, 1.0])
    """
    parameters = Parameters(
        c=c,
        p=p,
        alpha=alpha,
        switching_penalty=switching_penalty,
        gamma=gamma,
        window=window,
        pairs=pairs,
    )
    settings = checked(
        Settings(
            metric=metric,
            parameters=parameters,
            base=base,
            timing=Timing(whose=times, tolerance=time_tolerance),
            p_prime=p if p_prime is None else p_prime,
            confidence=confidence,
        )
    )
    if executor is not None and not hasattr(executor, "submit"):
        raise ValueError(f"executor must be a concurrent.futures.Executor, got {show(executor)}")
    conditions = keep if isinstance(keep, list | tuple) else [] if keep is None else [keep]
    options = Options(
        format=format,
        keep=tuple(condition for text in conditions for condition in parse_conditions(text)),
        base=base if base is None or isinstance(base, str) else type(base).__name__,
        mapping=mapping,
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
        time_zone=time_zone,
    )
    columns = {"time": time, "coords": coords, "id": id, "run": run, "sequence": sequence}
    options = _with_columns(options, columns)
    for_truth = replace(
        _with_columns(options, truth_columns or {}),
        is_truth=True,
        mapping=mapping if truth_mapping is None else truth_mapping,
        has_own_mapping=truth_mapping is not None,
    )
    _check_options(options)
    _check_options(for_truth)

    sources = [Source(name_of(truth, "truth"), truth, for_truth)]
    sources += [Source(name, content, options) for name, content in named_estimates(estimates)]
    record = run_scoring(sources, settings, executor, progress)
    for message in record.warnings:
        warn(message, ScoreWarning, stacklevel=2)
    return Scores(**vars(record))


def _check_options(options: Options) -> None:
    if options.format is not None:
        one_of("format", options.format, FORMATS)
    if options.date_order is not None:
        one_of("date_order", options.date_order, DATE_ORDERS)
    if options.decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', got {show(options.decimal)}")
    if options.mapping is not None and not len(options.mapping):
        raise ValueError("mapping must pick at least one entry of the state vector")
    if options.time_zone is not None:
        try:
            ZoneInfo(options.time_zone)
        except (KeyError, ValueError, OSError):
            allowed = "a name such as UTC or Europe/Berlin"
            raise ValueError(
                f"time_zone must be {allowed}, got {show(options.time_zone)}"
            ) from None


def _with_columns(options: Options, columns: Mapping[str, Any]) -> Options:
    names: dict[str, Any] = {}
    for role, value in columns.items():
        if role not in ROLES:
            raise ValueError(f"truth_columns may name {', '.join(ROLES)}; got {show(role)}")
        if value is not None and role == "coords":
            names[role] = tuple(map(str, value.split(",") if isinstance(value, str) else value))
        elif value is not None:
            names[role] = str(value)
    return replace(options, **names)
