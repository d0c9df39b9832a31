"""Files as people save them give the clean file's result, or a message that names the cause."""

import gzip
import math
import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gospa
from gospa.files import ScoreWarning
from score_support import STRICT, distances

pytestmark = STRICT
CLEAN = "frame,id,x,y\n1,Zoë,1.5,1234.25\n1,b,-20.125,7\n2,Zoë,2.5,0\n"
MOT = "1,1,10,20,4,6,1,-1,-1,-1\n2,1,12,20,4,6,1,-1,-1,-1\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def timed(*times):
    return "time,x,y\n" + "".join(f'"{time}",{k * 100},0\n' for k, time in enumerate(times))


SAME = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252", "cp850")},
    **{name: CLEAN.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "cp932": CLEAN.replace("Zoë", "表ソ").encode("cp932"),
    "a stray byte": CLEAN.encode().replace("ë".encode(), b"\xeb", 1),
    "a combining accent": CLEAN.replace("ë", "e\u0308", 1),
    "padding": CLEAN.replace("ë", "ë\0", 1),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "crcrlf": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "aligned": "# " + CLEAN.replace(",", "   ").replace("\n", " \n "),
    "decimal commas": GERMAN,
    "quoted decimal commas": re.sub(r"([^;\n]+)", r'"\1"', GERMAN).replace(";", ","),
    "spaces": CLEAN.replace(",", " , "),
    "spaces around quotes": re.sub(r"([^,\n]+)", r' "\1" ', CLEAN),
    "letter case and units": CLEAN.replace("frame,id,x,y", "FRAME,Track ID,X (m),pos_y [m]"),
    "a title": "Time and x of 2 targets\nExported,2024-01-01\n,,,\n" + CLEAN,
    "sep line": "sep=;\n" + GERMAN,
    "units row": CLEAN.replace("y\n", "y\n,,m,m\n"),
    "empty rows": CLEAN.replace("7\n", "7\n\n  \n,,,\n") + ",,,\n\n",
    "only bare separators": CLEAN + ",,,\n",
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "column order": "y,x,id,frame\n1234.25,1.5,Zoë,1\n7,-20.125,b,1\n0,2.5,Zoë,2\n",
    "row order": "frame,id,x,y\n2,Zoë,2.5,0\n1,b,-20.125,7\n1,Zoë,1.5,1234.25\n",
    "an index column": ",frame,id,x,y\n0,1,Zoë,1.5,1234.25\n1,1,b,-20.125,7\n2,2,Zoë,2.5,0\n",
    "spellings": CLEAN.replace("-2", "\u22122").replace("2,Z", "2.0,Z").replace("1.5", "+15e-1"),
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_a_variant_reads_like_the_clean_file(score, text, monkeypatch):
    for pair in ((text, CLEAN), (CLEAN, text)):
        scores = score(*pair, switching_penalty=1)
        assert distances(scores) == [0, 0]
        assert [given.states for given in scores.inputs] == [3, 3]
        monkeypatch.setattr(
            "gospa.files._tables.bytes.MAPPED_FROM", 1
        )  # Now as if they were large.


def test_a_file_of_several_blocks(score):
    """Arrow parses a megabyte at a time, and numbers each block's labels afresh."""
    rows = [f"{k // 40},track {k % 40},{k % 40 * 50}.125,{k // 40}\n" for k in range(90_000)]
    truth, estimate = ("frame,id,x,y\n" + "".join(own) for own in (rows, rows[::-1]))
    assert distances(score(truth, estimate, switching_penalty=1)) == [0] * 2250
    with pytest.raises(ValueError, match="line 90002, column 4"):
        score(truth, estimate + "0,a,0,nan\n")


WARNED = {
    "thousands commas": (CLEAN.replace("1234.25", '"1,234.25"'), "'1,234.25' is read as 1234.25"),
    "thousands points": (GERMAN.replace("1234", "1.234"), "'1.234,25' is read as 1234,25"),
    "thousands spaces": (GERMAN.replace("1234", "1\u00a0234"), "thousands"),
    "a comment": (CLEAN + "# done\n", "skipped 1 line of comment, first at line 5"),
    "a cell of two lines": (CLEAN.replace(",b,", ',"b\nc",'), "quotes join 1 line.*line 3"),
    "other units": (CLEAN.replace("x,y", "x [px],y"), "cannot be converted"),
    "two times": ("frame,t,x,y\n1,0,1.5,1234.25\n1,0,-20.125,7\n2,1,2.5,0\n", "'frame', not 't'"),
}


@pytest.mark.parametrize(("text", "warning"), WARNED.values(), ids=WARNED)
def test_a_judgement_is_announced(score, text, warning):
    with pytest.warns(ScoreWarning, match=warning):
        assert distances(score(CLEAN.replace("x,y", "x [m],y"), text)) == [0, 0]


REFUSED = [
    *((CLEAN.replace("7", cell), rf"e.csv, line 3, column 4 \(y\): '{cell}' is not a finite")
      for cell in ("NaN", "inf", "1e999", "n/a", "7 m", "1_0", "0x7", "7-")),
    (CLEAN.replace("7", ""), r"line 3, column 4 \(y\): an empty cell"),
    ("Title\n\n" + CLEAN.replace("7\n", "7\n\n,,,\n").replace("2.5", "?"), "line 8, column 3"),
    (CLEAN.replace("\n", "\r").replace("2.5", "?"), "line 4, column 3"),
    (CLEAN.replace("2,Z", "two,Z"), r"line 4, column 1 \(frame\): 'two'"),
    (CLEAN.replace("2,Z", ",Z"), r"line 4, column 1 \(frame\): an empty cell"),
    (CLEAN.replace(",7", ",7,5"), "line 3, column 5: the row has 5 cells"),
    (CLEAN.replace(",7", ""), "line 3, column 4: the row has 3 cells"),
    ("frame,x,y\n1,2,3,4\n2,2,3,4\n", "line 2, column 4"),
    ("frame,x,y,\n1,2,3,4\n", "line 2, column 4"),
    ('frame,x,y,note\n1,2,3,"a\n2,2,3,b\n', "line 2: unbalanced quotes"),
    (CLEAN + CLEAN, "line 5, column 1"),
    ("3,b,0,0\n" + CLEAN, "line 1: a row of data stands above the header"),
    ("id,frame,x,y\na,1,0,0\nb,2,0,0\nTotal,3,0,0\n", "line 4, column 1.*totals"),
    ("frame,x,X,y\n1,0,0,0\n", r"columns 2 \(x\) and 3 \(X\)"),
    ("frame,frame,x,y\n1,0,0,0\n", "columns 1 .* and 2 .*rename one$"),
    ("frame,x,y,z\n1,0,0,0\n", "t.csv has the coordinates x, y but e.csv has x, y, z.*--coords"),
    ("frame,x,z\n1,0,0\n", "e.csv has x, z"),
    ("frame,lat,lon\n1,0,0\n", "e.csv has lat, lon"),
    ("when,x,y\n1,0,0\n", "no time or frame column.*--time.*when, x, y"),
    ("frame,a,b\n1,0,0\n", "no coordinates.*--coords"),
    ("1,0,0\n", "number them with --time"),
    ("frame,run,x,y\n1,,0,0\n", r"line 2, column 2 \(run\)"),
    ('frame,x,y\n1,"1,234",5\n', "line 2, column 2.*--decimal"),
    ("frame;x;y\n1;1,5;2.5\n", "'1,5' has a decimal comma, but '2.5' has a decimal point"),
    ("Segmentation fault\n", "holds no table"),
    (b"\0\x01\x02\x03\x14\0\0\0", "not a text file"),
    (CLEAN.encode("utf-16")[:-1], "cannot read e.csv as utf-16"),
    (MOT.replace("10,20", "ten,20"), "line 1, column 3: 'ten'"),
    (MOT.replace("2,1,12", "2.5,1,12"), "not whole numbers"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_a_fault_is_named(score, text, message):
    with pytest.raises(ValueError, match=message):
        score(CLEAN, text)


def test_the_decimal_mark(score):
    truth = "frame,x,y\n1,1234,0\n"
    assert distances(score(truth, 'frame,x,y\n1,"1234,0",0\n')) == [0]
    assert distances(score("frame,x,y\n1,1.234,0\n", "frame;x;y\n1;1,234;0\n")) == [0]
    assert distances(score('frame,x,y\n1,"1,234",0\n', "frame;x;y\n1;1,234;0\n", decimal=",")) == [
        0
    ]
    with pytest.warns(ScoreWarning, match="thousands"):  # Only an unused column gives it away.
        assert distances(score(truth, "frame;x;y;speed\n1;1.234;0;0,5\n")) == [0]
    with pytest.warns(ScoreWarning, match="read as a decimal point"):
        assert distances(score("frame,x,y\n1,1.234,0\n", "frame;x;y\n1;1.234;0\n")) == [0]


def test_a_late_row_can_settle_or_contradict_the_decimal_mark(score):
    def rows(usual, last):
        return "frame;x\n" + "".join(f"{k};{usual}\n" for k in range(200)) + f"200;{last}\n"

    assert score(rows(1, 2.5), rows(1, "2,5")).mean == 0
    for usual, last in (("1,5", "2.5"), ("2.5", "1,5")):
        with pytest.raises(ValueError, match=r"'1,5' has a decimal comma, but '2\.5'"):
            score(rows(1, 1), rows(usual, last))


@given(st.floats(1e-100, 1e100), st.sampled_from(["{!r}", "{:.25e}", "{:.130f}"]))
def test_decimals_are_rounded_correctly(tmp_path_factory, value, form):
    path = tmp_path_factory.getbasetemp() / "decimal.csv"
    path.write_text(f"frame,x\n1,{form.format(value)}\n")
    assert gospa.score(path, pd.DataFrame({"frame": [1], "x": [value]}), c=1).mean == 0


def test_ids_are_text(score):
    ids = ["NA", "null", "007", "7", "1.1", "1.10", "9007199254740993", "9007199254740992", "#1"]
    text = "id,frame,x,y\n" + "".join(f"{name},1,{k},0\n" for k, name in enumerate(ids))
    assert score(text, text, switching_penalty=1).inputs[0].states == len(ids)


def test_named_columns(score):
    truth, estimate = "when,a,b,x\n1,0,0,9\n", "B,A,k\n4,3,1\n"
    assert distances(score(truth, estimate, time="when", coords="a,b")) == [5]
    assert distances(score("1,0,0\n", "1,3,4\n", time=1, coords=[2, 3])) == [5]
    assert distances(score("t,x,y,z\n1,0,0,9\n", "t,x,y\n1,3,4\n", coords=["x", "y"])) == [5]
    both = "t,a,b\n1,1,4\n"
    assert distances(score(both, both, coords="a", truth_columns={"coords": "b"})) == [3]
    cyrillic = "кадр,x\n1,0\n".encode("cp1251")
    assert distances(score(cyrillic, cyrillic, time="кадр", encoding="cp1251")) == [0]
    with pytest.raises(ValueError, match="no column named 'trial'"):
        score(CLEAN, CLEAN, run="trial")


def test_the_kind_of_time_that_both_files_have_is_used(score):
    with pytest.warns(ScoreWarning, match="from 'timestamp', not 'frame'"):
        assert distances(score("t,x\n0.5,0\n", "frame,timestamp,x\n1,0.5,2\n")) == [2]


def test_latitude_and_longitude_mean_metres(score):
    degree = 6_371_008.8 * math.pi / 180
    truth, estimate = "t,lat,lon,alt\n1,0,179.5,9\n", "t,Longitude,Latitude,x\n1,-179.5,0,0\n"
    for options in ({}, {"truth_columns": {"coords": "lon,lat"}}):
        assert score(truth, estimate, c=1e6, **options).mean == pytest.approx(degree, rel=1e-14)
    with pytest.raises(ValueError, match=r"line 2, column 2 \(lat\): '91' is not a latitude"):
        score(truth, "t,lat,lon\n1,91,0\n")
    with pytest.raises(ValueError, match="both x and latitude"):
        score(estimate, estimate)


@pytest.mark.parametrize("tail", ["-1,-1,-1", "1,0.5"])
def test_only_the_truth_has_an_ignore_flag(score, tail):
    truth = f"1,1,0,0,2,4,1,{tail}\n1,2,50,50,2,2,0,{tail}\n2,2,50,50,2,2,0,{tail}\n"
    scores = score(truth, "1,5,0,0,8,12,0,-1,-1,-1\n")
    assert distances(scores) == [5, 0]
    assert scores.inputs[0].notes == ("left out 2 rows with the ignore flag",)


def test_other_forms_of_mot(score):
    header = "frame,id,bb_left,bb_top,bb_width,bb_height,conf,x,y,z\n"
    for text in (header + MOT, MOT.replace(",", " "), "Title\n" + MOT, "t,x,y\n1,12,23\n2,14,23\n"):
        assert distances(score(MOT, text)) == [0, 0]
    assert distances(gospa.score("t.csv", pd.read_csv("t.csv", header=None), c=1)) == [0, 0]
    detections = "1,-1,10,20,4,6,0.9,-1,-1,-1\n" * 2
    assert score(MOT, detections).frames["false_count"].tolist() == [1, 0]
    with pytest.warns(ScoreWarning, match="has 6 columns"):
        score(MOT, MOT.replace(",1,-1,-1,-1", ""))


@pytest.mark.parametrize(
    "times",
    [
        ("2024-03-01T13:00", "2024-03-14 00:00:00.500"),
        ("2024/03/01 13:00", "2024/03/14 00:00:00,5"),
        ("01/03/2024 13:00", "14/03/2024 0:00:00.5"),
        ("3/1/2024 1:00 pm", "3/14/2024 12:00:00.5 AM"),
        ("01.03.24 13:00", "14.03.24 00:00:00.5"),
        ("1-Mar-2024 13:00:00", "March 14, 2024 00:00:00.5"),
        ("20240301T130000", "20240314T000000.5"),
    ],
)
def test_spellings_of_dates(score, times):
    iso = timed("2024-03-01 13:00:00", "2024-03-14 00:00:00.5")
    assert distances(score(iso, timed(*times))) == [0, 0]


def test_day_and_month_are_never_guessed(score):
    with pytest.raises(ValueError, match=r"line 2.*2024-02-01 or 2024-01-02.*--date-order"):
        score(timed("2024-02-01"), timed("01/02/2024"))
    assert distances(score(timed("2024-02-01"), timed("01/02/2024"), date_order="dmy")) == [0]
    with pytest.raises(ValueError, match=r"line 3.*order"):
        score(timed("2024-02-01"), timed("13/02/2024", "02/14/2024"))
    for bad in ("2024-02-30", "2024-02-02 25:00", "now"):
        with pytest.raises(ValueError, match=f"line 3, column 1.*{bad}"):
            score(timed("2024-02-01"), timed("2024-02-01", bad))


def test_time_zones(score):
    utc, local = timed("2024-07-01T10:00:00Z"), timed("2024-07-01 12:00")
    assert distances(score(utc, timed("2024-07-01 12:00:00+02:00"))) == [0]
    assert distances(score(utc, local, time_zone="Europe/Berlin")) == [0]
    with pytest.raises(ValueError, match="--time-zone"):
        score(utc, local)
    with pytest.raises(ValueError, match=r"line 3.*has no time zone, unlike"):
        score(utc, timed("2024-07-01T10:00:00Z", "2024-07-01T11:00:00"))
    with pytest.raises(ValueError, match="when the clocks change"):
        score(utc, timed("2024-10-27 02:30"), time_zone="Europe/Berlin")
    with pytest.raises(ValueError, match=r"are dates .* are numbers"):
        score(utc, timed(45474.5))


def test_times_of_day(score):
    assert distances(score(timed(61.5, 86401), timed("0:01:01.5", "1 days 00:00:01"))) == [0, 0]
    split = "date,time,x,y\n2024-01-01,12:00:00,0,0\n2024-01-02,12:00:00,100,0\n"
    assert distances(score(timed("2024-01-01 12:00", "2024-01-02 12:00"), split)) == [0, 0]


def test_nanoseconds_stay_apart(score):
    times = [1_700_000_000_000_000_001, 1_700_000_000_000_000_002]
    scores = score(timed(*times), timed(*(f"{time}.0" for time in times)))
    assert (scores.frames["time"].tolist(), distances(scores)) == (times, [0, 0])
    dates = timed("2024-01-01 00:00:00.000000001", "2024-01-01 00:00:00.000000002")
    assert distances(score(dates, dates)) == [0, 0]
    with pytest.raises(ValueError, match="beyond 2\\^53"):
        score(timed(*times), timed("1.7e18"))
    with pytest.raises(ValueError, match="too close"):
        score(timed(1), timed("1700000000.000000001", "1700000000.000000002"))


def test_rounding_does_not_split_a_time(score):
    truth, estimate = timed(0.1, 0.2, 0.3), timed(0.1, 0.2, 0.1 + 0.2)
    scores = score(truth, estimate)
    assert (scores.frames["time"].tolist(), distances(scores)) == ([0.1, 0.2, 0.3], [0, 0, 0])
    assert "only by rounding" in scores.notes[0]
    assert len(score(truth, estimate, time_tolerance=0).frames) == 4
    microseconds = timed("1700000000.000001", "1700000000.000002", "1700000100")
    assert distances(score(microseconds, microseconds)) == [0, 0, 0]


@pytest.mark.parametrize("empty", ["", "\ufeff\r\n \n", "frame,id,x,y", "frame,id,x,y\n,,,\n"])
def test_an_empty_estimate_found_nothing(score, empty):
    with pytest.warns(ScoreWarning, match="found nothing"):
        assert distances(score(CLEAN, empty, p=1, switching_penalty=1)) == [10, 5]


def test_an_empty_truth(score):
    with pytest.warns(ScoreWarning, match="all estimates are false"):
        assert score("frame,x,y\n", CLEAN, p=1).frames["false"].tolist() == [10, 5]
    with pytest.raises(ValueError, match=r"t\.csv is empty"):
        score("", CLEAN)
    with pytest.raises(ValueError, match="nothing to score"):
        score("frame,x,y\n", "")
