"""What `score` is given: each input's name, its table, and its tracks."""

import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from ..._inputs import show
from .._formats.names import is_header
from .._tables.objects import from_data_frame, from_stone_soup
from .._tables.table import Options, Table
from .._tables.text import read_text
from .columns import Columns, choose_columns
from .reading import read_tracks
from .tracks import Tracks, no_tracks


@dataclass(frozen=True)
class Source:
    name: str
    content: Any  # A path, a data frame or Stone Soup tracks.
    options: Options

    @property
    def path(self) -> Path | None:
        return Path(self.content).expanduser().absolute() if _is_path(self.content) else None


@dataclass(frozen=True)
class Reading:
    tracks: Tracks
    columns: Columns | None
    notes: list[str]
    warnings: list[str]


def _is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_table(source: Any) -> bool:
    return _is_path(source) or isinstance(source, pd.DataFrame) or hasattr(source, "to_pandas")


def name_of(source: Any, otherwise: str) -> str:
    return os.fsencode(source).decode(errors="backslashreplace") if _is_path(source) else otherwise


def named_estimates(estimates: Sequence[Any]) -> list[tuple[str, Any]]:
    only = estimates[0] if len(estimates) == 1 else None
    if isinstance(only, list | tuple) and any(map(_is_table, only)):
        estimates = only
    if isinstance(only, Mapping):
        pairs = [(str(name), source) for name, source in only.items()]
    else:
        pairs = [(name_of(source, "estimate"), source) for source in estimates]
    if not pairs:
        raise ValueError("there is no estimate to score")
    names = [name for name, _ in pairs]
    return [
        (name if names.count(name) == 1 else f"{name} ({k + 1})", source)
        for k, (name, source) in enumerate(pairs)
    ]


def _table(source: Source) -> Table:
    name, content, options = source.name, source.content, source.options
    if source.path:
        return read_text(source.path, name, partial(is_header, options=options), options.encoding)
    if _is_table(content):
        frame = content if isinstance(content, pd.DataFrame) else content.to_pandas()
        return from_data_frame(name, frame)
    if not isinstance(content, Iterable):
        allowed = "a path, a data frame or Stone Soup tracks"
        raise ValueError(f"{name} must be {allowed}, got {show(content)}")
    return from_stone_soup(name, content, options.mapping)


def read_sources(pool: Executor, sources: list[Source]) -> list[Reading]:
    """The truth comes first."""
    tables = list(pool.map(_table, sources))
    if not tables[0].header and sources[0].path:
        raise ValueError(f"{tables[0].name} is empty; a truth without targets still has a header")
    chosen = choose_columns(tables, [source.options for source in sources])
    dim = next((columns.dim for columns in chosen if columns), 1)

    def read(table: Table, columns: Columns | None, source: Source) -> Reading:
        is_truth = source is sources[0]
        if columns is None:
            tracks = no_tracks(table.name, dim, {})
        else:
            tracks = read_tracks(table, columns, source.options, is_truth=is_truth)
        if not len(tracks.points):
            outcome = "all estimates are false" if is_truth else "it found nothing"
            table.warn(f"there is no target in it, so {outcome}")
        return Reading(tracks, columns, table.notes, table.warnings)

    return list(pool.map(read, tables, chosen, sources))
