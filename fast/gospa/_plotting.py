"""Figures that need no display and are saved atomically."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ._output import atomic_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@contextmanager
def figure(path: str | os.PathLike[str], size: tuple[float, float]) -> Iterator["Figure"]:
    """Yield a figure of `size` inches and save it to `path`. Dollar signs in it stay text."""
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError("plots need matplotlib: pip install matplotlib") from error

    with rc_context({"text.parse_math": False}):
        drawing = Figure(figsize=size, layout="constrained")
        yield drawing
        with atomic_path(path) as draft:
            drawing.savefig(draft, format=Path(path).suffix[1:] or "png", dpi=110)
