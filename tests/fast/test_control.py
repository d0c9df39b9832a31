"""The work stays in the user's hands: Ctrl-C, a word on compiling, refusal, and memory.

How soon each happens is measured in the benchmark. Nothing here is timed.
"""

import os
import pty
import signal
import subprocess
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import psutil
import pytest

from gospa import (
    BACKENDS,
    _batches,
    _child_process,
    _control,
    _sampling,
    gospa,
    gospa_batch,
    gospa_from_distances,
    mahalanobis,
)
from gospa._backends import backend as backend_module
from gospa._backends import ortools
from gospa._backends.native import finding


@pytest.fixture(autouse=True)
def ctrl_c_is_not_ignored():
    """A shell ignores it in what it starts in the background. Children inherit only that."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def ctrl_c(monkeypatch):
    """Press Ctrl-C at this thread's first checkpoint, which short work does not reach."""
    # Compiling has checkpoints of its own, so every kernel that is needed runs once before.
    gospa(np.zeros((40, 20)), np.full((40, 20), 9), c=9)
    gospa(np.zeros((2, 20)), np.eye(2, 20) * [[1], [2]], c=9)
    gospa(np.arange(30_000), np.arange(30_000), c=1)
    gospa(np.zeros((1, 20)), np.ones((70, 20)), c=9, base=mahalanobis(np.eye(20)))
    monkeypatch.setattr(_control._this, "interrupt", partial(signal.raise_signal, signal.SIGINT))


def shifted(n):
    x = np.random.default_rng(0).uniform(0, 100, (n, 2))
    return x, x + 30


def far_apart_in_many_dimensions(n):
    x = np.random.default_rng(0).normal(size=(n, 64))
    return x[::2].copy(), x[1::2].copy()


@pytest.mark.parametrize(
    ("make", "n", "c"),
    [
        pytest.param(shifted, 3000, 200, id="dense paths"),
        pytest.param(shifted, 20_000, 6, id="sparse paths"),
        pytest.param(far_apart_in_many_dimensions, 40_000, 7, id="search"),
    ],
)
def test_ctrl_c_stops_a_solve_from_within_and_leaks_nothing(make, n, c, ctrl_c):
    x, y = make(n)
    with pytest.raises(KeyboardInterrupt):
        gospa(x, y, c=c)
    alive = weakref.ref(x)
    del x
    assert alive() is None
    assert gospa([0], [1], c=2).distance == 1


def test_ctrl_c_stops_the_whitening_of_many_points_from_an_anchor(ctrl_c):
    with pytest.raises(KeyboardInterrupt):
        gospa(np.zeros((1, 128)), np.ones((40_000, 128)), c=99, base=mahalanobis(np.eye(128)))


def test_short_frames_add_up_to_a_checkpoint(ctrl_c):
    x, y = shifted(150)
    gospa(x, y, c=200)
    with pytest.raises(KeyboardInterrupt):
        gospa_batch([x] * 4000, [y] * 4000, c=200, threads=1)


@pytest.mark.parametrize("n", [600, 1000])
def test_ctrl_c_stops_the_threads_of_a_batch_within_their_frames(n, monkeypatch):
    (x, y), running, finished = shifted(n), threading.active_count(), []

    def press_and_solve(batch, frames):
        if started.wait() == 0:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        while not _control._this.team.cancelled:
            time.sleep(0.001)
        finished.append(solve(batch, frames))

    solve, started = _batches._Batch.solve_at_once, threading.Barrier(4)
    monkeypatch.setattr(_batches._Batch, "solve_at_once", press_and_solve)
    with pytest.raises(KeyboardInterrupt):
        gospa_batch([x] * 2000, [y] * 2000, c=200, threads=4)
    assert not finished
    assert threading.active_count() == running


def test_ctrl_c_does_not_wait_for_a_solver_without_checkpoints():
    release = threading.Event()

    def solver():
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        release.wait()

    with pytest.raises(KeyboardInterrupt):
        _control.interruptible(solver, _control.QUICK)
    release.set()
    with pytest.raises(ZeroDivisionError):
        _control.interruptible(lambda: 1 / 0, _control.QUICK)


def test_ctrl_c_ends_the_process_of_a_solver_that_keeps_the_gil():
    def press():
        solvers.extend(set(psutil.Process().children()) - others)
        signal.raise_signal(signal.SIGINT)

    solvers, others = [], set(psutil.Process().children())
    with pytest.raises(KeyboardInterrupt):
        _child_process.run(partial(sum, range(10**12)), press)
    assert solvers and not psutil.wait_procs(solvers, timeout=60)[1]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it ends when the solver lets it")
def test_a_solver_that_keeps_the_gil_ends_when_its_caller_is_killed(tmp_path):
    mark = tmp_path / "started"
    solver = f"open({str(mark)!r}, 'w'); sum(range(10**12))"
    code = (
        "import functools, gospa._child_process as child;"
        f"child.run(functools.partial(exec, {solver!r}, {{}}))"
    )
    with subprocess.Popen([sys.executable, "-c", code]) as caller:
        while not mark.exists():
            assert caller.poll() is None
            time.sleep(0.01)
        solvers = psutil.Process(caller.pid).children()
        caller.kill()
    alive = psutil.wait_procs(solvers, timeout=3)[1]
    running = [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]
    for process in running:
        process.kill()
    assert solvers and not running


