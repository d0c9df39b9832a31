"""Each format's files, as its tools write them."""

import io
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import gospa
from gospa.files import ScoreWarning
from score_support import ROUNDING, STRICT, distances, saved_in_every_way, table, tud

pytestmark = STRICT
KITTI = """\
0 -1 DontCare -1 -1 -10.000000 219.31 188.49 245.5 218.56 -1000.00 -1000.00 -1000.00 -10 -1 -1 -1
0 0 Car 0 0 0.1 300 160 400 260 1.5 1.6 4.0 -4.0 1.8 13.0 0.2
0 1 Pedestrian 0 1 0.1 1100.25 160 1130.25 260 1.7 0.6 0.8 6.5 1.5 9.0 0.2
1 0 Car 0 0 0.1 300 160 400 260 1.5 1.6 4.0 -4.0 1.8 14.0 0.2
"""
KITTI_RESULT = """\
0 5 Car 0 0 0.1 303 164 403 264 1.5 1.6 4.0 -4.0 1.8 13.5 0.2 0.9
0 6 Pedestrian 0 0 0.1 1100.25 160 1130.25 260 1.7 0.6 0.8 6.5 1.5 9.0 0.2 0.3
1 5 Car 0 0 0.1 300 160 400 260 1.5 1.6 4.0 -3.0 1.8 14.0 0.2 0.8
"""
KITTI_WAYS = saved_in_every_way([line.split() for line in KITTI.splitlines()], header=False)
SPOTS = """\
LABEL,ID,TRACK_ID,QUALITY,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME,RADIUS
Label,Spot ID,Track ID,Quality,X,Y,Z,T,Frame,Radius
Label,Spot ID,Track ID,Quality,X,Y,Z,T,Frame,R
,,,(quality),(micron),(micron),(micron),(sec),,(micron)
ID11,11,0,9.5,4.0,6.0,0.0,0.0,0,2.5
ID12,12,0,9.5,5.0,6.0,0.0,0.5,1,2.5
"""


def test_kitti(score):
    scores = score(KITTI, KITTI_RESULT, c=2)
    assert distances(scores) == [0.5, 1]
    assert scores.inputs[0].notes == ("left out 1 row of the class DontCare",)
    for options in ({"time": 1, "coords": "14,15,16"}, {"coords": "x,z"}, {"format": "kitti"}):
        assert distances(score(KITTI, KITTI_RESULT, c=2, **options)) == [0.5, 1]
    assert distances(score(KITTI, KITTI, c=2, keep="class=car,van")) == [0, 0]
    assert distances(score(KITTI, KITTI_RESULT, c=2, p=1, keep="score>=0.5")) == [1.5, 1]
    header = (
        "frame id type truncated occluded alpha left top right bottom height width l x y z ry\n"
    )
    assert distances(score(header + KITTI, KITTI_RESULT, c=2)) == [0.5, 1]
    frame = pd.read_csv(io.StringIO(KITTI), sep=" ", header=None)
    assert distances(gospa.score(frame, "e.csv", c=2)) == [0.5, 1]


@pytest.mark.parametrize("text", KITTI_WAYS.values(), ids=KITTI_WAYS)
def test_kitti_as_people_save_it(score, text):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(comment|thousands)", ScoreWarning)
        assert distances(score(text, KITTI_RESULT, c=2)) == [0.5, 1]
        assert distances(score(text, KITTI, c=1, base="iou")) == [0, 0]


@pytest.mark.parametrize(
    "filler", ["-1 -1 -1 -1000 -1000 -1000 -10", "-1 " * 6 + "-1", "0 " * 6 + "0"]
)
def test_a_kitti_tracker_in_the_image(score, filler):
    rows = [" ".join(line.split()[:10]) for line in KITTI_RESULT.splitlines()]
    estimate = "".join(f"{row} {filler} 0.9\n" for row in rows)
    with pytest.warns(ScoreWarning, match="boxes are scored, in pixels"):
        assert distances(score(KITTI, estimate)) == [5, 0]
    with pytest.raises(ValueError, match="only placeholders"):
        score(KITTI, estimate, coords="14,15,16")


