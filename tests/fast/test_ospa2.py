"""OSPA(2) against known values, the reference, a plain computation, and its own laws."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gospa
import gospa_reference as reference
from gospa._trajectories import ospa, scenes
from trajectory_cases import (
    KNOWN,
    cases,
    extreme_cases,
    followers,
    line,
    randoms,
    tracking_scene,
    walks,
)

few = settings(max_examples=settings().max_examples // 2)


def close(value):
    """A tenth of the promised 1e-9."""
    return pytest.approx(value, rel=1e-10, abs=0)


@pytest.mark.parametrize("known", [known for known in KNOWN if known.ospa2], ids=str)
def test_known_values(known):
    result = known.case.only("c", "p")(gospa.ospa2)
    assert float(result) ** known.case.options["p"] == close(known.ospa2)
    assert result.localisation + result.cardinality == close(known.ospa2)


@given(st.one_of(cases(4, 10), extreme_cases()), st.integers(1, 11))
def test_it_agrees_with_the_reference(case, window):
    case = case.only("c", "p")
    assert case(gospa.ospa2).distance == close(float(case(reference.ospa2)))
    exact = [float(case(reference.ospa2, window=window, step=k)) for k in range(len(case.truth[0]))]
    assert case(gospa.ospa2, window=window).distance == close(exact)


def plain(truth, estimate, c):
    """At p = 2: the distance, and the cost of the difference in number."""
    x, y = (side[~np.isnan(side).all(axis=(1, 2))] for side in (truth, estimate))
    either = ~(np.isnan(x[:, None, :, 0]) & np.isnan(y[:, :, 0]))
    costs = np.fmin(np.linalg.norm(x[:, None] - y, axis=-1), c) ** 2
    matrix = np.sqrt((costs * either).sum(axis=-1) / either.sum(axis=-1))
    size = max(len(x), len(y), 1)
    distance = gospa.gospa_from_distances(matrix, c=c, alpha=1).distance / size**0.5
    return distance, c**2 * abs(len(x) - len(y)) / size


@pytest.mark.parametrize("c", [10, 40, 1e7])
@pytest.mark.parametrize("window", [1, 9, 30, 1000])
def test_windows_of_a_crowded_scene_in_small_chunks(window, c, monkeypatch):
    monkeypatch.setattr(ospa, "_CHUNK", 300)
    monkeypatch.setattr(scenes, "_SMALL", 0)
    truth, estimate = tracking_scene("crowded", 8, 70, seed=window)
    spans = [slice(max(k + 1 - window, 0), k + 1) for k in range(70)]
    distance, cardinality = np.transpose([plain(truth[:, s], estimate[:, s], c) for s in spans])
    result = gospa.ospa2(truth, estimate, c=c, window=window)
    assert result.distance == close(distance)
    assert result.cardinality == close(cardinality)
    assert result.localisation + result.cardinality == close(distance**2)


def test_small_distances_after_large_ones_keep_their_digits():
    errors = np.repeat([0.9, 1e-5, 1e-12, 1e-200, 0], 40)
    result = gospa.ospa2([0 * errors], [errors], c=1, window=10)
    assert result.distance[39::40] == close(errors[39::40])


def test_the_pairs():
    truth, estimate = line("- - -; 0 0 0; 9 9 9"), line("9 9 -; 1 50 50")
    assert gospa.ospa2(truth, estimate, c=4).pairs.tolist() == [[1, 1], [2, 0]]
    by_step = gospa.ospa2(truth, estimate, c=4, window=1)
    assert by_step.pairs.tolist() == [[0, 1, 1], [0, 2, 0], [1, 2, 0]]
    with pytest.raises(TypeError, match="a distance for each step"):
        float(by_step)


@few
@given(randoms, st.sampled_from([None, 1, 3]), st.sampled_from([1, 2]))
def test_the_axioms_of_a_metric(random, window, p):
    x = walks(random, 3, 6, 1)
    y, z = (followers(random, x, count) for count in (3, 4))

    def d(a, b):
        return np.array(gospa.ospa2(a, b, c=4, p=p, window=window).distance)

    assert not d(x, np.concatenate([x[::-1], np.full_like(x, np.nan)])).any()
    assert d(y, np.concatenate([y, np.zeros((1, 6, 1))])).all()
    assert d(x, y) == close(d(y, x))
    assert (d(x, z) <= (d(x, y) + d(y, z)) * (1 + 1e-10)).all()


def test_empty_sets():
    assert gospa.ospa2([], [], c=2).distance == 0
    assert gospa.ospa2([], [], c=2, window=3).distance.shape == (0,)
    assert gospa.ospa2([], line("- 1 - -"), c=2, window=2).distance.tolist() == [0, 2, 2, 0]
