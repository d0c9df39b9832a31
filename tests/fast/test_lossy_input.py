"""What an array of doubles would change in silence is refused, at every way in."""

from collections import deque
from fractions import Fraction

import dask.array
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import gospa
import gospa_reference as reference
from gospa import rfs
from gospa_conformance import certify

T = 1_700_000_000_000_000_001  # A time in nanoseconds. Doubles are 256 apart there.
ORIGIN = [[0.0, 0.0]]

# Each makes the set of the one point (t, 0.5), or (t, -1) where it has no floats.
FORMS = {
    "lists": lambda t: [[t, 0.5]],
    "tuples": lambda t: ((t, 0.5),),
    "deques": lambda t: deque([deque([t, 0.5])]),
    "NumPy scalars": lambda t: [[np.int64(t), np.float32(0.5)]],
    "signed and unsigned": lambda t: [[np.uint64(abs(t)), np.int8(-1)]],
    "a fraction": lambda t: [[Fraction(t), 0.5]],
    "objects": lambda t: np.array([[t, 0.5]], dtype=object),
    "integers": lambda t: np.array([[t, -1]]),
    "data frame": lambda t: pd.DataFrame({"t": [t], "x": [0.5]}),
    "columns of one name": lambda t: pd.DataFrame([[t, 0.5]], columns=["x", "x"]),
    "nullable columns": lambda t: pd.DataFrame({"t": [t], "x": [0.5]}).convert_dtypes(),
    "categories": lambda t: pd.DataFrame({"t": pd.Categorical([t]), "x": [0.5]}),
    "Arrow table": lambda t: pa.table({"t": [t], "x": [0.5]}),
}
WAYS_IN = {
    "gospa": lambda s: gospa.gospa(s, ORIGIN, c=1),
    "ospa": lambda s: gospa.ospa(ORIGIN, s, c=1, backend="scipy"),
    "gospa_batch": lambda s: gospa.gospa_batch([ORIGIN, s], [ORIGIN] * 2, c=1),
    "ospa_batch": lambda s: gospa.ospa_batch([ORIGIN], [s], c=1),
    "gospa_from_distances": lambda s: gospa.gospa_from_distances(s, c=1),
    "mahalanobis": gospa.mahalanobis,
    "certify": lambda s: certify(s, ORIGIN, c=1),
    "a joint": lambda s: rfs.distance(lambda rng: (s, ORIGIN), c=1),
    "a random set": lambda s: rfs.distance(rfs.Detections(lambda rng: s), c=1),
    "a fixed set": lambda s: rfs.Independent(s, ORIGIN),
    "a density": lambda s: rfs.Bernoulli(1, lambda rng, n: s)(np.random.default_rng(0)),
    "outcomes": lambda s: rfs.FiniteSupport([(s, ORIGIN)]),
    "samples": lambda s: rfs.distance_from_samples([s, s], [ORIGIN] * 2, c=1),
}


def assert_refused_everywhere(points, cause):
    for call in WAYS_IN.values():
        with pytest.raises(ValueError, match=cause):
            call(points)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("t", [T, -T, 2**53 + 1])
def test_an_integer_that_would_be_rounded_is_refused(form, t):
    assert_refused_everywhere(FORMS[form](t), f"integer -?{abs(t)}, which a double cannot hold")


@pytest.mark.parametrize("form", FORMS)
def test_a_large_integer_that_a_double_holds_is_accepted(form):
    x, y = FORMS[form](T - 1), FORMS[form](T + 255)
    assert gospa.gospa(x, y, c=500).distance == 256
    assert float(certify(x, y, c=500)) == pytest.approx(256, rel=1e-12)


@pytest.mark.parametrize(
    "points",
    [
        [np.array([T, 0]), np.array([0.5, 0])],
        [pd.Series([T, 0]), [0.5, 0]],
        [range(T, T + 2), [0.5, 0]],
        [[2**63 + 1, -1], [0, 0]],
        [[2**64 + 1, 0.5], [0, 0]],
        [[T, np.nan], [0, 0]],
    ],
)
def test_rows_of_different_types(points):
    assert_refused_everywhere(points, "cannot hold exactly")


def test_flat_lists_and_single_points():
    for call in (lambda v: gospa.gospa(v, [0], c=1), rfs.Gaussian, lambda v: rfs.Uniform(v, v)):
        with pytest.raises(ValueError, match="cannot hold exactly"):
            call([0.5, T])


@pytest.mark.parametrize("form", [form for form in FORMS if form != "Arrow table"])
def test_the_reference_rounds_nothing(form):
    assert reference.gospa(FORMS[form](T), FORMS[form](T + 100), c=500).lower == 100


class Masked(np.ndarray):
    """As Astropy's: an array with a mask, which knows nothing of NumPy's masked arrays."""


def masked(values, mask):
    array = np.array(values, dtype=float).view(Masked)
    array.mask = np.array(mask)
    return array


class Variable:
    """As netCDF's: no array itself, but it reads as a masked one."""

    def __array__(self, dtype=None, copy=None):
        return np.ma.masked_equal([[0.0, 1.0]], 1)


@pytest.mark.parametrize(
    "points",
    [
        masked([[0, 1]], [[False, True]]),
        [masked([0, 1], [False, True])],
        [[0.0, masked(1, True)]],
        deque([np.ma.masked_equal([0.0, 1.0], 1)]),
        Variable(),
        dask.array.ma.masked_equal(dask.array.ones((1, 2)), 1),
    ],
    ids=["array", "row", "entry", "row in a deque", "variable", "Dask"],
)
def test_a_mask_is_never_dropped(points):
    assert_refused_everywhere(points, "masked")


def test_the_reference_drops_no_mask():
    for points in (masked([[0, 1]], [[False, True]]), [masked([0, 1], [False, True])]):
        with pytest.raises(ValueError, match="masked"):
            reference.gospa(points, ORIGIN, c=1)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "convert",
    [
        np.matrix,
        lambda rows: masked(rows, False),
        lambda rows: pd.DataFrame(rows, columns=["mask", "getA"]),
        lambda rows: [pd.Series(row, index=["mask", "_meta"]) for row in rows],
    ],
)
def test_arrays_that_hide_nothing_are_accepted(convert):
    x, y = convert([[3, 4], [200, 0]]), convert([[212, 0], [0, 0]])
    for metric in (gospa.gospa, reference.gospa, certify):
        assert float(metric(x, y, c=np.uint8(20), p=np.int8(2))) == pytest.approx(13, rel=1e-12)
    for metric in (gospa.gospa_from_distances, reference.gospa_from_distances):
        assert float(metric(convert([[2, 5], [1, 2]]), c=9, p=1)) == 4
