"""Running a stream of tasks in order, here or on an executor, with progress."""

import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager
from typing import TypeVar

T = TypeVar("T")
Progress = Callable[[int, int | None], object]

QUIET_SECONDS = 1.0  # A shorter run draws no bar.


def in_order(
    tasks: Iterable[Callable[[], T]], executor: Executor | None, ahead: int
) -> Generator[T, None, None]:
    """The result of each task. Unlike `Executor.map`, it submits only `ahead` at a time."""
    if executor is None:
        yield from (task() for task in tasks)
        return
    pending: deque[Future[T]] = deque()
    try:
        for task in tasks:
            pending.append(executor.submit(task))
            if len(pending) >= ahead:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


@contextmanager
def reporter(progress: bool | Progress) -> Iterator[Progress]:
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
        console=rich.console.Console(stderr=True), transient=True, redirect_stdout=False
    )
    task, start = bar.add_task("Sampling", total=None), time.monotonic()
    with ExitStack() as stack:

        def report(done: int, total: int | None) -> None:
            bar.update(task, completed=done, total=total)
            if not bar.live.is_started and time.monotonic() - start > QUIET_SECONDS:
                stack.enter_context(bar)

        yield report