def test_what_kitti_is_not_compared_with(score):
    with pytest.raises(ValueError, match=r"x, y, z but e\.csv has x, y"):
        score(KITTI, "frame,x,y\n0,-4,13\n")
    with pytest.raises(ValueError, match=r"line 3, column 14.*no position; --keep '14!=-1000'"):
        score(KITTI, KITTI_RESULT.replace("-3.0 1.8 14.0", "-1000 -1000 -1000"))
    with pytest.raises(ValueError, match=r"e\.csv has no boxes"):
        score(KITTI, "0 5 Car 0 0 0.1 0 0 0 0 1.5 1.6 4.0 -4.0 1.8 13.5 0.2 0.9\n", base="iou")
    with pytest.raises(ValueError, match="object labels of one image"):
        score(KITTI, "Car 0 0 0.1 300 160 400 260 1.5 1.6 4.0 -4.0 1.8 13.0 0.2\n")


@pytest.mark.parametrize("box", ["0,0,0,0", "-1,-1,-1,-1", "1,1,1,1"])
@pytest.mark.parametrize("z", [0, -1])
def test_mot_in_the_world(score, box, z):
    truth = f"1,1,{box},1,2.0,3.0,0\n2,1,{box},1,2.5,3.0,0\n2,2,{box},0,9,9,0\n"
    estimate = f"1,7,{box},1,5.0,7.0,{z}\n2,7,{box},1,5.5,7.0,{z}\n"
    boxed, header = (
        truth.replace(f",{box},1,2.0", ",10,20,4,6,1,2.0"),
        "frame,id,left,top,width,height,conf,x,y,z\n",
    )
    for text in (truth, header + truth, boxed):
        assert distances(score(text, estimate)) == [5, 5]
    assert distances(score(truth, estimate, coords="8,9")) == [5, 5]
    for filler in ("-1,-1,-1", "0,0,0"):
        with pytest.raises(ValueError, match="the image cannot be compared with the world"):
            score(truth, f"1,7,10,20,4,6,1,{filler}\n")


@pytest.mark.parametrize("filler", ["-1,-1,-1", "0,0,0"])
def test_boxes_without_size_are_points(score, filler):
    truth, estimate = (f"1,1,{x},0,0,0,1,{filler}\n2,1,9,0,0,0,1,{filler}\n" for x in (0, 3))
    assert distances(score(truth, estimate)) == [3, 0]


def test_boxes_or_the_world_against_plain_points(score):
    truth, estimate = "1,1,10,10,4,4,1,2.5,3,0\n", "frame,x,y\n1,5.5,7\n"
    with pytest.warns(ScoreWarning, match="box centres are scored; --truth-coords 8,9"):
        score(truth, estimate)
    assert score(truth, estimate, truth_columns={"coords": "8,9"}).mean == 5


def test_numbered_columns_of_another_table_get_no_rules_of_mot(score):
    row = "1,1,{},2.5,0,-0.5,0,0,0\n".format  # Its seventh column is a velocity.
    assert distances(score(row(0), row(3), time=1, coords="3,4")) == [3]
    truth = "1,1,0,0,2,2,1,1,1\n1,2,50,0,2,2,0,1,1\n"
    assert distances(score(truth, truth, p=1, time=1, coords="3,4")) == [5]
    assert distances(score(truth, truth, p=1, time=1, coords="3,4", format="table")) == [0]


def test_a_forced_format(score):
    wide = "1,1,{},0,2,2,1,-1,-1,-1,7,7\n".format
    with pytest.raises(ValueError, match="no coordinates"):
        score(wide(0), wide(3))
    assert score(wide(0), wide(3), format="mot").mean == 3
    assert score(wide(0), "frame,x,y\n1,4,1\n", format="mot").mean == 3
    with pytest.raises(ValueError, match="has 12 columns; KITTI's"):
        score(wide(0), wide(3), format="kitti")


