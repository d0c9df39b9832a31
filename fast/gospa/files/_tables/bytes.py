"""A file's content as UTF-8, whatever it was saved in."""

import codecs
import gzip
import io
import mmap
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa

Data = bytes | mmap.mmap
MAPPED_FROM = 2**24  # Copying a file this large into fresh memory costs a third of parsing it.
BYTE_ORDER_MARKS = {  # UTF-32's begins like UTF-16's, so it comes first.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ("cp850", "cp1250", "cp1251", "cp1253", "cp1254", "mac_roman", "gbk", "cp932", "cp949")
# surrogateescape leaves U+DC80 to U+DCFF for the bytes that are not UTF-8.
WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def as_utf8(data: Data, name: str, encoding: str | None, notes: list[str]) -> Data:
    if data[:3] == codecs.BOM_UTF8:
        data, encoding = data[3:], None
    marked = (own for mark, own in BYTE_ORDER_MARKS.items() if data[: len(mark)] == mark)
    encoding = next(marked, encoding)
    if encoding is None and re.match(rb"\0?[^\0]\0[^\0]\0", data):  # UTF-16 without a mark.
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if encoding is not None:
        try:
            data = str(data, encoding).encode()
        except (LookupError, UnicodeError) as error:
            raise ValueError(f"cannot read {name} as {encoding}: {error}") from error
    if re.search(rb"[\x01-\x08]|^\0", data[:256]):
        raise ValueError(f"{name} is not a text file; save it as CSV or Parquet")
    if np.frombuffer(data, np.uint8).max(initial=0) > 127:
        try:
            str(data, "utf-8")
        except UnicodeDecodeError:
            # Code pages agree on digits and separators, so only the spelling of names can suffer.
            notes.append("not UTF-8, so names are read as Windows-1252 (see --encoding)")
            data = _as_windows_1252(data).encode()
    return data[:-1] if data[-1:] == b"\x1a" else data  # The end-of-file mark of DOS tools.


def misreadings(text: str) -> set[str]:
    """What `as_utf8` makes of this text if it was saved in a code page."""
    saved = (text.encode(page, "replace") for page in CODE_PAGES if not text.isascii())
    return {_as_windows_1252(data) for data in saved if b"?" not in data}


def _as_windows_1252(data: Data) -> str:
    return str(data, "utf-8", "surrogateescape").translate(WINDOWS_1252)


def read_bytes(path: Path, name: str) -> Data:
    try:
        with path.open("rb") as file:
            large = path.stat().st_size >= MAPPED_FROM
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if large else file.read()
        return gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data
    except (OSError, EOFError, zlib.error) as error:
        raise OSError(f"cannot read {name}: {getattr(error, 'strerror', 0) or error}") from error


def lines(data: Data, start: int = 0) -> Iterator[str]:
    """With their line ends, of whatever kind."""
    stream = pa.BufferReader(pa.py_buffer(data).slice(start))
    return io.TextIOWrapper(stream, encoding="utf-8", newline="")
