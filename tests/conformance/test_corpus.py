"""Default settings must catch every wrong implementation, and pass every right one."""

import runpy
import statistics

import pytest

from gospa_conformance import check
from support import CANDIDATES, LONG

RIGHT = [function.__name__ for function in runpy.run_path(str(CANDIDATES / "right.py"))["ALL"]]
WRONG = runpy.run_path(str(CANDIDATES / "wrong.py"))["ALL"]

# One test a seed: its cases' exact values are computed once, and serve all candidates.
SEEDS = range(20 if LONG else 1)

REGIONS = {
    "matching_on_d": "p = 1",
    "square_root": "p = 2",
    "alpha_ignored": "alpha = 2",
    "planar": "dim <= 2",
    "greedy_beyond_30": "no set has more than 30 points",
    "raises_without_estimates": "neither set is empty",
}


@pytest.mark.parametrize("seed", SEEDS)
def test_no_false_alarm(seed):
    reports = [check(f"{CANDIDATES}/right.py:{name}", seed=seed) for name in RIGHT]
    assert len(reports) >= 10
    assert [str(report) for report in reports if report.verdict != "pass"] == []


@pytest.mark.parametrize("seed", SEEDS)
def test_every_fault_is_one_finding_with_the_right_diagnosis(seed):
    found = {name: check(f"{CANDIDATES}/wrong.py:{name}", seed=seed).findings for name in WRONG}
    assert {name: [f.id for f in findings] for name, findings in found.items()} == {
        name: [id] for name, id in WRONG.items()
    }
    sizes = [len(finding.case.x) + len(finding.case.y) for (finding,) in found.values()]
    assert statistics.median(sizes) <= 4
    for name, region in REGIONS.items():
        assert region in found[name][0].right_when, name
    assert found["p_norm_as_base"][0].diagnosis == "unknown"
    assert len(found["price_is_remembered"][0].history) == 1
