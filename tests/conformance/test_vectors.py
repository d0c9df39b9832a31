import csv
import json
import runpy

import jsonschema
import numpy as np
import pytest

import gospa
from gospa_conformance import vectors
from support import CANDIDATES, ROOT, run_gospa

WRONG = runpy.run_path(str(CANDIDATES / "wrong.py"))


@pytest.fixture(scope="module")
def suite():
    return vectors.generate()


def reply(function, case):
    x, y = (np.reshape(case[name], (-1, case["dim"])).astype(float) for name in "xy")
    parameters = [case[name] for name in ("c", "p", "alpha")][: function.__code__.co_argcount - 2]
    if len(parameters) == 2 and case["alpha"] != 2:
        return {"id": case["id"], "unsupported": "alpha"}
    try:
        with np.errstate(all="ignore"):
            result = function(x, y, *parameters)
    except (ArithmeticError, ValueError) as error:
        return {"id": case["id"], "error": str(error)}
    if isinstance(result, tuple):
        result = dict(zip(("distance", "localisation", "missed", "false"), result, strict=True))
    return {"id": case["id"], **(result if isinstance(result, dict) else {"distance": result})}


def answer(function, suite, path):
    lines = [json.dumps(reply(function, case), default=int) for case in suite["cases"]]
    path.write_text("\n".join(lines))
    return path


def ours(x, y, c, p, alpha):
    return gospa.gospa(x, y, c=c, p=p, alpha=alpha, backend="scipy").distance


@pytest.mark.slow
def test_the_command_writes_the_same_suite_in_both_forms(suite, tmp_path):
    files = ("--json", "v.json", "--csv", "v.csv", "--schema", "s.json")
    assert run_gospa("vectors", *files, cwd=tmp_path).returncode == 0
    assert json.loads((tmp_path / "v.json").read_text()) == suite
    jsonschema.validate(suite, json.loads((tmp_path / "s.json").read_text()))
    with open(tmp_path / "v.csv") as file:
        for row, case in zip(csv.DictReader(file), suite["cases"], strict=True):
            x = np.array(row["x"].split(), dtype=float).reshape(int(row["n"]), int(row["dim"]))
            assert (x.tolist(), float(row["distance"])) == (case["x"], case["distance"])
            assert len(row["splits"].split()) == 3 * len(case["splits"])


def test_every_flag_is_carried_by_some_case_and_ties_list_each_split(suite):
    assert {flag for case in suite["cases"] for flag in case["flags"]} == set(suite["flags"])
    (tie,) = (c for c in suite["cases"] if (c["x"], c["y"], c["c"]) == ([[0], [1]], [[1], [2]], 2))
    assert [(s["localisation"], s["missed"]) for s in tie["splits"]] == [(0, 1), (2, 0)]


@pytest.mark.slow
def test_right_answers_lie_within_the_tolerance_and_pass(suite, tmp_path):
    for case in suite["cases"]:
        assert abs(reply(ours, case)["distance"] - case["distance"]) <= case["tolerance"]
    done = run_gospa("vectors", "--grade", answer(ours, suite, tmp_path / "a.jsonl"), "--strict")
    assert (done.returncode, done.stdout[:4]) == (0, "PASS")


@pytest.mark.parametrize(
    "name",
    [
        "proposition_1_everywhere",
        "far_pairs_localised",
        "full_price",
        "greedy",
        "matching_on_d",
        "no_root",
        "normalised",
        "swapped",
        "far_pairs_kept",
    ],
)
def test_the_vectors_alone_catch_and_name_the_faults_seen_in_public(name, suite, tmp_path):
    report = vectors.grade(answer(WRONG[name], suite, tmp_path / "a.jsonl"), suite)
    assert [finding.id for finding in report.findings] == [WRONG["ALL"][name]]


@pytest.mark.parametrize(
    ("write", "encoding"),
    [
        (lambda rows: json.dumps(rows, indent=1), "utf-8-sig"),
        (lambda rows: json.dumps({"answers": rows}), "utf-16"),
        (
            lambda rows: (
                "ID, Distance\r\n" + "\r\n".join("{id}, {distance}".format(**r) for r in rows)
            ),
            "utf-8",
        ),
        (
            lambda rows: (
                "\ndistance;id\n"
                + "\n".join("{distance};{id}".format(**r).replace(".", ",") for r in rows)
            ),
            "utf-8",
        ),
        (
            lambda rows: (
                "My results\n\n# id distance\n"
                + "\n".join("{id}   {distance}".format(**r) for r in rows)
            ),
            "utf-16",
        ),
        (
            lambda rows: (
                'id|"distance"|note\n' + "\n".join("{id}|{distance}|café".format(**r) for r in rows)
            ),
            "cp1252",
        ),
    ],
)
def test_answers_may_be_saved_in_many_ways(write, encoding, suite, tmp_path):
    rows = [{"id": case["id"], "distance": case["distance"]} for case in suite["cases"]]
    (tmp_path / "answers").write_bytes(write(rows).encode(encoding))
    assert vectors.grade(tmp_path / "answers", suite, strict=True).passed


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda lines: lines[1:], r"1 missing \(ids \d+\)"),
        (lambda lines: [*lines, '{"id": 5, "distance": 1}'], r"1 extra \(ids 5\)"),
        (lambda lines: [*lines, lines[0]], "a second answer"),
        (lambda lines: [lines[0], "{oops"], "line 2: not JSON"),
        (lambda lines: ['{"distance": 1}'], "needs a whole number as its id"),
        (lambda lines: ["id,distance", "1,far"], "line 2, column distance: 'far'"),
        (lambda lines: [], "expected JSON, or a header"),
    ],
)
def test_missing_extra_and_unreadable_answers_are_errors(change, message, suite, tmp_path):
    lines = [json.dumps({"id": case["id"], "distance": 1}) for case in suite["cases"]]
    (tmp_path / "answers").write_text("\n".join(change(lines)))
    with pytest.raises(ValueError, match=message):
        vectors.grade(tmp_path / "answers", suite)


def test_a_suite_of_format_version_1_still_grades_and_is_not_taken_for_another(tmp_path):
    stored = ROOT / "tests/conformance/stored/vectors-1.json"
    answers = answer(ours, json.loads(stored.read_text()), tmp_path / "a.jsonl")
    assert vectors.grade(answers, stored).passed
    with pytest.raises(ValueError, match="--suite FILE"):
        vectors.grade(answers)


def test_a_new_suite_of_format_version_1_has_the_fields_of_the_stored_one(suite):
    stored = json.loads((ROOT / "tests/conformance/stored/vectors-1.json").read_text())
    assert (list(suite), list(suite["cases"][0])) == (list(stored), list(stored["cases"][0]))
