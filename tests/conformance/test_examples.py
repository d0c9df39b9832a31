import subprocess

import pytest

from gospa_conformance import assert_conforms, check
from support import EXAMPLES, needs


def copy(name, folder, old="", new=""):
    source = (EXAMPLES / name).read_text()
    assert old in source
    (folder / name).write_text(source.replace(old, new))
    return folder / name


def in_c(folder, *change):
    subprocess.run(
        ["cc", "-O2", copy("gospa.c", folder, *change), "-o", folder / "c", "-lm"], check=True
    )
    return [folder / "c"]


@needs("cc")
@pytest.mark.slow
def test_c(tmp_path):
    assert assert_conforms(command=in_c(tmp_path)).runs[0].largest > 30
    (finding,) = check(command=in_c(tmp_path, "fmin(d, c)", "d"), max_size=9).findings
    assert finding.diagnosis == "no cut-off"
    reproduced = subprocess.check_output(finding.snippet, shell=True, text=True)
    assert f'"distance": {finding.actual:.17g}' in reproduced


@needs("node")
@pytest.mark.slow
def test_javascript(tmp_path):
    (run,) = assert_conforms(command=["node", EXAMPLES / "gospa.js"]).runs
    assert run.unsupported["only alpha = 2 has a split"] > 100
    broken = copy(
        "gospa.js", tmp_path, "missed, false: spurious", "missed: spurious, false: missed"
    )
    (finding,) = check(command=["node", broken], max_size=9).findings
    assert finding.diagnosis == "missed and false are swapped"


@needs("octave-cli")
@pytest.mark.slow
def test_octave(tmp_path):
    report = assert_conforms(EXAMPLES / "gospa_columns.m", max_size=40)
    assert "a column for each point" in str(report) and "result[2].missed" in str(report)
    folder = tmp_path / "it's here"
    folder.mkdir()
    broken = copy("gospa_columns.m", folder, "c ^ p / alpha", "(c / alpha) ^ p")
    (finding,) = check(broken, max_size=4).findings
    assert finding.diagnosis == "an unassigned point costs (c / alpha)^p"
    shown = subprocess.check_output(["octave-cli", "--eval", finding.snippet], text=True)
    assert float(shown.split()[2]) == pytest.approx(finding.actual, abs=1e-4)  # Octave's 5 digits


@needs("octave-cli")
@pytest.mark.slow
def test_octave_is_asked_only_for_what_it_declares(tmp_path):
    (tmp_path / "pair.m").write_text(
        "% function [a, b] = not_this(x)\n"
        "function d = pair(X, Y, ... rows\n  cutoff, order)\n"
        "  printf('no line end');\n"
        "  n = rows(X); m = rows(Y);\n"
        "  if n && m, d = min(norm(X - Y), cutoff)\n"
        "  else, d = cutoff * ((n + m) / 2) ^ (1 / order); end\n"
        "end\n"
    )
    assert "a row for each point" in str(assert_conforms(tmp_path / "pair.m", max_size=1))


@needs("octave-cli")
@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("function d = f(x, y, p, c)\n d = (;\nend", "parse error"),
        ("x = 1;", "begin with a function"),
    ],
)
def test_an_octave_file_that_cannot_be_loaded_says_why(source, message, tmp_path):
    (tmp_path / "f.m").write_text(source)
    with pytest.raises(ValueError, match=message):
        check(tmp_path / "f.m")
