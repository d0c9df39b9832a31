"""T-GOSPA against known values, the reference, the LP as defined, and its own laws."""

from collections import Counter
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gospa
import gospa_reference as reference
from gospa._trajectories import TrajectoryTable, programs, reducing, scenes, solving
from trajectory_cases import (
    KNOWN,
    Case,
    cases,
    extreme_cases,
    followers,
    fragmented_case,
    line,
    options,
    plain_tgospa,
    randoms,
    tracking_cases,
    tracking_scene,
    walks,
)

FORMS = ("lp", "integer")
PARTS = ("localisation", "missed", "false", "switching")
forms = st.sampled_from(FORMS)
few = settings(max_examples=settings().max_examples // 2)


def close(value):
    """A tenth of the promised 1e-9."""
    return pytest.approx(value, rel=1e-10, abs=0)


def parts(result):
    return tuple(getattr(result, part) for part in PARTS)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("known", KNOWN, ids=str)
def test_known_values(known, form):
    result = known.case(gospa.tgospa, form=form)
    assert result.distance == float(result) == getattr(known, form) ** (1 / known.case.options["p"])
    assert known.split in (None, parts(result))


def test_tud_campus():
    folder = Path(find_spec("motmetrics").origin).parent / "data" / "TUD-Campus"
    sides = []
    for name in "gt.txt", "test.txt":
        rows = np.loadtxt(folder / name, delimiter=",")
        side = np.full((int(rows[:, 1].max()) + 1, 71, 2), np.nan)
        side[rows[:, 1].astype(int), rows[:, 0].astype(int) - 1] = rows[:, 2:4] + rows[:, 4:6] / 2
        sides.append(side)
    for form in FORMS:
        result = gospa.tgospa(*sides, c=50, gamma=50, form=form)
        assert result.distance == pytest.approx(499.1840436192, abs=1e-10)
        assert parts(result) == pytest.approx((50434.7094, 177500, 6250, 15000), abs=1e-4)
    assert gospa.ospa2(*sides, c=50).distance == pytest.approx(42.3224485875, abs=1e-10)


def test_the_generator_reaches_what_is_hard():
    seen = Counter()

    @settings(derandomize=True, max_examples=150)
    @given(cases())
    def look(case):
        lp, integer = (case(gospa.tgospa, form=form) for form in FORMS)
        partner = {(k, i): j for k, i, j in integer.pairs.tolist()}
        moves = {(k, j, partner.get((k + 1, i), j)) for (k, i), j in partner.items()}
        moves = {(k, old, new) for k, old, new in moves if old != new}
        present = ~np.isnan(case.estimate[:, :, 0])
        seen["swap"] += any((k, new, old) in moves for k, old, new in moves)
        seen["fragment"] += any(not present[old, k + 1 :].any() for k, old, _ in moves)
        seen["hole"] += any(not row[row.argmax() :][: row.sum()].all() for row in present)
        seen["the forms differ"] += lp.distance < integer.distance * (1 - 1e-6)

    look()
    assert min(seen.values()) >= 5, seen


@few
@given(st.one_of(cases(3, 4), extreme_cases()))
def test_the_integer_form_agrees_with_the_reference(case):
    exact = float(case(reference.tgospa_by_steps))
    assert case(gospa.tgospa, form="integer").distance == close(exact)


def agrees_with_the_plain_program(case, form):
    # The plain program is only as good as HiGHS's absolute tolerances, which these costs dwarf.
    plain = case(plain_tgospa, form=form) ** case.options["p"]
    assert sum(parts(case(gospa.tgospa, form=form))) == pytest.approx(plain, rel=1e-9, abs=1e-6)


@given(cases(5, 16))
def test_the_reductions_keep_the_optimum(case):
    agrees_with_the_plain_program(case, "lp")


@few
@given(st.one_of(cases(5, 16), extreme_cases()), forms)
def test_the_ways_of_large_scenes_give_the_same_on_small_ones(case, form):
    usual = case(gospa.tgospa, form=form).distance
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scenes, "_SMALL", 0)
        patch.setattr(programs, "_DENSE", 1)
        patch.setattr(solving, "_BATCH", 10)
        assert case(gospa.tgospa, form=form).distance == close(usual)


