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


def test_a_ranking_with_its_columns_and_warnings(score):
    done = score("[red]\x1b.csv", "near.csv", "-p", 1, "--switching-penalty", 3)
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert done.returncode == 0
    assert lines[0] == "truth.csv: 2 points (time: frame; coords: x, y; id: id; unused: z)"
    assert "1 near.csv 3 3.696846 6 0 0 3 0 0 1" in lines
    assert "2 [red]\\x1b.csv 5 5.000000 0 10 5 0 2 1 0" in lines
    assert "not a metric" in done.stdout
    assert done.stderr.startswith("WARNING: [red]\\x1b.csv shares NO TIMES")
    assert done.stderr.count("--time-tolerance") == 1


def test_csv_json_and_plot(score, tmp_path):
    done = score("near.csv", "--csv", "out.csv", "--json", "-", "--plot", "out.png")
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "time,distance,localisation,missed,false,missed_count,false_count",
        "1,5.0,25.0,0.0,0.0,0,0",
        "2,1.0,1.0,0.0,0.0,0,0",
    ]
    document = json.loads(done.stdout)
    assert (document["format"], document["format_version"]) == ("gospa-score", 1)
    assert (document["ranking"][0]["mean"], document["frames"]["distance"]) == (3, [5, 1])
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_names_that_the_terminal_cannot_encode(tmp_path):
    path = tmp_path / "é.csv"
    path.write_text("t,x,größe\n1,0,0\n", encoding="utf-8")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = run_gospa("score", path, path, "-c", 1, env=os.environ | plain)
    assert done.returncode == 0
    assert "\\xe9.csv: 1 point (time: t; coords: x; unused: gr\\xf6\\xdfe)" in done.stdout


def test_runs(score):
    done = score("runs.csv", "--metric", "ospa", "--runs-csv", "-")
    header, first, _ = done.stdout.splitlines()
    assert header.startswith("time,distance,stderr,low,high,")
    assert first.startswith("1,5.0,")
    assert "95% confidence interval" in done.stderr
    assert "1 [1, 1]" in done.stderr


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