def test_a_process_may_print_and_one_that_fails_is_reported():
    assert _child_process.run(partial(os.write, 1, b"noise" * 999)) == 4995
    with pytest.raises(ChildProcessError, match="status 7"):
        _child_process.run(partial(os._exit, 7))


def test_or_tools_solves_many_pairs_in_another_process(monkeypatch):
    x, y = shifted(30)
    here = gospa(x, y, c=50, backend="ortools")
    monkeypatch.setattr(ortools, "MANY_PAIRS", 100)
    with monkeypatch.context() as only_there:
        only_there.delattr(ortools, "network")
        assert gospa(x, y, c=50, backend="ortools").pairs.tolist() == here.pairs.tolist()
    monkeypatch.setattr(sys, "executable", "false")  # A program that fails at once.
    assert gospa(x, y, c=50, backend="ortools").pairs.tolist() == here.pairs.tolist()


@pytest.mark.slow
def test_compiling_is_announced_once_on_a_terminal_and_can_be_interrupted(tmp_path):
    code = """
import gospa, pathlib, sys
try:
    gospa.gospa([0], [1], c=2)
except KeyboardInterrupt:
    print("stopped early:", not list(pathlib.Path(sys.argv[1]).rglob("*solve_frames*")))
print(gospa.gospa([0], [1], c=2).distance)
"""

    def run(interrupt):
        screen, terminal = pty.openpty()
        with subprocess.Popen(
            [sys.executable, "-c", code, tmp_path],
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
            stdout=terminal,
            stderr=terminal,
        ) as process:
            os.close(terminal)
            shown = os.read(screen, 999)
            if interrupt:
                process.send_signal(signal.SIGINT)
            while not shown.endswith(b"1.0\r\n"):
                shown += os.read(screen, 9999)
        os.close(screen)
        return shown.decode().splitlines()

    announcement, *rest = run(interrupt=True)
    assert announcement.startswith("gospa: compiling")
    assert rest == ["stopped early: True", "1.0"]
    assert run(interrupt=False) == ["1.0"]


@pytest.mark.parametrize("backend", ["native", "networkx"])
@pytest.mark.parametrize(
    ("base", "dim", "c"),
    [
        ("euclidean", 128, 99),
        ("manhattan", 3, 99),
        ("chebyshev", 20, 99),
        ("great_circle", 2, 1e6),
        ("iou", 4, 2),
        (mahalanobis(np.eye(32)), 32, 99),
    ],
)
def test_far_too_many_pairs_are_refused_without_a_search(base, dim, c, backend, monkeypatch):
    monkeypatch.delattr(finding, "search_points")
    monkeypatch.delattr(backend_module, "scan")
    x = np.random.default_rng(0).random((50_000 if backend == "native" else 5000, dim))
    with pytest.raises(ValueError, match="more than max_pairs"):
        gospa(x, x, c=c, base=base, backend=backend)


def test_a_matrix_with_far_too_many_pairs_is_refused_without_a_scan():
    with pytest.raises(ValueError, match="more than max_pairs = 50,000,000"):
        gospa_from_distances(np.broadcast_to(np.float32(1), (20_000, 20_000)), c=2)


@pytest.mark.parametrize("share", [0.001, 0.03, 0.5, 0.9])
def test_a_sample_refuses_far_past_the_limit_and_never_at_it(share):
    def estimate(limit):
        n = 10_000
        return _sampling.estimate_close_pairs(lambda i, j: i < share * n, n, n, 512, limit)

    pairs = int(share * 1e8)
    assert not estimate(pairs).is_past_limit
    assert estimate(pairs).pairs == pytest.approx(pairs, rel=0.3)
    assert estimate(pairs // 3).is_past_limit


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("size", [6, 100])
def test_the_limit_itself_is_exact(backend, size):
    x, y = np.zeros(size), np.r_[np.ones(size), 9]
    if backend == "native":
        assert len(gospa(x, y, c=2, max_pairs=size**2).pairs) == size
        with pytest.raises(ValueError, match="max_pairs"):
            gospa(x, y, c=2, max_pairs=size**2 - 1)
    matrix = np.where(np.eye(size), 1, 9)
    assert len(gospa_from_distances(matrix, c=2, backend=backend, max_pairs=size).pairs) == size
    with pytest.raises(ValueError, match="max_pairs"):
        gospa_from_distances(matrix, c=2, backend=backend, max_pairs=size - 1)


def test_the_threads_of_a_batch_share_one_limit(monkeypatch):
    held, most, lock = {}, [], threading.Lock()

    def watched(pairs):
        with lock:
            held[threading.get_ident()] = 0
        reserve(pairs)
        with lock:
            held[threading.get_ident()] = pairs
            most.append(sum(held.values()))

    reserve = _control.reserve
    for module in ("_control", "_backends.native", "_backends.native.finding"):
        monkeypatch.setattr(sys.modules[f"gospa.{module}"], "reserve", watched)
    x = np.random.default_rng(0).random((1000, 2))
    batch = gospa_batch([x] * 24, [x] * 24, c=2, max_pairs=10**6, threads=8)
    assert not batch.distance.any()
    assert 0 < max(most) <= 10**6


def test_a_first_call_from_a_thread_needs_no_signals():
    def work():
        with _control.interrupts_at_checkpoints():
            return gospa([0], [1], c=2).distance

    with ThreadPoolExecutor() as pool:
        assert pool.submit(work).result() == 1
