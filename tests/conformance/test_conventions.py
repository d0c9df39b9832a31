"""No glue for right functions, and no guess that hides a fault."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from asking import ask
from gospa_conformance import Conventions, check
from gospa_conformance._candidates.arguments import possible_calls
from gospa_conformance._candidates.signatures import Parameter


def solve(x, y, c, p):
    d = cdist(x, y)
    chosen = zip(*linear_sum_assignment(np.minimum(d, c) ** p), strict=True)
    pairs = [(int(i), int(j)) for i, j in chosen if d[i, j] < c]
    parts = [sum(d[ij] ** p for ij in pairs), *(c**p / 2 * (len(s) - len(pairs)) for s in (x, y))]
    return SimpleNamespace(
        d=sum(parts) ** (1 / p), parts=parts, pairs=pairs, n=len(x), m=len(y), p=p
    )


def returning(form):
    return lambda truth, estimate, c, p: form(solve(truth, estimate, c, p))


def checked(function, **conventions):
    return check(function, max_size=3, conventions=Conventions(**conventions))


@pytest.mark.parametrize(
    ("names", "call"),
    [
        ("X Y c p alpha", "truth,estimate,c,p,alpha"),
        ("tracks targets order cutoff a", "estimate,truth,p,c,alpha"),
        ("X_hat X p c", "estimate,truth,p,c"),
        ("y_true y_pred cutoffDistance", "truth,estimate,c"),
        ("true_tracks est_tracks c p", "truth,estimate,c,p"),
        ("targets ground_truth c pnorm", "estimate,truth,c,p"),
        ("a b c p", "truth,estimate,c,p"),
        ("P Q c p", "truth,estimate,c,p"),
        ("est_distances true_distances c p", "estimate,truth,c,p"),
        ("n_points m_points c p", "truth,estimate,c,p"),
        ("x n y m c p", "truth,n,estimate,m,c,p"),
        ("c p gt est dim", "c,p,truth,estimate,dim"),
        ("x y metric= c= p= track_ids=", "truth,estimate,c=c,p=p"),
    ],
)
def test_names_settle_the_call(names, call):
    parameters = [
        Parameter(name.rstrip("="), "POSITIONAL_OR_KEYWORD", "=" not in name)
        for name in names.split()
    ]
    assert [str(c) for c in possible_calls(parameters, Conventions(), ("c", "p", "alpha"))] == [
        call
    ]


@pytest.mark.parametrize(
    ("form", "assumed"),
    [
        (lambda r: (r.d, np.array(r.parts)), "false is result[1][2]"),
        (lambda r: np.array([[r.d, *r.parts]]), "false is result[0][3]"),
        (lambda r: [r.d, *(v ** (1 / r.p) for v in r.parts)], "p-th roots"),
        (lambda r: (r.d, r.n - len(r.pairs), r.m - len(r.pairs)), "two counts"),
        (lambda r: (r.d, r.parts[0], r.parts[1] + r.parts[2]), "not checked: result[1], [2]"),
        (lambda r: {"distance": r.parts[0], "gospa": r.d}, "distance is result.gospa"),
        (lambda r: {"gospa": r.d, "missed": [[0, 0]] * r.n}, "not checked: result.missed"),
        (lambda r: {"d": r.d, "matched": [j for _, j in r.pairs]}, "not checked: result.matched"),
        (lambda r: {"d": r.d, "missed": r.n, "missed_cost": r.parts[1]}, "is result.missed_cost"),
        (lambda r: {"total": r.d**r.p, "distance": r.d}, "distance is result.distance"),
        (lambda r: (r.d, tuple(np.array(r.pairs).reshape(-1, 2).T)), "then their estimates"),
        (
            lambda r: (r.d, [{j: i for i, j in r.pairs}.get(j) for j in range(r.m)]),
            "for each estimate",
        ),
        (
            lambda r: (r.d, [[(i, j) in r.pairs for j in range(r.m)] for i in range(r.n)]),
            "matrix of zeros and ones",
        ),
    ],
)
def test_results_are_recognised(form, assumed):
    asked = ask(returning(form))
    assert not asked.failures
    assert assumed in asked.said


@pytest.mark.slow
def test_unknown_names_are_settled_by_probes():
    assert not ask(lambda u, v, k1, k2: solve(u, v, k2, k1).d).failures
    assert not ask(lambda x, y, **options: solve(x, y, options["c"], options["p"]).d).failures
    assert "asked only p = 1" in ask(lambda x, y, c: solve(x, y, c, 1).d).said


@pytest.mark.slow
def test_unnamed_sets_with_swapped_costs_need_a_flag():
    def function(u, v, c, p):
        r = solve(v, u, c, p)
        return {"distance": r.d, "missed": r.parts[1], "false": r.parts[2]}

    with pytest.raises(ValueError, match="--estimates-first or --truth-first"):
        ask(function)
    assert not ask(function, estimates_first=True).failures
    assert checked(function, estimates_first=False).findings[0].id == "missed-false-swapped"


@pytest.mark.slow
def test_an_unnamed_tuple_in_an_unusual_order_needs_a_flag():
    function = returning(lambda r: (r.d, r.parts[0], r.parts[2], r.parts[1]))
    with pytest.raises(ValueError, match="--returns"):
        ask(function)
    assert not ask(function, returns="distance,localisation,false,missed").failures
    assert ask(function, returns="distance,localisation,missed,false").failures


@pytest.mark.slow
def test_reversed_pairs_need_a_flag():
    function = returning(lambda r: (r.d, [(j, i) for i, j in r.pairs]))
    with pytest.raises(ValueError, match="--assignment reversed-pairs"):
        ask(function)
    assert not ask(function, assignment="reversed-pairs").failures
    assert ask(function, assignment="pairs").failures
    sometimes = returning(
        lambda r: {"d": r.d, "pairs": [v[:: 1 if r.n > r.m else -1] for v in r.pairs]}
    )
    assert [finding.id for finding in checked(sometimes).findings] == ["wrong-assignment"]


@pytest.mark.slow
def test_a_convention_is_fixed_for_the_whole_run():
    def roots_when_equal_p_is_3(r):
        return r.d, *(v ** (1 / r.p) if r.p == 3 else v for v in r.parts)

    assert [f.id for f in checked(returning(roots_when_equal_p_is_3)).findings] == ["wrong-split"]


@pytest.mark.slow
def test_a_name_outranks_a_value():
    function = returning(lambda r: {"distance": r.d**r.p, "root": r.d})
    assert [f.id for f in checked(function).findings] == ["no-root"]
    assert not ask(function, returns="distance=root").failures


@pytest.mark.slow
def test_flags_outrank_probes():
    def function(x, y, gate, norm, mode):
        return solve(x, y, gate, norm).d if mode == "exact" else 0

    assert not ask(function, arguments="truth,estimate,c,norm=p,mode='exact'").failures
    with pytest.raises(ValueError, match="with the sets as columns\n"):
        ask(returning(lambda r: r.d), points="columns")


@pytest.mark.slow
def test_two_symptoms_of_a_fixed_dimension_are_one_finding():
    def function(x, y, c, p):
        return solve(x[:, [0, 1]], y[:, [0, 1]], c, p).d

    (finding,) = checked(function).findings
    assert (finding.id, finding.right_when) == ("coordinates-ignored", ("dim = 2",))


@pytest.mark.slow
def test_hazards_that_leave_the_answers_right_are_notes():
    def function(x, y, c, p):
        d = np.full((len(x), len(y)), c)
        np.copyto(d, cdist(x, y), where=cdist(x, y) < c, casting="unsafe")
        x += 1
        return ((d**p)[linear_sum_assignment(d**p)].sum() + c**p / 2 * abs(len(x) - len(y))) ** (
            1 / p
        )

    report = checked(function)
    assert report.passed
    assert "modifies the sets" in str(report) and "ints, not floats" in str(report)
