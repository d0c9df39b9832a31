"""Whose times are the frames, and what to say when the inputs' times differ."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._output import counted
from .._tables.times import Times, shown
from .clocks import Clocked, all_times, distinct, nearest
from .interpolation import interpolated

WHOSE_TIMES = ("all", "truth", "estimate")


@dataclass(frozen=True)
class Timing:
    whose: str
    tolerance: float | None


def at_chosen_times(
    inputs: list[Clocked],
    timing: Timing,
    c: float,
    left_out: list[Counter[str]],
    notes: list[str],
    warnings: list[str],
) -> list[Clocked]:
    """The truth comes first. Only rows that count are left."""
    truth, *estimates = inputs
    estimates = [replace(own, tracks=own.tracks.counted()) for own in estimates]
    if timing.whose == "estimate" and len(times := all_times(estimates)) and len(truth.clock):
        _compare_spans(truth, estimates, times, notes, warnings)
        return [interpolated(truth, times, c, warnings), *estimates]
    for estimate in estimates:
        _compare_times(truth, estimate, timing, notes, warnings)
    if timing.whose == "truth":
        for k, estimate in enumerate(estimates):
            estimates[k] = _only_at(estimate, truth.clock)
            if removed := estimate.tracks.states - estimates[k].tracks.states:
                left_out[k + 1]["at times that the truth lacks"] += removed
    return [replace(truth, tracks=truth.tracks.counted()), *estimates]


def _only_at(own: Clocked, times: NDArray[Any]) -> Clocked:
    shared = np.isin(own.clock, times)
    tracks = own.tracks.rows(shared[own.tracks.time])
    renumbered = (np.cumsum(shared) - 1).astype(np.int32)[tracks.time]
    tracks = replace(tracks, times=Times(tracks.times.values[shared], own.kind), time=renumbered)
    return Clocked(tracks, own.clock[shared], own.kind)


def _spans(truth: NDArray[Any], estimate: NDArray[Any], kind: str) -> str:
    (start, end), (first, last) = (shown(times[[0, -1]], kind) for times in (truth, estimate))
    return f"The truth runs from {start} to {end} and the estimate from {first} to {last}."


def _compare_spans(
    truth: Clocked,
    estimates: list[Clocked],
    times: NDArray[Any],
    notes: list[str],
    warnings: list[str],
) -> None:
    true = distinct(truth.clock)
    within = times[(times >= true[0]) & (times <= true[-1])]
    between, unscored = np.isin(within, true, invert=True), np.isin(true, times, invert=True)
    notes.append(
        f"The truth is interpolated at {between.sum():,} of the {counted(len(times), 'time')}; "
        f"{unscored.sum():,} of its own {len(true):,} are not scored."
    )
    if outside := len(times) - len(within):
        message = f"{counted(outside, 'time')} outside the truth's, scored as all false. "
        message += _spans(true, times, truth.kind)
        (warnings if outside > len(within) else notes).append(message)
    for own in estimates:
        if 0 < (count := len(distinct(own.clock))) < len(times):
            warnings.append(
                f"{own.tracks.name} lacks {counted(len(times) - count, 'time')} of the other "
                "estimates, scored as all missed; score it alone to judge it at its own times"
            )


def _compare_times(
    truth: Clocked, estimate: Clocked, timing: Timing, notes: list[str], warnings: list[str]
) -> None:
    own, name = distinct(estimate.clock), estimate.tracks.name
    has_rows = np.bincount(truth.tracks.time, minlength=len(truth.clock)) > 0
    # In a frame of the truth that has no row, an estimate misses nothing.
    true = distinct(
        truth.clock if has_rows.all() else truth.clock[has_rows | np.isin(truth.clock, own)]
    )
    apart = own[np.isin(own, true, invert=True, assume_unique=True)]
    shared = len(own) - len(apart)
    scored = len(true) + (0 if timing.whose == "truth" else len(apart))
    if shared == scored or not (len(true) and len(own)):
        return
    sides = (
        (len(true) - shared, "only in the truth, scored as all missed"),
        (scored - len(true), "only in the estimate, scored as all false"),
    )
    alone = "; ".join(f"{counted(count, 'time')} {what}" for count, what in sides if count)
    if 2 * shared >= scored:
        notes.append(f"{name}: {alone}.")
        return
    warnings.append(
        f"{name} shares {'FEW' if shared else 'NO'} TIMES with the truth ({shared:,} of "
        f"{scored:,}): {alone}. {_spans(true, own, truth.kind)}{_advice(true, own, apart, timing)}"
    )


def _advice(true: NDArray[Any], own: NDArray[Any], apart: NDArray[Any], timing: Timing) -> str:
    """Only flags that were not given, and that would change something."""
    step = np.median(np.diff(true)) if len(true) > 1 else np.inf
    between = ((apart > true[0]) & (apart < true[-1])).any()
    near = (np.abs(apart - nearest(apart, true)) <= step / 2).any()
    skipped = ((true > own[0]) & (true < own[-1]) & np.isin(true, own, invert=True)).any()
    advice = ""
    if near and timing.tolerance is None:
        advice += " If the clocks differ slightly, --time-tolerance pairs the nearest times."
    if timing.whose == "all" and 2 * len(true) <= len(own) and len(own) - len(apart) == len(true):
        return advice + " --times truth scores only the truth's times."
    if timing.whose == "all" and (between or skipped):
        advice += " If the rates differ, --times estimate interpolates the truth."
    return advice
