"""A child process that can neither block us nor outlive us."""

import contextlib
import os
import selectors
import signal
import subprocess
import time
from collections.abc import Iterator, Sequence

_LOG_BYTES = 2000
_LINE_BYTES = 2**24


class Process:
    def __init__(self, command: Sequence[str]) -> None:
        if os.name != "posix":
            raise OSError("running a candidate needs Linux, macOS or WSL; `gospa vectors` does not")
        pipe = subprocess.PIPE
        try:
            self._child = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise OSError(f"cannot run {command[0]}: {error.strerror}") from None
        # Its input closes when we end, even by SIGKILL; then it ends the child's whole group.
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", 'read _; kill -s KILL -- "-$0"', str(self._child.pid)],
            stdin=pipe,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        streams = (self._child.stdin, self._child.stdout, self._child.stderr)
        self._input, self._output, self._errors = (s.fileno() for s in streams if s)
        os.set_blocking(self._input, False)
        self._unsent = self._unread = self._log = b""

    def lines(self, request: bytes, timeout: float) -> Iterator[str]:
        """Send the request and yield lines of output, until the child ends or TimeoutError."""
        self._unsent += request
        deadline = time.monotonic() + timeout
        with selectors.DefaultSelector() as selector:
            selector.register(self._output, selectors.EVENT_READ)
            selector.register(self._errors, selectors.EVENT_READ)
            selector.register(self._input, selectors.EVENT_WRITE)
            while True:
                while b"\n" in self._unread:
                    line, self._unread = self._unread.split(b"\n", 1)
                    yield line.decode(errors="replace")
                if (left := deadline - time.monotonic()) <= 0:
                    self.note(self._unread)
                    raise TimeoutError
                # Asked first, so that nothing it wrote before its end can be missed.
                ended = self._child.poll() is not None
                ready = selector.select(0 if ended else min(left, 0.05))
                if ended and not ready:
                    yield self._unread.decode(errors="replace")
                    return
                for key, _ in ready:
                    if not self._transfer(key.fd):
                        selector.unregister(key.fd)

    def _transfer(self, stream: int) -> bool:
        """Move what can be moved, and say whether more may follow."""
        if stream == self._input:
            try:
                self._unsent = self._unsent[os.write(stream, self._unsent) :]
            except BrokenPipeError:
                self._unsent = b""
            return bool(self._unsent)
        data = os.read(stream, 65536)
        if stream == self._errors:
            self.note(data)
        else:
            self._unread = (self._unread + data)[-_LINE_BYTES:]
        return bool(data)

    def note(self, output: bytes) -> None:
        self._log = (self._log + output)[-_LOG_BYTES:]

    def take_log(self) -> str:
        log, self._log = self._log, b""
        return log.decode(errors="replace").strip()

    def fate(self) -> str:
        status = self._child.returncode
        if status >= 0:
            return f"exit with status {status}"
        return f"death by signal {-status} ({signal.strsignal(-status)})"

    def close(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, signal.SIGKILL)
        self._watchdog.kill()
        for process in (self._child, self._watchdog):
            with process:  # closes its pipes and waits for it
                pass
