"""Folders of sequences, and tables with a sequence column."""

import json
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

import gospa
from gospa.files import ScoreWarning
from score_support import ROUNDING, STRICT, distances, saved_in_every_way, table, tud

pytestmark = STRICT
MOT = "1,1,{},0,2,2,1,-1,-1,-1\n".format
KITTI = "0 0 Car 0 0 0.1 300 160 400 260 1.5 1.6 4.0 {} 1.8 13.0 0.2\n".format
PLAIN = "frame,x\n1,{}\n".format
VIDEOS = "video,frame,id,x,y\nZoë 9,1,1,0.5,1234.5\nZoë 9,2,1,0.5,0\nZoë 10,1,1,50.5,0\n"
WAYS = saved_in_every_way(
    [line.replace(" ", "_").split(",") for line in VIDEOS.splitlines()], header=True
)


def by_sequence(scores):
    return dict(zip(scores.sequences["sequence"], scores.sequences["mean"], strict=True))


def test_the_tud_sequences_as_one_folder():
    scores = gospa.score(tud(), tud(), c=50)
    alone = [gospa.score(tud(n) / "gt.txt", tud(n) / "test.txt", c=50) for n in by_sequence(scores)]
    assert by_sequence(scores) == {"TUD-Campus": alone[0].mean, "TUD-Stadtmitte": alone[1].mean}
    assert scores.sequences["frames"].tolist() == [71, 179]
    assert scores.mean == pytest.approx(
        (71 * alone[0].mean + 179 * alone[1].mean) / 250, rel=ROUNDING
    )
    rows = [line.split()[:3] for line in scores.report().splitlines()[-3:]]
    assert rows[0] == ["TUD-Campus", "71", "56.612920"]
    assert rows[2] == ["(all)", "250", f"{scores.mean:.6f}"]


@pytest.mark.parametrize(
    ("truth", "estimate", "row"),
    [
        ("t/{}/gt/gt.txt", "e/{}.txt", MOT),
        ("t/train/{}/gt/gt.txt", "e/data/{}.txt", MOT),
        ("t/{}/gt.txt", "e/{}/det/det.txt", MOT),
        ("t/label_02/{}.txt", "e/data/{}.txt", KITTI),
        ("t/training/label_02/{}.txt", "e/{}.txt", KITTI),
        ("t/{}.csv", "e/{}.TSV", PLAIN),
    ],
)
def test_the_arrangements_of_folders(write, truth, estimate, row):
    for name, x in (("0001", 3), ("0002", 4)):
        write({truth.format(name): row(0), estimate.format(name): row(x)})
    write({"t/README.txt": "Notes", "t/.DS_Store": b"\0", "e/._0001.txt": b"\0"})
    if "data" in estimate:
        write({"e/pedestrian_summary.txt": "HOTA DetA\n1 2\n"})
    scores = gospa.score("t", "e", c=9)
    assert (by_sequence(scores), scores.mean) == ({"0001": 3, "0002": 4}, 3.5)
    assert scores.to_csv().splitlines()[1].startswith("0001,")
    with pytest.raises(ValueError, match="is an input"):
        scores.to_csv(estimate.format("0002"))


def test_no_sequence_is_skipped_in_silence(write):
    write({"t/a.csv": PLAIN(0), "t/b.csv": PLAIN(0), "e/a.csv": PLAIN(3), "e/c.csv": PLAIN(0)})
    for times in ("all", "truth", "estimate"):
        with pytest.warns(ScoreWarning) as caught:
            scores = gospa.score("t", "e", c=8, p=1, times=times)
        assert by_sequence(scores) == {"a": 3, "b": 4}
        assert [str(warning.message) for warning in caught] == [
            "e lacks 1 of the 2 sequences, where all is scored as missed: b",
            "e has sequences that the truth lacks, which are not scored: c",
        ]
    write({"m/a/gt.txt": MOT(0), "m/a/test.txt": MOT(3), "m/b/gt.txt": MOT(0)})
    with pytest.warns(ScoreWarning, match="lacks 1 of the 2 sequences"):
        assert by_sequence(gospa.score("m", "m", c=8, p=1)) == {"a": 3, "b": 4}
    truth, estimate = (table("scene t x", ("a", 1, 0), (other, 1, 0)) for other in "bc")
    with pytest.warns(ScoreWarning, match="as missed: b|as all false: c"):
        assert by_sequence(gospa.score(truth, estimate, c=8, p=1)) == {"a": 0, "b": 4, "c": 4}


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"e/x.csv": PLAIN(0)}, "none of the truth's sequences: it has x, and the truth has a, b"),
        ({"e/a.json": "{}"}, "e holds no sequences.*it holds a.json"),
        ({"e/a.csv": "", "e/a.txt": ""}, "holds both a.csv and a.txt"),
        ({"e": PLAIN(0)}, "t has 2 sequences, but e is no folder"),
        ({"e/a.csv": PLAIN(0), "e/b.csv": PLAIN("?")}, "e/b.csv, line 2"),
        ({"e/a.csv": "video,frame,x\nu,1,0\nv,1,0\n"}, "has 2 of its own"),
        (
            {"e/a.csv": PLAIN(0), **dict.fromkeys(["t/b.csv", "e/b.csv"], "t,lat,lon\n1,0,0\n")},
            "sequence a has euclidean distances, but b has great_circle",
        ),
    ],
)
def test_folders_that_cannot_be_scored(write, files, message):
    write({"t/a.csv": PLAIN(0), "t/b.csv": PLAIN(0)} | files)
    with pytest.raises(ValueError, match=message):
        gospa.score("t", "e", c=1)


