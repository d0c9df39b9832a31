import json
import os

import pytest

from support import run_gospa

FILES = {
    "truth.csv": "frame,id,x,y,z\n1,a,0,0,1\n2,a,0,0,1\n",
    "near.csv": "frame,id,x,y\n1,1,3,4\n2,2,0,1\n",
    "[red]\x1b.csv": "frame,id,x,y\n7,1,0,0\n",
    "runs.csv": "run,frame,x,y\n1,1,0,1\n1,2,0,1\n2,1,0,7\n2,2,0,1\n",
}


@pytest.fixture
def score(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    narrow = os.environ | {"COLUMNS": "40"}
    return lambda *arguments: run_gospa(
        "score", "truth.csv", *arguments, "-c", 10, "--coords", "x,y", cwd=tmp_path, env=narrow
    )


@pytest.mark.slow
def test_a_ranking_with_its_columns_and_warnings(score):
    done = score("[red]\x1b.csv", "near.csv", "-p", 1, "--switching-penalty", 3)
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert done.returncode == 0
    assert lines[0] == "truth.csv: 2 points (time: frame; coords: x, y; id: id; unused: z)"
    assert "1 near.csv 3.000000 3.696846 6 0 0 3 0 0 1" in lines
    assert "2 [red]\\x1b.csv 5.000000 5.000000 0 10 5 0 2 1 0" in lines
    assert "not a metric" in done.stdout
    assert done.stderr.startswith("WARNING: [red]\\x1b.csv shares NO TIMES")


def test_csv_json_and_plot(score, tmp_path):
    outputs = ["--csv", "out.csv", "--pairs-csv", "pairs.csv", "--json", "-", "--plot", "out.png"]
    done = score("near.csv", *outputs)
    assert (tmp_path / "pairs.csv").read_text().splitlines()[1] == "1,matched,a,1,5.0"
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "time,distance,localisation,missed,false,missed_count,false_count",
        "1,5.0,25.0,0.0,0.0,0,0",
        "2,1.0,1.0,0.0,0.0,0,0",
    ]
    document = json.loads(done.stdout)
    assert (document["format"], document["format_version"]) == ("gospa-score", 1)
    assert (document["ranking"][0]["mean"], document["frames"]["distance"]) == (3, [5, 1])
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_names_that_the_terminal_cannot_encode(tmp_path):
    path = tmp_path / "é.csv"
    path.write_text("t,x,größe\n1,0,0\n", encoding="utf-8")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = run_gospa("score", path, path, "-c", 1, env=os.environ | plain)
    assert done.returncode == 0
    assert "\\xe9.csv: 1 point (time: t; coords: x; unused: gr\\xf6\\xdfe)" in done.stdout


def test_trajectories_of_chosen_rows(score):
    flags = ["--keep", "y<9", "--keep", "id=a,1,2", "--times", "truth", "--format", "table"]
    done = score(
        "near.csv", "--metric", "tgospa", "--gamma", 2, "--sequence", "", *flags, "--json", "-"
    )
    document = json.loads(done.stdout)
    assert document["ranking"][0]["distance"] == pytest.approx((25 + 1 + 4) ** 0.5)
    assert (document["keep"], document["times"]) == (["y<9", "id=a,1,2"], "truth")
    assert "T-GOSPA over 2 frames (c = 10, p = 2, gamma = 2, euclidean)" in done.stderr


@pytest.mark.slow
def test_runs(score):
    done = score("runs.csv", "--metric", "ospa", "--runs-csv", "-")
    header, first, _ = done.stdout.splitlines()
    assert header.startswith("time,distance,stderr,low,high,")
    assert first.startswith("1,5.0,")
    assert "95% confidence interval" in done.stderr
    assert "1.000 [1.000, 1.000]" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["near.csv", "--json", "./near.csv"], "cannot write ./near.csv: it is an input"),
        (["near.csv", "--json", "out", "--csv", "out"], "cannot write out: it is named for two"),
        (["absent.csv"], "cannot read absent.csv: No such file"),
    ],
)
def test_refusals(score, tmp_path, arguments, message):
    done = score(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"gospa: {message}")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == FILES
