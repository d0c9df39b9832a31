"""Reports and vectors about trajectories."""

import csv
import json
import runpy
from functools import cache

import jsonschema
import pytest

from gospa_conformance import Report, check, vectors
from gospa_conformance._metrics import named
from support import ROOT, run_gospa

FOLDER = ROOT / "tests/conformance/trajectories"
answer = runpy.run_path(str(FOLDER / "right.py"))["answer"]


@cache
def suite_of(metric, **options):
    return vectors.generate(metric=metric, **options)


def graded(folder, suite, reply):
    replies = [{"id": case["id"], **reply(case)} for case in suite["cases"]]
    (folder / "answers.json").write_text(json.dumps(replies))
    return vectors.grade(folder / "answers.json", suite)


def test_a_report_shows_a_table_over_time_and_can_be_stored_and_replayed(tmp_path):
    target = f"{FOLDER}/wrong.py:window_too_long"
    report = check(target, metric="ospa2", max_size=1, dim=1)
    lines = [" ".join(line.split()) for line in str(report).splitlines()]
    assert lines[2:4] == ["Wrong distance [window-off-by-one]", "time 1 2"]
    assert any(line.startswith("actual distance") for line in lines)
    report.save(tmp_path / "report.json")
    assert json.loads((tmp_path / "report.json").read_text())["format_version"] == 2
    assert Report.load(tmp_path / "report.json") == report
    assert check(target, replay=report).findings[0].id == "window-off-by-one"


def test_a_stored_report_still_opens():
    path = ROOT / "tests/conformance/stored/report-tgospa-2.json"
    report = Report.load(path)
    assert report.to_json() == json.loads(path.read_text())
    assert "expected localisation" in str(report)


def test_a_stored_suite_still_grades(tmp_path):
    suite = json.loads((ROOT / "tests/conformance/stored/vectors-tgospa-2.json").read_text())
    assert graded(tmp_path, suite, lambda case: {"distance": case["distance"], **case["by_step"]})
    assert not graded(tmp_path, suite, lambda case: {"distance": 2 * case["distance"]})


@pytest.mark.slow
def test_the_command_writes_every_kind_of_report(tmp_path):
    files = {"--plot": "case.png", "--junit": "junit.xml", "--json": "report.json"}
    flags = [word for flag, name in files.items() for word in (flag, tmp_path / name)]
    target = f"{FOLDER}/wrong.py:frame_by_frame"
    done = run_gospa("check", target, "--metric", "tgospa", "--form", "lp", *flags)
    assert done.returncode == 1
    assert "estimate 1" in done.stdout and "[--form]" not in done.stdout
    assert all((tmp_path / name).stat().st_size > 1000 for name in files.values())


@pytest.mark.slow
@pytest.mark.parametrize("metric", ["tgospa", "ospa2"])
def test_the_suite_fits_its_schema_and_exposes_every_known_fault(metric, tmp_path):
    suite = suite_of(metric)
    jsonschema.validate(suite, vectors.schema())
    assert (suite["format_version"], suite["base"]) == (2, "euclidean")
    flagged = {flag for case in suite["cases"] for flag in case["flags"]}
    assert flagged == {fault.id for fault in named(metric).faults} - {"euclidean-distance"}
    assert graded(tmp_path, suite, lambda case: {"distance": case["distance"]} | case["by_step"])


@pytest.mark.slow
@pytest.mark.parametrize("narrowing", [{}, {"p": 1.5, "max_size": 3}])
@pytest.mark.parametrize(
    ("metric", "base", "form"), [("tgospa", "euclidean", "integer"), ("ospa2", "p-norm", None)]
)
def test_grading_works_out_the_variant(tmp_path, metric, base, form, narrowing):
    suite, checked = suite_of(metric, **narrowing), []
    for options in (True, False):
        (run,) = graded(tmp_path, suite, lambda case, o=options: answer(case, o)).runs
        assert (run.passed, run.base, run.form) == (True, base, form)
        checked.append(sum(run.checked.values()))
    assert checked[0] > checked[1] > 100


@pytest.mark.slow
def test_a_suite_holds_answers_to_what_was_asked_for(tmp_path):
    suite = suite_of("tgospa", form="lp", weights="none", max_size=3)
    assert graded(tmp_path, suite, lambda case: answer(case, False)).findings[0].id == "other-form"


def test_a_row_of_csv_holds_the_whole_case(tmp_path):
    suite = suite_of("ospa2", max_size=1, p=1)
    vectors.save_csv(suite, tmp_path / "suite.csv")
    rows = csv.DictReader((tmp_path / "suite.csv").read_text().splitlines())
    for row, case in zip(rows, suite["cases"], strict=True):
        assert len(row["x"].split()) == int(row["n"]) * int(row["steps"]) * int(row["dim"])
        assert (row["window"], row["distance"]) == (
            str(case["window"] or ""),
            repr(case["distance"]),
        )
    assert vectors.grade(tmp_path / "suite.csv", suite)
