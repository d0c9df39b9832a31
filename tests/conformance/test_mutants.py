"""Mechanical mutants are caught and traced. docs/steps.md has the figures for all of them."""

from random import Random

import pytest

from gospa_conformance import check
from mutation import FOLDER, HELD_OUT, STYLES, findings, load, mutants, nature, outcome
from support import LONG

pytestmark = pytest.mark.slow


def sample(styles, count):
    every = [mutant for style in styles for mutant in mutants(style)]
    return every if LONG else Random(0).sample(every, count)


@pytest.mark.parametrize("style", [*STYLES, HELD_OUT])
def test_the_unchanged_implementations_pass(style):
    assert not findings(load((FOLDER / f"{style}.py").read_text()))


def test_wrong_mutants_are_caught_and_nine_in_ten_traced():
    outcomes = [(mutant, *outcome(mutant)) for mutant in sample(STYLES, 60)]
    assert [
        str(m) for m, kind, said in outcomes if (kind == "equivalent") != (said == "pass")
    ] == []
    traced = [said == mutant.step for mutant, kind, said in outcomes if kind == "wrong"]
    assert sum(traced) >= 0.9 * len(traced)


@pytest.mark.parametrize("mutant", sample([*STYLES, HELD_OUT], 8), ids=str)
def test_a_whole_check_gives_a_mutant_the_same_verdict(mutant, tmp_path):
    (tmp_path / "mutant.py").write_text(mutant.source)
    kind = nature(mutant)
    try:
        passed = check(f"{tmp_path}/mutant.py:gospa", max_size=30, timeout=2).passed
    except ValueError:  # It has no usable answer to ordinary sets.
        passed = False
    assert passed == (kind == "equivalent")
