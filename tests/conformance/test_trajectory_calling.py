"""How functions and programs of trajectories are called, and what is said where they cannot be."""

import subprocess
import sys

import pytest

from asking import ask
from gospa_conformance import Conventions, check
from gospa_conformance._candidates.function import Command
from support import ROOT, needs

FOLDER = ROOT / "tests/conformance/trajectories"
PROGRAM = (sys.executable, str(FOLDER / "right.py"))


def asked(target, metric="tgospa", scope=None, **conventions):
    return ask(target, scope={"metric": metric, "base": "open", **(scope or {})}, **conventions)


def wrapper(folder, code):
    head = f"import sys\nsys.path.insert(0, {str(FOLDER)!r})\nimport numpy as np, right\n"
    (folder / "mine.py").write_text(head + code)
    return f"{folder}/mine.py:f"


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("name", "metric", "said"),
    [
        ("records", "tgospa", ["xState", "result[4] by step", "p-norm", "LP form", "no time w"]),
        slow("dictionaries", "tgospa", ["a dictionary with", "that it leaves", "that it leads to"]),
        slow("Viterbi", "tgospa", ["with None where", "Euclidean", "integer form"]),
        ("three_columns", "ospa2", ["(n, T, dim)", "cardinality is result[:][2]", "roots"]),
        slow("whole_windows", "ospa2", ["distance is result by step"]),
        slow("last_window", "ospa2", ["distance is result [--returns]"]),
    ],
)
def test_conventions_are_worked_out_and_said(name, metric, said):
    found = asked(f"{FOLDER}/right.py:{name}", metric)
    assert not found.failures
    assert [text for text in said if text not in found.said] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "metric", "said"),
    [
        (
            "def f(X, Y, c, p, gamma, rho):\n    assert 0 < rho < 1\n"
            "    return right.plain_lp(X, Y, c, p, gamma)",
            "tgospa",
            "with rho = 0.5",
        ),
        ("def f(X, Y, c, z, u): return right.plain_lp(X, Y, c, u, z)", "tgospa", "c, gamma, p)"),
        ("def f(X, Y, c, gamma): return right.plain_lp(X, Y, c, 1, gamma)", "tgospa", "only p = 1"),
        (
            "def f(X, Y, c, p, g): return right.plain_lp(X[:, :, None], Y[:, :, None], c, p, g)",
            "tgospa",
            "only dim = 1",
        ),
        (
            "def f(X, Y, c, p, gamma):\n    d, *parts = right.records(X, Y, c, p, gamma)\n"
            "    return np.array([d, *(part.sum() ** (1 / p) for part in parts)])",
            "tgospa",
            "p-th roots",
        ),
        (
            "def f(X, Y, c, p, gamma):\n    r = right.integer_program(X, Y, c, p, gamma)\n"
            "    return {'tgospa': r.distance, 'fn': r.missed, 'idsw': r.switching / gamma**p}",
            "tgospa",
            "the switches are counted",
        ),
        (
            "def f(tracks, truths, c, p, w=10): return right.three_rows(truths, tracks, c, p, w)",
            "ospa2",
            "(estimate, truth, c, p, window)",
        ),
    ],
)
def test_other_signatures(tmp_path, code, metric, said):
    found = asked(wrapper(tmp_path, code), metric)
    assert not found.failures
    assert said in found.said


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "metric", "message"),
    [
        ("def f(X, Y, c, p, gamma): return X[0].states", "tgospa", "(?s)no usable answer.*tried"),
        ("def f(X, Y, c, p, gamma): return 0.0", "gospa", "pass --metric tgospa"),
        ("def f(X, Y, c, p, gamma): return np.ones(X.shape[1])", "tgospa", "--returns distance="),
        ("def f(X, Y, c, p): return 0.0", "tgospa", "--arguments truth,estimate,c,p,gamma"),
        ("def f(X, Y, c, p, gamma, mode): return 1.0", "tgospa", "mode=VALUE"),
        ("def f(X, Y, c, p, gamma): return X.size / 7", "tgospa", "--trajectories"),
        (
            "def f(X, Y, c, p, wl): return right.three_rows(X, Y, c, p, wl)[0].mean()",
            "ospa2",
            "the mean of OSPA",
        ),
    ],
)
def test_what_cannot_be_called_is_not_blamed(tmp_path, code, metric, message):
    with pytest.raises(ValueError, match=message):
        check(wrapper(tmp_path, code), metric=metric)