@pytest.mark.parametrize("name", ["video", "Sequence", "seq_name", "scene_token", "clip id"])
def test_a_sequence_column(score, name):
    truth, estimate = (
        f"{name},frame,id,x,y\nA,1,1,{a},0\nB,1,2,{b},0\n" for a, b in ((0, 50), (50, 0))
    )
    assert by_sequence(score(truth, estimate)) == {"A": 10, "B": 10}
    assert by_sequence(score(truth.replace(name, "take"), estimate, sequence="take")) == {
        "A": 10,
        "B": 10,
    }
    assert distances(score(truth, estimate, sequence="")) == [0]
    assert distances(score(truth, "frame,x,y\n1,3,4\n", keep=f"{name}=A")) == [5]
    with pytest.raises(ValueError, match=r"2 sequences but e\.csv has no such column"):
        score(truth, "frame,x,y\n1,3,4\n")


@pytest.mark.parametrize("text", WAYS.values(), ids=WAYS)
def test_sequences_as_people_save_them(score, text):
    estimate = VIDEOS.replace(" ", "_").replace("0.5", "3.5")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(comment|thousands)", ScoreWarning)
        scores = score(text, estimate, switching_penalty=1)
    assert list(by_sequence(scores).items()) == [("Zoë_9", 3), ("Zoë_10", 3)]


def test_a_spreadsheet_drops_the_zeros_of_a_name(score):
    scores = score("video,t,x\n0001,1,0\n0010,1,0\n", "video,t,x\n10,1,4\n1,1,3\n")
    assert by_sequence(scores) == {"0001": 3, "0010": 4}


@pytest.mark.parametrize(
    ("name", "page"), [("Zürich", "cp850"), ("Київ", "cp1251"), ("表ソ", "cp932")]
)
def test_a_name_in_another_code_page(score, name, page):
    text = f"video,t,x\n{name},1,0\nb,1,0\n"
    for pair in ((text, text.encode(page)), (text.encode(page), text)):
        assert distances(score(*pair)) == [0, 0]


def test_runs_within_sequences(tmp_path):
    truth = table("scene t x", ("a", 1, 0), ("b", 5, 0), ("b", 6, 0))
    rows = [("a", 1, 1, 1), ("a", 2, 1, 7), *(("b", r, t, 2) for r in (3, 4, 5) for t in (5, 6))]
    scores = gospa.score(truth, table("scene run t x", *rows), c=9)
    assert scores.over_runs[["sequence", "time", "distance"]].values.tolist() == [
        ["a", 1, 5],
        ["b", 5, 2],
        ["b", 6, 2],
    ]
    document = json.loads(json.dumps(scores.to_dict(), allow_nan=False))
    assert [(row["sequence"], row["frames"]) for row in document["sequences"]] == [
        ("a", 2),
        ("b", 6),
    ]
    assert scores.report().splitlines()[-1].split()[:3] == ["b", "6", "2.000"]


class Pickling(ThreadPoolExecutor):
    """Sends tasks and results as a pool of processes would."""

    tasks = 0

    def submit(self, task):
        self.tasks += 1
        return super().submit(
            lambda: pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(task))()))
        )


@pytest.mark.parametrize("source", [tud(), "v.csv"], ids=["folder", "table"])
def test_an_executor_and_progress(write, source):
    write({"v.csv": VIDEOS})
    steps, options = [], {"c": 50, "pairs": True, "keep": "frame<9"}
    with Pickling(2) as pool:
        scores = gospa.score(
            source, source, executor=pool, progress=lambda *step: steps.append(step), **options
        )
    assert (pool.tasks, steps) == (2, [(1, 2), (2, 2)])
    assert scores.to_dict() == gospa.score(source, source, **options).to_dict()


def test_a_sequence_is_scored_before_the_next_is_read(write):
    """That is what keeps the memory to the largest."""
    write({"t/a.csv": PLAIN(0), "t/b.csv": PLAIN(0), "e/a.csv": PLAIN(1), "e/b.csv": PLAIN(1)})
    scores = gospa.score("t", "e", c=9, progress=lambda *_: write({"e/b.csv": PLAIN(2)}))
    assert distances(scores) == [1, 2]


def test_a_folder_against_a_table_of_sequences(write):
    write({f"folder/000{k}.csv": f"frame,x_m\n1,{50 * k}\n" for k in (1, 2, 3)})
    write({"table.csv": "video;frame;x\n;;km\n2;1;0,104\n1;1;0,053\n"})
    with pytest.warns(ScoreWarning, match="lacks 1 of the 3 sequences.*0003"):
        scores = gospa.score("folder", "table.csv", c=10, p=1, decimal=",")
    assert distances(scores) == pytest.approx([3, 4, 5])
    with pytest.warns(ScoreWarning, match="are not scored: 0003"):
        scores = gospa.score("table.csv", "folder", c=1, decimal=",")
    assert distances(scores) == pytest.approx([0.003, 0.004])
    with pytest.raises(ValueError, match="is an input"):
        scores.to_csv("table.csv")
