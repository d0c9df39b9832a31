"""What `score` is given: each input's name, its table, and its tracks."""

import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from ..._inputs import show
from .._formats.names import is_header
from .._tables.objects import from_data_frame, from_stone_soup
from .._tables.opening import open_table
from .._tables.options import Options
from .._tables.table import Table
from .account import Account
from .columns import Columns, choose_columns
from .reading import dimension, read_tracks
from .tracks import Tracks, no_tracks


@dataclass(frozen=True)
class Source:
    name: str
    content: Any  # A path, a data frame or Stone Soup tracks.
    options: Options
    is_absent: bool = False  # A sequence for which a tracker has no file.

    @property
    def path(self) -> Path | None:
        return Path(self.content).expanduser().absolute() if _is_path(self.content) else None

    @property
    def is_folder(self) -> bool:
        return bool(self.path and self.path.is_dir() and self.path.suffix != ".parquet")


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


def table_of(source: Source) -> Table:
    name, content, options = source.name, source.content, source.options
    if source.path:
        return open_table(source.path, name, partial(is_header, options=options), options.encoding)
    if _is_table(content):
        frame = content if isinstance(content, pd.DataFrame) else content.to_pandas()
        return from_data_frame(name, frame)
    if not isinstance(content, Iterable):
        allowed = "a path, a data frame or Stone Soup tracks"
        raise ValueError(f"{name} must be {allowed}, got {show(content)}")
    return from_stone_soup(name, content, options.mapping)


def read_sources(sources: list[Source]) -> tuple[list[Tracks], list[Account]]:
    """The truth comes first. An empty file is one without targets."""
    with ThreadPoolExecutor(2) as pool:  # Arrow and NumPy release the interpreter's lock.
        tables = list(pool.map(table_of, sources))
        _compare_state_vectors(sources, tables)
        chosen = choose_columns(tables, [source.options for source in sources])
        dim = next((dimension(columns) for columns in chosen if columns), 1)
        with_boxes = bool(chosen[0] and chosen[0].layout.distractors)

        def read(source: Source, columns: Columns | None) -> tuple[Tracks, Account]:
            if columns is None:
                return no_tracks(source.name, dim), Account()
            return read_tracks(columns, source.path, with_boxes=with_boxes)

        inputs, accounts = zip(*pool.map(read, sources, chosen), strict=True)
    for source, tracks, account in zip(sources, inputs, accounts, strict=True):
        if not tracks.states and not source.is_absent:
            outcome = "all estimates are false" if source.options.is_truth else "it found nothing"
            left = " that counts" if account.left_out.total() else ""
            account.warnings.append(f"{source.name}: there is no target in it{left}, so {outcome}")
    return list(inputs), list(accounts)


def _compare_state_vectors(sources: list[Source], tables: list[Table]) -> None:
    truth, mapping = tables[0], sources[0].options.mapping
    for table in tables[1:]:
        lengths = sorted(truth.state_lengths | table.state_lengths)
        if (
            len(lengths) > 1
            and truth.coords
            and table.coords
            and mapping is not None
            and not sources[0].options.has_own_mapping
        ):
            table.warn(
                f"mapping={list(mapping)} picks from state vectors of lengths {lengths}, whose "
                "entries may mean different things; truth_mapping= gives the truth its own"
            )
