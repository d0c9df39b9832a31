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

    `frames` has a row for each estimate, sequence, run and time, and `ranking` one for each
    estimate, with sums over its frames. `localisation`, `missed`, `false` and `switching` are p-th
    powers that sum to `distance ** p`; the first three are NaN where the metric has no such split.
    Under a metric on trajectories, the ranking has a `distance` too, and goes by it.

    `sequences` is like the ranking for each sequence, if there are any, and `pairs` says who was
    matched with whom, if that was asked for. `inputs` begins with the truth.
    """

    def __repr__(self) -> str:
        return "\n".join(map(printable, self.ranking.to_string().splitlines()))

    def report(self) -> str:
        """The text that `gospa score` prints, without the warnings."""
        return terminal.report(self)

    def to_dict(self) -> dict[str, Any]:
        """Everything, ready for JSON. What is NaN or beyond the largest double becomes None."""
        return storage.as_dict(self)

    def to_csv(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        over_runs: bool = False,
        pairs: bool = False,
    ) -> str:
        """The text of `frames`, `over_runs` or `pairs`, also written to `path` if given."""
        table = self.pairs if pairs else self.over_runs if over_runs else self.frames
        if table is None or (pairs and over_runs):
            raise ValueError("the pairs need score(..., pairs=True), and are a table of their own")
        text = storage.as_csv(self, table)
        if path is not None:
            write_text(self._not_an_input(path), text)
        return text

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the distances over time, and each estimate's components stacked."""
        plot.draw(self._not_an_input(path), self)

    def _not_an_input(self, output: str | os.PathLike[str]) -> str | os.PathLike[str]:
        paths = [path for given in self.inputs for path in (given.path, *given.files) if path]
        if os.path.isfile(output) and any(
            path.exists() and path.samefile(output) for path in paths
        ):
            raise ValueError(f"{output} is an input, and will not be overwritten")
        return output
