"""The oracle's values for trajectories, its tolerance, and what its cases reach."""

import json
from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest

import gospa_reference
from gospa_conformance._answer import Answer
from gospa_conformance._case import Scope
from gospa_conformance._metrics import metric_of, narrowed
from gospa_conformance._metrics.trajectories import notation, ospa2, tgospa
from gospa_conformance._metrics.trajectories.case import has_holes, on_a_line
from support import LONG

LP, INTEGER = (metric_of(Scope("tgospa", form=form)) for form in ("lp", "integer"))
OSPA2 = metric_of(Scope("ospa2"))
COUNT = 1000 if LONG else 35

FRACTIONAL = on_a_line("0 0; 3 3", "1 -; - 1; -3 -4", c=5.0, p=1.0, gamma=2.0)
# Switching after the first step or after the second costs 2, and so does staying with the first.
TIED = on_a_line("0 0 0", "0 0 2; 2 0 0", c=5.0, p=1.0, gamma=2.0)


def generated(metric, count=COUNT, seed=0):
    return [case for _, case in metric.cases.small(Random(seed), count)]


def symptoms(metric, case, distance, split=None, **by_step):
    return metric.observe("fixed", case, Answer(distance, split, by_step=by_step)).symptoms


@pytest.mark.parametrize(
    ("truth", "estimate", "gamma", "power", "split", "of_ospa2"),
    [
        ("0 0 0 0; 10 10 10 10", "1 1 11 11; 11 11 1 1", 2, 16, (8, 0, 0, 8), 8.5),
        ("0 0 0 0; 10 10 10 10", "1 1 11 11; 11 11 1 1", 10, 68, (4, 32, 32, 0), 8.5),
        ("0 0 0 0; 10 10 10 10", "1 1 11 11", 2, 40, (4, 32, 0, 4), 12.25),
        ("0 0 0 0", "1 1 - -; - - 1 1", 2, 8, (4, 0, 0, 4), 12.25),
        ("0 0 0 0", "1 - 1 1", 2, 11, (3, 8, 0, 0), 4.75),
    ],
)
def test_known_values(truth, estimate, gamma, power, split, of_ospa2):
    case = on_a_line(truth, estimate, c=4.0, p=2.0, gamma=gamma)
    for metric in (LP, INTEGER):
        assert (expected := metric.expect(case)).distance ** 2 == pytest.approx(power)
        assert metric.optima(case, expected)[0].split == pytest.approx(split)
    assert OSPA2.expect(replace(case, gamma=None)).distance ** 2 == pytest.approx(of_ospa2)


def test_each_form_is_held_to_its_own_value():
    assert [symptoms(LP, FRACTIONAL, d) for d in (12.5, 13)] == [set(), {"distance"}]
    assert [symptoms(INTEGER, FRACTIONAL, d) for d in (12.5, 13)] == [{"distance"}, set()]
    assert not metric_of(Scope("tgospa", form="both")).cases.allows(FRACTIONAL)


@pytest.mark.parametrize("base", ["euclidean", "p-norm", "manhattan", "chebyshev"])
@pytest.mark.parametrize("name", ["tgospa", "ospa2"])
def test_doubles_agree_with_the_reference(name, base):
    """A right answer is compared with doubles alone, and the certificate must leave no gap."""
    metric = metric_of(Scope(name, base=base))
    large = [rung[-1] for rung in metric.cases.large(Random(0))][: 99 if LONG else 4]
    for case in generated(metric) + large:
        quick, exact = metric.definition.in_doubles(case, metric.meaning), metric.expect(case)
        for end in ("distance", "lowest", "highest"):
            a, b = (getattr(each, end) ** case.p for each in (quick, exact))
            assert abs(a - b) <= exact.split_tolerance / 50, case


