"""Scores against known figures, a frame-by-frame model and Stone Soup."""

import json
import math
import pickle
import subprocess
import sys
import warnings
from datetime import datetime, timedelta
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gospa
import gospa_reference
from gospa import rfs
from gospa.files import ScoreWarning
from score_support import ROUNDING, STRICT, table, tud

pytestmark = STRICT


def test_tud_campus():
    """The figures are Stone Soup 1.9.1's, to the six decimals given."""
    folder = tud("TUD-Campus")
    row = gospa.score(folder / "gt.txt", folder / "test.txt", c=50).ranking.iloc[0]
    figures = row[["frames", "mean", "rms", "localisation", "missed", "false"]].tolist()
    expected = [71, 56.612920, 57.063777, 47445.501704, 177500, 6250]
    assert figures == pytest.approx(expected, abs=5e-7)


def test_importing_gospa_leaves_pandas_alone():
    code = "import sys, gospa; assert not {'pandas', 'pyarrow'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


ROW = st.tuples(st.integers(0, 1), st.integers(0, 3), st.sampled_from("abc"), st.integers(0, 9))
ROWS = st.lists(ROW, min_size=1, max_size=12)


@given(ROWS, ROWS, ROWS, st.booleans(), st.sampled_from(["gospa", "ospa"]))
def test_every_frame_agrees_with_the_reference(truth, one, other, shared, metric):
    def points(rows, run, time):
        return list({i: x for r, t, i, x in rows if t == time and run in (r, None)}.values())

    estimates = {"one": one, "other": other}
    with warnings.catch_warnings(action="ignore", category=ScoreWarning):
        scores = gospa.score(
            table("run t id x", *truth).drop(columns=["run"] * shared),
            {name: table("run t id x", *rows) for name, rows in estimates.items()},
            c=4,
            metric=metric,
            id="id",
        )
    runs = sorted({row[0] for row in one + other + ([] if shared else truth)})
    times = sorted({row[1] for row in truth + one + other})
    frames = [(name, run, time) for name in estimates for run in runs for time in times]
    measure = getattr(gospa_reference, metric)
    expected = [
        float(measure(points(truth, None if shared else r, t), points(estimates[name], r, t), c=4))
        for name, r, t in frames
    ]
    labels = scores.frames.astype({"run": int})[["estimate", "run", "time"]]
    assert list(labels.itertuples(index=False, name=None)) == frames
    assert scores.frames["distance"].tolist() == pytest.approx(expected, rel=ROUNDING)


def test_the_ranking_is_over_the_same_frames():
    truth = table("t x", (1, 0), (2, 0))
    steady, erratic = table("t x", (1, 3), (2, 3)), table("t x", (1, 0), (2, 0), (3, 0))
    scores = gospa.score(truth, {"steady": steady, "erratic": erratic}, c=11, p=1)
    ranking = scores.ranking
    assert list(ranking.index) == ["erratic", "steady"]
    assert ranking[["rank", "rms_rank", "frames", "false_count"]].values.tolist() == [
        [1, 2, 3, 1],
        [2, 1, 3, 0],
    ]
    assert ranking["mean"].tolist() == [5.5 / 3, 2]
    with pytest.raises(ValueError, match="2 estimates"):
        _ = scores.mean
    for estimates in ([steady, steady], [[steady, steady]]):
        assert gospa.score(truth, *estimates, c=11).ranking["rank"].tolist() == [1, 1]


def test_frames_without_targets():
    gap = table("t x y", (1, 0, 0), (2, 0, 0), (5, 0, 0))
    assert "mentions 2 frames between 1 and 5" in gospa.score(gap, gap, c=1).notes[0]
    with pytest.warns(ScoreWarning, match="1 row with a time but no target, first at row 1"):
        scores = gospa.score(
            table("t x y", (1, 0, 0), (2, None, None)), table("t x y", (1, 3, 4)), c=9
        )
    assert scores.frames["distance"].tolist() == [5, 0]
    with pytest.raises(ValueError, match=r"estimate, row 0, column 3 \(x\)"):
        gospa.score(gap, table("t id x y", (1, 7, math.nan, math.nan)), c=1)


