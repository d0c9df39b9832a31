import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import given

import gospa
import gospa_reference as reference
from gospa_conformance import Case
from gospa_conformance._answer import Answer
from gospa_conformance._case import Scope
from gospa_conformance._metrics import metric_of
from gospa_conformance._metrics.interface import ROUNDED_CUT_OFF
from gospa_conformance._metrics.sets import exact
from gospa_conformance._metrics.sets.exact import total_in_doubles, true_value
from gospa_conformance._scenes import LAYOUTS, scene
from gospa_conformance.strategies import cases
from support import LONG

ALPHA = {"gospa": {"alpha": 1}, "ospa": {}}
GOSPA = metric_of(Scope())


def symptoms(case, distance, split=None, pairs=None):
    return GOSPA.observe("test", case, Answer(distance, split, pairs)).symptoms


@given(cases(max_size=4, alpha=2))
def test_every_exact_optimum_is_accepted_and_listed(case):
    options = {"c": case.c, "p": case.p}
    distance = float(reference.gospa(case.x, case.y, **options))
    listed = GOSPA.optima(case, GOSPA.expect(case))
    for optimum in reference.optimal_assignments(case.x, case.y, **options):
        split = float(optimum.localisation), float(optimum.missed), float(optimum.false)
        assert not symptoms(case, distance, split, optimum.pairs)
        assert len(optimum.pairs) in [len(pairs) for _, pairs in listed]


@pytest.mark.parametrize("kind", LAYOUTS)
@pytest.mark.parametrize("metric", ["gospa", "ospa"])
def test_large_cases_are_enclosed_far_inside_the_tolerance(kind, metric):
    for n, m in ((7, 7), (60, 45)):
        case = scene(Random(n), Scope(alphas=(1,)), kind, n, m)
        entry = metric_of(Scope(metric))
        enclosure, expected = true_value(case, entry.definition), entry.expect(case)
        options = {"c": case.c, "p": case.p, "backend": "scipy", **ALPHA[metric]}
        distance = getattr(gospa, metric)(*case.arrays(), **options).distance
        assert expected.lowest <= distance <= expected.highest
        width = (
            float(enclosure.upper / case.c) ** case.p - float(enclosure.lower / case.c) ** case.p
        )
        assert width <= expected.slack / 10


@pytest.mark.parametrize("kind", LAYOUTS)
@pytest.mark.parametrize("scope", [Scope(), Scope("ospa", (1,)), Scope(base="manhattan")], ids=str)
def test_the_certificate_in_doubles_gives_the_exact_verdict(kind, scope):
    metric, rng = metric_of(scope), Random(1)
    for n, m in ((1, 1), (3, 2), (4, 4), (9, 12)) * (20 if LONG else 1):
        case = scene(rng, scope, kind, n, m)
        right = metric.expect(case)
        least, most = total_in_doubles(case, metric.definition)
        true = metric.divisor(len(case.x), len(case.y)) * (right.distance / case.c) ** case.p
        assert max(most - true, true - least) <= right.slack / 16
        for edge in (right.lowest, right.highest):
            for share in (0, 0.7, 0.8, 0.99, 1.01, 1.2, 1.3, 50):
                answer = Answer(right.distance + share * (edge - right.distance))
                quick, slow = (way("test", case, answer) for way in (metric.observe, metric.judge))
                assert quick.symptoms == slow.symptoms


def test_a_wrong_solver_cannot_make_a_wrong_answer_pass(monkeypatch):
    monkeypatch.setattr(exact, "linear_sum_assignment", lambda costs: (np.arange(len(costs)),) * 2)
    case = Case(((0,), (3.5,)), ((3.5,), (0.5,)), 9.0, 1.0, 2.0, 1)
    assert (symptoms(case, 6.5), symptoms(case, 0.5)) == ({"distance"}, set())


def test_a_result_that_is_rounded_from_a_midpoint_may_go_either_way():
    case = Case(((0,),), ((2.5e-6,),), 1.0, 1.0, 2.0, 1)
    seen = [GOSPA.observe("test", case, Answer(distance)) for distance in (2e-6, 3e-6)]
    faults, _ = GOSPA.diagnose(seen)
    assert [fault.id for fault in faults] == ["rounded"]


TIE = Case(((0,), (1,)), ((1,), (2,)), 2.0, 1.0, 2.0, 1)


@pytest.mark.parametrize("distance", [2 + 1e-11, 2 - 1e-11, -2, math.nan, math.inf])
def test_a_wrong_distance_is_refused(distance):
    assert symptoms(TIE, distance) == {"distance"}


@pytest.mark.parametrize(
    "split", [(1, 0.5, 0.5), (-2, 2, 2), (0, 2, 0), (4, -1, -1), (2, math.nan, 0), (1.9, 0, 0)]
)
def test_a_split_of_no_optimum_is_refused(split):
    assert symptoms(TIE, 2, split) == {"split"}


@pytest.mark.parametrize("pairs", [(), ((0, 0),), ((1, 0), (1, 0)), ((0, 0), (1, 0)), ((1, 2),)])
def test_pairs_of_no_optimum_are_refused(pairs):
    assert symptoms(TIE, 2, pairs=pairs) == {"pairs"}


def test_a_far_pair_taken_for_close_is_excused_only_where_c_to_the_p_is_rounded():
    far = Case(((0,),), ((1,),), 0.3, 4.0, 2.0, 1)
    assert ROUNDED_CUT_OFF in symptoms(far, 0.3, (0.3**4, 0, 0), ((0, 0),))
    assert symptoms(far, 0.3, (0, 0.3**4, 0)) == {"split"}
    assert symptoms(replace(far, c=0.5), 0.5, (0.5**4, 0, 0)) == {"split"}
