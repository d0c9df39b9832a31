"""`score`: read the inputs, put them on one grid of frames, and measure each frame."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any
from warnings import warn
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from .._bases import Base, check_base
from .._batches import solve_packed
from .._inputs import parameters, show
from ._columns import Columns, choose_columns
from ._frames import Grid, Packed, make_grid, pack
from ._results import Input, Scores, tabulate
from ._switching import count_switches, with_penalty
from ._table import Options, Table, from_data_frame, from_stone_soup
from ._text import read_text
from ._times import DATE_ORDERS
from ._tracks import Tracks, no_tracks, read_tracks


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
    options = Options(None, None, None, None, mapping, encoding, decimal, date_order, time_zone)
    options = _with_columns(options, {"time": time, "coords": coords, "id": id, "run": run})
    _check_options(options)
    sources = [(_name(truth, "truth"), truth), *_named_estimates(estimates)]
    wishes = [_with_columns(options, truth_columns or {}), *[options] * (len(sources) - 1)]

    with ThreadPoolExecutor(2) as pool:  # Arrow and NumPy release the interpreter's lock.
        inputs, described, geographic, warnings = _read(pool, sources, wishes)
        if switching_penalty:
            _require_ids(inputs)
        notes: list[str] = []
        grid, slots = make_grid(inputs, time_tolerance, notes, warnings)
        told: list[list[str]] = [[] for _ in inputs]
        packed = list(pool.map(pack, inputs, slots, [grid] * len(inputs), told))
    warnings += [message for messages in told for message in messages]
    del inputs

    base = base or ("great_circle" if geographic else "euclidean")
    settings = {"metric": metric, "c": c, "p": p, "alpha": alpha, "base": base}
    frames = {
        name: _measure(packed[0], estimate, grid, settings, switching_penalty)
        for (name, _), estimate in zip(sources[1:], packed[1:], strict=True)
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


def _is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_table(source: Any) -> bool:
    return _is_path(source) or isinstance(source, pd.DataFrame) or hasattr(source, "to_pandas")


def _name(source: Any, otherwise: str) -> str:
    return os.fsencode(source).decode(errors="backslashreplace") if _is_path(source) else otherwise


def _named_estimates(estimates: Sequence[Any]) -> list[tuple[str, Any]]:
    only = estimates[0] if len(estimates) == 1 else None
    if isinstance(only, list | tuple) and any(map(_is_table, only)):
        estimates = only
    if isinstance(only, Mapping):
        pairs = [(str(name), source) for name, source in only.items()]
    else:
        pairs = [(_name(source, "estimate"), source) for source in estimates]
    if not pairs:
        raise ValueError("there is no estimate to score")
    names = [name for name, _ in pairs]
    return [
        (name if names.count(name) == 1 else f"{name} ({k + 1})", source)
        for k, (name, source) in enumerate(pairs)
    ]


def _table(named: tuple[str, Any], options: Options) -> Table:
    name, source = named
    if _is_path(source):
        return read_text(Path(source).expanduser(), name, options)
    if _is_table(source):
        frame = source if isinstance(source, pd.DataFrame) else source.to_pandas()
        return from_data_frame(name, frame)
    if not isinstance(source, Iterable):
        allowed = "a path, a data frame or Stone Soup tracks"
        raise ValueError(f"{name} must be {allowed}, got {show(source)}")
    return from_stone_soup(name, source, options.mapping)


def _read(
    pool: ThreadPoolExecutor, sources: list[tuple[str, Any]], wishes: list[Options]
) -> tuple[list[Tracks], tuple[Input, ...], bool, list[str]]:
    """The states, what to report of them, whether they are geographic, and the warnings."""
    tables = list(pool.map(_table, sources, wishes))
    if not tables[0].header and _is_path(sources[0][1]):
        raise ValueError(f"{tables[0].name} is empty; a truth without targets still has a header")
    chosen = choose_columns(tables, wishes)
    known = [columns for columns in chosen if columns]
    dim = known[0].dim if known else 1

    def read(table: Table, columns: Columns | None, options: Options) -> Tracks:
        if columns is None:
            return no_tracks(table.name, dim, {})
        return read_tracks(table, columns, options, is_truth=table is tables[0])

    inputs = list(pool.map(read, tables, chosen, wishes))
    described = []
    for (name, source), table, tracks in zip(sources, tables, inputs, strict=True):
        if not len(tracks.points):
            outcome = "all estimates are false" if tracks is inputs[0] else "it found nothing"
            table.warn(f"there is no target in it, so {outcome}")
        path = Path(source).expanduser().absolute() if _is_path(source) else None
        described.append(Input(name, path, len(tracks.points), tracks.columns, tuple(table.notes)))
    warnings = [message for table in tables for message in table.warnings]
    return inputs, tuple(described), any(columns.geographic for columns in known), warnings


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


def _measure(
    truth: Packed, estimate: Packed, grid: Grid, settings: dict[str, Any], penalty: float
) -> dict[str, Any]:
    batch = solve_packed(truth.points, truth.offsets, estimate.points, estimate.offsets, **settings)
    splits = settings["metric"] == "gospa" and settings["alpha"] == 2
    columns = {"distance": batch.distance}
    for part in ("localisation", "missed", "false"):
        columns[part] = getattr(batch, part) if splits else np.full(len(grid), np.nan)
    counts: dict[str, Any] = {"missed_count": batch.missed_count, "false_count": batch.false_count}
    if penalty:
        p = settings["p"]
        counts["switches"] = switches = count_switches(truth, estimate, batch._partner, grid)
        columns["distance"] = with_penalty(batch.distance, switches, penalty, p)
        with np.errstate(all="ignore"):
            columns["switching"] = np.where(switches > 0, np.float64(penalty) ** p * switches, 0.0)
    return columns | counts
