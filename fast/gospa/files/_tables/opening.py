"""The table in a file, which is delimited text or Parquet."""

from pathlib import Path
from typing import Any

import pyarrow as pa

from .bytes import as_utf8, read_bytes
from .foreign import BINARY, TEXT, refuse_foreign
from .objects import from_data_frame
from .table import Table
from .text import IsHeader, from_text

SNIFFED = 1000  # Bytes enough to tell what a file is.


def open_table(
    path: Path, name: str, is_header: IsHeader, encoding: str | None = None, *, pad: bool = False
) -> Table:
    """With `pad`, a row of text may leave out its last cells."""
    if path.is_dir():  # A Parquet table may be saved in parts.
        return _from_parquet(name, path)
    data = read_bytes(path, name)
    if data[:4] == b"PAR1" and b"\x15" in data[4:8]:
        return _from_parquet(name, pa.BufferReader(pa.py_buffer(data)))
    refuse_foreign(name, path, data[:SNIFFED], BINARY)
    notes: list[str] = []
    data = as_utf8(data, name, encoding, notes)
    refuse_foreign(name, path, data[:SNIFFED], TEXT)
    table = from_text(data, name, is_header, pad)
    table.notes[:0] = notes
    return table


def _from_parquet(name: str, source: Any) -> Table:
    import pyarrow.parquet

    try:
        # Whole numbers with gaps would otherwise become doubles, which merge long ids.
        frame = pyarrow.parquet.read_table(source).to_pandas(integer_object_nulls=True)
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"cannot read {name} as Parquet: {error}") from error
    return from_data_frame(name, frame)
