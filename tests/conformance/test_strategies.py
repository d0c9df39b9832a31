import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.spatial.distance import cdist

import gospa_reference as reference
from gospa_conformance.strategies import cases, triples

DRAWS = 600


def aims_of(case):
    d = cdist(*case.arrays()) / case.c
    coordinates = np.abs(np.vstack(case.arrays()))
    optima = reference.optimal_assignments(case.x, case.y, c=case.c, p=case.p)
    nearest_is_refused = d.size and all(
        d[i, j] > d.min() for optimum in optima for i, j in optimum.pairs
    )
    return {
        "the closest pair is in no optimum": nearest_is_refused and d.min() < 1,
        "several optima": len(optima) > 1,
        "optima with different splits": len({len(optimum.pairs) for optimum in optima}) > 1,
        "a pair at c": (d == 1).any(),
        "a pair just within c": ((d > 1 - 1e-3) & (d < 1)).any(),
        "a pair just beyond c": ((d > 1) & (d < 1 + 1e-3)).any(),
        "duplicates": len(set(case.x)) < len(case.x),
        "an empty set": not (case.x and case.y),
        "fractional c": case.c % 1,
        "fractional p": case.p % 1,
        "alpha below 2": case.alpha < 2,
        "millimetres": case.c < 0.01,
        "map coordinates": math.isclose(coordinates.max(initial=0), 7e6, rel_tol=0.01),
        **{f"dim {dim}": case.dim == dim for dim in range(1, 7)},
    }


def test_the_cases_reach_what_they_aim_at():
    reached = Counter()

    @settings(max_examples=DRAWS)
    @given(cases(max_size=4))
    def tally(case):
        reached.update({aim: int(bool(hit)) for aim, hit in aims_of(case).items()})

    tally()
    assert len(reached) == 19
    assert {aim: count for aim, count in reached.items() if count < DRAWS / 100} == {}


def test_the_triples_reach_the_three_cases_of_the_proof():
    reached = Counter()

    @settings(max_examples=200)
    @given(triples())
    def tally(triple):
        case, z = triple
        reached[sum(len(z) > len(points) for points in (case.x, case.y))] += 1

    tally()
    assert min(reached[larger_than] for larger_than in range(3)) >= 10


@given(cases(max_size=2, alpha=1, p=[1, 3], dim=4))
def test_narrowing_is_obeyed(case):
    assert max(len(case.x), len(case.y)) <= 2
    assert (case.alpha, case.dim) == (1, 4) and case.p in (1, 3)


def test_bad_narrowing_is_named():
    with pytest.raises(ValueError, match=r"p must be finite and at least 1, got 0\.5"):
        cases(p=0.5)
