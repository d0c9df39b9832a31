"""Bad input gets a ValueError that names the cause."""

import math

import numpy as np
import pytest

from gospa import BACKENDS, gospa, gospa_batch, gospa_from_distances, mahalanobis, ospa

GOOD = [[0.0, 0.0]]
BAD_SETS = [
    ([[0, math.nan]], r"finite numbers, got nan at \[0, 1\]"),
    (np.array([[0, 0], [-math.inf, 0]]), r"finite numbers, got -inf at \[1, 0\]"),
    ([[0, 0], [1]], "ragged"),
    (np.array([[0, 0], [1]], dtype=object), "ragged"),
    (np.zeros((1, 2, 2)), r"shape \(1, 2, 2\)"),
    (np.zeros((2, 0)), r"shape \(2, 0\)"),
    ([["1", "2"]], "real numbers, got '1'"),
    ([[1j, 0]], "real numbers, got 1j"),
    (np.array([[True, False]]), "real numbers, got True"),
    ([[None, 0]], "real numbers, got None"),
    (np.ma.masked_equal([[0.0, 1.0]], 1), "masked"),
    ([np.ma.masked_equal([0.0, 1.0], 1)], "masked"),
    ([[2**60 + 1, 0]], "cannot hold exactly"),
    ([[10**400, 0]], "largest double"),
    (np.array(3.0), r"shape \(\)"),
    *((value, "list or an array") for value in (None, 3, "12", {(0, 0)}, iter([]))),
]


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(("bad", "cause"), BAD_SETS)
def test_bad_sets(backend, bad, cause):
    for other in (GOOD, []):
        with pytest.raises(ValueError, match=f"^truth .*{cause}"):
            gospa(bad, other, c=1, backend=backend)
        with pytest.raises(ValueError, match=f"^estimate .*{cause}"):
            ospa(other, bad, c=1, backend=backend)


@pytest.mark.parametrize(("bad", "cause"), BAD_SETS)
def test_a_bad_frame_is_named(bad, cause):
    good = np.array(GOOD)
    with pytest.raises(ValueError, match=f"^frame 1: estimate .*{cause}"):
        gospa_batch([good] * 3, [good, bad, good], c=1)


@pytest.mark.parametrize("backend", BACKENDS)
def test_dimensions_must_agree(backend):
    with pytest.raises(ValueError, match=r"same dimension.*\(1, 2\) and \(2, 1\)"):
        gospa(GOOD, [0, 0], c=1, backend=backend)


@pytest.mark.parametrize("name", ["c", "p", "alpha"])
@pytest.mark.parametrize(
    "value",
    [0, -1, math.nan, math.inf, True, np.True_, "2", None, 2j, [2], np.array([2.0]), np.array(2)],
)
def test_bad_numbers(name, value):
    for beyond_paper in (False, True):
        with pytest.raises(ValueError, match=f"^{name} must be a finite real number above 0"):
            gospa(GOOD, GOOD, **{"c": 1, name: value}, beyond_paper=beyond_paper)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ({"p": 0.5}, "p must be at least 1 .*beyond_paper.* 0.5"),
        ({"alpha": 2.5}, "alpha must be at most 2 .*beyond_paper.* 2.5"),
        ({"c": 10**400}, "c must fit a double"),
        ({"beyond_paper": "no"}, "beyond_paper must be True or False"),
        ({"backend": "lap"}, "backend must be one of auto, native.* 'lap'"),
        ({"backend": ["scipy"]}, "backend must be one of"),
        ({"base": "cosine"}, "base must be one of euclidean.* 'cosine'"),
        ({"base": np.eye(2)}, "base must be one of"),
        *(({"max_pairs": n}, "max_pairs must be a positive integer") for n in (0, 2.5, True)),
    ],
)
def test_bad_options(option, cause):
    for function in (gospa, gospa_batch):
        with pytest.raises(ValueError, match=cause):
            function([], [], **{"c": 1, **option})


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("points", "base", "cause"),
    [
        ([[91, 0]], "great_circle", "latitudes from -90 to 90 degrees, got 91"),
        ([[0, math.inf]], "great_circle", "finite"),
        ([[0, 0, 0]], "great_circle", "latitude, longitude"),
        ([[0, 0, 0]], mahalanobis(np.eye(2)), "covariance's dimension, 2, got 3"),
        *(
            (GOOD, lambda a, b, value=value: value, "base must return")
            for value in (-1, math.nan, "1", None, 1j, np.ones(2))
        ),
    ],
)
def test_points_that_the_base_cannot_measure(backend, points, base, cause):
    with pytest.raises(ValueError, match=cause):
        gospa(points, points, c=1, base=base, backend=backend)


@pytest.mark.parametrize(
    ("covariance", "cause"),
    [
        ([1, 2], "square"),
        ([[1, 0]], "square"),
        ([[math.nan]], "finite"),
        ([[1, 0.5], [0, 1]], "symmetric"),
        *((m, "positive definite") for m in ([[0]], [[-1]], [[1, 2], [2, 1]])),
        ([[0.1, 0.3], [0.3, 0.9]], "positive definite"),
    ],
)
def test_bad_covariances(covariance, cause):
    with pytest.raises(ValueError, match=f"^covariance .*{cause}"):
        mahalanobis(covariance)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[1, -1]], r"got -1.0 at \[0, 1\]"),
        ([[math.nan]], "got nan"),
        ([1, 2], "shape"),
        ([[1, 2], [3]], "ragged"),
        ([["1"]], "real numbers"),
    ],
)
def test_bad_matrices(matrix, cause):
    with pytest.raises(ValueError, match=f"^matrix .*{cause}"):
        gospa_from_distances(matrix, c=1)


@pytest.mark.parametrize("backend", BACKENDS)
def test_max_pairs_is_exact(backend):
    sets = np.zeros(6), np.zeros(5)
    assert len(gospa(*sets, c=1, backend=backend, max_pairs=30).pairs) == 5
    with pytest.raises(ValueError, match="max_pairs = 29"):
        gospa(*sets, c=1, backend=backend, max_pairs=29)
    with pytest.raises(ValueError, match="max_pairs = 29"):
        gospa_from_distances(np.zeros((6, 5)), c=1, backend=backend, max_pairs=29)


@pytest.mark.parametrize(
    "option", [*({"backend": name} for name in BACKENDS if name != "native"), {"base": math.dist}]
)
def test_a_full_matrix_that_is_too_large_is_refused(option):
    line = np.arange(100_000)
    with pytest.raises(ValueError, match="100,000 x 100,000 pairs"):
        gospa(line, line, c=1, **option)
