"""T-GOSPA and OSPA(2) from tables."""

import json

import numpy as np
import pandas as pd
import pytest

import gospa
from score_support import ROUNDING, STRICT, distances, table, tud

pytestmark = STRICT
SOLVER = 1e-9  # The relative accuracy that the library states for T-GOSPA.
TRUTH = np.array([[0, 0, 0, 0], [10, 10, 10, 10]], float)
SWAPPED = np.array([[1, 1, 11, 11], [11, 11, 1, 1]], float)


def long(array, **labels):
    rows = [(t, f"track {i}", x) for (i, t), x in np.ndenumerate(array) if not np.isnan(x)]
    return table("t id x", *rows).assign(**labels)


def stacked(name, arrays):
    return pd.concat([long(array, **{name: k}) for k, array in enumerate(arrays)])


def test_tud_campus():
    """T-GOSPA's figures are those of its authors' Python, to the digits given."""
    files = [tud("TUD-Campus") / name for name in ("gt.txt", "test.txt")]
    scores = gospa.score(*files, c=50, metric="tgospa", gamma=50)
    assert scores.distance == pytest.approx(499.1840436192, abs=5e-11)
    split = scores.ranking.loc[:, "localisation":"switches"].iloc[0].tolist()
    assert split == pytest.approx([50434.7094, 177500, 6250, 15000, 142, 5, 6], abs=5e-5)
    assert gospa.score(*files, c=50, metric="ospa2").distance == pytest.approx(
        42.3224485875, abs=5e-11
    )


@pytest.mark.parametrize("seed", range(5))
def test_tables_agree_with_arrays(seed):
    rng = np.random.default_rng(seed)
    x, y = (np.where(rng.random((n, 9)) < 0.8, rng.uniform(0, 9, (n, 9)), np.nan) for n in (4, 5))
    x[0] = 3  # Every step is a frame.
    tables = long(x).sample(frac=1, random_state=0), long(y).sample(frac=1, random_state=0)
    scores, expected = (
        gospa.score(*tables, c=4, metric="tgospa", gamma=3),
        gospa.tgospa(x, y, c=4, gamma=3),
    )
    assert scores.distance == pytest.approx(expected.distance, rel=SOLVER)
    assert (scores.frames["distance"] ** 2).sum() == pytest.approx(expected.distance**2, rel=SOLVER)
    for window in (None, 3):
        scores = gospa.score(*tables, c=4, metric="ospa2", window=window)
        by_frame = np.broadcast_to(gospa.ospa2(x, y, c=4, window=window).distance, 9)
        assert distances(scores) == pytest.approx(by_frame, rel=ROUNDING)
        assert scores.distance == pytest.approx(by_frame.mean(), rel=ROUNDING)


def test_the_ranking_goes_by_the_distance():
    estimates = {"swapped": long(SWAPPED), "offset": long(TRUTH + 1.5)}
    assert list(gospa.score(long(TRUTH), estimates, c=4).ranking.index) == ["swapped", "offset"]
    scores = gospa.score(long(TRUTH), estimates, c=4, metric="tgospa", gamma=3)
    ranking = json.loads(json.dumps(scores.to_dict(), allow_nan=False))["ranking"]
    assert [(row["rank"], row["estimate"]) for row in ranking] == [(1, "offset"), (2, "swapped")]
    assert [row["distance"] ** 2 for row in ranking] == pytest.approx([18, 26], rel=SOLVER)
    assert scores.frames["switches"].tolist() == [0, 0, 2, 0, 0, 0, 0, 0]
    with pytest.raises(ValueError, match=r"use \.mean"):
        _ = gospa.score(long(TRUTH), long(TRUTH), c=4).distance


def test_runs_and_sequences():
    """Alone, the two estimates are at 16 and 8 in T-GOSPA squared, and 8.5 and 1 in OSPA(2)."""
    estimates, options = [SWAPPED, TRUTH + 1], {"c": 4, "metric": "tgospa", "gamma": 2}
    runs = gospa.score(long(TRUTH), stacked("run", estimates), **options)
    assert runs.distance**2 == pytest.approx(12, rel=SOLVER)
    assert runs.ranking["low"].item() < runs.distance < runs.ranking["high"].item()
    sequences = stacked("video", [TRUTH, TRUTH]), stacked("video", estimates)
    scores = gospa.score(*sequences, **options)
    assert (scores.sequences["distance"] ** 2).tolist() == pytest.approx([16, 8], rel=SOLVER)
    assert scores.distance**2 == pytest.approx(24, rel=SOLVER)
    assert gospa.score(*sequences, c=4, metric="ospa2").distance == pytest.approx(
        (8.5**0.5 + 1) / 2
    )


def test_a_fractional_assignment_has_shares():
    truth, estimate = np.array([[0.0, 0], [3, 3]]), np.array([[1, np.nan], [np.nan, 1], [-3, -4]])
    scores = gospa.score(
        long(truth), long(estimate), c=5, p=1, metric="tgospa", gamma=2, pairs=True
    )
    pairs = scores.pairs
    assert scores.distance == pytest.approx(12.5, rel=SOLVER)
    assert (pairs["share"] < 1).any()
    for side in ("truth_id", "estimate_id"):
        assert pairs.groupby(["time", side])["share"].sum().tolist() == pytest.approx([1] * 4)
    assert (pairs["share"] * pairs["distance"]).sum() == pytest.approx(
        scores.frames["localisation"].sum()
    )


@pytest.mark.parametrize("options", [{"metric": "tgospa", "gamma": 1}, {"metric": "ospa2"}])
def test_ids_are_needed_but_not_targets(score, options):
    with pytest.raises(ValueError, match=r"needs ids, and e\.csv has no such column"):
        score("t,id,x\n1,1,0\n", "t,x\n1,0\n", **options)
    with pytest.warns(UserWarning, match="found nothing"):
        assert score("t,id,x\n1,1,0\n2,1,0\n", "", p=1, **options).distance == 10
