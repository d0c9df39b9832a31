"""The settings in words, for the titles of tables and plots."""

from collections.abc import Mapping
from typing import Any

from ..._output import counted

BASES = {"great_circle": "great-circle metres", "iou": "1 - IoU"}


def parameters(settings: Mapping[str, Any]) -> list[str]:
    names = ("c", "p", "alpha", "gamma")
    words = [f"{name} = {settings[name]:.12g}" for name in names if settings.get(name)]
    words.append(BASES.get(settings["base"], settings["base"]))
    if settings["switching_penalty"]:
        words.append(f"switching penalty {settings['switching_penalty']:.12g}")
    if settings.get("window"):
        words.append(f"window of {counted(settings['window'], 'frame')}")
    return words
