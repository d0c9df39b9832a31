"""What `score` returns, and the files that it can be written to."""

import os
from dataclasses import dataclass
from typing import Any

from .._output import printable, write_text
from ._reports import plot, storage, terminal
from ._scores.record import Input as Input  # Pickles of release 0.1 look for it here.
from ._scores.record import ScoreRecord


@dataclass(frozen=True, eq=False, repr=False)
class Scores(ScoreRecord):
    """The scores of one or more estimates, all over the same frames.

    `frames` has a row for each estimate, run and time, and `ranking` one for each estimate, with
    sums over its frames. `localisation`, `missed`, `false` and `switching` are p-th powers that
    sum to `distance ** p`; the first three are NaN for OSPA and for alpha other than 2.
    `inputs` begins with the truth.
    """

    def __repr__(self) -> str:
        return "\n".join(map(printable, self.ranking.to_string().splitlines()))

    def report(self) -> str:
        """The text that `gospa score` prints, without the warnings."""
        return terminal.report(self)

    def to_dict(self) -> dict[str, Any]:
        """Everything, ready for JSON. What is NaN or beyond the largest double becomes None."""
        return storage.as_dict(self)

    def to_csv(self, path: str | os.PathLike[str] | None = None, *, over_runs: bool = False) -> str:
        """The text of `frames`, or of `over_runs`, which is also written to `path` if given."""
        text = storage.as_csv(self, self.over_runs if over_runs else self.frames)
        if path is not None:
            write_text(self._not_an_input(path), text)
        return text

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the distances over time, and each estimate's components stacked."""
        plot.draw(self._not_an_input(path), self)

    def _not_an_input(self, output: str | os.PathLike[str]) -> str | os.PathLike[str]:
        paths = [given.path for given in self.inputs if given.path and given.path.exists()]
        if os.path.isfile(output) and any(path.samefile(output) for path in paths):
            raise ValueError(f"{output} is an input, and will not be overwritten")
        return output
