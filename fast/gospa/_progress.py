"""Showing how far a long computation has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

Progress = Callable[[int, int | None], object]

QUIET_SECONDS = 1.0  # A shorter run draws no bar.


@contextmanager
def reporter(progress: bool | Progress, description: str) -> Iterator[Progress]:
    """Yield `report(done, total)`: the caller's, or a bar if standard error is a terminal."""
    if callable(progress):
        yield progress
        return
    if not (progress and sys.stderr and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    import rich.console
    import rich.progress

    bar = rich.progress.Progress(
        *rich.progress.Progress.get_default_columns(),
        rich.progress.TimeElapsedColumn(),
        console=rich.console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    task, start = bar.add_task(description, total=None), time.monotonic()
    with ExitStack() as stack:

        def report(done: int, total: int | None) -> None:
            bar.update(task, completed=done, total=total)
            if not bar.live.is_started and time.monotonic() - start > QUIET_SECONDS:
                stack.enter_context(bar)

        yield report
