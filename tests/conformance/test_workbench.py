"""`gospa laws`: it finds what is there, and reports nothing else."""

import json
import runpy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import gospa
import gospa_reference
from gospa_conformance import laws
from gospa_conformance.laws import _search
from support import LONG, run_gospa

FILE = Path(__file__).with_name("set_distances.py")
DISTANCES = runpy.run_path(str(FILE))
PS = [1, 1.1, 1.5, 2, 3.7, 50.5, 1000]
TRIALS = 20_000 if LONG else 500

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # from the users' distances


def violated(result):
    return {counterexample.law for counterexample in result.counterexamples}


@pytest.mark.parametrize("p", PS)
@pytest.mark.parametrize("target", ["gospa", DISTANCES["plain"]])
def test_the_boundary_is_sharp(target, p):
    on, past = (
        laws.search(target, p=p, alpha=2.0**p * k, laws="triangle", trials=TRIALS)
        for k in (1, 1.0005)
    )
    assert not on.counterexamples
    (found,) = past.counterexamples
    assert found.exact == (target == "gospa")
    ((x, y, z),) = found.trial.outcomes
    assert (len(x), len(y), len(z), found.trial.dim) == (1, 1, 0, 1)

    def d(a, b):
        return gospa_reference.gospa(a, b, c=1, p=p, alpha=past.alpha, beyond_paper=True)

    assert d(x, y).lower > d(x, z).upper + d(z, y).upper


def test_a_boundary_that_was_rounded_up_is_still_the_boundary():
    assert Fraction(2**1.5) ** 2 > 8  # so exact arithmetic alone would object
    assert not laws.search(p=1.5, alpha=2**1.5, trials=TRIALS).counterexamples


@pytest.mark.parametrize(
    ("target", "options", "holds"),
    [
        ("gospa", {"p": 0.9995, "alpha": 0.1}, False),
        ("gospa", {"p": 1e-4}, False),
        ("gospa", {"p": 1e6, "c": 0.003}, True),
        ("gospa", {"alpha": 1e-300}, True),
        ("ospa", {"p": 0.9995}, False),
        ("ospa", {"p": 1, "c": 7e6}, True),
        ("gospa", {"p_prime": 2, "alpha": 4}, True),
        ("gospa", {"p_prime": 2, "alpha": 4.002}, False),
        ("gospa", {"p_prime": 0.9995}, False),
        ("ospa", {"p_prime": 2}, True),
        (DISTANCES["plain"], {"p_prime": 1.5}, True),
        (DISTANCES["plain"], {"p_prime": 0.9995}, False),
    ],
)
def test_other_parameters_and_forms(target, options, holds):
    result = laws.search(target, trials=400, **options)
    assert violated(result) == (set() if holds else {"triangle"})


def test_the_reference_has_the_last_word(monkeypatch):
    def squared(name, metric):
        right = backend(name, metric)
        return type(right)(metric, lambda case: right.value(case) ** 2)

    backend = _search.backend
    monkeypatch.setattr(_search, "backend", squared)
    assert not laws.search(laws="triangle", trials=1200).counterexamples


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("by_gain", {"p": 6, "c": 0.3}),
        ("by_gain_with_own_parameters", {}),
        ("by_inner_products", {"p": 1, "c": 7.7}),
        ("in_single_precision", {"p": 1}),
        ("to_six_decimals", {"p": 1.5, "alpha": 2**1.5}),
        ("plain", {"p": 300}),
        ("hausdorff", {}),
        ("hausdorff_or_infinity", {}),
        ("jaccard", {}),
        ("in_the_plane", {}),
    ],
)
@pytest.mark.slow
def test_no_false_alarm_on_a_users_metric(name, options):
    result = laws.search(DISTANCES[name], trials=3 * TRIALS, **options)
    assert not result.counterexamples, str(result)
    assert all(result.findings[3].cardinality_cases)
    assert ("Left out" in str(result)) == name.startswith(("hausdorff", "in_the_plane"))


@pytest.mark.parametrize(
    ("name", "law", "most_points"),
    [
        ("squared", "triangle", 3),
        ("chamfer", "triangle", 4),
        ("divided_by_size", "triangle", 4),
        ("own_alpha_too_large", "triangle", 2),
        ("greedy", "triangle", 6),
        ("matches_before_the_power", "triangle", 6),
        ("cuts_off_after_matching", "triangle", 5),
        ("base_is_not_a_norm", "triangle", 3),
        ("wrong_in_large_sets", "triangle", 12),
        ("wrong_in_a_narrow_band", "triangle", 3),
        ("dearer_misses", "symmetry", 1),
        ("blind_to_the_last_axis", "definiteness", 2),
        ("dead_zone", "definiteness", 2),
        ("in_the_order_given", "order", 3),
        ("nan_for_two_empty_sets", "non-negativity", 0),
        ("negative", "non-negativity", 0),
        ("raises_on_large_sets", "non-negativity", 4),
    ],
)
def test_a_users_fault_is_found_and_shrunk(name, law, most_points):
    (found,) = laws.search(DISTANCES[name], laws=law).counterexamples
    assert sum(map(len, found.trial.outcomes[0])) <= most_points
    assert not found.exact
    with pytest.raises(AssertionError, match=f"Counterexample to {law}"):
        laws.assert_law(law, DISTANCES[name], found.trial)


