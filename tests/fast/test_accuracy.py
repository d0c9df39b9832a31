"""Every backend against the exact reference, to 1e-12, at ordinary and at extreme scales."""

import math
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gospa_reference as reference
from gospa import BACKENDS, gospa, gospa_from_distances, ospa
from gospa_conformance.strategies import cases

TOLERANCE = Fraction(1, 10**12)
SMALLEST, LARGEST = Fraction(sys.float_info.min), Fraction(sys.float_info.max)
thorough = settings(max_examples=4 * settings.default.max_examples)

bases = st.sampled_from(["euclidean", "manhattan", "chebyshev"])
# The large ones are fractional: at whole orders the reference computes numbers of a million digits.
orders = st.sampled_from([1, 1.5, 2, 3, 7.25, 40.5, 200.5, 999.5, 5000.5])
alphas = st.sampled_from([2, 1, 0.3, 1e-9, 1e-300, 5e-324])


def assert_close(actual, exact, tolerance=TOLERANCE):
    """Doubles thin out below the smallest normal one, so errors there are relative to that."""
    if actual == math.inf:
        assert exact.upper > LARGEST * (1 - tolerance)
    else:
        assert abs(Fraction(actual) - exact.lower) <= tolerance * max(exact.lower, SMALLEST)


@st.composite
def extreme_problems(draw):
    """Clusters of up to three sizes, anywhere among the doubles, with c at or far above one."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    dim = rng.integers(1, 4)
    top = draw(st.sampled_from([-290, -200, -160, -3, 0, 7, 150, 200, 307]))
    sizes = 10.0 ** (top - rng.choice([0, 0, 1, 4, 9, 13], 3))
    centres = rng.choice([0, 1, -7], (3, dim)) * 10.0**top
    x, y = (
        centres[cluster] + sizes[cluster, None] * rng.uniform(-9, 9, (len(cluster), dim))
        for cluster in (rng.choice(3, rng.integers(0, 5), p=[0.7, 0.2, 0.1]) for _ in range(2))
    )
    factor = draw(st.sampled_from([3, 10, 30, 1e3, 1e12, 1e100]))
    return x, y, min(float(rng.choice(sizes)) * factor, 1.7e308)


@thorough
@given(cases(), bases)
def test_contested_cases(case, base):
    options = {"c": case.c, "p": case.p, "alpha": case.alpha, "base": base}
    exact = reference.gospa(case.x, case.y, **options)
    for backend in BACKENDS:
        assert_close(gospa(*case.arrays(), **options, backend=backend).distance, exact)


@thorough
@given(extreme_problems(), orders, alphas, bases)
def test_distance_at_extreme_scales(problem, p, alpha, base):
    x, y, c = problem
    options = {"c": c, "p": p, "base": base}
    exact = reference.gospa(x, y, alpha=alpha, **options)
    exact_ospa = reference.ospa(x, y, **options)
    for backend in BACKENDS:
        with np.errstate(all="raise"):  # A user's setting must not matter.
            assert_close(gospa(x, y, alpha=alpha, **options, backend=backend).distance, exact)
            assert_close(ospa(x, y, **options, backend=backend).distance, exact_ospa)


@given(extreme_problems(), st.sampled_from([0.05, 0.5, 1, 3]), st.sampled_from([1, 2.5, 1e300]))
def test_distance_beyond_the_paper(problem, p, alpha):
    x, y, c = problem
    options = {"c": c, "p": p, "alpha": alpha, "beyond_paper": True}
    exact = reference.gospa(x, y, **options)
    for backend in BACKENDS:
        assert_close(gospa(x, y, **options, backend=backend).distance, exact)


@thorough
@given(extreme_problems(), st.sampled_from([1, 2, 2.5, 40.5, 200.5]))
def test_split_and_pairs_at_extreme_scales(problem, p):
    """These problems have no near ties between different numbers of pairs."""
    x, y, c = problem
    best = reference.optimal_assignments(x, y, c=c, p=p)[0]
    least = norm([math.dist(x[i], y[j]) for i, j in best.pairs], p)
    for backend in BACKENDS:
        result = gospa(x, y, c=c, p=p, backend=backend)
        for part in ("localisation", "missed", "false"):
            assert_close(getattr(result, part), getattr(best, part))
        # The root shows a wrong matching even where the localisation itself is out of range.
        i, j = result.pairs.T
        assert len(i) == len(set(j)) == len(best.pairs)
        lengths = [math.dist(x[a], y[b]) for a, b in result.pairs]
        assert max(lengths, default=0) < c
        assert norm(lengths, p) == pytest.approx(least, rel=1e-12, abs=0)


def norm(lengths, p):
    top = max(lengths, default=0)
    return top * sum((length / top) ** p for length in lengths) ** (1 / p) if top else 0.0


@thorough
@given(st.integers(0, 2**32), orders, st.sampled_from([1e-15, 1e-13, 1e-11, 1e-9, 1e-3]))
def test_near_ties_in_a_given_matrix(seed, p, spread):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 6, 2)
    matrix = rng.choice([0, 1e-30, 1, 1, 1, 2, 1e20], shape) * (1 + spread * rng.random(shape))
    c = rng.choice([1, 2, 3, 1e12, 1e40])
    exact = reference.gospa_from_distances(matrix, c=c, p=p)
    for backend in BACKENDS:
        assert_close(gospa_from_distances(matrix, c=c, p=p, backend=backend).distance, exact)
