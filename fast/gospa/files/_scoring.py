"""`score`: read the inputs, put them on one grid of frames, and measure each frame."""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from numbers import Real
from typing import Any
from warnings import warn
from zoneinfo import ZoneInfo

from .._bases import Base, check_base
from .._inputs import parameters, show
from ._frames.grid import make_grid
from ._frames.packing import pack
from ._results import Scores
from ._scores.measuring import measure
from ._scores.ranking import tabulate
from ._scores.record import Input
from ._tables.table import Options
from ._tables.times import DATE_ORDERS
from ._tracks.sources import Reading, Source, name_of, named_estimates, read_sources
from ._tracks.tracks import Tracks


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
    p_prime: float | None = None,
    confidence: float = 0.95,
    time_tolerance: float | None = None,
    time: str | None = None,
    coords: Sequence[str] | None = None,
    id: str | None = None,
    run: str | None = None,
    truth_columns: Mapping[str, Any] | None = None,
    mapping: Sequence[int] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    time_zone: str | None = None,
) -> Scores:
    """Score trackers against the truth, frame by frame, and rank them.

    Each input is the path of a long table or a MOTChallenge file, a data frame, or a collection of
    Stone Soup tracks. Several estimates may also come as one list, or as a dictionary by name.

    `metric` is "gospa" or "ospa". `base` is Euclidean by default, or great-circle metres for
    latitude and longitude. A `switching_penalty` adds penalty * switches^(1/p) in the p-norm; the
    total is then not a metric. Monte Carlo runs give (E[d^p'])^(1/p') at each time, with `p_prime`
    equal to p by default, and its interval at the level `confidence`. `time_tolerance` moves an
    estimate's time to the nearest true one within that many frames or seconds.

    `time`, `coords`, `id` and `run` name columns whose names are not the usual ones ("" for none),
    and `truth_columns` is a dictionary of the same four for the truth alone. `mapping` picks the
    positions from Stone Soup's state vectors. `encoding`, `decimal` ("." or ","), `date_order`
    ("dmy", "mdy" or "ymd") and `time_zone` settle what a file leaves open.

    >>> import gospa, pandas as pd
    >>> truth = pd.DataFrame({"frame": [1, 2], "x": [0, 0], "y": [0, 0]})
    >>> estimate = pd.DataFrame({"frame": [1, 2], "x": [3, 1], "y": [4, 0]})
    >>> scores = gospa.score(truth, estimate, c=10)
    >>> scores.mean, scores.frames["distance"].tolist()
    (3.0, [5.0, 1.0])
    """
    c, p, alpha = parameters(c, p, alpha, False)
    _check_settings(metric, alpha, base, switching_penalty, time_tolerance)
    p_prime = p if p_prime is None else p_prime
    _check_expectation(p_prime, confidence)
    options = Options(
        mapping=mapping,
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
        time_zone=time_zone,
    )
    options = _with_columns(options, {"time": time, "coords": coords, "id": id, "run": run})
    _check_options(options)
    sources = [Source(name_of(truth, "truth"), truth, _with_columns(options, truth_columns or {}))]
    sources += [Source(name, content, options) for name, content in named_estimates(estimates)]

    with ThreadPoolExecutor(2) as pool:  # Arrow and NumPy release the interpreter's lock.
        readings = read_sources(pool, sources)
        inputs = [reading.tracks for reading in readings]
        warnings = [message for reading in readings for message in reading.warnings]
        if switching_penalty:
            _require_ids(inputs)
        notes: list[str] = []
        grid, slots = make_grid(inputs, time_tolerance, notes, warnings)
        from_packing: list[list[str]] = [[] for _ in inputs]
        packed = list(pool.map(pack, inputs, slots, [grid] * len(inputs), from_packing))
    warnings += [message for messages in from_packing for message in messages]
    described = tuple(map(_describe, sources, readings))
    geographic = any(reading.columns and reading.columns.geographic for reading in readings)
    del inputs, readings

    base = base or ("great_circle" if geographic else "euclidean")
    settings = {"metric": metric, "c": c, "p": p, "alpha": alpha, "base": base}
    frames = {
        source.name: measure(packed[0], estimate, grid, settings, switching_penalty)
        for source, estimate in zip(sources[1:], packed[1:], strict=True)
    }
    settings |= {
        "alpha": alpha if metric == "gospa" else None,
        "base": base if isinstance(base, str) else getattr(base, "__name__", type(base).__name__),
        "switching_penalty": float(switching_penalty),
        "p_prime": float(p_prime),
        "confidence": float(confidence),
        "time_tolerance": None if time_tolerance is None else float(time_tolerance),
    }
    for message in warnings:
        warn(message, ScoreWarning, stacklevel=2)
    return Scores(*tabulate(frames, grid), settings, described, tuple(notes), tuple(warnings))


def _check_settings(metric: str, alpha: float, base: Any, penalty: Any, tolerance: Any) -> None:
    if metric not in ("gospa", "ospa"):
        raise ValueError(f"metric must be gospa or ospa, got {show(metric)}")
    if base is not None:
        check_base(base)
    for name, value in (("switching_penalty", penalty), ("time_tolerance", tolerance or 0)):
        if not (isinstance(value, Real) and 0 <= float(value) < math.inf):
            raise ValueError(f"{name} must be a finite number, 0 or more, got {show(value)}")
    if metric == "ospa" and (penalty or alpha != 2):
        raise ValueError("OSPA takes neither alpha nor a switching penalty")


def _check_expectation(p_prime: Any, confidence: Any) -> None:
    if not (isinstance(p_prime, Real) and 1 <= float(p_prime) < math.inf):
        raise ValueError(f"p_prime must be a finite number, 1 or more, got {show(p_prime)}")
    if not (isinstance(confidence, Real) and 0 < float(confidence) < 1):
        raise ValueError(f"confidence must lie between 0 and 1, got {show(confidence)}")


def _check_options(options: Options) -> None:
    if options.decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', got {show(options.decimal)}")
    if options.date_order not in (None, *DATE_ORDERS):
        raise ValueError(f"date_order must be dmy, mdy or ymd, got {show(options.date_order)}")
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
        if role not in ("time", "coords", "id", "run"):
            raise ValueError(f"truth_columns may name time, coords, id and run, got {show(role)}")
        if value is not None and role == "coords":
            names[role] = tuple(map(str, value.split(",") if isinstance(value, str) else value))
        elif value is not None:
            names[role] = str(value)
    return replace(options, **names)


def _describe(source: Source, reading: Reading) -> Input:
    tracks, noun = reading.tracks, reading.columns.layout.noun if reading.columns else "point"
    return Input(
        source.name, source.path, len(tracks.points), tracks.columns, tuple(reading.notes), noun
    )


def _require_ids(inputs: list[Tracks]) -> None:
    for tracks in inputs:
        if tracks.track is None:
            raise ValueError(
                f"a switching penalty needs ids, and {tracks.name} has no such column; "
                "name it with --id"
            )
        if (tracks.track < 0).any():
            raise ValueError(
                f"a switching penalty needs ids, and {tracks.name} has rows whose id is empty or -1"
            )
