"""The reference for trajectories: its known values, and its agreement with that for sets."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import gospa_reference as reference
from trajectory_cases import KNOWN, Case, line, tracking_cases

few = settings(max_examples=settings().max_examples // 2)


def same(a, b):
    return a.lower <= b.upper and b.lower <= a.upper and a.upper - a.lower < 1e-30


@pytest.mark.parametrize("known", KNOWN, ids=str)
def test_known_values(known):
    for metric in reference.tgospa, reference.tgospa_by_steps:
        power = known.case(metric).power
        assert power.lower == power.upper == known.integer
    if known.ospa2:
        power = known.case.only("c", "p")(reference.ospa2).power
        assert power.lower == power.upper == known.ospa2


@few
@given(tracking_cases(most=2, longest=4))
def test_going_by_steps_finds_the_cheapest_sequence(case):
    assert same(case(reference.tgospa_by_steps), case(reference.tgospa))


@few
@given(tracking_cases(most=4, longest=1))
def test_over_one_step_they_are_gospa_and_ospa(case):
    case = case.only("c", "p")
    sets = Case(*(x[~np.isnan(x[:, 0, 0]), 0] for x in (case.truth, case.estimate)), case.options)
    assert same(case(reference.tgospa, gamma=1), sets(reference.gospa))
    assert same(case(reference.ospa2), sets(reference.ospa))


@pytest.mark.parametrize(
    ("base", "c", "power"),
    [
        ("euclidean", 9, 125),
        ("manhattan", 9, 343),
        ("chebyshev", 9, 64),
        ("p-norm", 9, 91),
        ("p-norm", 4.25, 4.25**3),  # Above each coordinate, but below the norm.
        (lambda x, y: abs(x[0] - y[0]), 9, 27),
    ],
)
def test_base_distances(base, c, power):
    case = Case([[(0, 0)]], [[(3, 4)]], {"c": c, "p": 3, "base": base})
    assert case(reference.tgospa, gamma=1).power.lower == power
    assert case(reference.ospa2).power.upper == power


def test_a_switch_has_the_weight_of_the_step_before_it():
    case = Case(line("0 0 0"), line("0 - -; - 0 0"), {"c": 100, "p": 1, "gamma": 1})
    assert case(reference.tgospa, switch_weights=[3, 7]).lower == 3


def test_windows_drop_the_trajectories_that_they_do_not_see():
    case = Case(line("0 0 0; 9 - -"), line("1 1 -"), {"c": 4, "p": 1})
    found = [case(reference.ospa2, window=2, step=k).lower for k in range(3)]
    assert found == [Fraction(5, 2), Fraction(5, 2), Fraction(5, 2)]
    assert [case(reference.ospa2, window=1, step=k).lower for k in range(3)] == [2.5, 1, 4]


def test_empty_sets():
    assert reference.tgospa([], [], c=1, gamma=1, weights=[1, 2], switch_weights=[1]).upper == 0
    assert reference.tgospa([], [], c=1, gamma=1, switch_weights=[1]).upper == 0
    assert reference.tgospa([[0, 0]], [], c=3, p=1, gamma=1).lower == 3
    assert reference.ospa2([[None, None]], [], c=3).upper == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"truth": [[(0, np.nan), (0, 0)]]}, r"truth\[0\]\[0\] is only partly NaN"),
        ({"truth": [[0, np.inf]]}, "finite real number"),
        ({"truth": [0, 0]}, r"truth\[0\] must be a sequence"),
        ({"truth": [[0]]}, "same steps"),
        ({"truth": [[(0, 0), (0, 0)]]}, "same dimension"),
        ({"gamma": 0}, "gamma must be positive"),
        ({"p": 0.5}, "p must be at least 1"),
        ({"rho": 1}, "rho must lie between"),
        ({"weights": [1]}, "weights must have 2 entries"),
        ({"switch_weights": [0]}, "switch_weights must be positive"),
        ({"base": "taxi"}, "base must be one of"),
        ({"truth": [[0] * 9] * 3, "estimate": [[0] * 9] * 3}, "too many sequences"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        reference.tgospa(**{"truth": [[0, 0]], "estimate": [[1, 1]], "c": 1, "gamma": 1, **change})
