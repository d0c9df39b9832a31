"""Which rows and times are scored, and by which distance: --keep, --times and --base iou."""

import warnings
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gospa
from gospa.files import ScoreWarning
from score_support import ROUNDING, STRICT, distances, table

pytestmark = STRICT
TRUTH = "frame,id,type,x\n1,1,Car,0\n1,2,Van,20\n1,3,Tram,40\n2,3,Tram,40\n"
ESTIMATE = "frame,id,class,conf,x\n1,1,car,0.9,1\n1,2,van,0.5,22\n1,3,tram,0.4,44\n2,3,tram,,48\n"


@pytest.mark.parametrize(
    ("keep", "expected", "removed"),
    [
        ("class=Car,Van", [3, 0], [2, 2]),
        (" class != 'Tram' ", [3, 0], [2, 2]),
        ("score>=0.5", [13, 10], [None, 2]),
        ("conf>0.5", [21, 10], [None, 3]),
        ("conf!=", [7, 10], [None, 1]),
        ("10<x<=40", [12, 10], [1, 3]),
        ("id==1.0,3", [5, 8], [1, 1]),
        ("frame>1", [8], [3, 3]),
        ("x>-1", [7, 8], [0, 0]),
    ],
)
def test_keep(score, keep, expected, removed):
    scores = score(TRUTH, ESTIMATE, c=20, p=1, keep=keep)
    assert distances(scores) == expected
    notes = [
        (f"left out {n} row{'s' * (n != 1)} by --keep {keep}",) * (n is not None) for n in removed
    ]
    assert [given.notes for given in scores.inputs] == notes


def test_several_conditions_and_decimal_commas(score):
    german = ESTIMATE.replace(",", ";").replace(".", ",")
    scores = score(TRUTH, german, c=20, p=1, keep=["type!=Car", "score>=0.5"])
    assert (distances(scores), scores.settings["keep"]) == ([12, 10], ["type!=Car", "score>=0.5"])
    single = table("t x score", (1, 0, 0.7)).astype({"score": "float32"})
    assert gospa.score(single, single, c=1, keep="score>=0.7").inputs[1].states == 1


def test_keep_on_dates_and_on_mot(score):
    dated = "time,x\n2024-03-14 11:00,0\n2024-03-14 13:00,{}\n".format
    assert distances(score(dated(0), dated(2), keep="time>=2024-03-14 12:00")) == [2]
    truth, estimate = (
        "1,1,0,0,2,2,1,1,1\n1,2,9,9,2,2,1,3,1\n",
        "1,1,3,4,2,2,40,-1,-1\n1,2,9,9,2,2,2,-1,-1\n",
    )
    assert distances(score(truth, estimate, keep=["score>30", "class=1"])) == [5]


@pytest.mark.parametrize(
    ("keep", "message"),
    [
        ("speed>1", "no column 'speed' for --keep.*frame, id, class"),
        ("class>1", r"line 2, column 3 \(type\): 'Car' is no number"),
        ("x>far", "with a number, got 'far'"),
        ("x>1 or True", "with a number"),
        ("x>1 and x<2", "keep must be one condition"),
        ("frame>2024-03-14", "cannot be compared with numbers"),
        ("frame>9", "nothing to score"),
        ("x>open('made','w').close()", "with a number"),
    ],
)
def test_a_condition_that_cannot_be_applied(score, tmp_path, keep, message):
    with pytest.raises(ValueError, match=message):
        score(TRUTH, ESTIMATE, keep=keep)
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("as_time", [float, lambda t: datetime(2024, 1, 1) + timedelta(seconds=t)])
def test_the_truth_at_another_rate(as_time):
    truth = table("time id x y", *((as_time(t), 1, 10 * t, 0) for t in (0, 0.4, 0.8, 1.2)))
    estimate = table("time id x y", *((as_time(t), 7, 10 * t, 3) for t in (0, 1)))
    assert distances(gospa.score(truth, estimate, c=10, times="estimate")) == [3, 3]
    scores = gospa.score(truth, estimate, c=10, p=1, times="truth", time_tolerance=0.25)
    assert distances(scores) == pytest.approx([3, 5, 13**0.5, 5])
    scores = gospa.score(estimate, truth, c=10, p=1, times="truth")
    assert (distances(scores), scores.inputs[1].states) == ([3, 5], 1)
    assert scores.inputs[1].notes == ("left out 3 rows at times that the truth lacks",)