def test_the_integer_form_is_the_references():
    for case in generated(INTEGER, COUNT // 2):
        names = ("c", "p", "gamma", "weights", "switch_weights")
        exact = gospa_reference.tgospa(*case.arrays(), **{n: getattr(case, n) for n in names})
        assert INTEGER.expect(case).distance == pytest.approx(float(exact), rel=1e-12)


def test_every_window_is_the_references():
    for case in generated(OSPA2):
        options = {"c": case.c, "p": case.p, "window": case.window}
        exact = [
            gospa_reference.ospa2(*case.arrays(), **options, step=k) for k in range(case.steps)
        ]
        assert OSPA2.by_step(case)["distance"] == pytest.approx([*map(float, exact)], rel=1e-9)


def test_the_tolerance_is_on_the_power_so_the_root_does_not_magnify_it():
    same = on_a_line("0 0", "0 0", c=3.0, p=4.0, gamma=1.0)
    assert not symptoms(LP, same, 1e-7**0.25)
    assert symptoms(LP, same, 1e-3**0.25) == symptoms(LP, same, -1e-9) == {"distance"}
    assert symptoms(LP, same, float("nan")) == {"distance"}


def test_only_the_integer_form_may_stop_at_a_gap_and_only_above():
    case = on_a_line("0 0", "9 9", c=5.0, p=1.0, gamma=2.0)
    assert not symptoms(INTEGER, case, 10 * (1 + 1e-4))
    assert symptoms(INTEGER, case, 10 * (1 - 1e-4)) == symptoms(LP, case, 10.001) == {"distance"}


@pytest.mark.parametrize("metric", [LP, INTEGER])
def test_any_optimal_split_passes_and_no_other(metric):
    for split in ((2, 0, 7.5, 0), (0, 0, 7.5, 2), (None, 0, None, 2)):
        assert not symptoms(metric, TIED, 9.5, split)
    for split in ((2, 7.5, 0, 0), (0, 0, 7.5, 0), (3, 0, 7.5, -1), (0, 0, 7.5, np.nan)):
        assert symptoms(metric, TIED, 9.5, split) == {"split"}
    assert not symptoms(metric, TIED, 9.5, switching=(0, 2, 0))
    assert not symptoms(metric, TIED, 9.5, switching=(0, 0, 2))
    assert symptoms(metric, TIED, 9.5, switching=(2, 0, 0)) == {"split"}
    assert symptoms(metric, TIED, 9.5, localisation=(0, 2, 0)) == {"split"}


def test_a_blend_of_optima_passes_only_in_the_lp():
    assert not symptoms(LP, TIED, 9.5, (0.5, 0, 7.5, 1.5))
    assert symptoms(INTEGER, TIED, 9.5, (0.5, 0, 7.5, 1.5)) == {"split"}


def test_a_pair_at_c_may_be_booked_either_way_but_not_one_beyond():
    at, beyond = (on_a_line("0", y, c=2.0, p=1.0, gamma=1.0) for y in "23")
    assert not symptoms(LP, at, 2, (2, 0, 0, 0)) | symptoms(LP, at, 2, (0, 1, 1, 0))
    assert symptoms(LP, beyond, 2, (2, 0, 0, 0)) == {"split"}


def test_ospa2_is_judged_at_every_step():
    case = on_a_line("0 0", "1 2", c=4.0, p=1.0, window=1)

    def judged(**rows):
        return OSPA2.observe("fixed", case, Answer(2.0, by_step=rows)).symptoms

    assert not judged(distance=(1, 2), localisation=(1, 2)) | judged(distance=(None, 2))
    assert judged(distance=(1 + 1e-9, 2)) == {"earlier distance"}
    assert judged(cardinality=(1, 0)) == {"split"}


def test_the_cases_of_one_check_reach_what_matters():
    reached = Counter()
    for case in generated(LP, LP.cases.round_size, seed=3):
        costs, shares, _ = tgospa.best(case, "euclidean", "lp")
        reached["switch"] += costs.switching(shares).any()
        reached["fraction"] += not np.array_equal(shares, shares.round())
        reached["far pair kept"] += (shares * ~costs.close).any()
        reached["hole"] += has_holes(case)
        reached["weights"] += bool(case.weights)
        assert tgospa.is_within_reach(case)
    assert min(reached.values()) >= 7, reached
    windows = [case for case in generated(OSPA2, 100) if (case.window or 99) < case.steps]
    assert sum(len({w.pairs for w in ospa2.windows(c, "euclidean")}) > 1 for c in windows) >= 7


@pytest.mark.parametrize("p", [1, 1.7, 9, 60])
@pytest.mark.parametrize("name", ["tgospa", "ospa2"])
def test_a_narrow_scope_keeps_its_cases(name, p):
    metric = metric_of(narrowed(name, alpha=None, p=p, dim=3, max_size=2))
    cases = [*metric.cases.fixed(), *generated(metric, 30)]
    assert len(cases) > 70
    assert all((case.p, case.dim) == (p, 3) and metric.cases.size(case) <= 2 for case in cases)


@pytest.mark.parametrize("metric", [LP, OSPA2])
def test_a_case_survives_json(metric):
    for case in [*metric.cases.fixed(), *generated(metric)]:
        assert notation.from_json(json.loads(json.dumps(notation.to_json(case)))) == case


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"steps": 3}, "steps = 3 states"),
        ({"dim": 2}, "dim = 2 finite"),
        ({"gamma": 0}, "must be positive"),
        ({"weights": [1], "switch_weights": []}, "a weight for each step"),
        ({"window": 1.5}, "window must be a positive whole number"),
    ],
)
def test_a_damaged_case_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        notation.from_json(notation.to_json(FRACTIONAL) | change)
