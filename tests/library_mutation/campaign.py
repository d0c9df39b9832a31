"""Running tests against mutants, each in a fork of one warm pytest process."""

import gc
import mmap
import os
import resource
import signal
import time
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import psutil
import pytest
import switches

SPARE_MEMORY = 2 * 2**30
# A test has hung once it has used this many times its usual CPU time, and the grace on top.
PATIENCE, GRACE_SECONDS = 20, 0.5
FAILED, OUT_OF_BOUNDS = 1, 2  # A fork's exit status


@dataclass(frozen=True)
class Outcome:
    verdict: str  # "failed", "out of bounds", "crashed", "hung" or "survived"
    test: str | None  # The one that caught it.


class Campaign:
    """A pytest plugin. It takes over the test loop, and gives `report` each mutant's outcome.

    `seconds(mutant)` is how much CPU time of tests to spend on it. `hints` are tests to try first.
    """

    def __init__(self, mutants, report, seconds, hints):
        self.mutants, self.report, self.seconds, self.hints = mutants, report, seconds, hints
        self.cost, self.touching = {}, defaultdict(list)
        self.kills = Counter()  # Of each test, and of each test in each function.
        self.in_fork = False
        self.running = np.frombuffer(mmap.mmap(-1, 8), np.int64)  # Shared with the forks.

    def pytest_collection_modifyitems(self, items):
        # Hypothesis's examples change with its version and with the constants in our source.
        items[:] = [item for item in items if not hasattr(item.obj, "hypothesis")]

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if self.in_fork and call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(OUT_OF_BOUNDS if _from_bounds_check(call.excinfo.value) else FAILED)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Interrupted("the tests could not be collected")
        for item in session.items:
            self.observe(item)
        if not session.testsfailed:
            gc.freeze()  # Or each fork would copy the pages that a collection touches.
            for mutant in self.mutants:
                self.report(mutant, self.try_mutant(mutant))
        return True

    def observe(self, item):
        """Run a test on the real code. That also fills the caches of exact answers."""
        switches.TOUCHED[:] = 0
        self.cost[item] = _run(item)
        for number in np.flatnonzero(switches.TOUCHED).tolist():
            self.touching[number].append(item)
        if 0.05 < self.cost[item] < 2 and not item.session.testsfailed:  # Now with warm caches.
            self.cost[item] = _run(item)

    def tests_for(self, mutant):
        """Those that can tell it from the real code: the likeliest for their time first."""

        def rank(item):
            promise = 1 + 20 * self.kills[mutant.function, item] + self.kills[item] ** 0.5 * 5
            return item.nodeid != self.hints.get(mutant.name), (0.02 + self.cost[item]) / promise

        tests = sorted(self.touching[mutant.number], key=rank)
        spent = np.cumsum([self.cost[item] for item in tests])
        return tests[: 1 + np.searchsorted(spent, self.seconds(mutant))]

    def try_mutant(self, mutant):
        tests = self.tests_for(mutant)
        if not tests:
            return Outcome("survived", None)
        if (child := os.fork()) == 0:
            try:
                self.run_in_fork(mutant, tests)
                os._exit(0)
            finally:
                os._exit(FAILED)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status == 0:
            return Outcome("survived", None)
        killer = tests[self.running[0]]
        self.kills.update([killer, (mutant.function, killer)])
        verdicts = {
            FAILED: "failed",
            OUT_OF_BOUNDS: "out of bounds",
        }
        verdicts |= {-signal.SIGPROF: "hung", -signal.SIGALRM: "hung"}
        return Outcome(verdicts.get(status, "crashed"), killer.nodeid)

    def run_in_fork(self, mutant, tests):
        self.in_fork, switches.ACTIVE[0] = True, mutant.number
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        room = psutil.Process().memory_info().vms + SPARE_MEMORY
        resource.setrlimit(resource.RLIMIT_AS, (room, room))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.alarm(600)  # For threads that wait on each other, which takes no CPU time.
        for self.running[0], item in enumerate(tests):
            # Nothing handles this signal, so it ends the process even inside a kernel.
            signal.setitimer(signal.ITIMER_PROF, GRACE_SECONDS + PATIENCE * self.cost[item])
            _run(item)


def _run(item):
    """Run a test, and return its CPU time."""
    start = time.process_time()
    item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
    return time.process_time() - start


def _from_bounds_check(error):
    return isinstance(error, IndexError) and str(error) == "index is out of bounds"
