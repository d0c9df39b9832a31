"""Every backend against the exact reference, to 1e-12, at ordinary and at extreme scales.

Most problems come from numbered seeds, so that they are the same on every machine, and each exact
answer is computed once for all backends and all mutants.
"""

import math
import sys
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gospa_reference as reference
from gospa import BACKENDS, gospa, gospa_from_distances, ospa
from gospa_conformance.strategies import cases
from support import LONG

TOLERANCE = Fraction(1, 10**12)
SMALLEST, LARGEST = Fraction(sys.float_info.min), Fraction(sys.float_info.max)
SEEDS = range(8000 if LONG else 200)

BASES = ["euclidean", "manhattan", "chebyshev"]
# The large ones are fractional: at whole orders the reference computes numbers of a million digits.
ORDERS = [1, 1.5, 2, 3, 7.25, 40.5, 200.5, 999.5, 5000.5]
ALPHAS = [2, 1, 0.3, 1e-9, 1e-300, 5e-324]

every_backend = pytest.mark.parametrize("backend", BACKENDS)


def assert_close(actual, exact, problem):
    """Doubles thin out below the smallest normal one, so errors there are relative to that."""
    if actual == math.inf:
        assert exact.upper > LARGEST * (1 - TOLERANCE), problem
    else:
        error = abs(Fraction(actual) - exact.lower)
        assert error <= TOLERANCE * max(exact.lower, SMALLEST), problem


def pick(rng, options):
    return options[rng.integers(len(options))]


def extreme_problem(rng):
    """Clusters of up to three sizes, anywhere among the doubles, with c at or far above one."""
    dim = rng.integers(1, 4)
    top = pick(rng, [-290, -200, -160, -3, 0, 7, 150, 200, 307])
    sizes = 10.0 ** (top - rng.choice([0, 0, 1, 4, 9, 13], 3))
    centres = rng.choice([0, 1, -7], (3, dim)) * 10.0**top
    x, y = (
        centres[cluster] + sizes[cluster, None] * rng.uniform(-9, 9, (len(cluster), dim))
        for cluster in (rng.choice(3, rng.integers(0, 5), p=[0.7, 0.2, 0.1]) for _ in range(2))
    )
    c = float(rng.choice(sizes)) * pick(rng, [3, 10, 30, 1e3, 1e12, 1e100])
    return {"truth": x, "estimate": y, "c": min(c, 1.7e308)}


@settings(max_examples=4 * settings.default.max_examples)
@given(cases(), st.sampled_from(BASES))
def test_contested_cases(case, base):
    options = {"c": case.c, "p": case.p, "alpha": case.alpha, "base": base}
    exact = reference.gospa(case.x, case.y, **options)
    for backend in BACKENDS:
        assert_close(gospa(*case.arrays(), **options, backend=backend).distance, exact, backend)


@cache
def at_extreme_scales(seed):
    rng = np.random.default_rng([1, seed])
    problem = extreme_problem(rng) | {"p": pick(rng, ORDERS), "base": pick(rng, BASES)}
    alpha = pick(rng, ALPHAS)
    return problem, alpha, reference.gospa(**problem, alpha=alpha), reference.ospa(**problem)


@every_backend
def test_distance_at_extreme_scales(backend):
    for problem, alpha, exact, exact_ospa in map(at_extreme_scales, SEEDS):
        with np.errstate(all="raise"):  # A user's setting must not matter.
            assert_close(gospa(**problem, alpha=alpha, backend=backend).distance, exact, problem)
            assert_close(ospa(**problem, backend=backend).distance, exact_ospa, problem)


@cache
def beyond_the_paper(seed):
    rng = np.random.default_rng([2, seed])
    problem = extreme_problem(rng) | {"beyond_paper": True}
    problem |= {"p": pick(rng, [0.05, 0.5, 1, 3]), "alpha": pick(rng, [1e-300, 1, 2.5, 1e300])}
    return problem, reference.gospa(**problem)


@every_backend
def test_distance_beyond_the_paper(backend):
    for problem, exact in map(beyond_the_paper, SEEDS[::2]):
        assert_close(gospa(**problem, backend=backend).distance, exact, problem)


@cache
def with_one_best_split(seed):
    """These problems have no near ties between different numbers of pairs."""
    rng = np.random.default_rng([3, seed])
    problem = extreme_problem(rng) | {"p": pick(rng, [1, 2, 2.5, 40.5, 200.5])}
    best = reference.optimal_assignments(**problem)[0]
    parts = {part: getattr(best, part) for part in ("localisation", "missed", "false")}
    return problem, best.pairs, parts


@every_backend
def test_split_and_pairs_at_extreme_scales(backend):
    for problem, best_pairs, parts in map(with_one_best_split, SEEDS):
        result = gospa(**problem, backend=backend)
        for part, exact in parts.items():
            assert_close(getattr(result, part), exact, problem)
        # The root shows a wrong matching even where the localisation itself is out of range.
        x, y, c, p = problem.values()
        lengths, least = (
            [math.dist(x[i], y[j]) for i, j in pairs] for pairs in (result.pairs, best_pairs)
        )
        assert len(result.pairs) == len(set(result.pairs[:, 1])) == len(best_pairs), problem
        assert max(lengths, default=0) < c, problem
        assert norm(lengths, p) == pytest.approx(norm(least, p), rel=1e-12, abs=0), problem


def norm(lengths, p):
    top = max(lengths, default=0)
    return top * sum((length / top) ** p for length in lengths) ** (1 / p) if top else 0.0


@every_backend
@pytest.mark.parametrize("rho", [1e-17, 0.25, 0.7])
def test_rho_shares_out_the_price_of_unassigned_points(backend, rho):
    for problem, _, parts in map(with_one_best_split, SEEDS[::5]):
        shared = {"missed": 2 - 2 * Fraction(rho), "false": 2 * Fraction(rho), "localisation": 1}
        shared = {part: parts[part] * share for part, share in shared.items()}
        result = gospa(**problem, rho=rho, backend=backend)
        for part, exact in shared.items():
            assert_close(getattr(result, part), exact, problem)
        assert_close(result.distance, root(sum(shared.values()), problem["p"]), problem)


@cache
def root(total, p):
    return total ** (1 / Fraction(p))


@cache
def near_ties(seed):
    rng = np.random.default_rng([4, seed])
    shape, spread = rng.integers(1, 6, 2), pick(rng, [1e-15, 1e-13, 1e-11, 1e-9, 1e-3])
    matrix = rng.choice([0, 1e-30, 1, 1, 1, 2, 1e20], shape) * (1 + spread * rng.random(shape))
    problem = {"matrix": matrix, "c": pick(rng, [1, 2, 3, 1e12, 1e40]), "p": pick(rng, ORDERS)}
    return problem, reference.gospa_from_distances(**problem)


@every_backend
def test_near_ties_in_a_given_matrix(backend):
    for problem, exact in map(near_ties, SEEDS):
        assert_close(gospa_from_distances(**problem, backend=backend).distance, exact, problem)


@every_backend
@pytest.mark.parametrize("p", [2, 300, 1e6])
def test_equal_points_are_found_below_any_number_of_scales(backend, p):
    """Each round of the solver sees only the largest distance; the best matching has none."""
    for seed in SEEDS[::50]:
        rng = np.random.default_rng([5, seed])
        matrix = 10.0 ** rng.uniform(-300, 300, (24, 24))
        best = rng.permutation(24)
        matrix[range(24), best] = 0
        result = gospa_from_distances(matrix, c=1e301, p=p, backend=backend)
        assert (result.distance, result.pairs[:, 1].tolist()) == (0, best.tolist())
