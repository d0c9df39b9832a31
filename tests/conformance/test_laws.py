"""Every law, on the reference and on every backend; and every law catches a broken metric."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings

import gospa
from gospa import rfs
from gospa_conformance import Case, strategies
from gospa_conformance._case import points
from gospa_conformance.laws import LAWS, Trial, assert_law
from gospa_conformance.laws._assertions import assert_of_subject
from gospa_conformance.laws._subjects import NoValue, backend, exact, reference
from gospa_conformance.laws._trials import cardinality_case, fixed

TARGETS = ["reference", *gospa.BACKENDS]
METRICS = ["gospa", "ospa"]
AXIOMS = ["non-negativity", "definiteness", "symmetry", "triangle"]


def assert_everywhere(law, trial, metric):
    for target in TARGETS:
        assert_law(law, target, trial, metric=metric)


@pytest.mark.parametrize(
    ("law", "metric"),
    [(name, metric) for name, law in LAWS.items() for metric in METRICS if metric in law.metrics],
)
@given(triple=strategies.triples())
def test_law(law, metric, triple):
    assert_everywhere(law, fixed(*triple), metric)


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("proofs_case", [1, 2, 3])
@given(triple=strategies.triples())
def test_triangle_in_each_cardinality_case(proofs_case, metric, triple):
    """Roles go by size, and the largest set gains a point, so that no two cases coincide."""
    case, z = triple
    small, middle, large = sorted((case.x, case.y, z), key=len)
    spare = [*small, *middle, *large, (case.c,) * case.dim]
    if proofs_case == 3:
        middle += (spare[0],)
    large += (spare[-1],)
    x, y, z = {1: (small, middle, large), 2: (small, large, middle), 3: (middle, large, small)}[
        proofs_case
    ]
    assert cardinality_case(x, y, z) == proofs_case
    assert_everywhere("triangle", fixed(replace(case, x=x, y=y), z), metric)


def test_cardinality_cases_are_the_papers():
    one, two, three = ((0.0,),), ((0.0,),) * 2, ((0.0,),) * 3
    triples = [(one, two, three), (one, three, two), (three, one, two), (two, three, one)]
    assert [cardinality_case(*sets) for sets in triples] == [1, 2, 2, 3]


@pytest.mark.parametrize(
    ("metric", "p_prime"), [("gospa", 1.0), ("gospa", 2.0), ("gospa", None), ("ospa", 2.0)]
)
def test_proposition_2(metric, p_prime):
    """On the reference's enclosures, so with no slack."""

    @given(strategies.joint_distributions(p_prime=p_prime))
    def holds(trial):
        for law in AXIOMS:
            assert_law(law, "reference", trial, metric=metric)

    holds()


@pytest.mark.parametrize(("metric", "p_prime"), [("gospa", 1), ("gospa", 2.7), ("ospa", 2)])
def test_proposition_2_on_shared_samples(metric, p_prime):
    """Z is a tracker's view of X, and Y is a view of Z."""
    rng, noise = np.random.default_rng(0), rfs.Gaussian([0, 0], 0.1)
    truth = rfs.MultiBernoulli([rfs.Bernoulli(0.7, rfs.Gaussian([0, 0]))] * 3)
    first = rfs.Detections(truth, 0.8, noise, rfs.Bernoulli(0.3, noise))
    samples = [first(rng) for _ in range(40)]
    outcomes = tuple(
        (points(x), points(rfs.Detections(z, 0.8, noise)(rng)[1]), points(z)) for x, z in samples
    )
    trial = Trial(outcomes, (1,) * len(outcomes), 1.5, 2.0, 2.0, 2, p_prime)
    for law in AXIOMS:
        assert_law(law, "reference", trial, metric=metric)


def violates(law, subject):
    def violated(trial):
        try:
            assert_of_subject(law, subject, trial)
        except AssertionError as error:
            assert f"Counterexample to {law}" in str(error)
            return True
        return False

    return violated


def first(strategy, condition):
    """Fails if the strategy never meets the condition. Shrinking would add nothing."""
    return find(strategy, condition, settings=settings(max_examples=400, phases=[Phase.generate]))


def test_mean_square_gospa_without_the_root_is_caught():
    right = reference("gospa")
    mean_square = replace(right, value=lambda case: right.value(case) ** 2)  # E[d^2], at p' = 1
    trial = first(strategies.joint_distributions(p_prime=1.0), violates("triangle", mean_square))
    assert_law("triangle", "reference", replace(trial, p_prime=2.0))  # The root mends it.


