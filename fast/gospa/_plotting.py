"""Figures that need no display and are saved atomically."""

import logging
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ._output import atomic_path, printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.text import Text


@contextmanager
def figure(path: str | os.PathLike[str], size: tuple[float, float]) -> Iterator["Figure"]:
    """Yield a figure of `size` inches and save it to `path`. Dollar signs in it stay text.

    Characters that the font lacks are taken from any installed font. One note tells of the rest.
    """
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError("plots need matplotlib: pip install matplotlib") from error

    with rc_context({"text.parse_math": False}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not sup")
        drawing = Figure(figsize=size, layout="constrained")
        yield drawing
        missing = {character for text in _texts(drawing) for character in _add_fonts(text)}
        with atomic_path(path) as draft:
            drawing.savefig(draft, format=Path(path).suffix[1:] or "png", dpi=110)
    if missing:
        listed = " ".join(sorted(missing)[:8]) + (" and more" if len(missing) > 8 else "")
        note = f"note: no installed font has {listed}, so {path} shows boxes instead"
        logging.getLogger("gospa").warning(printable(note))


def _texts(drawing: "Figure") -> list["Text"]:
    from matplotlib.text import Text

    for axes in drawing.axes:  # Ticks get their labels only when somebody asks for them.
        axes.get_xticklabels()
        axes.get_yticklabels()
    return [text for text in drawing.findobj(Text) if text.get_visible()]


def _add_fonts(text: "Text") -> set[str]:
    """Let `text` fall back on fonts that have its characters. Return those that none has."""
    from matplotlib.font_manager import findfont, fontManager

    wanted = {character for character in text.get_text() if character.isprintable()}
    missing = _lacking(findfont(text.get_fontproperties()), wanted)
    if not missing:
        return missing
    families = list(text.get_fontfamily())
    for font in sorted(fontManager.ttflist, key=lambda font: font.name):
        # The "Last Resort" font has a box for every character.
        regular = font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name
        if missing and regular and (left := _lacking(font.fname, missing)) != missing:
            families.append(font.name)
            missing = left
    text.set_fontfamily(families)
    return missing


def _lacking(font_file: str, characters: set[str]) -> set[str]:
    from matplotlib.font_manager import get_font

    try:
        font = get_font(font_file)
    except (OSError, RuntimeError):  # Removed since matplotlib listed it, or not one it can scale.
        return characters
    return {character for character in characters if not font.get_char_index(ord(character))}
