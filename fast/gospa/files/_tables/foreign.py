"""Files that are no tables: what they are, and what to do with them."""

import re
from pathlib import Path
from typing import NamedTuple

TABLE = "a row for each target at each time, and columns such as frame, id, x and y"
CONVERT = f"write it as CSV or Parquet, with {TABLE}"
UNPACK = "unpack it first (only gzip is read as it is)"


class Kind(NamedTuple):
    name: str
    start: bytes  # A pattern for the first bytes.
    remedy: str = CONVERT
    suffixes: tuple[str, ...] = ()  # If given, the file must also have one of these.


BINARY = (
    Kind("a NumPy array", rb"\x93NUMPY", f"{CONVERT}, or give the arrays to gospa.gospa_batch"),
    Kind("an archive of NumPy arrays", rb"PK\x03\x04", suffixes=(".npz",)),
    Kind("a spreadsheet", rb"PK\x03\x04|\xd0\xcf", "save it as CSV", (".xlsx", ".xls", ".ods")),
    Kind("a zip archive", rb"PK\x03\x04", UNPACK),
    Kind("compressed", rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf", UNPACK),
    Kind("a tar archive", rb"(?s).{257}ustar", "unpack it first"),
    Kind("a MATLAB file", rb"MATLAB \d\.\d MAT", f"save it with writetable as CSV, with {TABLE}"),
    Kind("an HDF5 file", rb"\x89HDF"),
    Kind("an Arrow file", rb"ARROW1"),
    Kind("an SQLite database", rb"SQLite format"),
    Kind("a Python pickle", rb"\x80[\x02-\x05]", f"load it in Python, and {CONVERT}"),
    Kind("an image", rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*", "give the table of its tracks"),
)
TEXT = (
    Kind("JSON", rb'\s*(\{\s*["}]|\[\s*([\[{\]]|"[^"]*"\s*[,\]]|[-\d.]+\s*,))'),
    Kind("YAML", rb"", suffixes=(".yaml", ".yml")),
    Kind("YAML", rb"%YAML|(#.*\n)*(---\s+)?([\w-]+:.*\n\s*)*(- [\[{-]|- \w+:|\w+:\s*\n +\w+:)"),
    Kind("XML", rb"\s*(<\?xml|<!DOCTYPE|<\w[^>]*>\s*<)"),
    Kind("raw NMEA sentences", rb"(\\.*\\)?[!$][A-Z]{5},", f"decode them, and {CONVERT}"),
)


def refuse_foreign(name: str, path: Path, start: bytes, kinds: tuple[Kind, ...]) -> None:
    for kind in kinds:
        if re.match(kind.start, start) and path.suffix.lower() in (
            kind.suffixes or [path.suffix.lower()]
        ):
            raise ValueError(f"{name} is {kind.name}, not a table; {kind.remedy}")
