"""Bad input, sizes past the limits, a solver that is slow or wrong, progress and Ctrl-C."""

import pickle
import signal
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import numpy as np
import psutil
import pytest

import gospa
from gospa._trajectories import TrajectoryTable, highs, reducing
from trajectory_cases import FRACTIONAL, KNOWN, Case, line

GOOD = {"truth": [[0, 0]], "estimate": [[1, 1]], "c": 4}
TWICE = TrajectoryTable(np.array([1, 1]), np.array([3, 3]), np.zeros((2, 1)), steps=2)
# Seconds of work as a linear program, and hours as an integer one.
HARD = np.random.default_rng(0).uniform(0, 10, (2, 25, 40, 2))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"truth": [[[0, 0], [0, np.nan]]]}, r"NaN in all coordinates .* got nan at \[0, 1, 1\]"),
        ({"truth": [[[0, 0], [np.nan, 0]]]}, r"NaN in all coordinates .* got nan at \[0, 1, 0\]"),
        ({"estimate": [[0, np.inf]]}, r"estimate must hold finite numbers.* inf at \[0, 1\]"),
        ({"truth": [0, 0]}, r"truth must have shape .* got shape \(2,\)"),
        ({"truth": np.zeros((1, 2, 0))}, "truth must have shape"),
        ({"truth": np.zeros((1, 2, 1, 1))}, "truth must have shape"),
        ({"truth": [[0, 0], [0]]}, "ragged"),
        ({"truth": [[0, None]]}, "real numbers, got None"),
        ({"truth": [["0", "0"]]}, "real numbers"),
        ({"truth": [[2**53 + 1, np.nan]]}, "cannot hold exactly"),
        ({"truth": np.ma.zeros((1, 2))}, "masked"),
        ({"truth": [[0, 0, 0]]}, "same number of steps .* got 3 and 2"),
        ({"truth": np.zeros((1, 2, 3))}, "same dimension .* got 3 and 1"),
        ({"truth": TWICE}, "trajectory 3 twice at step 1"),
        ({"c": 0}, "c must be a finite real number above 0, got 0"),
        ({"p": 0.5}, "p must be at least 1, got 0.5"),
        ({"p": np.inf}, "p must be a finite"),
        ({"base": "taxi"}, "base must be one of .*p-norm"),
        ({"base": "great_circle"}, "latitude, longitude"),
        ({"base": lambda a, b: -1}, "neither negative nor NaN"),
        ({"max_pairs": 0}, "max_pairs must be a positive integer"),
        ({"max_pairs": 1}, "more than max_pairs = 1 pairs are closer"),
    ],
)
def test_both_metrics_refuse(change, message):
    with pytest.raises(ValueError, match=message):
        gospa.tgospa(**{**GOOD, **change}, gamma=1)
    with pytest.raises(ValueError, match=message):
        gospa.ospa2(**{**GOOD, **change})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gamma": 0}, "gamma must be a finite real number above 0"),
        ({"gamma": np.inf}, "gamma must be a finite"),
        ({"form": "LP"}, "form must be one of lp, integer, got 'LP'"),
        ({"rho": 1}, "rho must be"),
        ({"weights": [1]}, r"weights must have shape \(2,\)"),
        ({"weights": [1, 0]}, r"weights must hold finite numbers above 0, got 0.0 at \[1\]"),
        ({"weights": [1e308, 1e308]}, "weights must sum to less"),
        ({"switch_weights": [1, 1]}, r"switch_weights must have shape \(1,\)"),
        ({"switch_weights": [np.nan]}, "switch_weights must hold finite"),
        ({"time_limit": -1}, "time_limit must be"),
    ],
)
def test_tgospa_refuses(change, message):
    with pytest.raises(ValueError, match=message):
        gospa.tgospa(**{**GOOD, "gamma": 1, **change})


@pytest.mark.parametrize("window", [0, 1.5, True])
def test_ospa2_refuses(window):
    with pytest.raises(ValueError, match="window must be a positive integer"):
        gospa.ospa2(**GOOD, window=window)


def test_a_program_past_the_limits_is_refused_before_it_is_solved(monkeypatch):
    monkeypatch.setattr(highs, "solve", None)
    apart = Case(line("0" + " -" * 20), line("1" + " -" * 20 + "; 1" + " -" * 20), {"c": 4})
    with pytest.raises(ValueError, match="42 shares of pairs are left for the solver"):
        apart(gospa.tgospa, gamma=1, switch_weights=range(1, 21), max_pairs=10)
    monkeypatch.setattr(reducing, "MAX_VARIABLES", 4)
    with pytest.raises(ValueError, match="more than max_pairs = 4"):
        FRACTIONAL(gospa.tgospa)


def test_what_is_uncontested_needs_no_solver(monkeypatch):
    monkeypatch.setattr(highs, "solve", None)
    truth = np.repeat([[0.0], [20.0]], 30, axis=1)
    estimate = truth + 1
    estimate[0, :3] = estimate[1, 10:14] = np.nan
    assert gospa.tgospa(truth, estimate, c=4, p=1, gamma=4).distance == 53 + 14


