"""Leaving out an estimate's boxes that a benchmark's rules excuse."""

from dataclasses import replace

import numpy as np

from .._tables.cells import Indices
from .clocks import Clocked, all_times


def without_excused(truth: Clocked, estimate: Clocked) -> Clocked:
    """All the truth's rows take part, also those that do not count."""
    true, own = truth.tracks, estimate.tracks.counted()
    if (
        true.excused is None
        or true.is_distractor is None
        or true.boxes is None
        or own.boxes is None
    ):
        return estimate
    times = all_times([truth, estimate])
    true_slot = np.searchsorted(times, truth.clock)[true.time]
    slot = np.searchsorted(times, estimate.clock)[own.time]
    true_rows = _grouped(true_slot, true.run, true.runs)
    counts = np.ones(len(slot), bool)
    for (run, time), rows in _grouped(slot, own.run, own.runs).items():
        if len(set(true.runs)) < 2:  # The truth is the same in all runs.
            run = true.runs[0] if true.runs else ""
        there = true_rows.get((run, time))
        if there is not None and (marked := true.is_distractor[there]).any():
            counts[rows[true.excused(true.boxes[there], marked, own.boxes[rows])]] = False
    return replace(estimate, tracks=replace(own, counts=counts))


def _grouped(slot: Indices, run: Indices | None, runs: list[str]) -> dict[tuple[str, int], Indices]:
    """The rows of each run and time, in the file's order."""
    if not len(slot):
        return {}
    key = slot if run is None else slot * len(runs) + run
    order = np.argsort(key, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(key[order])) + 1)
    return {
        ("" if run is None else runs[run[rows[0]]], int(slot[rows[0]])): rows for rows in groups
    }
