"""One sequence, ready to be measured."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import repeat

from .._tracks.tracks import Tracks
from .clocks import align
from .distractors import without_excused
from .grid import Grid, make_grid
from .packing import Packed, pack
from .timing import Timing, at_chosen_times


@dataclass(frozen=True)
class Scene:
    grid: Grid
    truth: Packed
    estimates: list[Packed]
    geographic: bool  # The points are latitude and longitude.


def make_scene(
    inputs: list[Tracks],
    timing: Timing,
    c: float,
    left_out: list[Counter[str]],
    notes: list[str],
    warnings: list[str],
) -> Scene | None:
    """The truth comes first. None if there is no frame."""
    if not any(len(tracks.times.values) for tracks in inputs):
        return None
    clocked = align(inputs, timing.tolerance, notes)
    for k in range(1, len(inputs)):
        clocked[k] = without_excused(clocked[0], clocked[k])
        if excused := inputs[k].states - clocked[k].tracks.states:
            left_out[k]["matched with a distractor"] += excused
    clocked = at_chosen_times(clocked, timing, c, left_out, notes, warnings)
    if not any(len(own.clock) for own in clocked):
        return None
    grid = make_grid(clocked, notes, warnings)
    from_packing: list[list[str]] = [[] for _ in inputs]
    with ThreadPoolExecutor(2) as pool:  # NumPy releases the interpreter's lock.
        truth, *estimates = pool.map(pack, clocked, repeat(grid), repeat(c), from_packing)
    warnings += [message for messages in from_packing for message in messages]
    geographic = any(tracks.geographic and tracks.points.shape[1] == 2 for tracks in inputs)
    return Scene(grid, truth, estimates, geographic)