def test_a_nan_that_another_law_meets_is_reported():
    def distance(x, y):
        rare = x.tolist() == [[0.0]] and y.tolist() == [[100 / 256]]
        return np.nan if rare else DISTANCES["plain"](x, y, 1, 1, 2)

    assert violated(laws.search(distance, dim=1, trials=1400)) == {"non-negativity"}


@pytest.mark.parametrize(
    "function",
    [
        lambda x, y: len(set(x) ^ set(y)),
        lambda a, b, *, cutoff, order: gospa.ospa(a, b, c=cutoff, p=order, backend="scipy"),
        lambda x, y, c: (DISTANCES["plain"](x, y, c, 1, 2), "details"),
        lambda x, y, **options: {"distance": DISTANCES["plain"](x, y, **options), "n": -1},
    ],
)
def test_ways_to_take_arguments_and_give_results(function):
    result = laws.search(function, trials=100)
    assert not result.counterexamples and "Left out" not in str(result)


def test_the_seed_repeats_a_search():
    first, again, other = (laws.search(trials=200, seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert first.findings != other.findings


def test_the_map(tmp_path):
    ps, alphas = (0.8, 1, 1.5, 3), (1, 2, 2.8, 2.9, 8, 8.1)
    result = laws.sweep(p=ps, alpha=alphas, trials=80)
    holding = {(cell.p, cell.alpha) for cell in result.cells if not cell.counterexamples}
    assert holding == {(p, a) for p in ps for a in alphas if p >= 1 and a <= 2**p}
    assert "24 of 24 cells fit" in str(result)
    result.plot(tmp_path / "map.svg")
    assert "the paper's range" in (tmp_path / "map.svg").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"p": 0}, "p must be a finite number above 0"),
        ({"alpha": float("nan")}, "alpha must be a finite"),
        ({"p_prime": 1e3}, "p_prime must be from"),
        ({"dim": 0}, "dim must be"),
        ({"max_size": 9}, "max_size must be an integer, from 1 to 8"),
        ({"trials": 0}, "trials must be"),
        ({"laws": "triangel"}, "law must be one of"),
        ({"target": "mota"}, "target must be"),
        ({"target": lambda x: 0}, "must take two sets"),
        ({"target": lambda x, y: "far"}, "where a number belongs"),
        ({"target": lambda x, y: np.nan, "laws": "triangle"}, "could not be tried"),
        ({"target": DISTANCES["always_raises"]}, "not written yet"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        laws.search(**{"trials": 10, **options})


@pytest.mark.parametrize(("p", "alpha"), [(1, 2), (2, 4)])
@pytest.mark.slow
def test_command_on_the_boundary(p, alpha):
    done = run_gospa("laws", "-p", p, "--alpha", alpha, "--trials", TRIALS)
    assert done.returncode == 0
    assert "Searched sets of up to 5 points" in done.stdout and "not a proof" in done.stdout


def test_command_past_the_boundary(tmp_path):
    options = "--trials", 100, "--json", "-", "--plot", tmp_path / "it.svg"
    done = run_gospa("laws", "-p", 1, "--alpha", 2.001, *options)
    result = json.loads(done.stdout)
    assert (done.returncode, result["format"], result["verdict"]) == (1, "gospa-laws", "fail")
    (found,) = result["counterexamples"]
    assert found["outcomes"] == [{"x": [[0]], "y": [[1]], "z": [], "probability": 1}]
    assert found["exact"] and found["values"]["d(X, Z)"] == 1 / 2.001
    assert "Confirmed in exact arithmetic" in done.stderr
    assert "Z (empty)" in (tmp_path / "it.svg").read_text()


def test_command_on_a_file_keeps_its_text_as_text():
    done = run_gospa("laws", f"{FILE}:raises_on_large_sets", "--trials", 500)
    assert done.returncode == 1
    assert r"IndexError: too many \x1b[31m[bold]points" in done.stdout


def test_command_sweep():
    done = run_gospa(
        "laws", "--sweep", "-p", 1, "-p", 2, "--alpha", 4, "--trials", 80, "--json", "-"
    )
    cells = json.loads(done.stdout)["cells"]
    assert [(cell["p"], cell["violated"]) for cell in cells] == [(1, True), (2, False)]
    assert done.returncode == 1


def test_command_cannot_run(tmp_path):
    (tmp_path / "dies.py").write_text("import os\ndef d(x, y): os._exit(3)")
    for arguments, message in (
        ([f"{tmp_path}/dies.py:d"], "fails for X = [[0.0]] and Y = [[0.5]]: exit with status 3"),
        (["-p", 1, "-p", 2], "needs --sweep"),
    ):
        done = run_gospa("laws", *arguments)
        assert done.returncode == 2 and message in done.stderr