def test_the_length_of_a_sequence(write):
    row = "2,1,{},0,2,2,1,1,1\n".format
    info = "[Sequence]\r\nname=S\r\nseqLength=4\r\n"
    write(
        {"S/gt/gt.txt": row(0), "S/gt/gt_val_half.txt": row(0), "S/seqinfo.ini": info, "e": row(3)}
    )
    for truth in ("S", "S/gt/gt.txt"):
        assert distances(gospa.score(truth, "e", c=9)) == [0, 3, 0, 0]
    assert distances(gospa.score("S", "e", c=9, keep="frame<3")) == [0, 3]
    assert distances(gospa.score("S/gt/gt_val_half.txt", "e", c=9)) == [3]
    write({"S/seqinfo.ini": info.replace("4", "1")})
    with pytest.warns(ScoreWarning, match="frame 2 lies outside"):
        gospa.score("S", "e", c=9)
    write({"S/seqinfo.ini": info.replace("4", "9" * 12)})
    with pytest.raises(ValueError, match="seqLength must be"):
        gospa.score("S", "e", c=9)


def test_distractors(score):
    truth = "1,1,100,100,40,80,1,1,1\n1,2,300,100,40,80,0,{},1\n".format
    estimate = "1,1,100,100,40,80,0.9,-1,-1,-1\n1,2,300,100,40,80,0.9,-1,-1,-1\n"
    as_released = score(truth(7), estimate)
    assert as_released.mean == 50**0.5
    assert "--format mot17" in as_released.inputs[0].notes[0]
    for options in ({}, {"coords": "3,4"}, {"base": "iou", "c": 0.5}):
        scores = score(truth(7), estimate, format="mot17", **options)
        assert (scores.mean, scores.inputs[1].notes) == (
            0,
            ("left out 1 row matched with a distractor",),
        )
    assert [score(truth(6), estimate, p=1, format=own).mean for own in ("mot17", "mot20")] == [5, 0]
    assert "mot17" not in score(truth(1), estimate).report()
    with pytest.raises(ValueError, match="no classes"):
        score(estimate, estimate, format="mot17")


@pytest.mark.parametrize("benchmark", ["MOT17", "MOT20"])
def test_the_benchmarks_rules_are_trackevals(write, benchmark):
    """Crowded boxes on a coarse lattice, so that ties and an IoU of exactly 0.5 are common."""
    datasets = pytest.importorskip("trackeval.datasets")  # It needs a recent NumPy.
    rng, length = np.random.default_rng(int(benchmark[3:])), 150

    def rows(tail):
        return "".join(
            ",".join(
                map(
                    str,
                    [frame, k, *rng.integers(0, 3, 2) / 10, *rng.integers(2, 5, 2) / 10, *tail()],
                )
            )
            + "\n"
            for frame in range(1, length - 3)
            for k in rng.permutation(12)[: rng.integers(0, 9)] + 1
        )

    write(
        {
            "gt/S/gt/gt.txt": rows(
                lambda: [rng.integers(2), rng.choice([1] * 6 + [*range(2, 14)]), 1]
            ),
            "gt/S/seqinfo.ini": f"[Sequence]\nseqLength={length}\n",
            "trackers/T/data/S.txt": rows(lambda: [0.9, -1, -1, -1]),
        }
    )
    folders = {"GT_FOLDER": "gt", "TRACKERS_FOLDER": "trackers", "SKIP_SPLIT_FOL": True}
    peer = datasets.MotChallenge2DBox(folders | {"BENCHMARK": benchmark, "SEQ_INFO": {"S": None}})
    raw = peer.get_raw_seq_data("T", "S")
    theirs = peer.get_preprocessed_seq_data(raw, "pedestrian")
    assert sum(map(len, raw["tracker_dets"])) - theirs["num_tracker_dets"] > 40

    scores = gospa.score("gt", "trackers/T", c=1, base="iou", format=benchmark.lower())
    expected = gospa.gospa_batch(theirs["gt_dets"], theirs["tracker_dets"], c=1, base="iou")
    assert distances(scores) == pytest.approx(expected.distance, rel=ROUNDING)
    assert [given.states for given in scores.inputs] == [
        theirs["num_gt_dets"],
        theirs["num_tracker_dets"],
    ]


