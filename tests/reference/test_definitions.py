import ast
import itertools
import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gospa_reference as reference
from gospa_conformance.strategies import cases
from support import ROOT


@pytest.mark.parametrize(
    ("truth", "estimate", "c", "p", "alpha", "power"),
    [
        ([0], [3], 2, 1, 1, 2),
        ([0], [3], 2, 1, 2, 2),
        ([0], [], 2, 1, 2, 1),
        ([0, 3], [2, 5], 9, 1, 2, 4),
        ([(0, 0), (1, 0)], [(0, 0), (-1, 1)], 9, 2, 2, 3),
        ([0], [], 2, 2, 2, 2),
        ([0], [1, 9], 2, 2, 2, 3),
        ([], [], 2, 2, 2, 0),
        ([0, 0], [0], 2, 1, 2, 1),
    ],
)
def test_known_powers_are_exact(truth, estimate, c, p, alpha, power):
    value = reference.gospa(truth, estimate, c=c, p=p, alpha=alpha)
    assert value.power.lower == value.power.upper == power
    assert value.lower**p <= power <= value.upper**p


@pytest.mark.parametrize(
    ("estimate", "c", "p"),
    [
        (1, 1000, 200),
        (0.001, 1, 200),
        (1e-200, 1, 1),
        (1e200, 1e201, 2),
        (3, 5, 1.1),
        (0.1, 1, 1e300),
    ],
)
def test_one_pair_is_its_distance_whatever_p_is(estimate, c, p):
    value = reference.gospa([0], [estimate], c=c, p=p)
    assert value.lower == value.upper == Fraction(estimate)


def test_a_wide_cut_off_does_not_blur_the_matching():
    value = reference.gospa([0, 0.003], [0.005, 0.002], c=1e9)
    exact = Fraction(0.002) ** 2 + (Fraction(0.005) - Fraction(0.003)) ** 2
    assert value.power.lower == value.power.upper == exact


def test_a_rational_value_is_exact_although_its_terms_are_irrational():
    # Eight pairs at distance 3: (8 * 3^1.5)^(1/1.5) = 4 * 3.
    x = [100 * k for k in range(8)]
    value = reference.gospa(x, [v + 3 for v in x], c=5, p=1.5)
    assert value.lower == value.upper == 12


@given(cases(max_size=3), st.sampled_from(["euclidean", "manhattan", "chebyshev"]))
def test_enclosures_are_narrow_and_hold_a_value_computed_with_200_digits(case, base):
    value = reference.gospa(case.x, case.y, c=case.c, p=case.p, alpha=case.alpha, base=base)
    assert value.upper - value.lower <= value.lower / 10**30
    with mpmath.workdps(200):
        order = {"euclidean": 2, "manhattan": 1, "chebyshev": mpmath.inf}[base]
        x, y = ([mpmath.matrix(v) for v in rows] for rows in sorted((case.x, case.y), key=len))
        c, p = mpmath.mpf(case.c), mpmath.mpf(case.p)
        best = min(
            sum(min(mpmath.norm(u - v, order), c) ** p for u, v in zip(x, chosen, strict=True))
            for chosen in itertools.permutations(y, len(x))
        )
        plain = (best + c**p / case.alpha * (len(y) - len(x))) ** (1 / p)
        plain = Fraction(*mpmath.libmp.to_rational(plain._mpf_))
    rounding = plain / 10**190  # of the 200-digit value, which matters where ours is exact
    assert value.lower - rounding <= plain <= value.upper + rounding


@given(st.integers(2, 2**300), st.sampled_from([2, 3, 7, 21, 1000]))
def test_perfect_powers_are_recognised_and_their_neighbours_are_not(root, degree):
    exact, beside = (
        reference.Enclosure(*[Fraction(root**degree + k)] * 2) ** Fraction(1, degree)
        for k in (0, 1)
    )
    assert exact.lower == exact.upper == root
    assert beside.lower < beside.upper and root < beside.upper


