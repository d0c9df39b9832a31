from fractions import Fraction
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gospa
import gospa_reference as reference
from gospa._duals import solve_with_duals
from gospa_conformance import certify
from gospa_conformance._case import Scope
from gospa_conformance._scenes import scene
from gospa_conformance.strategies import cases
from gospa_reference._close_pairs import close_pairs
from gospa_reference._inputs import squared_distances

BASES = st.sampled_from(["euclidean", "manhattan", "chebyshev"])


def tracking_scene(n, area, seed=0):
    rng, side = np.random.default_rng(seed), (n * area) ** 0.5
    truth = rng.uniform(0, side, (n, 2))
    seen = truth[rng.random(n) < 0.9]
    clutter = rng.uniform(0, side, (rng.poisson(0.1 * n), 2))
    return truth, rng.permutation(np.vstack([seen + rng.normal(0, 2, seen.shape), clutter]))


def assert_tight(enclosure):
    assert 0 <= enclosure.upper - enclosure.lower <= enclosure.upper / 10**10


@given(cases(), BASES)
def test_a_certificate_tightly_encloses_the_enumerated_value(case, base):
    options = {"c": case.c, "p": case.p, "alpha": case.alpha, "base": base}
    exact, enclosure = (
        reference.gospa(case.x, case.y, **options),
        certify(*case.arrays(), **options),
    )
    assert enclosure.lower <= exact.upper and exact.lower <= enclosure.upper
    assert_tight(enclosure)


ORDERS = [1, 1.5, 2, 3, 7.25, 40, 200.5, 5000.5, 1e6 + 0.5, 1e12, 1e15, 1e17, 1e20, 1e60]


@pytest.mark.parametrize("p", ORDERS)
def test_tight_at_every_ratio_of_d_to_c(p):
    """A grid, which leaves nothing to luck: both d / c and (d / c)^p go through all doubles."""
    exponents = [*range(0, 601, 40), *(k / p for k in range(10, 340, 30) if k / p < 600)]
    for exponent in exponents:
        d, c = 10 ** (-exponent / 2), 10 ** (exponent / 2)
        enclosure = certify([0], [d], c=c, p=p)
        assert enclosure.lower <= d <= enclosure.upper, (d, c)
        assert_tight(enclosure)


@settings(max_examples=4 * settings.default.max_examples)
@given(st.integers(0, 2**32), BASES)
def test_tight_for_contested_sets_at_any_ratio_and_order(seed, base):
    """NumPy draws the numbers, since it spreads them evenly and Hypothesis does not."""
    rng = np.random.default_rng(seed)
    p = 10 ** (rng.choice([0.5, 3, 20, 300], p=[0.35, 0.3, 0.3, 0.05]) * rng.random())
    decades = rng.choice([rng.uniform(-1, 2), rng.uniform(0, 580), rng.uniform(0, 400) / p])
    unit = 10 ** rng.uniform(-290, 300 - max(decades, 0))
    n, dim = rng.integers(1, 7), rng.integers(1, 5)
    m = rng.choice([n, n, n, rng.integers(0, 7)])
    x, y = (rng.random((size, dim)).round(rng.choice([0, 1, 17])) * unit for size in (n, m))
    c = 10 ** (np.log10(unit) + decades)
    options = {"c": c, "p": p, "alpha": rng.choice([2, 1, 1e-3]), "base": base}
    enclosure = certify(x, y, **options)
    assert_tight(enclosure)
    distance = gospa.gospa(x, y, **options, backend="scipy").distance
    assert float(enclosure) == pytest.approx(distance, rel=1e-12, abs=0)


def test_a_distance_far_below_c_is_enclosed_tightly():
    enclosure = certify([0], [1], c=100, p=40)
    assert enclosure.lower <= 1 <= enclosure.upper
    assert_tight(enclosure)


@pytest.mark.parametrize("scale", [1, 100, 10**300, Fraction(1, 10**300)])
def test_the_checker_is_tight_in_any_unit(scale):
    price = 1 / Fraction(scale) ** 40
    e = reference.check_certificate([0], [1], [(0, 0)], [price], [0], scale=scale, c=100, p=40)
    assert e.lower <= 1 <= e.upper
    assert_tight(e)