STATES = st.dictionaries(
    st.tuples(st.integers(0, 1), st.integers(0, 2), st.integers(0, 9)),
    st.integers(0, 9),
    min_size=1,
    max_size=20,
)


@given(STATES, st.sets(st.integers(-1, 20), min_size=1))
def test_interpolation_agrees_with_numpy(states, halves):
    """A state at x = 9 does not count, and leaves a hole up to its neighbours."""
    runs, times = sorted({run for run, _, _ in states}), sorted(half / 2 for half in halves)

    def points(run, time):
        for track in range(3):
            own = sorted(
                (t, np.nan if x == 9 else x)
                for (r, i, t), x in states.items()
                if (r, i) == (run, track)
            )
            if own and own[0][0] <= time <= own[-1][0]:
                x = (
                    dict(own)[time]
                    if time in dict(own)
                    else np.interp(time, *zip(*own, strict=True))
                )
                yield from [] if np.isnan(x) else [x]

    truth = table("run id t x", *((*key, x) for key, x in states.items()))
    estimate = table("run t x", *((run, t, 4) for run in runs for t in times))
    with warnings.catch_warnings(action="ignore", category=ScoreWarning):
        scores = gospa.score(truth, estimate, c=6, times="estimate", keep="x<9")
    expected = [gospa.gospa(list(points(run, t)), [4], c=6).distance for run in runs for t in times]
    assert distances(scores) == pytest.approx(expected, abs=ROUNDING)


def test_interpolation_across_the_date_line_and_in_nanoseconds():
    start = 1_700_000_000_000_000_001
    truth = table("t id lat lon", (start, 1, 10, 179), (start + 4, 1, 14, -177))
    estimate = table("t lat lon", (start + 2, 12, -179))
    assert gospa.score(truth, estimate, c=1000, times="estimate").mean == 0


def test_interpolation_needs_tracks():
    estimate = table("t x", (0.5, 2))
    with pytest.warns(ScoreWarning, match="taken for one track"):
        assert gospa.score(table("t x", (0, 0), (1, 2)), estimate, c=9, times="estimate").mean == 1
    crowd = table("t x", (0, 0), (0, 5), (1, 2))
    with pytest.raises(ValueError, match="interpolating the truth needs ids"):
        gospa.score(crowd, estimate, c=9, times="estimate")
    assert gospa.score(crowd, table("t x", (1, 3)), c=9, times="estimate").mean == 1
    with pytest.warns(ScoreWarning, match="1 time outside the truth's"):
        gospa.score(crowd, table("t x", (7, 3)), c=9, times="estimate")


@pytest.mark.parametrize(
    ("estimate", "options"),
    [
        ("1,7,12,20,4,6,1,-1,-1,-1\n", {}),
        ("frame,x1,y1,x2,y2\n1,12,20,16,26\n", {}),
        ("frame,xmin,xmax,ymin,ymax\n1,12,16,20,26\n", {}),
        ("frame,cx,cy,w,h\n1,14,23,4,6\n", {}),
        ("frame,x,y,w,h\n1,12,20,4,6\n", {"coords": "x,y,w,h"}),
    ],
)
def test_boxes(score, estimate, options):
    truth = "1,1,10,20,4,6,1,-1,-1,-1\n"
    assert score(truth, estimate, c=1, base="iou", **options).mean == pytest.approx(1 - 12 / 36)
    if not options:
        assert score(truth, estimate).mean == 2


def test_what_iou_cannot_take(score):
    box = "frame,left,top,width,height\n1,0,0,{},1\n".format
    with pytest.raises(ValueError, match=r"no boxes for --base iou.*--coords"):
        score(box(1), "frame,x,y,w,h\n1,0,0,1,1\n", base="iou")
    with pytest.raises(ValueError, match="line 2 has a negative size"):
        score(box(1), box(-1), base="iou")
    with pytest.warns(ScoreWarning, match="c above 1"):
        score(box(1), box(1), base="iou")
