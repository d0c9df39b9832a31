"""Long runs: executors, workers that die, memory and progress."""

import multiprocessing
import os
import pty
import subprocess
import sys
import tracemalloc
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import repeat

import cloudpickle
import numpy as np
import pytest
from distributed import Client, LocalCluster

from gospa import rfs

AREA = rfs.Uniform([0, 0], [30, 30])
TRACKER = rfs.Detections(rfs.Poisson(4, AREA), 0.9, rfs.Gaussian([0, 0]), rfs.Poisson(1, AREA))
run = partial(rfs.distance, c=5, samples=3001, seed=7)


def mortal_tracker(flag):
    """The first worker to draw a rare number exits on the spot. This process never does."""
    test_process = os.getpid()

    def joint(rng):
        if rng.random() < 0.002 and os.getpid() != test_process:
            try:
                flag.touch(exist_ok=False)
            except FileExistsError:
                pass
            else:
                os._exit(1)
        return tracker(rng)

    tracker = TRACKER
    return joint


@pytest.fixture(scope="module")
def serial():
    return run(TRACKER)


def test_the_seed_decides(serial):
    assert run(TRACKER) == serial
    assert run(TRACKER, seed=8).value != serial.value
    assert serial.samples == 3001


@pytest.mark.parametrize("workers", [1, 3])
def test_threads_give_the_serial_result(serial, workers):
    with ThreadPoolExecutor(workers) as pool:
        assert run(TRACKER, executor=pool) == serial


class ByValue:
    """Sends a closure to a process that cannot import this module."""

    def __init__(self, function):
        self.function = function

    def __call__(self, rng):
        return self.function(rng)

    def __reduce__(self):
        return cloudpickle.loads, (cloudpickle.dumps(self.function),)


@pytest.mark.slow
def test_a_process_pool_gives_the_serial_result_or_an_error(serial, tmp_path):
    rng = np.random.default_rng(0)
    pairs = [TRACKER(rng) for _ in range(1500)]
    from_samples = partial(rfs.distance_from_samples, *zip(*pairs, strict=True), c=5)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert run(TRACKER, executor=pool) == serial
        assert from_samples(executor=pool) == from_samples()
        # This kind of pool cannot replace a worker. There must be no hang, and no partial result.
        with pytest.raises(BrokenExecutor):
            run(ByValue(mortal_tracker(tmp_path / "died")), executor=pool)
    assert (tmp_path / "died").exists()


@pytest.mark.slow
def test_dask_gives_the_serial_result_although_a_worker_dies(serial, tmp_path):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address=None,
        local_directory=tmp_path,
        # Without a dashboard the scheduler still serves HTTP, by default on a fixed port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster) as client:
        assert run(TRACKER, executor=client.get_executor()) == serial
        assert run(TRACKER, executor=client) == serial

        joint, first_workers = mortal_tracker(tmp_path / "died"), client.run(os.getpid)
        assert run(joint, executor=client.get_executor()) == run(joint)
        assert (tmp_path / "died").exists()
        assert set(first_workers) - set(client.nthreads())


def test_a_failure_cancels_the_rest_and_few_tasks_wait_at_a_time():
    futures = []

    class FirstTaskFails:
        def submit(self, *task):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(KeyError("from the sampler"))
            return futures[-1]

    with pytest.raises(KeyError, match="from the sampler"):
        run(TRACKER, samples=10**12, executor=FirstTaskFails())
    assert 1 < len(futures) <= 256
    assert all(future.cancelled() for future in futures[1:])


@pytest.mark.slow
def test_memory_does_not_grow_with_the_samples(serial):
    def peak(call, samples):
        tracemalloc.start()
        try:
            assert call(samples).samples == samples
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    def sampled(samples):
        return run(TRACKER, samples=samples)

    def streamed(samples):
        point = np.zeros((1, 2))
        return rfs.distance_from_samples(repeat(point, samples), repeat(point, samples), c=1)

    assert peak(sampled, 96_000) < 1.5 * peak(sampled, 32_000)
    assert peak(streamed, 9000) < 1.5 * peak(streamed, 3000)


FIELD = rfs.Uniform([0] * 8, [1000] * 8)
LARGE = np.random.default_rng(0).uniform(0, 1000, (100, 8))
LARGE_SETS = {
    "Poisson": rfs.Detections(rfs.Poisson(100, FIELD), 0.9, clutter=rfs.Poisson(1, FIELD)),
    "clutter": rfs.Detections([], clutter=rfs.Poisson(100, lambda rng, n: FIELD(rng, n))),
    "multi-Bernoulli": rfs.Independent([], rfs.MultiBernoulli([rfs.Bernoulli(1, FIELD)] * 100)),
    "fixed": rfs.Independent(LARGE, []),
    "a function as set": rfs.Independent([], lambda rng: LARGE),
    "a function as joint": lambda rng: (LARGE, []),
}


@pytest.fixture
def little_room(monkeypatch):
    """Room for 40 of the large sets, so that they stand for sets of 50,000 points."""
    monkeypatch.setattr(rfs._chunks, "ROOM", 40 * LARGE.size)


@pytest.mark.parametrize("kind", [*LARGE_SETS, "samples"])
def test_memory_follows_a_few_samples_of_large_sets(kind, little_room, serial):
    def stop(done, total):
        raise KeyboardInterrupt

    tracemalloc.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            if kind == "samples":
                rfs.distance_from_samples(repeat(LARGE), repeat([]), c=1, progress=stop)
            else:
                run(LARGE_SETS[kind], samples=32_000, progress=stop)
        assert tracemalloc.get_traced_memory()[1] < 400 * LARGE.nbytes  # A chunk has 1,000.
    finally:
        tracemalloc.stop()


def test_sets_that_are_seldom_large_keep_their_share(little_room):
    huge = np.zeros((41 * LARGE.size, 1))
    joint = rfs.Independent(rfs.Poisson(0, FIELD), lambda rng: huge if rng.random() < 0.1 else [])
    result = run(joint, c=1, metric="ospa", p=1, samples=1000)
    assert result.samples == 1000 and result.value == pytest.approx(0.1, abs=0.04)  # 4 sigma
    with ThreadPoolExecutor(2) as pool:
        assert run(joint, c=1, metric="ospa", p=1, samples=1000, executor=pool) == result


def test_progress_counts_up_to_the_total(capsys):
    seen = []
    run(TRACKER, progress=lambda done, total: seen.append((done, total)))
    assert len(seen) > 10 and seen == sorted(set(seen)) and seen[-1] == (3001, 3001)
    run(TRACKER)
    assert capsys.readouterr() == ("", "")  # no terminal, no bar


@pytest.mark.slow
def test_a_slow_run_draws_a_bar_on_a_terminal():
    script = (
        "import time; from gospa import rfs\n"
        "rfs.distance(lambda rng: time.sleep(0.3) or ([], []), c=1, samples=5, backend='scipy')"
    )
    screen, terminal = pty.openpty()
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as stderr:
        environment = os.environ | {"TERM": "xterm"}
        subprocess.run([sys.executable, "-c", script], stderr=stderr, env=environment, check=True)
        stderr.write(b"end\n")
        stderr.flush()
        assert b"Sampling" in shown.read(4096)