def test_the_data_frames_of_motmetrics():
    from motmetrics.io import loadtxt

    files = [tud("TUD-Campus") / name for name in ("gt.txt", "test.txt")]
    truth, estimate = map(loadtxt, files)
    for pair in ((truth, estimate), (files[0], estimate), (truth.reset_index(), files[1])):
        assert gospa.score(*pair, c=50).mean == pytest.approx(56.612920, abs=5e-7)


def test_trackmate(score):
    estimate = SPOTS.replace("4.0,6.0", "7.0,10.0").replace("5.0,6.0", "8.0,10.0")
    lines = SPOTS.splitlines(keepends=True)
    before_version_7 = " ," + lines[0] + "".join(f"{k},{line}" for k, line in enumerate(lines[4:]))
    for truth in (
        SPOTS,
        before_version_7,
        "frame,x,y\n0,4,6\n1,5,6\n",
        "time,x,y,z\n0,4,6,0\n0.5,5,6,0\n",
    ):
        assert distances(score(truth, estimate)) == [5, 5]
    assert distances(gospa.score(pd.read_csv(io.StringIO(SPOTS)), "e.csv", c=10)) == [5, 5]
    for saved in (SPOTS.replace(",", ";").replace(".", ","), SPOTS.replace("\n", "\r\r\n")):
        assert distances(score(saved, estimate)) == [5, 5]
    assert score(SPOTS, estimate, switching_penalty=1).ranking["switches"].item() == 0
    with pytest.warns(ScoreWarning, match="in px, which cannot be converted to another input's um"):
        score(SPOTS, estimate.replace("micron", "pixel"))
    with pytest.raises(ValueError, match=r"line 6, column 5 \(POSITION_X\)"):
        score(SPOTS, estimate.replace("8.0", "?"))
    with pytest.raises(ValueError, match="table of edges; export TrackMate's table of spots"):
        score(SPOTS, "LABEL,TRACK_ID,SPOT_SOURCE_ID,EDGE_TIME,EDGE_X_LOCATION\na,0,11,0.5,4\n")


def test_trackpy(score):
    linked = table(
        "y x mass size_x ep_y frame particle", (6, 4, 9, 1, 1, 0, 0), (6, 5, 9, 1, 1, 1, 1)
    )
    filtered = linked.set_index("frame", drop=False)  # As filter_stubs leaves it.
    truth = "frame,id,x,y\n0,1,1,2\n1,1,2,2\n"
    for text in (linked.to_csv(), filtered.to_csv()):
        scores = score(truth, text, p=1, switching_penalty=1)
        assert (distances(scores), scores.inputs[1].columns["id"]) == ([5, 6], ["particle"])
    assert distances(gospa.score("t.csv", filtered, c=10)) == [5, 5]


def test_parquet(score, tmp_path):
    frame = table(
        "time id x", ("2024-03-14 12:00Z", 2**60, 3.0), ("2024-03-14 12:00Z", 2**60 + 1, 24.0)
    )
    truth = "time,x\n2024-03-14T13:00+01:00,0\n2024-03-14T13:00+01:00,20\n"
    frame = frame.assign(time=pd.to_datetime(frame["time"]), covariance=[[1, 2], [3, 4]])
    for stored in (frame, frame.set_index("time"), frame.astype({"x": "float32"})):
        assert score(truth, stored.to_parquet()).mean == 5
    frame.to_parquet(tmp_path / "parts.parquet", partition_cols=["id"])
    assert gospa.score("t.csv", "parts.parquet", c=10).mean == 5
    with pytest.raises(ValueError, match=r"cannot read e\.csv as Parquet"):
        score(truth, frame.to_parquet()[:-9])


def saved(save):
    save(buffer := io.BytesIO(), np.zeros((2, 3)))
    return buffer.getvalue()