def test_joint_distributions_reach_their_aims():
    def equal_almost_surely_only(trial):
        same = [sorted(x) == sorted(y) for x, y, _ in trial.outcomes]
        return not all(same) and all(s or not w for s, w in zip(same, trial.weights, strict=True))

    def dependent(trial):
        xs, ys, _ = map(set, zip(*trial.outcomes, strict=True))
        return len({(x, y) for x, y, _ in trial.outcomes}) < len(xs) * len(ys)

    for aim in (equal_almost_surely_only, dependent, lambda trial: trial.p_prime % 1):
        assert aim(first(strategies.joint_distributions(), aim))


RIGHT, RIGHT_OSPA = backend("scipy", "gospa"), backend("scipy", "ospa")
SLIGHTLY = 1 + Fraction(1, 10**9)


def broken(value, right=RIGHT):
    return replace(right, value=value)


def off_when(condition, right=RIGHT):
    return broken(lambda case: right.value(case) * (SLIGHTLY if condition(case) else 1), right)


def with_split(change):
    return replace(RIGHT, split=lambda case: change(RIGHT.split(case), case))


def not_a_number(case):
    if not case.x and not case.y:
        raise NoValue("is nan", excused=False)
    return RIGHT.value(case)


BROKEN = [
    ("non-negativity", broken(not_a_number)),
    ("definiteness", broken(lambda case: RIGHT.value(case) + 1e-300)),
    ("definiteness", broken(lambda case: RIGHT.value(case) if case.x else exact(0))),
    ("symmetry", off_when(lambda case: len(case.x) > len(case.y))),
    ("triangle", broken(lambda case: RIGHT.value(replace(case, alpha=2.1**case.p)))),
    ("order", off_when(lambda case: case.x != tuple(sorted(case.x)))),
    ("order", off_when(lambda case: case.y != tuple(sorted(case.y)))),
    ("translation", off_when(lambda case: any(point[0] > 2 * case.c for point in case.x))),
    ("scaling", off_when(lambda case: case.c < 1)),
    ("monotonicity", broken(lambda case: RIGHT.value(case) * (1 / case.c))),
    ("agreement", off_when(lambda case: True)),
    ("proposition-1", off_when(lambda case: True)),
    ("split", off_when(lambda case: True)),
    ("split", with_split(lambda s, _: replace(s, missed=s.false, false=s.missed))),
    ("split", with_split(lambda s, _: replace(s, pairs=s.pairs + s.pairs))),
    ("split", with_split(lambda s, _: replace(s, pairs=s.pairs[1:]))),
    ("split", with_split(lambda s, _: replace(s, pairs=tuple(enumerate(range(len(s.pairs))))))),
    ("alpha-identity", broken(lambda case: RIGHT.value(replace(case, alpha=2.0)))),
    ("ospa-identity", off_when(lambda case: True, RIGHT_OSPA)),
    ("example-1", broken(RIGHT_OSPA.value)),
    ("example-1", broken(RIGHT.value, RIGHT_OSPA)),
    ("example-2", broken(lambda case: RIGHT.value(replace(case, alpha=1.0)))),
]


@pytest.mark.parametrize(("law", "subject"), BROKEN, ids=[law for law, _ in BROKEN])
def test_each_law_catches_a_broken_metric(law, subject):
    trial = first(strategies.triples().map(lambda triple: fixed(*triple)), violates(law, subject))
    assert_law(law, "scipy", trial, metric=subject.metric)


def test_every_law_has_a_broken_metric():
    assert {law for law, _ in BROKEN} == set(LAWS)


def test_the_reference_is_given_no_slack():
    far_apart = Case(((0.0,),), ((9.0,),), c=1.0, p=2.0, alpha=4.0, dim=1)
    assert_law("triangle", "reference", far_apart)
    with pytest.raises(AssertionError, match=r"d\(X, Y\) <= d\(X, Z\) \+ d\(Z, Y\)"):
        assert_law("triangle", "reference", replace(far_apart, alpha=math.nextafter(4, 5)))


def test_a_users_function_as_the_target():
    case = Case(((0.0,),), (), c=1.0, p=2.0, alpha=2.0, dim=1)
    assert_law("symmetry", gospa.gospa, case)
    with pytest.raises(AssertionError, match=r"d\(X, Y\) = d\(Y, X\)"):
        assert_law("symmetry", lambda x, y: len(x), case)
    with pytest.raises(ValueError, match="law must be one of"):
        assert_law("split", gospa.gospa, case)
    with pytest.raises(ValueError, match="target must be"):
        assert_law("split", "fortran", case)
