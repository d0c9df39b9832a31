import json
import runpy
from functools import partial

import jsonschema
import numpy as np
import pytest
from scipy.spatial.distance import cdist

from gospa_conformance import Report, check, vectors
from mutation import findings
from support import CANDIDATES, ROOT, run_gospa

WRONG = runpy.run_path(str(CANDIDATES / "wrong.py"))
UNEXPLAINED = runpy.run_path(str(CANDIDATES / "unexplained.py"))
IN_32_BITS = f"{CANDIDATES}/unexplained.py:in_32_bits"
SCIPY = {"euclidean": "euclidean", "manhattan": "cityblock", "chebyshev": "chebyshev"}


def with_base(base):
    on = WRONG["_on"]  # All of WRONG cannot be pickled: it holds the built-ins.
    return lambda x, y, c, p, alpha: on(cdist(x, y, SCIPY[base]), x, y, c, p, alpha)


def test_a_candidate_is_held_to_the_base_that_it_means():
    assert not findings(with_base("manhattan"), base="manhattan")
    (finding,) = findings(with_base("euclidean"), base="chebyshev", max_size=2)
    (pair,) = (step.detail for step in finding.steps if step.verdict == "wrong")
    assert pair == "the base distance is Euclidean (see --base); it should be Chebyshev"


@pytest.mark.slow
@pytest.mark.parametrize("base", ["manhattan", "chebyshev"])
def test_faults_are_named_under_any_base_and_replayed_under_it(base, tmp_path):
    assert check(with_base(base), base=base, max_size=40).passed

    def no_root(x, y, c, p, alpha, right=with_base(base)):  # noqa: B008
        return right(x, y, c, p, alpha) ** p

    assert [finding.id for finding in check(no_root, base=base, max_size=3).findings] == ["no-root"]
    check(with_base("euclidean"), base=base, max_size=2).save(saved := tmp_path / "report.json")
    assert json.loads(saved.read_text())["format_version"] == 2
    assert Report.load(saved).runs[0].base == base
    assert not check(with_base("euclidean"), replay=saved).passed
    assert check(with_base(base), replay=saved).passed


def test_32_bit_floats_pass_only_at_single_precision():
    assert not findings(UNEXPLAINED["in_32_bits"], precision="single")
    assert findings(UNEXPLAINED["in_32_bits"], max_size=2)[0].step == "precision"


@pytest.mark.slow
def test_the_report_says_whether_it_is_right_to_single_precision():
    failed, passed = (run_gospa("check", IN_32_BITS, *f) for f in ([], ["--precision", "single"]))
    assert (failed.returncode, passed.returncode) == (1, 0)
    assert "Every answer is right to single precision" in " ".join(failed.stdout.split())
    assert "single precision," in passed.stdout

    def greedy_in_32_bits(x, y, c, p, alpha, greedy=WRONG["greedy"]):
        return float(np.float32(greedy(x, y, c, p, alpha)))

    (finding,) = findings(lambda x, y, c, p, alpha: greedy_in_32_bits(x, y, c, p, alpha))
    assert finding.step == "assignment"
    assert "Not every answer is right to single precision" in finding.steps[-2].detail


def _expanded_sum(x, y, c, p, alpha):
    """Scales first, and subtracts a gain from the cost of leaving all unassigned."""
    x, y, c, p, alpha = map(np.float32, (x, y, c, p, alpha))
    gains = 1 - np.minimum(np.sqrt(((x[:, None] / c - y / c) ** 2).sum(axis=2)), 1) ** p
    total = np.float32(min(len(x), len(y))) + WRONG["_best"](-gains) + abs(len(x) - len(y)) / alpha
    return c * max(total, 0) ** (1 / p)


def _with_parts(x, y, c, p):
    x, y, c, p = map(np.float32, (x, y, c, p))
    d = np.minimum(np.sqrt(((x[:, None] - y) ** 2).sum(axis=2)), c)
    chosen = d[WRONG["linear_sum_assignment"]((d / c) ** p)]
    paid = chosen[chosen < c] ** p
    parts = paid.sum(), c**p / 2 * (len(x) - len(paid)), c**p / 2 * (len(y) - len(paid))
    named = dict(zip(("localisation", "missed", "false"), parts, strict=True))
    return {"distance": sum(parts) ** (1 / p), **named}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("function", [UNEXPLAINED["in_32_bits"], _expanded_sum, _with_parts])
def test_no_false_alarm_at_single_precision(function, seed):
    assert not findings(function, seed=seed, precision="single", max_size=300)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "greedy",
        "matching_on_d",
        "greedy_then_swaps",
        "gate_a_little_short",
        "six_decimals",
        "swapped",
    ],
)
def test_single_precision_still_catches_faults(name):
    assert findings(WRONG[name], precision="single")


@pytest.mark.slow
def test_vectors_carry_their_base_and_precision(tmp_path):
    suite = vectors.generate(base="manhattan", precision="single", max_size=8)
    jsonschema.validate(suite, vectors.schema())
    assert (suite["format_version"], suite["base"], suite["precision"]) == (
        2,
        "manhattan",
        "single",
    )

    def graded(base, **options):
        rows = ["id,distance"]
        for case in suite["cases"]:
            x, y = (np.reshape(case[name], (-1, case["dim"])) for name in "xy")
            distance = with_base(base)(x, y, case["c"], case["p"], case["alpha"])
            rows.append(f"{case['id']},{float(np.float32(distance))!r}")
        (tmp_path / "answers.csv").write_text("\n".join(rows))
        return vectors.grade(tmp_path / "answers.csv", suite, **options)

    assert graded("manhattan").passed
    assert not graded("euclidean").passed
    assert "right to single precision" in " ".join(
        graded("manhattan", precision="double").runs[0].notes
    )


def test_files_of_format_version_2_open_whole(tmp_path):
    report, suite = (
        ROOT / f"tests/conformance/stored/{kind}-2.json" for kind in ("report", "vectors")
    )
    assert Report.load(report).to_json() == json.loads(report.read_text())
    answers = [
        {"id": case["id"], "distance": case["distance"] * (1 + 1e-7)}
        for case in json.loads(suite.read_text())["cases"]
    ]
    (tmp_path / "answers.json").write_text(json.dumps(answers))
    assert vectors.grade(tmp_path / "answers.json", suite).passed


@pytest.mark.parametrize("options", [{"base": "cosine"}, {"precision": "half"}])
def test_an_unknown_base_or_precision_is_refused(options):
    for function in (partial(check, "scipy"), vectors.generate):
        with pytest.raises(ValueError, match=f"must be .*, got {next(iter(options.values()))!r}"):
            function(**options)
