"""The result of a check, with the ways to show and keep it."""

import json
from dataclasses import dataclass
from typing import Any

from gospa._internal import write_text

from .._stored import File
from . import junit, plot, storage, text
from .records import Finding as Finding  # Pickles of earlier releases look for these here.
from .records import Results
from .records import Run as Run


@dataclass(frozen=True)
class Report(Results):
    """`str(report)` is what the command prints. It is true if it passed."""

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return text.render(self)

    def to_json(self) -> dict[str, Any]:
        return storage.to_json(self)

    def save(self, path: File) -> None:
        write_text(path, json.dumps(self.to_json(), indent=1, allow_nan=False) + "\n")

    @staticmethod
    def load(path: File) -> "Report":
        return Report(**vars(storage.load(path)))

    def save_junit(self, path: File) -> None:
        write_text(path, junit.render(self))

    def plot(self, path: File) -> None:
        """Draw each finding's case with an optimal matching and the candidate's."""
        plot.draw(self, path)
