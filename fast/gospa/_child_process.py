"""Running a solver that cannot be interrupted in a Python process that ends with its caller.

That process runs this file. So it needs no main guard in the user's program, and can be started
from threads and from the workers of a pool.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import IO, TypeVar

Outcome = TypeVar("Outcome")


def run(job: Callable[[], Outcome], tick: Callable[[], object] = lambda: None) -> Outcome:
    """Call `tick` while waiting, which may raise to stop the job, as Ctrl-C does.

    Where no Python can be started, as in a frozen program or with nowhere to write, the job runs
    here. If its process fails, that is a ChildProcessError.
    """
    if not sys.executable or getattr(sys, "frozen", False):
        return job()
    with ExitStack() as stack:
        try:  # The job goes out and its outcome comes back in a file that has no name to clear up.
            exchange = stack.enter_context(tempfile.TemporaryFile())
            pickle.dump(job, exchange)
            exchange.flush()
            process = stack.enter_context(_start(exchange))
        except OSError:
            return job()
        stack.callback(process.kill)
        while process.poll() is None:
            tick()
            time.sleep(0.05)
        if process.returncode:
            raise ChildProcessError(
                f"its process ended with status {process.returncode}, perhaps out of memory"
            )
        exchange.seek(0)
        outcome: Outcome = pickle.load(exchange)
        return outcome


def _start(exchange: IO[bytes]) -> "subprocess.Popen[bytes]":
    folders = [entry for entry in sys.path if entry and isinstance(entry, str)]
    folders.append(str(Path(__file__).parents[1]))  # It may have been found as the empty entry.
    return subprocess.Popen(
        [sys.executable, "-P", __file__],
        stdin=subprocess.PIPE,
        stdout=exchange,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(folders)},
    )


def _end_with_parent() -> None:
    """Nothing is written to standard input, so its only event is that the parent's end closes."""

    def wait() -> None:
        os.read(0, 1)
        os._exit(1)

    if sys.platform == "linux":  # A signal also ends a solver that lets no other thread run.
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(0, fcntl.F_SETFL, os.O_ASYNC)
    threading.Thread(target=wait, daemon=True).start()


def _serve() -> None:
    _end_with_parent()
    with open(os.dup(1), "r+b") as exchange, open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)  # The solver may print.
        exchange.seek(0)
        outcome = pickle.load(exchange)()
        exchange.seek(0)
        pickle.dump(outcome, exchange)


if __name__ == "__main__":
    _serve()
