"""The pairs, the terminal's tables and the plots."""

import re
from contextlib import contextmanager
from datetime import datetime

import pandas as pd
import pytest

import gospa
from gospa._internal import read_records
from score_support import STRICT, table, tud

pytestmark = STRICT


def test_the_pairs(score):
    truth = "frame,id,x\n2,a,0\n1,=b,20\n1,a,0\n"
    scores = score(truth, "frame,id,x\n1,007,3\n1,,50\n2,007,10\n", pairs=True)
    assert scores.to_csv(pairs=True).splitlines() == [
        "time,status,truth_id,estimate_id,distance",
        "1,matched,a,007,3.0",
        "1,missed,'=b,,",
        "1,false,,,",
        "2,missed,a,,",
        "2,false,,007,",
    ]
    with pytest.raises(ValueError, match="pairs=True"):
        score(truth, truth).to_csv(pairs=True)


def test_the_pairs_add_up_to_the_scores():
    scores = gospa.score(tud(), [tud(), tud()], c=50, pairs=True)
    by_frame = scores.pairs.assign(
        localisation=scores.pairs["distance"] ** 2,
        missed_count=scores.pairs["status"] == "missed",
        false_count=scores.pairs["status"] == "false",
    ).groupby(["estimate", "sequence", "time"], observed=True)
    for name in ("localisation", "missed_count", "false_count"):
        assert by_frame[name].sum().tolist() == pytest.approx(scores.frames[name].tolist())


@pytest.mark.parametrize("offsets", [(1e-7, 2.5), (3, 2.5), (1e13, 2.5), (0, 5)])
def test_a_column_has_one_format(offsets):
    truth = table("run t x", (1, 1, 0), (2, 1, 0), (1, 2, 0), (2, 2, 0))
    estimates = {f"e{k}": truth.assign(x=x) for k, x in enumerate(offsets)}
    lines = gospa.score(truth, estimates, c=1e14).report().splitlines()
    rows = [line.split()[2:] for line in lines if re.match(r" +[12]  e", line)]
    shapes = [[re.sub(r"\d", "0", re.sub(r"^\d+|[-+]", "", cell)) for cell in row] for row in rows]
    assert len(shapes) == 2
    assert shapes[0] == shapes[1]


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """The axes of the plot of some scores."""
    from gospa._plotting import figure

    def drawn(scores):
        figures = []

        @contextmanager
        def keeping(*arguments):
            with figure(*arguments) as drawing:
                figures.append(drawing)
                yield drawing

        monkeypatch.setattr("gospa.files._reports.plot.figure", keeping)
        scores.plot(tmp_path / "plot.svg")
        return figures[0].axes

    return drawn


def ticks(axes):
    low, high = axes.get_xlim()
    return [
        tick.get_text() for tick in axes.get_xticklabels() if low <= tick.get_position()[0] <= high
    ]


@pytest.mark.parametrize(
    ("times", "label", "expected"),
    [
        ([1, 2, 3], "time", ["1", "2", "3"]),
        ([7], "time", ["7"]),
        ([1_600_000_000, 1_600_000_001], "time since 1600000000", ["0", "1"]),
        (range(1001), "time (each step is the mean of 2)", [str(k) for k in range(0, 1001, 200)]),
        ([datetime(2024, 1, 1)], "time", None),
    ],
)
def test_the_time_axis(drawn, times, label, expected):
    truth = pd.DataFrame({"t": times, "id": 1, "x": 0})
    top, bottom = drawn(gospa.score(truth, {"_$a$": truth}, c=1, switching_penalty=4))
    assert top.get_title().endswith("switching penalty 4")
    assert top.get_legend().get_texts()[0].get_text() == " _$a$"
    assert bottom.get_xlabel() == label
    if expected:
        assert (ticks(bottom), bottom.xaxis.get_offset_text().get_text()) == (expected, "")


def test_the_plots_of_trajectories_and_sequences(drawn):
    top, bottom = drawn(gospa.score(tud(), tud(), c=50, metric="tgospa", gamma=40))
    assert top.get_title() == "T-GOSPA, c = 50, p = 2, gamma = 40, euclidean"
    parts = [text.get_text() for text in bottom.get_legend().get_texts()]
    assert parts == ["switching", "false", "missed", "localisation"]
    assert ticks(bottom) == ["TUD-Campus", "TUD-Stadtmitte"]
    (only,) = drawn(gospa.score(tud(), tud(), c=50, metric="ospa2", window=5))
    assert only.get_title().endswith("window of 5 frames")


def test_records_for_other_readers(tmp_path):
    path = tmp_path / "answers.csv"
    path.write_text("Answers\n\nID;Distance;pairs\n1;1,5;0 1\n\n2;nan\n", encoding="utf-16")
    records = read_records(path, ["id", "distance"], ["id", "distance"])
    assert records.rows == [
        {"id": 1, "distance": 1.5, "pairs": "0 1"},
        {"id": 2, "distance": "nan", "pairs": ""},
    ]
    assert records.place(1) == "line 6"
