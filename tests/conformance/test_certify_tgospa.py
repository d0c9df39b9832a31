"""Certificates for the LP form: tight from our solver, and never false from any other."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gospa
from gospa._internal import solve_tgospa_with_duals
from gospa_conformance import certify_tgospa
from gospa_reference import check_tgospa_certificate
from trajectory_cases import KNOWN, Case, cases, extreme_cases, line, tracking_scene

DEFAULTS = {"base": "euclidean", "weights": None, "switch_weights": None, "rho": 0.5}


def check(case, certificate):
    return case(check_tgospa_certificate, **vars(certificate))


def solved(case):
    return solve_tgospa_with_duals(case.truth, case.estimate, **{**DEFAULTS, **case.options})


@pytest.mark.parametrize("known", KNOWN, ids=str)
def test_known_values(known):
    power = known.case(certify_tgospa) ** known.case.options["p"]
    assert known.lp * (1 - 1e-14) < power.lower <= known.lp <= power.upper < known.lp * (1 + 1e-14)


@given(st.one_of(cases(4, 6), extreme_cases()))
def test_the_enclosure_is_tight_and_holds_the_library(case):
    enclosure = case(certify_tgospa)
    assert enclosure.lower <= enclosure.upper <= enclosure.lower * Fraction(1 + 1e-10)
    assert case(gospa.tgospa).distance == pytest.approx(float(enclosure), rel=1e-10, abs=0)


@pytest.mark.slow
@settings(max_examples=settings().max_examples * 6)
@given(extreme_cases())
def test_many_extreme_cases(case):
    test_the_enclosure_is_tight_and_holds_the_library.hypothesis.inner_test(case)


@pytest.mark.slow
def test_a_tracking_scene():
    case = Case(*tracking_scene("crowded", 12, 80), {"c": 10, "p": 2, "gamma": 10})
    test_the_enclosure_is_tight_and_holds_the_library.hypothesis.inner_test(case)


@given(cases(), st.integers(0, 2**32), st.sampled_from([1e-6, 0.05, 2]))
def test_wrong_solutions_give_a_wider_enclosure_around_the_same_value(case, seed, size):
    random, right = np.random.default_rng(seed), solved(case)
    n, m, steps = len(case.truth), len(case.estimate), case.truth.shape[1]

    def disturbed(prices, mean):
        return np.array(prices, dtype=float) + size * random.normal(mean, 1, np.shape(prices))

    wrong = replace(
        right,
        shares={key: share * random.integers(3).item() / 2 for key, share in right.shares.items()},
        truth_prices=disturbed(right.truth_prices, 1),
        estimate_prices=disturbed(right.estimate_prices, 1),
        switch_prices={
            pair: disturbed(right.switch_prices.get(pair, [0] * (steps - 1)), 0)
            for pair in np.ndindex(n, m)
            if random.random() < 0.8
        },
    )
    tight, wide = check(case, right), check(case, wrong)
    assert wide.lower <= tight.upper and tight.lower <= wide.upper


def test_prices_for_a_dearer_switch_prove_nothing_more():
    swap, dear_swap = KNOWN[0].case, KNOWN[1].case
    assert check(swap, solved(dear_swap)).lower <= 4


@pytest.mark.parametrize("base", ["manhattan", "chebyshev", "p-norm"])
def test_base_distances(base):
    case = Case(*tracking_scene("crowded", 3, 8), {"c": 10, "p": 3, "gamma": 5, "base": base})
    test_the_enclosure_is_tight_and_holds_the_library.hypothesis.inner_test(case)


@pytest.mark.parametrize(
    ("truth", "estimate", "value"),
    [([], [], 0), ([[0, 0]], [], 4), ([], [[0, np.nan]], 2), ([[0]], [[9]], 4), ([[1]], [[1]], 0)],
)
def test_nothing_to_solve(truth, estimate, value):
    enclosure = certify_tgospa(truth, estimate, c=4, p=1, gamma=1)
    assert value - 1e-14 <= enclosure.lower <= value <= enclosure.upper <= value + 1e-14


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"shares": {(0, 0, 0): 1, (0, 0, 1): 1e-30}}, r"truth\[0\] at step 0 sum to more than 1"),
        ({"shares": {(1, 0, 1): 1, (1, 1, 1): 0.5}}, r"estimate\[1\] at step 1 sum to more than 1"),
        ({"shares": {(0, 0, 0): -1}}, "at least 0"),
        ({"shares": {(0, -1, 0): 1}}, "indices below"),
        ({"shares": [1]}, "mapping"),
        ({"truth_prices": [[0, 0]]}, "a row for each of 2 steps"),
        ({"switch_prices": {(0, 0): [0, 0]}}, "1 entries"),
        ({"scale": 0}, "scale must be positive"),
    ],
)
def test_what_is_no_solution_is_refused(change, message):
    case = Case(line("0 0; 5 5"), line("1 1; 6 6"), {"c": 4, "p": 2, "gamma": 1})
    with pytest.raises(ValueError, match=message):
        check(case, replace(solved(case), **change))


def test_limits():
    with pytest.raises(ValueError, match="base must be one of"):
        certify_tgospa([], [], c=1, gamma=1, base="great_circle")
    with pytest.raises(ValueError, match="max_pairs = 3"):
        certify_tgospa(line("0 0 0 0"), line("0 9 9 9"), c=1, gamma=1, max_pairs=3)


@pytest.mark.slow
def test_small_scenes_compile_nothing():
    code = (
        "import sys, gospa, gospa_conformance; x, y = [[0, 0], [1, 1]], [[1, 1], [0, 2]];"
        "gospa_conformance.certify_tgospa(x, y, c=4, gamma=1);"
        "gospa.tgospa(x, y, c=4, gamma=1), gospa.ospa2(x, y, c=4);"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