@given(cases(), st.data())
def test_a_tampered_certificate_is_refused_or_still_true(case, data):
    options = {"c": case.c, "p": case.p}
    n, m = len(case.x), len(case.y)
    # A solver that overlooked a close pair: it was shown one estimate far away.
    x, y = case.arrays()
    y[: data.draw(st.integers(0, 1))] += 9 * case.c
    pairs, a, b, scale = solve_with_duals(x, y, **options, base="euclidean")
    pair = st.tuples(st.integers(-1, n), st.integers(-1, m))
    pairs = [
        *map(tuple, pairs[data.draw(st.integers(0, 2)) :]),
        *data.draw(st.lists(pair, max_size=1)),
    ]
    error = st.sampled_from([0, 0, 1e-12, 0.3, -0.3, 1e300]) | st.floats(-2, 2)
    a, b = ([price + data.draw(error) for price in prices] for prices in (a, b))
    scale *= data.draw(st.sampled_from([1, 1, 0.01, 7]))
    options["alpha"] = case.alpha

    def checked():
        return reference.check_certificate(case.x, case.y, pairs, a, b, scale=scale, **options)

    rows, columns = ({p[side] for p in pairs} & {*range(k)} for side, k in enumerate((n, m)))
    if len(rows) == len(columns) == len(pairs):
        exact, enclosure = reference.gospa(case.x, case.y, **options), checked()
        assert enclosure.lower <= exact.upper and exact.lower <= enclosure.upper
    else:
        with pytest.raises(ValueError, match="once at most"):
            checked()


def test_an_omitted_close_pair_cannot_raise_the_lower_bound():
    claimed = reference.check_certificate([0], [1], [], [5], [5], c=10, p=1)
    assert claimed.lower <= 1 and claimed.upper >= 10


@given(cases(max_size=12), BASES)
def test_the_grid_finds_exactly_the_close_pairs(case, base):
    found, denominator = close_pairs(case.x, case.y, base, Fraction(case.c))
    assert sorted((i, j, Fraction(k, denominator)) for i, j, k in found) == [
        (i, j, square)
        for i, row in enumerate(squared_distances(case.x, case.y, base))
        for j, square in enumerate(row)
        if square < Fraction(case.c) ** 2
    ]


@pytest.mark.parametrize("p", [1, 2.7, 200, 1e6])
@pytest.mark.parametrize("alpha", [2, 0.3])
def test_tight_at_any_p_and_alpha(p, alpha):
    truth, estimate = tracking_scene(200, 100)
    assert_tight(certify(truth, estimate, c=10, p=p, alpha=alpha))
    assert_tight(certify(truth, truth + estimate[0] / 1e3, c=1e9, p=p, alpha=alpha))


def test_a_given_matrix_can_be_certified():
    pairs, matrix = [(0, 0), (1, 1)], [[2, 5], [1, 2]]
    e = reference.check_certificate(
        range(2), range(2), pairs, [2, 0], [0, 2], c=9, p=1, base=matrix
    )
    assert e.lower <= 4 <= e.upper
    assert_tight(e)


@pytest.mark.slow
@pytest.mark.parametrize("scene_of", ["ordinary", "crowded", "drifted", "ties"])
def test_every_backend_lies_within_a_certificate_at_large_sizes(scene_of):
    if scene_of in ("ordinary", "crowded"):
        (x, y), c, p = (
            tracking_scene(*{"ordinary": (3000, 2500), "crowded": (1000, 25)}[scene_of]),
            10,
            2,
        )
    else:
        case = scene(Random(1), Scope(dims=(3,)), scene_of, 120, 110)
        (x, y), c, p = case.arrays(), case.c, case.p
    enclosure = certify(x, y, c=c, p=p)
    assert_tight(enclosure)
    for backend in gospa.BACKENDS:
        distance = gospa.gospa(x, y, c=c, p=p, backend=backend).distance
        assert enclosure.lower * (1 - 1e-12) <= distance <= enclosure.upper * (1 + 1e-12), backend


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"base": "great_circle"}, "base must be one of"),
        ({"alpha": 3}, "alpha"),
        ({"c": -1}, "c must"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        certify([0], [1], **{"c": 2, **changes})
