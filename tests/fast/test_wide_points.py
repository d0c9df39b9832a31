"""Points of many dimensions and full matrices, which the native backend measures in other ways."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gospa import gospa, gospa_batch, gospa_from_distances, mahalanobis

seeds = st.integers(0, 2**32)
dims = st.sampled_from([5, 15, 16, 17, 31, 32, 33, 70])
sizes = st.sampled_from([(1, 1), (2, 70), (70, 3), (40, 45)])  # Searched or not, and swapped.


def close_to(value):
    return pytest.approx(value, rel=1e-12, abs=0)


@given(
    seeds,
    dims,
    sizes,
    st.sampled_from(["euclidean", "manhattan", "chebyshev"]),
    st.sampled_from([1e-300, 1e-160, 1, 1e160, 1e300]),
    st.sampled_from([0.4, 0.9, 1.1, 9]),
)
def test_norms_in_any_units(seed, dim, size, base, unit, reach):
    rng = np.random.default_rng(seed)
    x, y = (rng.normal(size=(n, dim)) for n in size)
    y[0] = x[0]
    typical = np.linalg.norm(np.full(dim, 1.4), {"manhattan": 1, "chebyshev": np.inf}.get(base))
    options = {"c": reach * typical * unit, "base": base}
    expected = gospa(x * unit, y * unit, **options, backend="scipy").distance
    assert gospa(x * unit, y * unit, **options).distance == close_to(expected)


def exact_length(whitening, a, b):
    gap = [Fraction(u) - Fraction(v) for u, v in zip(a, b, strict=True)]
    square = sum(sum(map(Fraction.__mul__, map(Fraction, row), gap)) ** 2 for row in whitening)
    return float(mpmath.sqrt(mpmath.mpf(square.numerator) / square.denominator))


@given(
    seeds,
    st.sampled_from([7, 16, 17, 33]),
    st.sampled_from([1, 30, 1e4, 1e9, 1e15]),
    st.sampled_from([1, 1e-200, 1e200]),
    st.sampled_from([1, 40]),
)
def test_mahalanobis_keeps_the_digits_of_near_points_far_out(seed, dim, offset, unit, count):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(dim, dim + 2))
    base = mahalanobis(root @ root.T)
    a = rng.normal(size=dim) * offset * unit
    b = a + rng.normal(size=dim) * unit
    expected = exact_length(base.whitening, a, b)
    others = a + rng.normal(size=(count - 1, dim)) * unit * 1e5  # At 0 from themselves.
    x, y = np.vstack([others, a]), np.vstack([b, others])
    for c in (expected * (1 + 1e-11), expected * 1e7):
        result = gospa(x, y, c=c, base=base)
        assert (len(result.pairs), result.distance) == (count, close_to(expected))


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("base", ["euclidean", "manhattan", "chebyshev", "mahalanobis"])
@pytest.mark.parametrize("dim", [3, 17, 40])
def test_a_bad_coordinate_is_found_wherever_it_lies(bad, base, dim):
    base = mahalanobis(np.eye(dim) + 1) if base == "mahalanobis" else base
    for n, m, c in [(1, 1, 1), (2, 400, 1), (40, 45, 1e-3), (40, 45, 99)]:
        for axis in (0, dim // 2, dim - 1):
            x, y = (np.random.default_rng(size).random((size, dim)) for size in (n, m))
            y[-1, axis] = bad
            with pytest.raises(ValueError, match=rf"^estimate .* at \[{m - 1}, {axis}\]"):
                gospa(x, y, c=c, base=base)
            with pytest.raises(ValueError, match=r"^frame 0: truth must hold finite"):
                gospa_batch([y], [x], c=c, base=base)
            with pytest.raises(ValueError, match=r"^truth must hold finite"):
                gospa(y, y, c=c, base=base)
    with pytest.raises(ValueError, match=r"^estimate must hold finite"):
        gospa([], y, c=1, base=base)


@pytest.mark.parametrize("shape", [(3, 300), (300, 3), (600, 700), (700, 600)])
@pytest.mark.parametrize("fill", [1, 9])
@pytest.mark.parametrize("bad", [np.nan, -1])
def test_a_bad_entry_is_named_by_its_place_in_the_whole_matrix(shape, fill, bad):
    matrix = np.full(shape, fill, np.float32)
    matrix[-1, -2] = bad
    with pytest.raises(ValueError, match=rf"at \[{shape[0] - 1}, {shape[1] - 2}\]"):
        gospa_from_distances(matrix, c=2)


@given(seeds, st.sampled_from([0.5, 1, 1.01, 1.5, 3, 7.3, 400, 1e4]), st.sampled_from([1, 1e-30]))
def test_full_matrices_see_the_last_digits_of_any_power(seed, p, size):
    # To swap two partners changes the total by 1e-11 of itself, one way or the other.
    rng = np.random.default_rng(seed)
    first, second = rng.uniform(1, 2 ** (1 / p), 2)
    sign = rng.choice([-1, 1])
    across = first * ((1 + (second / first) ** p) / 2 * (1 + sign * 1e-11)) ** (1 / p)
    matrix = size * np.array([[first, across], [across, second]])
    result = gospa_from_distances(matrix, c=5, p=p, beyond_paper=True)
    assert result.pairs[:, 1].tolist() == ([0, 1] if sign > 0 else [1, 0])


@pytest.mark.parametrize("shift", [(0.5, 0.5), (-0.5, 0.5), (0.5, 0)])
def test_large_lattices_half_a_step_apart(shift):
    x = np.indices((300, 300)).reshape(2, -1).T
    y = np.random.default_rng(0).permutation(x) + shift
    assert gospa(x, y, c=1.7).localisation == close_to(len(x) * math.hypot(*shift) ** 2)


@given(seeds, st.sampled_from([0.75, 1.2, 2]), st.sampled_from([0.7, 0.95, 1]))
def test_lattices_with_holes(seed, c, share):
    rng = np.random.default_rng(seed)
    lattice = np.indices((16, 16)).reshape(2, -1).T
    x, y = (lattice[rng.random(256) < share] + shift for shift in (0, 0.5))
    assert gospa(x, y, c=c).distance == close_to(gospa(x, y, c=c, backend="scipy").distance)