def test_nor_do_two_targets_that_pass_each_other(monkeypatch):
    monkeypatch.setattr(highs, "solve", None)
    truth = np.array([np.arange(-20, 21), np.arange(20, -21, -1)]) / 2
    assert gospa.tgospa(truth, truth + 0.5, c=4, p=1, gamma=4).distance == 41


def altered(monkeypatch, change):
    solve = highs.solve

    def wrapper(problem, *rest):
        answer = solve(problem, *rest)
        return {**answer, **change(problem, answer)}

    monkeypatch.setattr(highs, "solve", wrapper)


def test_an_integer_search_that_runs_out_of_time_raises_with_its_bounds(monkeypatch):
    late = {"optimal": False, "out_of_time": True, "x": None, "bound": 0}
    altered(monkeypatch, lambda problem, _: {} if problem["integral"] is None else late)
    with pytest.raises(gospa.NotOptimalError, match="within time_limit = 300 seconds") as raised:
        FRACTIONAL(gospa.tgospa, form="integer")
    error = pickle.loads(pickle.dumps(raised.value))
    assert 12.49 < error.lower <= 12.5 and 13 <= error.upper < 25
    assert str(error).endswith(f"and {error.upper:g}")


@pytest.mark.parametrize("form", ["lp", "integer"])
def test_no_time_at_all(form):
    with pytest.raises(gospa.NotOptimalError) as raised:
        FRACTIONAL(gospa.tgospa, form=form, time_limit=1e-300)
    assert 0 <= raised.value.lower <= 12.5 < 13 <= raised.value.upper


@pytest.mark.parametrize(
    "change",
    [
        lambda _, answer: {"x": 0 * answer["x"]},
        lambda _, answer: {"x": 0 * answer["x"] + 1},
        lambda _, answer: {"prices": 0 * answer["prices"]},
        lambda _, answer: {"optimal": False},
    ],
    ids=["not optimal", "not feasible", "not proved", "failed"],
)
def test_the_solver_is_not_trusted(change, monkeypatch):
    altered(monkeypatch, change)
    with pytest.raises(gospa.NotOptimalError, match="the solver failed") as raised:
        FRACTIONAL(gospa.tgospa)
    assert raised.value.lower <= 12.5 <= raised.value.upper


def test_progress_ends_at_its_total():
    for case, metric, more in (
        (FRACTIONAL, gospa.tgospa, {"form": "integer"}),
        (KNOWN[0].case.only("c"), gospa.ospa2, {"window": 2}),
    ):
        calls = []
        case(metric, progress=lambda *call, calls=calls: calls.append(call), **more)
        done = [call[0] for call in calls]
        assert done == sorted(done) and done[-1] == calls[-1][1] > 0


def test_results_that_were_pickled_earlier_open():
    stored = Path(__file__).with_name("trajectory-results-1.pickle").read_bytes()
    swap = KNOWN[0].case
    fresh = swap(gospa.tgospa), swap.only("c")(gospa.ospa2, window=2)
    for results in pickle.loads(stored), pickle.loads(pickle.dumps(fresh)):
        np.testing.assert_equal(list(map(asdict, results)), list(map(asdict, fresh)))


@pytest.mark.slow
def test_a_process_of_its_own_gives_the_same_answer(monkeypatch):
    monkeypatch.setattr(highs, "_LARGE", 0)
    assert FRACTIONAL(gospa.tgospa, form="integer").distance == 13


@pytest.mark.parametrize(
    ("name", "value"), [("frozen", True), ("executable", ""), ("executable", "no-such-python")]
)
def test_where_no_python_can_be_started_the_caller_solves(name, value, monkeypatch):
    monkeypatch.setattr(highs, "_LARGE", 0)
    monkeypatch.setattr(sys, name, value, raising=False)
    assert FRACTIONAL(gospa.tgospa, form="integer").distance == 13


@pytest.mark.slow
def test_a_real_time_limit():
    with pytest.raises(gospa.NotOptimalError, match=r"time_limit = 1\.5 seconds") as raised:
        gospa.tgospa(*HARD, c=6, gamma=5, form="integer", time_limit=1.5)
    assert raised.value.lower < raised.value.upper


@pytest.mark.slow
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL], ids=["Ctrl-C", "killed"])
def test_a_long_solve_ends_with_its_caller(sent, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    code = (
        "import gospa, signal;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"gospa.tgospa(*{HARD.tolist()}, c=6, gamma=5, form='integer',"
        " progress=lambda *_: print(flush=True))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], text=True, **pipes) as caller:
        try:
            for _ in range(30):  # Progress is reported only while it waits for the solver.
                caller.stdout.readline()
            while not (solvers := psutil.Process(caller.pid).children()):
                assert caller.stdout.readline()
            caller.send_signal(sent)
            _, errors = caller.communicate(timeout=60)
        finally:
            caller.kill()
    assert sent == signal.SIGKILL or "KeyboardInterrupt" in errors
    _, alive = psutil.wait_procs(solvers, timeout=3)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)
    assert not list(tmp_path.iterdir())
