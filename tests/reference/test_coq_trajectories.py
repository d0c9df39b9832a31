"""The reference for trajectories against the proved model, which is extracted from Coq and run."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest

import gospa_reference
from gospa_reference import _trajectory_definitions
from gospa_reference._trajectory_costs import Costs, times
from gospa_reference._trajectory_definitions import assignment_sequences
from reference.coq_scenes import SHAPES, assert_caught, campaigns, draw_scene, run
from support import needs

pytestmark = needs("make", "coqc", "ocamlfind")


def assert_power(distance, expected):
    assert (distance.power.lower, distance.power.upper) == (expected, expected)


# The integer form.


def test_assignment_sequences_are_the_models(model):
    for shape in {*SHAPES, (2, 2, 0), (3, 3, 2)}:
        listed = model("assignment_sequences", *shape)
        expected = Counter(tuple(tuple(map(tuple, a)) for a in sequence) for sequence in listed)
        assert Counter(assignment_sequences(*shape)) == expected, shape


def compare_integer_form(model, generator, shape=None):
    scene = draw_scene(generator, shape)
    expected = model("tgospa_power", scene.for_model())
    for tgospa in (gospa_reference.tgospa, _trajectory_definitions.tgospa_by_steps):
        assert_power(tgospa(scene.truth, scene.estimate, **scene.tgospa_options()), expected)


@campaigns
def test_the_integer_form_is_the_models(model, seeds):
    run(compare_integer_form, model, seeds)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(3, 3, 2), (2, 3, 3), (3, 2, 3), (2, 2, 4), (1, 2, 7)])
def test_the_integer_form_is_the_models_on_larger_scenes(model, shape):
    for seed in range(3):
        compare_integer_form(model, random.Random(seed), shape)


def assigned_truths(assignment):
    return dict(assignment).keys()


# Each allows only some sequences, so it is caught only on a scene that needs another one.
RESTRICTIONS = {
    "no switch": lambda before, after: before == after,
    "no half switch": lambda before, after: assigned_truths(before) == assigned_truths(after),
    "no swap": lambda before, after: (
        not any(
            (i, other_j) in after and (other_i, j) in after
            for (i, j), (other_i, other_j) in itertools.combinations(before, 2)
        )
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", RESTRICTIONS)
def test_an_enumerator_that_leaves_out_switches_is_caught(model, monkeypatch, name):
    def restricted(*shape):
        for sequence in assignment_sequences(*shape):
            if all(itertools.starmap(RESTRICTIONS[name], itertools.pairwise(sequence))):
                yield sequence

    monkeypatch.setattr(_trajectory_definitions, "assignment_sequences", restricted)
    assert_caught(compare_integer_form, model)


def one_switch_weight(costs, k, right=Costs.half_switch):
    return right(costs, 0)


def free_holes(costs, k, i, j, right=Costs.pair):
    return [] if costs.scene.estimate[j][k] is None else right(costs, k, i, j)


def unweighted_misses(costs, k, i, right=Costs.missed):
    return times(1 / costs.weights[k], right(costs, k, i))


def false_as_dear_as_missed(costs, k, j, right=Costs.false):
    return times((1 - costs.rho) / costs.rho, right(costs, k, j))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "broken"),
    [
        ("half_switch", one_switch_weight),
        ("pair", free_holes),
        ("missed", unweighted_misses),
        ("false", false_as_dear_as_missed),
    ],
)
def test_a_wrong_cost_is_caught(model, monkeypatch, name, broken):
    monkeypatch.setattr(Costs, name, broken)
    assert_caught(compare_integer_form, model)


# OSPA(2).


def compare_ospa2(model, generator):
    n, m, steps = generator.randint(0, 4), generator.randint(0, 4), generator.randint(1, 7)
    scene = draw_scene(generator, (n, m, steps))
    powers, *numbered = scene.numbered()
    step, length = generator.randrange(steps), generator.randint(1, 4)
    sliding = [k for k in range(step - length + 1, step + 1) if k >= 0]
    for window, options in (([*range(steps)], {}), (sliding, {"window": length, "step": step})):
        options |= scene.ospa2_options()
        distance = gospa_reference.ospa2(scene.truth, scene.estimate, **options)
        assert_power(distance, model("ospa2_power", powers, scene.cp, window, *numbered))


@campaigns
def test_ospa2_is_the_models(model, seeds):
    run(compare_ospa2, model, seeds)


def test_a_mean_over_the_whole_window_is_caught(model, monkeypatch):
    def broken(x, y, right=_trajectory_definitions._power_between, **options):
        either = sum(bool(u or v) for u, v in zip(x, y, strict=True))
        return times(Fraction(either, len(x)), right(x, y, **options))

    monkeypatch.setattr(_trajectory_definitions, "_power_between", broken)
    assert_caught(compare_ospa2, model)
