"""Candidates that misbehave when the estimate alone is empty, and are right otherwise."""

import os
import signal
import subprocess
import sys
import time

from wrong import _right


def _unruly(act):
    def gospa(x, y, c, p, alpha):
        return act() if len(x) == 1 and len(y) == 0 and p == 1 else _right(x, y, c, p, alpha)

    return gospa


def _flood():
    while True:
        print("junk" * 1000)


raises = _unruly(lambda: 1 / 0)
exits = _unruly(lambda: sys.exit(3))
crashes = _unruly(lambda: os.kill(os.getpid(), signal.SIGKILL))
hangs = _unruly(lambda: time.sleep(1000))
floods = _unruly(_flood)
reads_input = _unruly(input)
returns_nan = _unruly(lambda: float("nan"))
returns_none = _unruly(lambda: None)
returns_complex = _unruly(lambda: (-1) ** 0.5)


@_unruly
def raises_escapes():
    print("\x1b[2J[bold]</testsuite>\x00")
    raise ValueError("\x1b[31m]]> & <b>\nPASS")


_leftovers = [1.0]


def wrong_at_first(x, y, c, p, alpha):
    return _right(x, y, c, p, alpha) + (_leftovers.pop() if _leftovers else 0)


def stalls_once(x, y, c, p, alpha):
    if c == 9 and not os.path.exists("stalled"):
        os.mkdir("stalled")
        time.sleep(1000)
    return _right(x, y, c, p, alpha)


def hangs_beyond_ten(x, y, c, p, alpha):
    time.sleep(1000 * (max(len(x), len(y)) > 10))
    return _right(x, y, c, p, alpha)


def slows_down_then_stalls(x, y, c, p, alpha):
    size = len(x) + len(y)
    time.sleep(1000 if size > 15 else 0.05 * (size > 12))
    return _right(x, y, c, p, alpha)


def leaves_a_child(x, y, c, p):
    child = subprocess.Popen(["sleep", "1000"])
    with open("pids.tmp", "w") as file:
        file.write(f"{os.getpid()} {child.pid}")
    os.rename("pids.tmp", "pids")
    time.sleep(1000)


def declines(x, y, c, p):
    raise NotImplementedError("not today")


def only_empty_sets(x, y, c, p):
    return declines(x, y, c, p) if len(x) and len(y) else _right(x, y, c, p)
