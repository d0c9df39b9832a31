"""Opening the files that users keep."""

import codecs
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

File = str | os.PathLike[str]
Loaded = TypeVar("Loaded")


def read_text(path: File) -> str:
    """UTF-8, or UTF-16 as PowerShell's redirection writes it."""
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise OSError(f"cannot read {path}: {error.strerror}") from None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    return data.decode("utf-8-sig", errors="replace")


def load_document(path: File, kind: str, newest: int, build: Callable[[Any], Loaded]) -> Loaded:
    try:
        document = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is not JSON: {error}") from None
    if not isinstance(document, dict) or document.get("format") != kind:
        raise ValueError(f'{path} is not a file of the format "{kind}"')
    if (found := document.get("format_version")) not in range(1, newest + 1):
        known = f"this release reads versions 1 to {newest}"
        raise ValueError(f"{path} has format version {found!r}; {known}")
    try:
        return build(document)
    except KeyError as error:
        raise ValueError(f"{path} is damaged: it lacks {error}") from None
    except (AttributeError, TypeError, ValueError) as error:
        raise ValueError(f"{path} is damaged: {error}") from None
