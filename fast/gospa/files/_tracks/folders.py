"""Folders of sequences: which file of each input belongs to which sequence."""

import os
from dataclasses import replace
from pathlib import Path

from .._formats import FORMATS
from .._tables.cells import labels
from .._tables.objects import as_data_frame
from .columns import sequence_column
from .labels import in_natural_order
from .sequences import as_known, compare, listed
from .sources import Source, name_of, table_of

TABLES = (".txt", ".csv", ".tsv", ".dat", ".parquet", ".pq", ".gz")
NO_TABLES = ("readme", "license", "licence")


def from_folders(
    sources: list[Source], notes: list[str], warnings: list[str]
) -> dict[str, list[Source]]:
    """For each of the truth's sequences, a source for each input."""
    by_input = [_in_folder(source, notes) if source.is_folder else {} for source in sources]
    if max(map(len, by_input)) > 1:
        by_input = [
            own or _in_table(source, warnings)
            for own, source in zip(by_input, sources, strict=True)
        ]
    first, owner = next((own, source) for own, source in zip(by_input, sources, strict=True) if own)
    names = sorted(first, key=in_natural_order)
    sequences: dict[str, list[Source]] = {name: [] for name in names}
    for source, own in zip(sources, by_input, strict=True):
        if not own and len(names) > 1:
            raise ValueError(
                f"{owner.name} has {len(names)} sequences, but {source.name} is no folder and has "
                "no sequence column; give folders for all inputs, or the files of one sequence"
            )
        own = own or {names[0]: source}
        known = dict(zip(as_known(list(own), names), own.values(), strict=True))
        compare(source.name, known, names, "are not scored", warnings)
        for name in names:
            sequences[name].append(known.get(name) or replace(source, content=(), is_absent=True))
    return sequences


def _in_folder(folder: Source, notes: list[str]) -> dict[str, Source]:
    assert folder.path is not None
    sources = {}
    for sequence, file in _files(folder, notes).items():
        name = os.path.join(folder.name, name_of(file.relative_to(folder.path), ""))
        sources[sequence] = replace(folder, name=name, content=file)
    return sources


def _in_table(source: Source, warnings: list[str]) -> dict[str, Source]:
    """The rows of each sequence, as if they were a file."""
    table = table_of(source)
    column = sequence_column(table, source.options)
    if column is None:
        return {}
    codes, names = labels(table.column(column))
    if "" in names.to_pylist():
        raise table.bad_cell(int(codes.argmin()), column, "names no sequence")
    parts = as_data_frame(table).groupby(codes)
    warnings += table.warnings
    return {
        name: replace(source, content=rows)
        for name, (_, rows) in zip(names.to_pylist(), parts, strict=True)
    }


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
                notes.append(f"{source.name}: not read, as they are no tables: {listed(others)}.")
            return _by_stem(source.name, tables)
    held = sorted(entry.name for entry in folder.glob("[!.]*"))
    raise ValueError(
        f"{source.name} holds no sequences, which are files that end in {', '.join(TABLES)}; "
        + (f"it holds {listed(held)}" if held else "it is empty")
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
