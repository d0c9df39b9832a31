"""A failure is traced to its step, and the report says no more than was measured."""

import json
import runpy

import numpy as np
import pytest

from gospa_conformance import Report, check
from gospa_conformance._metrics.formulas import fit
from mutation import findings
from support import CANDIDATES

FILE = CANDIDATES / "unexplained.py"
UNEXPLAINED = runpy.run_path(str(FILE))
WRONG = runpy.run_path(str(CANDIDATES / "wrong.py"))
SIMPLE = WRONG["_right"]

# What the table must say, of the step that is the cause and of any other that is wrong.
SAID = {
    "dropped_at_half_the_cost": {"cut-off": "once d^p reaches c^p / 2; that should be at c^p"},
    "auction_with_a_fixed_bid": {"assignment": "or less, and is right at c ="},
    "padding_swallows_small_costs": {"assignment": "or less, and is right at c ="},
    "infinity_is_300000": {"assignment": "or more, and is right at c ="},
    "ospa_with_the_wrong_slice": {"assignment": "from 2 against 1 points, and at every scale"},
    "total_in_32_bits": {"precision": "Every answer is right to single precision"},
    "greedy_and_divided": {"total": "divided by the larger size", "assignment": "the best has"},
    "powers_against_an_empty_set": {"split": "missed is c^p / 2; it should be c / 2^(1 / p)"},
    "price_times_p": {"unassigned": "a missed point costs c p / alpha; it should cost c^p / alpha"},
    "doubled_and_swapped": {"total": "multiplied by 2", "split": "missed is 0"},
    "ospa_with_parts": {
        "total": "divided by the larger size",
        "unassigned": "costs c^p; it should",
    },
}
QUICK = ("price_times_p", "powers_against_an_empty_set")


def wrong_steps(finding):
    return {step.name: step.detail for step in finding.steps if step.verdict == "wrong"}


def checked(name, **options):
    metric = "ospa" if name == "ospa_with_the_wrong_slice" else None
    return check(f"{FILE}:{name}", metric=metric, **{"max_size": 7, **options})


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in SAID]
)
def test_a_fault_of_public_code_gets_its_step_and_no_other_is_blamed(name, tmp_path):
    report = checked(name)
    (finding,) = report.findings
    assert finding.step == UNEXPLAINED["STEPS"][name]
    found = wrong_steps(finding)
    assert found.keys() == SAID[name].keys()
    assert all(text in found[step] for step, text in SAID[name].items()), found
    assert "unknown" not in str(report)
    assert "narrow the check" not in str(report)
    assert "alpha" not in " ".join(finding.right_when)

    report.save(tmp_path / "report.json")
    saved = json.loads((tmp_path / "report.json").read_text())
    assert (saved["format_version"], saved["findings"][0]["step"]) == (1, finding.step)
    assert Report.load(tmp_path / "report.json") == report


@pytest.mark.slow
def test_a_split_is_shown_in_the_numbers_that_were_returned():
    text = str(checked("powers_against_an_empty_set"))
    assert "expected   localisation 0, missed 0.707106781187, false 0 (as roots)" in text
    assert "actual     localisation 0, missed 0.5, false 0" in text


@pytest.mark.slow
def test_ospa_with_parts_hears_that_it_is_ospa():
    (finding,) = checked("ospa_with_parts").findings
    assert (finding.id, finding.title) == ("full-price+normalised", "wrong distance")
    assert "OSPA" in finding.diagnosis
    assert "--metric ospa" in finding.mend


def test_the_matching_that_is_shown_costs_what_was_returned():
    (finding,) = findings(WRONG["mutual_neighbours_first"], max_size=3)
    case, pairs = finding.case, finding.modelled_pairs
    x, y = case.arrays()
    paid = sum(np.linalg.norm(x[i] - y[j]) ** case.p for i, j in pairs)
    far, surplus = min(len(x), len(y)) - len(pairs), abs(len(x) - len(y))
    total = paid + case.c**case.p * (far + surplus / case.alpha)
    assert total ** (1 / case.p) == pytest.approx(finding.actual, rel=1e-12)
    assert finding.actual > finding.expected


def test_a_fault_that_no_probe_isolates_gets_no_step():
    def odd_with_a_choice(x, y, c, p, alpha):
        spread = len(x) > 1 < len(y) and np.ptp(x, axis=0).max() > c / 100
        return SIMPLE(x, y, c, p, alpha) * (1.0137 if spread else 1)

    (finding,) = findings(odd_with_a_choice, max_size=3)
    assert (finding.step, wrong_steps(finding)) == (None, {})
    assert [step.verdict for step in finding.steps if step.name == "assignment"] == ["cannot tell"]


def test_few_answers_get_no_diagnosis():
    def only_against_an_empty_set(x, y, c, p, alpha):
        if len(x) and len(y):
            raise IndexError
        return SIMPLE(x, y, c, 2, alpha)

    found = findings(only_against_an_empty_set, max_size=2)
    assert {finding.diagnosis for finding in found} == {"unknown"}


def test_an_error_that_the_parameters_decide_is_no_steps_fault():
    def only_at_alpha_2(x, y, c, p, alpha):
        return SIMPLE(x, y, c, p, {2: 2}[alpha])

    (finding,) = findings(only_at_alpha_2, max_size=2)
    assert (finding.step, wrong_steps(finding)) == (None, {})
    assert "--alpha" in finding.mend


@pytest.mark.slow
@pytest.mark.parametrize(
    "scope",
    [
        {"ps": (1,)},
        {"ps": (2,), "alphas": (2,)},
        {"ps": (40,)},
        {"dims": (1,)},
        {"dims": (9,)},
        {"max_size": 1},
        {"precision": "single"},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    ("step", "function"),
    [
        ("unassigned", lambda x, y, c, p, alpha: SIMPLE(x, y, c, p, alpha * 3)),
        ("pair", lambda x, y, c, p, alpha: SIMPLE(x * 0.9, y * 0.9, c, p, alpha)),
        ("cut-off", lambda x, y, c, p, alpha: WRONG["no_cut_off"](x, y, c, p, alpha)),
        ("total", lambda x, y, c, p, alpha: SIMPLE(x, y, c, p, alpha) * 1.5),
    ],
)
def test_steps_are_measured_within_any_scope(step, function, scope):
    finding = findings(function, **{"max_size": 3, **scope})[0]
    assert (finding.step, list(wrong_steps(finding))) == (step, [step])


def test_a_formula_is_given_only_if_a_short_one_fits_every_value():
    c, p = np.array([2.7, 1.7, 0.6, 3.1, 0.8]), np.array([2, 3, 1, 1.5, 2.4])

    def formula(values, count=5):
        return fit({"c": c[:count], "p": p[:count]}, values[:count], abs(values[:count]) * 1e-6)

    assert [formula(v) for v in (c * p / 2, (c / 2) ** p, -(c**p), c - p, c * 0, c / c * 0.37)] == [
        *("c p / 2", "(c / 2)^p", "-c^p", "c - p", "0", "0.37")
    ]
    assert formula(np.sin(c)) is None
    assert formula(c**p * [1, 1, 1, 1, 1.001]) is None
    assert formula(c * p, count=3) is None