@given(st.builds(fragmented_case, randoms), forms)
def test_the_reductions_keep_the_optimum_of_many_short_tracks(case, form):
    agrees_with_the_plain_program(case, form)


@pytest.mark.parametrize("noise", [0, 1])
def test_a_new_track_at_every_step_leaves_little_to_the_solver(noise, monkeypatch):
    monkeypatch.setattr(reducing, "MAX_VARIABLES", 100)
    errors = np.random.default_rng(0).uniform(0, noise, 500)
    estimate = np.where(np.eye(500), errors, np.nan)
    # One track for all steps, or one until some step and another from then on.
    two = min(errors[:k].min() ** 2 + errors[k:].min() ** 2 for k in range(1, 500))
    least = 100 * 500 + min(errors.min() ** 2 - 100, two - 200 + 10.5**2)
    assert sum(parts(gospa.tgospa(np.zeros((1, 500)), estimate, c=10, gamma=10.5))) == close(least)


@pytest.mark.parametrize(
    ("truth", "estimate", "more"),
    [
        ("0 0 0 0 0; 9 9 - 9 9", "0 0 - 0 0; 9 9 0 9 9", {}),
        ("0 0 0 0 0 0 0; 9 9 9 1 9 9 9", "0 0 0 2 0 0 0; 9 9 9 -1 9 9 9", {}),
        (
            "0 0 0 0 0 0 0",
            "0 0 - - - 0 0; - - - 1 - - -",
            {"switch_weights": [9, 9, 0.5, 0.5, 9, 9]},
        ),
        ("0 0 0 0 0 0", "0 0 0 0 - -; - - - - 1 1", {}),
    ],
    ids=["a visit", "a swap and back", "cheap switches in a hole", "a handover"],
)
def test_the_reductions_on_both_sides_of_the_gamma_at_which_switching_pays(truth, estimate, more):
    switches = set()
    for gamma in np.geomspace(0.1, 8, 20):
        case = Case(line(truth), line(estimate), {"c": 4, "p": 1, "gamma": gamma, **more})
        agrees_with_the_plain_program(case, "lp")
        switches.add(case(gospa.tgospa).switching > 0)
    assert switches == {True, False}


@pytest.mark.slow
@settings(max_examples=settings().max_examples * 8)
@given(cases(6, 24), forms)
def test_the_reductions_keep_the_optimum_of_many(case, form):
    agrees_with_the_plain_program(case, form)


@pytest.mark.slow
@pytest.mark.parametrize("gamma", [1, 10, 25, 60, 500])
@pytest.mark.parametrize("uneven", [False, True])
def test_crowded_scenes_in_small_batches(gamma, uneven, monkeypatch):
    monkeypatch.setattr(solving, "_BATCH", 40)
    weights = np.random.default_rng(gamma).uniform(0.2, 2, 50)
    more = {"weights": weights, "switch_weights": weights[1:]} if uneven else {}
    case = Case(*tracking_scene("crowded", 6, 50, gamma), {"c": 12, "p": 2, "gamma": gamma, **more})
    agrees_with_the_plain_program(case, "lp")


@pytest.mark.slow
def test_noise_on_which_the_forms_differ():
    differ = 0
    for seed in range(8):
        noise = np.random.default_rng(seed).uniform(0, 10, (2, 8, 12, 2))
        case = Case(*noise, {"c": 5, "p": 2, "gamma": 4})
        for form in FORMS:
            agrees_with_the_plain_program(case, form)
        differ += (case(gospa.tgospa).shares < 1).any()
    assert differ