@pytest.mark.slow
@pytest.mark.parametrize("flag", [{"form": "integer"}, {"base": "euclidean"}])
def test_a_flag_holds_it_to_another_variant(flag):
    assert asked(f"{FOLDER}/right.py:records", scope=flag).failures


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"form": "lp"}, "GOSPA has no form"),
        ({"metric": "ospa2", "weights": "none"}, r"OSPA\(2\) has no weights"),
        ({"metric": "tgospa", "form": "milp"}, "form must be lp or integer or both"),
        ({"metric": "tgospa", "alpha": 1}, "T-GOSPA has no alpha"),
        ({"metric": "tgospa", "target": "scipy"}, "scipy offers only --metric gospa, ospa"),
    ],
)
def test_options_of_another_metric_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        check(**options)


@pytest.mark.slow
def test_a_bare_file_means_the_metric_and_not_its_helpers(tmp_path):
    code = """
def costs(X, Y, c, p): ...
def parts(wMat, LocCostMat, X, Y, c, p, gamma): ...
def TimeWeighted(X, Y, c, p, gamma, time_weights1, time_weights2):
    return right.weighted_records(X, Y, c, p, gamma, time_weights1, time_weights2)
"""
    found = asked(wrapper(tmp_path, code).removesuffix(":f"))
    assert (found.name.rpartition(":")[2], found.failures) == ("TimeWeighted", [])
    assert "others for the switches" in found.said


@pytest.mark.slow
def test_stated_conventions():
    target = f"{FOLDER}/right.py:records"
    stated = {"arguments": "truth,estimate,c,p,gamma", "trajectories": "record"}
    assert not asked(target, **stated, returns="distance,_,missed").failures
    assert asked(target, **stated, returns="distance,_,false").failures
    with pytest.raises(ValueError, match="seems to take the weights"):
        check(target, metric="tgospa", weights="separate")
    with pytest.raises(ValueError, match="no usable answer"):
        check(target, metric="tgospa", conventions=Conventions(trajectories="n,T,dim"))


@pytest.mark.slow
@pytest.mark.parametrize(("metric", "lacking"), [("tgospa", "no time w"), ("ospa2", "no window")])
@pytest.mark.parametrize("options", [(), ("all",)])
def test_a_program_is_asked_only_about_what_it_takes(metric, lacking, options):
    found = asked(Command((*PROGRAM, *options)), metric)
    assert not found.failures
    assert (lacking in found.said) is not bool(options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "runner"),
    [
        ("right.py:dictionaries", (sys.executable, "-c")),
        pytest.param("trajectory_metric.m", ("octave-cli", "--eval"), marks=needs("octave-cli")),
    ],
)
def test_the_snippet_runs(target, runner):
    found = asked(f"{FOLDER}/{target}")
    printed = subprocess.run([*runner, found.snippet], capture_output=True, text=True).stdout
    assert f"{found.distance:.6f}"[:4].rstrip("0.") in printed
    assert (".m" in target) == ("Octave has no linprog, so a stand-in" in found.said)


@needs("octave-cli")
def test_the_stand_ins_solve_and_refuse_as_matlab_does():
    folder = ROOT / "conformance/gospa_conformance/_candidates/languages/octave"
    code = f"""
        addpath('{folder}/stand_ins', genpath('{folder}/shadows'));
        [x, v, flag] = linprog(-[1 1], 2 * eye(2), sparse([3; 1]), [], [], [], [], optimoptions());
        assert([x' v flag], [1.5 0.5 -2 1]);
        assert(intlinprog([-1 -1], 1, [2 0; 0 2], [3; 1], [], [], [0 0]), [1; 0.5]);
        assert(linprog(struct('f', 1, 'Aeq', 2, 'beq', 1)), 0.5);
        [x, ~, flag] = linprog(1, 1, -1, [], [], 0);
        assert(isempty(x) && flag == -2);
        fail("linprog([1 1], 1, 1)", "number of columns");
        assert(min(1, [0 NaN 2], 'includenan'), [0 NaN 1]);
        assert(max([1 NaN; 2 3], [], 2, 'includenan'), [NaN; 3]);
        assert(mean([1 NaN 3; NaN NaN NaN], 2, 'omitnan'), [2; NaN]);
        assert(sum([1 NaN; 2 3], 'all', 'omitnan'), 6);
        assert(size(diff(ones(2), 1, 3)), [2 2 0]);
        assert(diff([1 4]), 3);
        printf('done');
    """
    done = subprocess.run(["octave-cli", "--eval", code], capture_output=True, text=True)
    assert done.stdout == "done", done.stderr