OTHER_FILES = [
    ("a.json", '{"frames": [{"t": 1, "x": 2, "y": 3}]}', "JSON"),
    ("a.txt", "[\n [1, 2, 3],\n [2, 2, 3]\n]", "JSON"),
    ("a.jsonl", '{"t": 1, "x": 2}\n{"t": 2, "x": 2}\n'.encode("utf-16"), "JSON"),
    ("a.yml", "time: 1\n", "YAML"),
    ("a.txt", "---\ntracks:\n  - t: 1\n    x: 2\n", "YAML"),
    ("a.xml", '<?xml version="1.0"?>\n<TrackMate version="7"/>', "XML"),
    ("a.npy", saved(np.save), "a NumPy array"),
    ("a.npz", saved(np.savez), "an archive of NumPy arrays"),
    ("a.xlsx", saved(np.savez), "a spreadsheet"),
    ("a.zip", saved(np.savez), "a zip archive"),
    ("a.pkl", pickle.dumps([1]), "a Python pickle"),
    ("a.mat", b"MATLAB 5.0 MAT-file, Platform: GLNXA64", "a MATLAB file"),
    ("a.log", "!AIVDM,1,1,,A,100000000000000000000000000,0*26\n", "raw NMEA sentences"),
]


@pytest.mark.parametrize(
    ("name", "content", "kind"), OTHER_FILES, ids=[row[2] for row in OTHER_FILES]
)
def test_other_files_are_named(write, name, content, kind):
    write({name: content})
    with pytest.raises(ValueError, match=f"^{name} is {kind}, not a table; .*(CSV|unpack)"):
        gospa.score(name, name, c=1)


@pytest.mark.parametrize("array", [np.zeros((2, 3)), [[1, 0, 0]]])
def test_an_array_is_no_table(array):
    with pytest.raises(ValueError, match=r"give a data frame.*gospa_batch"):
        gospa.score(array, array, c=1)


@pytest.mark.parametrize("first", ["", "0 -1 DontCare -1 -1 -10 1 1 2 2 {}\n"])
def test_a_kitti_tracker_that_copies_the_fillers_of_dont_care(score, first):
    fillers = "-1000 -1000 -1000 -10 -1 -1 -1"
    truth = "0 0 Car 0 0 1 10 10 30 30 2 2 4 1 1 9 0\n"
    estimate = (first + "0 5 Car -1 -1 -10 13 14 33 34 {}\n").format(fillers, fillers)
    with pytest.warns(ScoreWarning, match="in pixels"):
        assert score(truth, estimate).mean == 5


@pytest.mark.parametrize("location", ["tx,ty,tz", "loc_x,loc_y,loc_z", "x,y,z"])
def test_kitti_under_a_header_of_its_own(score, location):
    header = f"frame,id,type,truncated,occluded,alpha,x1,y1,x2,y2,h,w,l,{location},ry\n"
    rows = (header + "0,0,Car,0,0,1,10,10,50,50,2,2,4,{},0\n").format
    assert score(rows("1,1,9"), rows("4,1,13")).mean == 5


def test_positions_beside_boxes(score):
    flat = "frame,x1,y1,x2,y2,world_x,world_y\n1,0,0,9,9,{}\n".format
    with pytest.warns(ScoreWarning, match="--coords world_x,world_y"):
        assert score(flat("0,0"), flat("3,4")).mean == 0
    solid = "frame,x1,y1,x2,y2,world_x,world_y,world_z\n1,0,0,9,9,{}\n".format
    assert score(solid("0,0,0"), solid("3,0,4")).mean == 5


@pytest.mark.parametrize(
    ("header", "tail"),
    [("", ""), ("", ",0"), ("frame,id,left,top,width,height,conf,world_x,world_y\n", "")],
)
def test_boxes_of_minus_one_are_never_scored(score, header, tail):
    rows = (header + "1,1,-1,-1,-1,-1,1,{}" + tail + "\n").format
    assert score(rows("-1,2"), rows("2,6")).mean == 5
    with pytest.raises(ValueError, match="no world coordinates"):
        score(rows("-1,-1"), rows("-1,-1"))
