"""The mutation tester on a toy, since its figure means nothing if its switches do not work."""

import importlib
import runpy
from pathlib import Path

import numba
import pytest

HERE = Path(__file__).parent
TOY = """
def toy(a, b):
    total = 0
    for k in range(a):
        if k >= b and not k % 2:
            break
        total += abs(k - b)
    return total
"""
# What toy(9, 3) is with each mutant on. It is 6 with none.
ANSWERS = {
    "{0 -> 1} in total = 0": 7,
    "k {>= -> >} b": 6,
    "{not} k >= b": 0,
    "{k >= b -> True}": 0,
    "{2 -> 3} in k % 2": 6,
    "k {% -> //} 2": 21,
    "{not k % 2 -> k % 2}": 6,
    "{not k % 2 -> True}": 6,
    "{break -> continue}": 12,
    "k {- -> +} b": 18,
    "{no abs} abs(k - b)": -6,
    "total {+= -> -=} abs(k - b)": -6,
}


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.syspath_prepend(HERE)


@pytest.mark.parametrize("prepare", [lambda f: f, pytest.param(numba.njit, marks=pytest.mark.slow)])
def test_each_switch_makes_its_own_mutant(prepare):
    source, mutants = importlib.import_module("rewriting").rewrite(TOY, "toy.py", 1)
    exec(source, names := {"__name__": __name__})
    toy, active = prepare(names["toy"]), names["switches"].ACTIVE
    answers = {}
    for mutant in mutants:
        active[0] = mutant.number
        answers[mutant.change] = toy(9, 3)
    active[0] = 0
    assert (toy(9, 3), answers) == (6, ANSWERS)


@pytest.mark.parametrize(
    ("verdict", "has_reason", "status"),
    [("failed", False, 0), ("survived", True, 0), ("survived", False, 1)],
)
def test_the_command_fails_on_a_new_survivor(verdict, has_reason, status):
    summarise = runpy.run_path(HERE / "__main__.py")["summarise"]
    mutant = importlib.import_module("rewriting").rewrite(TOY, "toy.py", 1)[1][0]
    reasons = {mutant.name: "It only changes the speed."} if has_reason else {}
    assert summarise([mutant], {mutant.name: {"verdict": verdict}}, reasons, []) == status