def test_every_optimum_is_listed_with_its_split():
    optima = reference.optimal_assignments([0, 1], [1, 2], c=2, p=1)
    splits = {o.pairs: (o.localisation.lower, o.missed.lower, o.false.lower) for o in optima}
    assert splits == {
        ((1, 0),): (0, 1, 1),
        ((0, 0), (1, 1)): (2, 0, 0),
        ((0, 1), (1, 0)): (2, 0, 0),
    }


def test_a_false_target_is_not_booked_as_missed():
    (optimum,) = reference.optimal_assignments([], [0], c=2, p=1)
    assert (float(optimum.missed), float(optimum.false)) == (0, 1)


def test_a_tie_between_different_radicals_is_recognised():
    # sqrt 8 + sqrt 8 = sqrt 18 + sqrt 2
    assert len(reference.optimal_assignments([(0, 0), (1, 1)], [(2, 2), (3, 3)], c=9, p=1)) == 2


def test_a_near_tie_far_below_the_working_precision_is_decided():
    bend = Fraction(1, 10**100)
    (optimum,) = reference.optimal_assignments([(0, 0), (1, 1)], [(2, 2), (3, 3 + bend)], c=9, p=1)
    assert optimum.pairs == ((0, 1), (1, 0))  # A bend lengthens the longer pair less.


def test_ospa():
    assert reference.ospa([(0, 0), (5, 0)], [(0, 0), (-3, 4)], c=20).upper == 5
    assert reference.ospa([], [], c=20).upper == 0
    assert reference.ospa([], [1, 2, 3], c=20, p=1.5).lower == 20


def test_matrices():
    assert reference.gospa_from_distances([[2, 5], [1, 2]], c=9, p=1).lower == 4
    assert reference.gospa_from_distances(np.empty((0, 3)), c=2, p=1).lower == 3
    assert reference.gospa_from_distances([[], []], c=2, p=1).lower == 2


def test_numbers_are_taken_exactly():
    for number, exact in [
        (Decimal("0.1"), Fraction(1, 10)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.int64(2**62 + 1), 2**62 + 1),
    ]:
        assert reference.gospa([0], [number], c=2**70).lower == exact


def test_eight_against_eight_is_enumerated_and_nine_is_refused():
    assert reference.gospa(range(8), range(1, 9), c=9, p=2).power.lower == 8
    with pytest.raises(ValueError, match=r"at most 8 points, got 1000000000 against 1.*certify"):
        reference.gospa(range(10**9), [0], c=1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"truth": [math.nan]}, r"truth\[0\] must be a finite real number, got nan"),
        ({"estimate": [0, math.inf]}, r"estimate\[1\]"),
        ({"truth": [[0, 1], [2]]}, "ragged"),
        ({"truth": [[0, 1]]}, "dimension 2, but estimate has 1"),
        ({"truth": "01"}, "truth must be a sequence"),
        ({"truth": ["0"]}, "finite real number"),
        ({"truth": [[]], "estimate": []}, "at least one coordinate"),
        ({"c": 0}, "c must be positive"),
        ({"p": 0.5}, "p must be at least 1"),
        ({"p": math.inf}, "p must be a finite"),
        ({"alpha": 2.5}, "alpha must be at most 2.*beyond_paper"),
        ({"base": "cosine"}, "base must be one of"),
        ({"base": [[1, 2]]}, "must be 1 x 1, got 1 x 2"),
        ({"base": [[-1]]}, "distances >= 0"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        reference.gospa(**{"truth": [0], "estimate": [1], "c": 2, **changes})


def test_the_source_has_no_float_arithmetic():
    for file in (ROOT / "reference/gospa_reference").glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            assert not (isinstance(node, ast.Constant) and isinstance(node.value, float)), file
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "math":
                assert node.attr in ("comb", "floor", "inf", "lcm", "perm"), file