@pytest.mark.parametrize("as_time", [float, lambda t: datetime(2024, 1, 1) + timedelta(seconds=t)])
def test_the_time_tolerance(as_time):
    truth = table("t id x", (as_time(1), 1, 0), (as_time(2), 1, 0))
    estimate = table("t id x", (as_time(1.1), 1, 1), (as_time(1.95), 1, 2))
    with pytest.warns(ScoreWarning, match="NO TIMES.*--time-tolerance"):
        assert gospa.score(truth, estimate, c=8, p=1).frames["distance"].tolist() == [4] * 4
    assert gospa.score(truth, estimate, c=8, time_tolerance=0.1).frames["distance"].tolist() == [
        1,
        2,
    ]
    with pytest.warns(ScoreWarning, match="FEW TIMES"):
        assert len(gospa.score(truth, estimate, c=8, time_tolerance=0.09).frames) == 3


def test_several_states_at_one_time():
    truth = table("t id x", (1, 1, 0))
    with pytest.warns(ScoreWarning, match="the last counts, which leaves out 2 rows"):
        thrice = table("t id x", (1, 1, 1), (1, 1, 3), (1, 1, 2))
        assert gospa.score(truth, thrice, c=8).mean == 2
    fast = table("t id x", (0.9, 1, 1), (1.01, 1, 2), (1.1, 1, 3))
    with pytest.warns(ScoreWarning, match="nearest"):
        assert gospa.score(truth, fast, c=8, time_tolerance=0.2).mean == 2
    with pytest.warns(ScoreWarning, match="pooled"):
        assert gospa.score(truth, fast, c=8, p=1, time_tolerance=0.2, id="").mean == 9
    nameless = table("t id x", (1, None, 0), (1, None, 0), (1, -1, 0), (1, -1, 0), (1, 0, 0))
    assert gospa.score(truth, nameless, c=8).frames["false_count"].tolist() == [4]


@pytest.mark.parametrize("p_prime", [None, 1])
def test_runs_give_the_random_set_metric(p_prime):
    points = np.random.default_rng(0).normal(size=(12, 2))
    rows = [(run, t, points[run, t]) for run in range(12) for t in range(2)]
    options = {"c": 2, "p_prime": p_prime, "confidence": 0.9}
    scores = gospa.score(table("t x", (0, 0), (1, 0)), table("run t x", *rows), **options)
    for t, row in scores.over_runs.iterrows():
        expected = rfs.distance_from_samples([[0]] * 12, points[:, t : t + 1], **options)
        assert row[["distance", "low", "high"]].tolist() == pytest.approx(
            [expected.value, *expected.interval], rel=ROUNDING
        )
        split = row[["localisation", "missed", "false"]].sum()
        assert split == pytest.approx(np.minimum(points[:, t] ** 2, 4).mean(), rel=ROUNDING)


def test_runs_that_not_every_input_has():
    truth = table("run t x", ("01", 1, 0), ("02", 1, 0))
    with pytest.warns(ScoreWarning, match="no row in 1 of the 2 runs, such as run '2'"):
        scores = gospa.score(truth, table("run t x", (1.0, 1, 1)), c=8, p=1)
    assert scores.frames["distance"].tolist() == [1, 4]
    with pytest.raises(ValueError, match="2 runs but estimate has no run column"):
        gospa.score(truth, table("t x", (1, 1)), c=8)
    apart = pd.DataFrame({"run": range(1100), "t": range(1100), "x": 0})
    with pytest.warns(ScoreWarning, match="2 of the 4 pairs of a run and a time"):
        gospa.score(apart[:2], apart[:2], c=8)
    with pytest.raises(ValueError, match="runs do not share their times"):
        gospa.score(apart, apart, c=8)


