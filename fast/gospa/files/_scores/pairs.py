"""Who was matched with whom in each frame, and who was missed or false."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._frames.packing import Packed
from .._tables.cells import Floats, Indices
from .metrics.metric import Matches

STATUS = np.array(["matched", "missed", "false"], object)
LEAST_SHARE = 1e-9  # What a solver leaves of a state that is matched whole.


def list_pairs(truth: Packed, estimate: Packed, matches: Matches) -> dict[str, NDArray[Any]]:
    """A row for each match, and one for each state, or share of one, that is in none."""
    share = np.ones(len(matches.truth)) if matches.share is None else matches.share
    missed, missed_share = _unmatched(truth, matches.truth, share)
    false, false_share = _unmatched(estimate, matches.estimate, share)
    true_rows = np.concatenate([matches.truth, missed, np.full(len(false), -1)])
    rows = np.concatenate([matches.estimate, np.full(len(missed), -1), false])
    true_frames = truth.frame[np.append(matches.truth, missed)]
    columns = {
        "frame": np.append(true_frames, estimate.frame[false]),
        "status": np.repeat(STATUS, [len(share), len(missed), len(false)]),
        "truth_id": _ids(truth, true_rows),
        "estimate_id": _ids(estimate, rows),
        "distance": np.append(matches.distance, np.full(len(missed) + len(false), np.nan)),
    }
    if matches.share is not None:
        columns["share"] = np.concatenate([share, missed_share, false_share])
    order = np.argsort(columns["frame"], kind="stable")
    return {name: column[order] for name, column in columns.items()}


def _unmatched(packed: Packed, rows: Indices, share: Floats) -> tuple[Indices, Floats]:
    rest = 1 - np.bincount(rows, share, len(packed.points)).astype(np.float64)
    unmatched = np.flatnonzero(rest > LEAST_SHARE)
    return unmatched, rest[unmatched]


def _ids(packed: Packed, rows: Indices) -> NDArray[Any]:
    """None for row -1, and for a state without an id."""
    if packed.track is None or packed.ids is None:
        return np.full(len(rows), None)
    names = np.array([*packed.ids.names.to_pylist(), None], object)
    return np.asarray(names[np.append(packed.track, -1)[rows]])
