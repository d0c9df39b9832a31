"""Running a solver that cannot be interrupted in a Python process that ends with its caller.

That process runs this file. So it needs no main guard in the user's program, and can be started
from threads and from the workers of a pool.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TypeVar

Outcome = TypeVar("Outcome")


def run(job: Callable[[], Outcome], tick: Callable[[], object] = lambda: None) -> Outcome:
    """Call `tick` while waiting, which may raise to stop the job, as Ctrl-C does.

    Where no Python can be started, as in a frozen program or with nowhere to write, the job runs
    here. If its process fails, that is a ChildProcessError.
    """
    if not sys.executable or getattr(sys, "frozen", False):
        return job()
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="gospa-"))
            exchange = Path(folder, "exchange")
            exchange.write_bytes(pickle.dumps(job))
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
        outcome: Outcome = pickle.loads(exchange.read_bytes())
        return outcome


def _start(exchange: Path) -> "subprocess.Popen[bytes]":
    folders = [entry for entry in sys.path if entry and isinstance(entry, str)]
    folders.append(str(Path(__file__).parents[1]))  # It may have been found as the empty entry.
    return subprocess.Popen(
        [sys.executable, "-P", __file__, exchange],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(folders)},
    )


def _serve(exchange: Path) -> None:
    def end_with_parent() -> None:
        os.read(0, 1)  # Nothing is written to the pipe, so this returns when it closes.
        with suppress(OSError):  # The parent was killed, and could not clear up.
            exchange.unlink()
            exchange.parent.rmdir()
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    job = pickle.loads(exchange.read_bytes())
    exchange.write_bytes(pickle.dumps(job()))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
