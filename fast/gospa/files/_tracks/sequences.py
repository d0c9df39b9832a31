"""Sequences, which are scored apart: their names in each input, and the parts of a table."""

from collections.abc import Collection, Iterator

import numpy as np
import pyarrow as pa

from ..._output import counted
from .._tables.bytes import misreadings
from .._tables.cells import count_distinct, labels
from .labels import in_natural_order, plain_name
from .tracks import Tracks

MOST_LISTED = 10


def as_known(names: list[str], known: Collection[str]) -> list[str]:
    """The known name for each that only another way of saving has changed, such as 0001 into 1."""
    own, exact = set(names), set(known)
    unmatched = {
        spelling: name for name in known if name not in own for spelling in _spellings(name)
    }
    matched = []
    for name in names:
        shared = () if name in exact else sorted(_spellings(name) & unmatched.keys())
        same = (unmatched[spelling] for spelling in shared if unmatched[spelling] not in matched)
        matched.append(next(same, name))
    return matched


def _spellings(name: str) -> set[str]:
    spellings = pa.array([name, *misreadings(name)])
    return set(map(plain_name, labels(spellings)[1].to_pylist()))


def listed(names: list[str]) -> str:
    more = len(names) - MOST_LISTED
    return ", ".join(names[:MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")


def compare(
    name: str, own: Collection[str], true: list[str], fate: str, warnings: list[str]
) -> None:
    lacking = [sequence for sequence in true if sequence not in own]
    extra = sorted(set(own) - set(true), key=in_natural_order)
    if extra and len(lacking) == len(true) > 0:
        raise ValueError(
            f"{name} has none of the truth's sequences: it has {listed(extra)}, and the truth "
            f"has {listed(true)}"
        )
    if lacking:
        warnings.append(
            f"{name} lacks {len(lacking):,} of the {counted(len(true), 'sequence')}, where all is "
            f"scored as missed: {listed(lacking)}"
        )
    if extra:
        warnings.append(f"{name} has sequences that the truth lacks, which {fate}: {listed(extra)}")


def sequence_names(inputs: list[Tracks], warnings: list[str]) -> list[str]:
    """Those in the tables' sequence columns; none if there is but one."""
    filled = [tracks for tracks in inputs if len(tracks.time)]
    if all(len(tracks.sequences) <= 1 for tracks in inputs):
        names = {plain_name(name) for tracks in inputs for name in tracks.sequences}
        if len(names) > 1:
            warnings.append(f"the sequences {listed(sorted(names))} are taken to be one")
        return []
    most = max(inputs, key=lambda tracks: len(tracks.sequences))
    if plain := next((tracks for tracks in filled if not tracks.sequences), None):
        found = (
            f"{most.name} has {len(most.sequences):,} sequences but {plain.name} has no such column"
        )
        if any(map(_overlap_in_time, filled)):
            raise ValueError(
                f"{found}{plain.how_to_name.get('sequence', '')}; --keep can pick one sequence, "
                "and --sequence '' pools them"
            )
        warnings.append(f"{found}; as they share no time, they are scored as one")
        return []
    true = sorted(inputs[0].sequences, key=in_natural_order)
    names = set(true)
    for tracks in inputs[1:]:
        own = set(as_known(tracks.sequences, true))
        compare(tracks.name, own, true, "are scored as all false", warnings)
        names |= own
    return sorted(names, key=in_natural_order)


def _overlap_in_time(tracks: Tracks) -> bool:
    if tracks.sequence is None:
        return False
    return count_distinct(tracks.time, tracks.sequence) > count_distinct(tracks.time)


def split(tracks: Tracks, names: list[str]) -> Iterator[Tracks]:
    """The part for each of these sequences."""
    codes = np.empty(0, np.int64) if tracks.sequence is None else tracks.sequence
    order = np.argsort(codes, kind="stable")
    ends = np.cumsum(np.bincount(codes, minlength=len(tracks.sequences)))
    rows = dict(zip(as_known(tracks.sequences, names), np.split(order, ends[:-1]), strict=False))
    for name in names:
        yield tracks.part(rows.get(name, order[:0]))
