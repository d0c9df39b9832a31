"""Default settings must catch every wrong implementation, and pass every right one."""

import runpy

import pytest

from gospa_conformance import assert_conforms, check
from support import CANDIDATES, LONG

RIGHT = [function.__name__ for function in runpy.run_path(str(CANDIDATES / "right.py"))["ALL"]]
WRONG = runpy.run_path(str(CANDIDATES / "wrong.py"))["ALL"]

QUICK = ("augmented", "matching_on_d", "cache_forgets_alpha")
SEEDS = range(20 if LONG else 1)

# At most this many points are in a counterexample of seed 0, and otherwise 4.
POINTS = {
    "greedy_then_swaps": 8,
    "guesses_rows_or_columns": 8,
    "wears_out": 12,
    "sometimes_wrong": 12,
    "wrong_at_seventeen": 17,
    "twenty_estimates_for_few_targets": 21,
    "ten_nearest_only": 30,
    "greedy_beyond_30": 62,
    "byte_sized_count": 256,
}
REGIONS = {
    "matching_on_d": "p = 1",
    "square_root": "p = 2",
    "alpha_ignored": "alpha = 2",
    "planar": "dim <= 2",
    "greedy_beyond_30": "no set has more than 30 points",
    "raises_without_estimates": "neither set is empty",
}


def each(names):
    return [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in names]


# The seed varies slowest, so that a worker computes each exact value once for many candidates.
@pytest.mark.parametrize("name", each(RIGHT))
@pytest.mark.parametrize("seed", SEEDS)
def test_no_false_alarm(name, seed):
    assert_conforms(f"{CANDIDATES}/right.py:{name}", seed=seed)


@pytest.mark.parametrize("name", each(WRONG))
@pytest.mark.parametrize("seed", SEEDS)
def test_a_fault_is_one_finding_with_the_right_diagnosis(name, seed):
    (finding,) = check(f"{CANDIDATES}/wrong.py:{name}", seed=seed).findings
    assert finding.id == WRONG[name]
    assert finding.step in {step.name for step in finding.steps if step.verdict == "wrong"}
    assert name not in REGIONS or REGIONS[name] in finding.right_when
    assert seed or len(finding.case.x) + len(finding.case.y) <= POINTS.get(name, 4)
    assert name != "price_is_remembered" or len(finding.history) == 1