@given(cases(4, 8), forms)
def test_the_assignment_costs_what_the_result_says(case, form):
    result, c, p = case(gospa.tgospa, form=form), case.options["c"], case.options["p"]
    (n, steps, _), rho = case.truth.shape, case.options.get("rho", 0.5)
    w = np.zeros((steps, n, len(case.estimate)))
    for i, j, start, stop, share in result.assignment:
        w[start:stop, i, j] += share
    assert w.sum(axis=1).max() < 1 + 1e-12 and w.sum(axis=2).max() < 1 + 1e-12
    assert form == "lp" or set(w.flat) <= {0, 1}

    d = np.linalg.norm(case.truth[:, None] - case.estimate, axis=-1).transpose(2, 0, 1)
    held = np.where(d < c, w, 0)
    assert result.pairs.tolist() == np.argwhere(held).tolist()
    assert result.shares == close(held[held > 0])
    assert result.pair_distances == close(d[held > 0])

    present = [(~np.isnan(side[:, :, 0])).sum(axis=0) for side in (case.truth, case.estimate)]
    weights, matched = np.array(case.options.get("weights", 1)), held.sum(axis=(1, 2))
    changes = abs(np.diff(w, axis=0)).sum(axis=(1, 2)) * case.options.get("switch_weights", 1)
    by_step = [
        weights * np.nansum(held * d**p, axis=(1, 2)),
        weights * (1 - rho) * c**p * (present[0] - matched),
        weights * rho * c**p * (present[1] - matched),
        np.append(0, changes) * case.options["gamma"] ** p / 2,
    ]
    assert np.array(parts(result.by_step)) == pytest.approx(np.array(by_step), abs=1e-10)
    assert parts(result) == close(tuple(np.sum(parts(result.by_step), axis=1)))
    assert sum(parts(result)) == close(result.distance**p)


@few
@given(randoms, forms)
def test_the_axioms_of_a_metric(random, form):
    x = walks(random, 3, 6, 1)
    y, z = (followers(random, x, count) for count in (3, 4))
    chosen = options(random, 6)

    def d(a, b, rho=chosen["rho"]):
        return gospa.tgospa(a, b, form=form, **{**chosen, "rho": rho}).distance

    assert d(x, np.concatenate([x[::-1], np.full_like(x, np.nan)])) == 0
    assert d(y, np.concatenate([y, np.zeros((1, 6, 1))])) > 0
    assert d(x, y) == close(d(y, x, rho=1 - chosen["rho"]))
    assert d(x, z) <= (d(x, y) + d(y, z)) * (1 + 1e-10)


@few
@given(cases(4, 6), forms)
def test_as_gamma_falls_it_is_the_sum_of_gospa_over_the_steps(case, form):
    case, total = case.only("c", "p"), 0
    for x, y in zip(case.truth.swapaxes(0, 1), case.estimate.swapaxes(0, 1), strict=True):
        frame = gospa.gospa(x[~np.isnan(x[:, 0])], y[~np.isnan(y[:, 0])], **case.options)
        total += frame.distance ** case.options["p"]
    assert sum(parts(case(gospa.tgospa, gamma=1e-14, form=form))[:3]) == close(total)


@few
@given(cases(3, 6), forms)
def test_as_gamma_grows_one_assignment_serves_all_steps(case, form):
    case = case.only("c", "p")
    c, p = case.options.values()
    size = max(len(case.truth), len(case.estimate))
    x, y = (
        np.pad(side, [(0, size - len(side)), (0, 0), (0, 0)], constant_values=np.nan)
        for side in (case.truth, case.estimate)
    )
    alone = np.isnan(x[:, None, :, 0]) != np.isnan(y[:, :, 0])
    cut_off = np.minimum(np.linalg.norm(x[:, None] - y, axis=-1), c) ** p
    costs = np.nansum(cut_off, axis=-1) + c**p / 2 * alone.sum(axis=-1)
    result = case(gospa.tgospa, gamma=1e9, form=form)
    assert result.switching == 0
    assert result.distance == close(
        gospa.gospa_from_distances(costs, c=1e9, p=1).distance ** (1 / p)
    )


@given(tracking_cases(most=3, longest=1), st.sampled_from([0.5, 0.25, 0.9, 1e-15, 1 - 1e-15]))
def test_rho_for_sets_agrees_with_the_reference_over_one_step(case, rho):
    case = case.only("c", "p")
    sets = Case(*(x[~np.isnan(x[:, 0, 0]), 0] for x in (case.truth, case.estimate)), case.options)
    exact = float(case(reference.tgospa, gamma=1, rho=rho))
    for backend in gospa.BACKENDS:
        assert sets(gospa.gospa, rho=rho, backend=backend).distance == close(exact)


