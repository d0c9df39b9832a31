"""What the tests of scoring share."""

import gzip
import re
import shlex
from importlib.util import find_spec
from pathlib import Path

import pandas as pd
import pytest

STRICT = pytest.mark.filterwarnings("error::gospa.files.ScoreWarning")
ROUNDING = 1e-12  # Sums of a few dozen doubles, in another order.


def table(columns, *rows):
    return pd.DataFrame(rows, columns=columns.split())


def distances(scores):
    return scores.frames["distance"].tolist()


def tud(sequence=""):
    """MOT15's sequences in the motmetrics package, each with gt.txt and a tracker's test.txt."""
    return Path(find_spec("motmetrics").origin).parent / "data" / sequence


def advice(error):
    """Each flag with a value in a message, as the keywords of `gospa.score`."""
    flags = re.findall(r"--(id|coords|keep|sequence|run|base) ('[^']*'|[^\s;]*[^\s;,])", str(error))
    return [{flag: shlex.split(value)[0]} for flag, value in flags]


def saved_in_every_way(rows, *, header):
    """The rows of cells, as docs/score-files.md says that they may be saved."""

    def text(separator=",", end="\n", cell=str, tail=""):
        return "".join(separator.join(map(cell, row)) + tail + end for row in rows)

    def german(cell):
        return cell.replace(".", ",")

    first, rest = text().split("\n", 1)
    ways = {
        **{code: text().encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
        "a code page": ("Größe\n" + text()).encode("cp1252"),
        "gzip": gzip.compress(text(" ").encode()),
        **{f"separated by {separator!r}": text(separator) for separator in ",\t;| "},
        "aligned": text("   ", tail=" "),
        "decimal commas": text(";", cell=german),
        "decimal commas and spaces": text(" ", cell=german),
        "quoted decimal commas": text(cell=lambda cell: f'"{german(cell)}"'),
        **{f"lines end in {end!r}": text(" ", end) for end in ("\r\n", "\r")},
        "no last line end": text().strip(),
        "quotes": text(" ", cell='"{}"'.format),
        "spaces around cells": text(" , "),
        "a title": "Time and x of the targets\nExported,2024-01-01\n\n" + text(),
        "a title and spaces": "Time and x of the targets in the second drive\n" + text(" "),
        "empty rows": f"\n{first}\n\n{',' * (len(rows[0]) - 1)}\n{rest}\n",
        "a trailing separator": text(tail=","),
        "a comment": f"{first}\n# checked\n{rest}",
        "thousands separators": text(
            "\t", cell=lambda cell: re.sub(r"(\d)(\d{3}\.)", r"\1,\2", cell)
        ),
    }
    if header:
        ways["a row of units"] = f"{first}\n{',' * (len(rows[0]) - 2)}m,m\n{rest}"
    return ways
