"""Sequences, which are scored apart: the files of a folder, or the parts of a table."""

import os
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from ..._output import counted
from .._formats import FORMATS
from .._tables.bytes import misreadings
from .._tables.cells import count_distinct, labels
from .labels import in_natural_order, plain_name
from .sources import Source, name_of
from .tracks import Tracks

TABLES = (".txt", ".csv", ".tsv", ".dat", ".parquet", ".pq", ".gz")
NO_TABLES = ("readme", "license", "licence")
MOST_LISTED = 10


def from_folders(
    sources: list[Source], notes: list[str], warnings: list[str]
) -> dict[str, list[Source]]:
    """For each of the truth's sequences, a source for each input."""
    files = [_files(source, notes) if source.is_folder else None for source in sources]
    first, folder = next((own, source) for own, source in zip(files, sources, strict=True) if own)
    names = sorted(first, key=in_natural_order)
    if None in files and len(names) > 1:
        raise ValueError(
            f"{folder.name} is a folder of {len(names)} sequences, but "
            f"{sources[files.index(None)].name} is no folder; give folders for all inputs, or the "
            "files of one sequence"
        )
    by_input = []
    for source, own in zip(sources, files, strict=True):
        if own is None:
            by_input.append({names[0]: source})
            continue
        known = dict(zip(_as_known(list(own), names), own.values(), strict=True))
        _compare(source.name, known, names, "are not scored", warnings)
        by_input.append({name: _source(source, known.get(name)) for name in names})
    return {name: [own[name] for own in by_input] for name in names}


def _source(folder: Source, file: Path | None) -> Source:
    if file is None or folder.path is None:
        return replace(folder, content=(), is_absent=True)
    inside = name_of(file.relative_to(folder.path), "")
    return replace(folder, name=os.path.join(folder.name, inside), content=file)


def _files(source: Source, notes: list[str]) -> dict[str, Path]:
    """Like-named files, unless a format finds its own arrangement."""
    folder = source.path
    assert folder is not None
    is_truth = source.options.is_truth
    for format in FORMATS.values():
        if found := format.sequences(folder, is_truth):
            return {name_of(name, ""): file for name, file in found.items()}
    # The benchmarks' tools keep a tracker's files in "data", and write their summaries beside it.
    for place in (folder, folder / "data") if is_truth else (folder / "data", folder):
        entries = sorted(place.glob("[!.]*"))
        tables = [file for file in entries if _is_table(file)]
        if tables:
            if others := [entry.name for entry in entries if entry not in tables]:
                notes.append(f"{source.name}: not read, as they are no tables: {_listed(others)}.")
            return _by_stem(source.name, tables)
    held = sorted(entry.name for entry in folder.glob("[!.]*"))
    raise ValueError(
        f"{source.name} holds no sequences, which are files that end in {', '.join(TABLES)}; "
        + (f"it holds {_listed(held)}" if held else "it is empty")
    )


def _is_table(file: Path) -> bool:
    named = file.suffix.lower() in TABLES and file.stem.lower() not in NO_TABLES
    return named and (not file.is_dir() or file.suffix == ".parquet")


def _by_stem(folder: str, files: list[Path]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for file in files:
        stem = file.stem
        if file.suffix.lower() == ".gz" and Path(stem).suffix.lower() in TABLES:
            stem = Path(stem).stem
        if (other := found.setdefault(name_of(stem, ""), file)) != file:
            raise ValueError(f"{folder} holds both {other.name} and {file.name}; remove one")
    return found


def _as_known(names: list[str], known: Collection[str]) -> list[str]:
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


def _listed(names: list[str]) -> str:
    more = len(names) - MOST_LISTED
    return ", ".join(names[:MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")


def _compare(
    name: str, own: Collection[str], true: list[str], fate: str, warnings: list[str]
) -> None:
    lacking = [sequence for sequence in true if sequence not in own]
    extra = sorted(set(own) - set(true), key=in_natural_order)
    if extra and len(lacking) == len(true) > 0:
        raise ValueError(
            f"{name} has none of the truth's sequences: it has {_listed(extra)}, and the truth "
            f"has {_listed(true)}"
        )
    if lacking:
        warnings.append(
            f"{name} lacks {len(lacking):,} of the {counted(len(true), 'sequence')}, where all is "
            f"scored as missed: {_listed(lacking)}"
        )
    if extra:
        warnings.append(
            f"{name} has sequences that the truth lacks, which {fate}: {_listed(extra)}"
        )


def sequence_names(inputs: list[Tracks], warnings: list[str]) -> list[str]:
    """Those in the tables' sequence columns; none if there is but one."""
    filled = [tracks for tracks in inputs if len(tracks.time)]
    if all(len(tracks.sequences) <= 1 for tracks in inputs):
        names = {plain_name(name) for tracks in inputs for name in tracks.sequences}
        if len(names) > 1:
            warnings.append(f"the sequences {_listed(sorted(names))} are taken to be one")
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
        own = set(_as_known(tracks.sequences, true))
        _compare(tracks.name, own, true, "are scored as all false", warnings)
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
    rows = dict(zip(_as_known(tracks.sequences, names), np.split(order, ends[:-1]), strict=False))
    for name in names:
        yield tracks.part(rows.get(name, order[:0]))