@pytest.mark.parametrize("p", [1, 2, 3])
def test_the_switching_penalty(p):
    followers = [None, "a", "a", "b", None, None, "a", "a"]
    truth = table("t id x", *((t, 1, 0) for t in range(8)))
    rows = [(run, t, i, 1) for run in (1, 2) for t, i in enumerate(followers) if i]
    scores = gospa.score(truth, table("run t id x", *rows), c=4, p=p, switching_penalty=3)
    counts = [0, 0, 0, 1, 0.5, 0, 0.5, 0] * 2
    powers = [(1 if i else 4**p / 2) + 3**p * n for i, n in zip(followers * 2, counts, strict=True)]
    frames = scores.frames
    assert frames["switches"].tolist() == counts
    assert (frames["distance"] ** p).tolist() == pytest.approx(powers, rel=ROUNDING)
    assert frames.loc[:, "localisation":"switching"].sum(axis=1).tolist() == powers
    with pytest.raises(ValueError, match="needs ids"):
        gospa.score(truth, truth.drop(columns="id"), c=4, switching_penalty=3)


def test_the_order_of_rows_does_not_break_ties():
    truth = table("t id x", *((t, 1, 0) for t in range(3)))
    estimate = table("t id x", *((t, i, i - 3) for t in range(3) for i in (2, 4)))
    for order in ([0, 1, 2, 3, 4, 5], [0, 1, 3, 2, 4, 5], [5, 0, 2, 4, 1, 3]):
        scores = gospa.score(truth, estimate.iloc[order], c=4, switching_penalty=1)
        assert scores.frames["switches"].sum() == 0


def test_stone_soup_tracks_agree_with_stone_soup():
    from stonesoup.measures import Euclidean
    from stonesoup.metricgenerator.ospametric import GOSPAMetric
    from stonesoup.types.groundtruth import GroundTruthPath, GroundTruthState
    from stonesoup.types.state import GaussianState
    from stonesoup.types.track import Track

    rng = np.random.default_rng(1)
    times = [datetime(2024, 1, 1) + timedelta(seconds=k / 3) for k in range(25)]

    def states(kind, *more):
        chosen = [time for time in times if rng.random() < 0.8]
        return [kind(rng.uniform(0, 9, 4), *more, timestamp=time) for time in chosen]

    truths = {GroundTruthPath(states(GroundTruthState)) for _ in range(4)}
    tracks = [Track(states(GaussianState, np.eye(4))) for _ in range(4)]
    tracks[0].append(GaussianState([1, 1, 1, 1], np.eye(4), tracks[0].timestamp))
    peer = GOSPAMetric(c=4, p=2, switching_penalty=3, measure=Euclidean((0, 2)))
    theirs = peer.compute_over_time(
        *peer.extract_states(tracks, True), *peer.extract_states(truths, True)
    )
    with pytest.warns(ScoreWarning, match="the last counts"):
        ours = gospa.score(truths, tracks, c=4, switching_penalty=3, mapping=(0, 2)).frames
    assert ours["switches"].sum() > 10
    assert ours["time"].tolist() == [metric.timestamp for metric in theirs.value]
    expected = [metric.value["distance"] for metric in theirs.value]
    assert ours["distance"].tolist() == pytest.approx(expected, rel=ROUNDING)
    with pytest.warns(ScoreWarning, match="all 4 entries.*mapping="):
        assert gospa.score(truths, truths, c=4).mean == 0
    with pytest.warns(ScoreWarning, match="found nothing"):
        assert gospa.score(truths, set(), c=4, mapping=(0, 2)).ranking["localisation"].item() == 0
    longer = {Track([GaussianState([3, 9, 9, 4, 9, 9], np.eye(6), times[0])])}
    shorter = {GroundTruthPath([GroundTruthState([0, 7, 0, 7], times[0])])}
    assert gospa.score(shorter, longer, c=9, mapping=(0, 3), truth_mapping=(0, 2)).mean == 5
    pairs = gospa.score(shorter, shorter, c=9, mapping=(0, 2), pairs=True).pairs
    assert pairs["truth_id"].tolist() == [path.id for path in shorter]
    with pytest.warns(ScoreWarning, match=r"lengths \[4, 6\].*truth_mapping="):
        gospa.score(shorter, longer, c=9, mapping=(0, 2))
    with pytest.raises(ValueError, match="does not fit"):
        gospa.score(truths, tracks, c=4, mapping=(0, 4))


