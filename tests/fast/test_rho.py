"""Missed and false points at different prices."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gospa import BACKENDS, gospa, gospa_batch, gospa_from_distances

points = st.lists(st.integers(0, 12), max_size=5)


@given(points, points, st.sampled_from([1e-200, 1e-17, 0.25, 0.7, 1 - 2**-53]), st.integers(1, 3))
def test_rho_moves_the_prices_and_keeps_the_pairs(x, y, rho, p):
    # On whole numbers the split at rho = 1/2 is exact, so the definition can be taken in fractions.
    even = gospa(x, y, c=4, p=p)
    power = Fraction(even.localisation + even.missed + even.false)
    power += (Fraction(rho) - Fraction(1, 2)) * 4**p * (len(y) - len(x))
    options = {"c": 4, "p": p, "rho": rho}
    batch = gospa_batch([x], [y], **options)
    results = [gospa(x, y, **options, backend=backend) for backend in BACKENDS]
    results += [batch[0], gospa_from_distances(abs(np.subtract.outer(x, y)), **options)]
    for result in results:
        parts = result.localisation + result.missed + result.false
        assert [result.distance**p, parts] == pytest.approx([float(power)] * 2, rel=1e-12, abs=0)
        assert result.false == len(result.false_indices) * rho * 4**p
    assert (batch.missed[0], batch.false[0]) == (batch[0].missed, batch[0].false)
    assert batch[0].pairs.tolist() == even.pairs.tolist()


@pytest.mark.parametrize("backend", ["native", "scipy"])
def test_a_share_of_a_power_that_overflows(backend):
    result = gospa([], [0], c=1e200, rho=1e-100, backend=backend)
    assert (result.distance, result.false) == pytest.approx((1e150, 1e300), rel=1e-12)
    assert result.missed == 0


def test_a_pickle_keeps_rho():
    assert pickle.loads(pickle.dumps(gospa([0], [], c=4, p=1, rho=0.25))).missed == 3


@pytest.mark.parametrize("rho", [0, 1, -0.5, 10**400, np.nan, True, None, "0.5", np.ones(2) / 2])
def test_rho_must_lie_between_0_and_1(rho):
    with pytest.raises(ValueError, match=r"^rho must be a real number above 0 and below 1, got"):
        gospa([0], [1], c=2, rho=rho)


def test_rho_needs_alpha_2():
    with pytest.raises(ValueError, match=r"rho = 0.25 needs alpha = 2, got alpha = 1"):
        gospa([0], [1], c=2, alpha=1, rho=0.25)
    assert gospa([0], [], c=2, p=1, alpha=1, rho=Fraction(1, 2)).distance == 2
