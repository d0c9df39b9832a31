"""Default settings must pass every right metric on trajectories, and name each known fault."""

import statistics
from functools import cache

import pytest

import mutation
from gospa_conformance import assert_conforms, check
from support import LONG, ROOT, needs
from trajectory_mutation import HELD_OUT, STYLES, OfTrajectories

pytestmark = pytest.mark.slow

FOLDER = ROOT / "tests/conformance/trajectories"
SEEDS = range(20 if LONG else 1)

# The target, its metric, and the base distance and the form that it means.
RIGHT = [
    ("right.py:weighted_records", "tgospa", "p-norm", "lp"),
    ("right.py:interior_point", "tgospa", "euclidean", "lp"),
    ("right.py:integer_program", "tgospa", "euclidean", "integer"),
    ("right.py:three_rows", "ospa2", "p-norm", None),
    ("right.py:by_id_and_step", "ospa2", "euclidean", None),
    pytest.param("trajectory_metric.m", "tgospa", "p-norm", "lp", marks=needs("octave-cli")),
    pytest.param("windowed_ospa.m", "ospa2", "p-norm", None, marks=needs("octave-cli")),
]
# The function in wrong.py, and its finding's id and step. Those of SEEN are in public code.
SEEN = {
    "weights_from_birth": ("tgospa", "weights-from-birth", "weights"),
    "error_on_small_cluster": ("tgospa", "error-on-small-cluster", None),
    "error_at_one_step": ("tgospa", "error-at-one-step", None),
    "frame_by_frame": ("tgospa", "frame-by-frame", "assignment"),
    "NoHalfSwitches": ("tgospa", "no-half-switches", "switches"),
    "absent_pair_charged": ("tgospa", "absent-pair-charged", "holes"),
    "ospa2_aligned_by_row": ("ospa2", "aligned-by-row", "holes"),
    "mean_inside_power": ("ospa2", "mean-inside-power", "total"),
}
OTHERS = {
    "aligned_by_row": ("tgospa", "aligned-by-row", "holes"),
    "holes_charged": ("tgospa", "absent-pair-charged", "holes"),
    "both_errors": ("tgospa", "error-on-small-cluster+error-at-one-step", None),
    "no_root_and_doubled_switches": ("tgospa", "no-root+switch-not-halved", "total"),
    "divided_by_steps": ("tgospa", "divided-by-steps", "total"),
    "missed_false_swapped": ("tgospa", "missed-false-swapped", "split"),
    "mixed_forms": ("tgospa", "other-form", "assignment"),
    "ospa2_absent_pair_charged": ("ospa2", "absent-pair-charged", "holes"),
    "window_ahead": ("ospa2", "window-ahead", "window"),
}
MORE = {
    "error_on_empty_set": ("tgospa", "error-on-empty-set", "unassigned"),
    "FreeHalfSwitches": ("tgospa", "no-half-switches", "switches"),
    "absent_at_origin": ("tgospa", "absent-at-origin", "holes"),
    "dummy_switches": ("tgospa", "dummy-switches", "switches"),
    "gamma_not_raised": ("tgospa", "gamma-not-raised", "switches"),
    "switch_weights_ignored": ("tgospa", "wrong-switch-weights", "weights"),
    "parts_in_reverse": ("tgospa", "wrong-split", "split"),
    "absent_pair_counted": ("ospa2", "absent-pair-counted", "holes"),
    "absent_trajectories_kept": ("ospa2", "absent-trajectories-kept", "holes"),
    "window_too_long": ("ospa2", "window-off-by-one", "window"),
}
WRONG = SEEN | OTHERS | (MORE if LONG else {})


@pytest.mark.parametrize(("target", "metric", "base", "form"), RIGHT)
@pytest.mark.parametrize("seed", SEEDS)
def test_no_false_alarm(target, metric, base, form, seed):
    (run,) = assert_conforms(f"{FOLDER}/{target}", metric=metric, seed=seed).runs
    assert (run.base, run.form) == (base, form)


def test_plain_enumeration_is_slow_but_not_wrong():
    (run,) = assert_conforms(f"{FOLDER}/right.py:enumeration", metric="tgospa", timeout=1).runs
    assert run.form == "integer"
    assert any("slow on large sets" in note for note in run.notes)


@pytest.mark.parametrize(("metric", "forms"), [("tgospa", ["lp", "integer"]), ("ospa2", [None])])
def test_our_own_pass(metric, forms):
    runs = assert_conforms(metric=metric, strict=True).runs
    assert [(run.base, run.form) for run in runs] == [("euclidean", form) for form in forms]
    assert not any("no time weights" in text or "no window" in text for text in runs[0].assumptions)


@cache
def finding_of(name):
    (finding,) = check(f"{FOLDER}/wrong.py:{name}", metric=WRONG[name][0], max_size=4).findings
    return finding


@pytest.mark.parametrize("name", [name for name in WRONG if name not in SEEN])
def test_a_fault_is_one_finding_with_its_name_and_step(name):
    assert (finding_of(name).id, finding_of(name).step) == WRONG[name][1:]


def test_the_faults_seen_in_public_are_named_on_small_counterexamples():
    findings = {name: finding_of(name) for name in SEEN}
    assert {name: (f.id, f.step) for name, f in findings.items()} == {
        name: entry[1:] for name, entry in SEEN.items()
    }
    cases = [finding.case for finding in findings.values()]
    assert statistics.median(len(case.x) + len(case.y) for case in cases) <= 3
    assert statistics.median(case.steps for case in cases) <= 3


def test_wrong_mutants_are_caught_and_traced_and_no_other_is_blamed():
    mutants = [m for style in STYLES + HELD_OUT for m in mutation.mutants(style)]
    mutants = mutants[:: 1 if LONG else 19]
    outcomes = [(*mutation.outcome(mutant, OfTrajectories), mutant) for mutant in mutants]
    wrong = [(said, mutant) for kind, said, mutant in outcomes if kind == "wrong"]
    assert not [str(m) for kind, said, m in outcomes if kind == "equivalent" and said != "pass"]
    assert not [str(mutant) for said, mutant in wrong if said == "pass"]
    assert sum(said == mutant.step for said, mutant in wrong) >= 0.7 * len(wrong)
