"""Keeping long work in the user's hands: Ctrl-C, and threads that share one memory limit."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

WAIT = 0.1  # Seconds. Not on every system does Ctrl-C end a wait that has no timeout.
QUICK = 50_000  # No solver takes a second on fewer pairs.


class _Team:
    """What the threads of one batch share."""

    def __init__(self, max_pairs: int) -> None:
        self.cancelled = False
        self.max_pairs = self.free_pairs = max_pairs
        self.changed = threading.Condition()


class _ThisThread(threading.local):
    team: _Team | None = None
    reserved_pairs = 0
    interrupt: Callable[[], object] | None = None  # A Ctrl-C that waits for a checkpoint.


_this = _ThisThread()


def checkpoint() -> None:
    """Raise if the work is to stop. Compiled code calls this too, since entering any Python
    function is what lets the handler of a signal run."""
    if _this.team is not None and _this.team.cancelled:
        raise CancelledError
    if (interrupt := _this.interrupt) is not None:
        _this.interrupt = None
        interrupt()


@contextmanager
def interrupts_at_checkpoints() -> Iterator[None]:
    """Hold Ctrl-C back from code that would swallow it, or be left half done by it."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return

    def hold(number: int, _frame: object) -> None:
        _this.interrupt = partial(handler, number, None)

    signal.signal(signal.SIGINT, hold)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        checkpoint()


def interruptible(job: Callable[[], Outcome], pairs: int) -> Outcome:
    """Run a solver that has no checkpoints. After Ctrl-C it goes on to its end, unheeded."""
    if pairs < QUICK:
        return job()
    future: Future[Outcome] = Future()

    def run() -> None:
        try:
            future.set_result(job())
        except BaseException as error:
            future.set_exception(error)

    try:
        threading.Thread(target=run, daemon=True).start()
    except RuntimeError:  # No thread can start, as happens once the main thread has ended.
        return job()
    return _result(future)


def reserve(pairs: int) -> None:
    """In a thread of a batch, wait for memory for this many pairs, in place of what it holds."""
    if (team := _this.team) is None:
        return
    pairs = min(pairs, team.max_pairs)
    with team.changed:
        team.free_pairs += _this.reserved_pairs
        _this.reserved_pairs = 0
        team.changed.notify_all()
        team.changed.wait_for(lambda: team.free_pairs >= pairs)
        team.free_pairs -= pairs
        _this.reserved_pairs = pairs
    if pairs:
        checkpoint()


def map_on_threads(
    job: Callable[[Item], Outcome], items: Sequence[Item], threads: int, max_pairs: int
) -> list[Outcome]:
    """Run the job on each item. If any fail, the error is that of the first, and the rest stop."""
    team = _Team(max_pairs)

    def run(item: Item) -> Outcome:
        _this.team = team
        try:
            checkpoint()
            return job(item)
        finally:
            reserve(0)

    if threads > 1 and len(items) > 1:
        # A pool for each call leaves no thread behind, which a forked process would miss.
        pool = ThreadPoolExecutor(threads)
        try:
            try:
                with interrupts_at_checkpoints():  # The pool forgets a thread that is half started.
                    futures = [pool.submit(run, item) for item in items]
            except RuntimeError:  # No thread can start.
                pass
            else:
                return [_result(future) for future in futures]
        finally:
            team.cancelled = True
            pool.shutdown(cancel_futures=True)
    return list(map(job, items))


def _result(future: Future[Outcome]) -> Outcome:
    while not future.done():
        wait([future], WAIT)
    return future.result()