def test_kinds_of_data_frame():
    plain = table("t id x", (1.5, 1, 0), (2, 1, 1))
    for other in (
        plain.set_index(["t", "id"]),
        plain.astype(str),
        plain.astype(object),
        plain.astype("category"),
        plain.astype("float32"),
        plain.convert_dtypes(),
        plain.convert_dtypes(dtype_backend="pyarrow"),
        plain.assign(t=pd.to_timedelta(plain["t"], "s"), notes=[[], {}]),
    ):
        assert gospa.score(plain, other, c=1, switching_penalty=1).frames["distance"].tolist() == [
            0,
            0,
        ]
    utc = plain.assign(t=pd.to_datetime(plain["t"], unit="s", utc=True))
    assert gospa.score(utc, utc.assign(t=utc["t"].dt.tz_convert("Asia/Tokyo")), c=1).mean == 0


def test_extreme_values():
    truth = table("t id x", (1, 1, 0), (2, 1, 0))
    assert gospa.score(truth, truth.assign(x=1e200), c=1e201).rms == 1e200
    assert gospa.score(truth, truth.assign(x=1e-200), c=1).rms == 1e-200
    scores = gospa.score(truth, truth.assign(id=[1, 2]), c=1000, p=200, switching_penalty=500)
    assert scores.frames["distance"].tolist() == [0, 500]
    assert json.loads(json.dumps(scores.to_dict(), allow_nan=False))["frames"]["switching"] == [
        0,
        None,
    ]


@pytest.mark.parametrize(
    "options",
    [
        {"c": 0},
        {"p": 0.5},
        {"metric": "mota"},
        {"base": "taxi"},
        {"switching_penalty": -1},
        {"time_tolerance": math.nan},
        {"p_prime": 0},
        {"confidence": 95},
        {"times": "both"},
        {"keep": "score"},
        {"keep": "0<x>1"},
        {"keep": 5},
        {"format": "coco"},
        {"gamma": 1},
        {"gamma": None, "metric": "tgospa"},
        {"gamma": 0, "metric": "tgospa"},
        {"window": 2},
        {"window": 0, "metric": "ospa2"},
        {"alpha": 1, "metric": "ospa"},
        {"pairs": True, "metric": "ospa2"},
        {"switching_penalty": 1, "metric": "tgospa", "gamma": 1},
        {"executor": 2},
        {"decimal": ";"},
        {"date_order": "dym"},
        {"time_zone": "Mars"},
        {"truth_columns": {"x": "a"}},
    ],
    ids=str,
)
def test_bad_options_are_named(options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))} "):
        gospa.score("unread.csv", "unread.csv", **{"c": 1} | options)


def test_written_names_stay_text_and_inputs_stay_whole(tmp_path):
    path = tmp_path / "truth.csv"
    path.write_text("t,x\n1,0\n")
    estimate = table("run t x", ("@a", 1, 0), ("-1", 1, 0))
    scores = gospa.score(path, {"=cmd()": estimate, "$\\b\x1b": estimate}, c=1)
    rows = [line.split(",")[:2] for line in scores.to_csv().splitlines()[1:]]
    assert rows == [[name, run] for name in ("'=cmd()", "$\\b\\x1b") for run in ("-1", "'@a")]
    (tmp_path / "link.csv").symlink_to(path)
    for write in (scores.to_csv, scores.plot):
        with pytest.raises(ValueError, match="is an input"):
            write(tmp_path / "link.csv")
    assert path.read_text() == "t,x\n1,0\n"


def test_scores_pickled_by_the_first_release():
    scores = pickle.loads((Path(__file__).parent / "scores-1.pickle").read_bytes())
    assert (scores.mean, scores.runs, scores.over_runs["distance"][0]) == (2.25, 2, 3)
    assert scores.report().startswith("truth: 2 points (time: frame; coords: x)")
    assert scores.to_csv().splitlines()[1] == "1,1,3.0,9.0,0.0,0.0,0,0"
    assert scores.to_dict()["gospa_version"] == version("gospa")