@pytest.mark.parametrize("rho", [0.5, 0.3, 0.9])
@pytest.mark.parametrize("c", [1e3, 1e9, 1e15])
def test_localisation_and_switches_are_right_beside_a_far_larger_miss(c, rho):
    truth, estimate = line("0 0 0 0; 3 3 3 3; 7 7 7 7"), line("1 1 4 4; 4 - 1 1; 8 8 8 8")
    result = gospa.tgospa(truth, estimate, c=c, gamma=1, rho=rho)
    assert parts(result) == (11, c**2 * (1 - rho), 0, 2)


@few
@given(cases(4, 8), st.sampled_from([0.5, 0.3, 0.99]), st.booleans())
def test_once_c_is_large_localisation_and_switches_stay_as_they_are(case, rho, may_switch):
    def details(c):
        gamma = 2 if may_switch else 9 * c
        result = gospa.tgospa(case.truth, case.estimate, c=c, gamma=gamma, rho=rho)
        return result.localisation + result.switching

    assert details(1e12) == close(details(1e3))


@pytest.mark.parametrize("p", [1e4, 1e9, 1e300])
def test_at_large_p_the_largest_cost_is_the_distance(p):
    truth, estimate = np.random.default_rng(0).uniform(0, 1, (2, 6, 5, 1))
    largest = abs(np.sort(truth, axis=0) - np.sort(estimate, axis=0)).max()
    for form in FORMS:
        distance = gospa.tgospa(truth, estimate, c=9, p=p, gamma=1e-3, form=form).distance
        assert distance == pytest.approx(largest, rel=max(4 / p, 1e-10))


@pytest.mark.parametrize(
    "base",
    [
        "manhattan",
        "chebyshev",
        "p-norm",
        "great_circle",
        "iou",
        gospa.mahalanobis([[4, 1], [1, 2]]),
        lambda a, b: abs(a[0] - b[0]),
    ],
)
def test_base_distances(base):
    def measure(a, b):
        return gospa.gospa([list(map(float, a))], [list(map(float, b))], c=1e9, base=base).distance

    unit, dim = {"great_circle": (1e5, 2), "iou": (0.24, 4)}.get(base, (1, 2))
    case = Case(*np.random.default_rng(1).uniform(0, 6, (2, 2, 4, dim)), {"c": 4 * unit, "p": 3})
    exact = {"base": base if base in ("manhattan", "chebyshev", "p-norm") else measure}
    assert case(gospa.ospa2, base=base).distance == close(float(case(reference.ospa2, **exact)))
    result = case(gospa.tgospa, base=base, gamma=unit, form="integer")
    assert result.distance == close(float(case(reference.tgospa_by_steps, gamma=unit, **exact)))


def test_a_long_table_in_any_order_is_the_array():
    sides, tables = tracking_scene("crowded", 5, 30), []
    for side in sides:
        rows = np.random.default_rng(0).permutation(np.argwhere(~np.isnan(side[:, :, 0])))
        tables.append(TrajectoryTable(rows[:, 1], 7 * rows[:, 0], side[*rows.T], steps=30))
    dense, long = (gospa.tgospa(*given, c=10, gamma=10) for given in (sides, tables))
    assert parts(long) == parts(dense)
    assert (long.pairs == dense.pairs * [1, 7, 7]).all()


@pytest.mark.parametrize(
    "empty", [[], np.empty((0, 3)), np.empty((0, 3, 5)), np.full((2, 3), np.nan)]
)
def test_empty_sets(empty):
    assert parts(gospa.tgospa([[0, np.nan, 0]], empty, c=2, gamma=1)) == (0, 4, 0, 0)
    assert gospa.tgospa(empty, np.zeros((1, 3, 2)), c=2, gamma=1).by_step.false.tolist() == [2] * 3
    assert gospa.tgospa(empty, empty, c=2, gamma=1, weights=[1, 2, 3]).distance == 0
    assert gospa.tgospa([[]], [[], []], c=2, gamma=1).distance == 0
