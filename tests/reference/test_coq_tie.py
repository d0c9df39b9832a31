"""The reference for sets against the proved model, which is extracted from Coq and run."""

import itertools
import random
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import gospa_reference
from gospa_reference import _certificate, _enumeration
from support import needs

pytestmark = needs("make", "coqc", "ocamlfind")

SIZES = range(8)
THOROUGH = settings(max_examples=3 * settings.default.max_examples)
# The same examples as THOROUGH's by default, but a failure is expected and needs no shrinking.
UNTIL_CAUGHT = settings(
    THOROUGH, derandomize=True, phases=[Phase.generate], report_multiple_bugs=False
)


def sets_of_pairs(answer):
    return Counter(tuple(map(tuple, gamma)) for gamma in answer)


# The enumerators. Counters ignore the order of a listing, but not a repetition.


def compare_permutations(model, enumerator):
    for n in SIZES:
        same = Counter(enumerator(n)) == Counter(map(tuple, model("permutations", n)))
        assert same, f"permutations({n}) differs from the model"


def compare_assignment_sets(model, enumerator):
    for n, m in itertools.product(SIZES, SIZES):
        same = Counter(enumerator(n, m)) == sets_of_pairs(model("assignment_sets", n, m))
        assert same, f"assignment_sets({n}, {m}) differs from the model"


def test_permutations_are_the_models(model):
    compare_permutations(model, _enumeration.permutations)


@pytest.mark.slow
def test_assignment_sets_are_the_models(model):
    compare_assignment_sets(model, _enumeration.assignment_sets)


def rotations(n):
    return [tuple((i + shift) % n for i in range(n)) for shift in range(max(n, 1))]


def one_replaced_at_seven(n):
    listed = list(itertools.permutations(range(n)))
    return [*listed[:-1], listed[0]] if n == 7 else listed


@pytest.mark.parametrize(("broken", "size"), [(rotations, 3), (one_replaced_at_seven, 7)])
def test_broken_permutations_are_caught(model, broken, size):
    with pytest.raises(AssertionError, match=rf"permutations\({size}\) differs"):
        compare_permutations(model, broken)


def never_crossing(n, m, complete=_enumeration.assignment_sets):
    return (g for g in complete(n, m) if all(a[1] < b[1] for a, b in itertools.pairwise(g)))


def only_full(n, m, complete=_enumeration.assignment_sets):
    return (gamma for gamma in complete(n, m) if len(gamma) == min(n, m))


def empty_set_twice(n, m):
    return [(), *_enumeration.assignment_sets(n, m)]


@pytest.mark.parametrize("broken", [never_crossing, only_full, empty_set_twice])
def test_broken_assignment_sets_are_caught(model, broken):
    with pytest.raises(AssertionError, match="differs from the model"):
        compare_assignment_sets(model, broken)


# The values, on problems in which c^p and every d^p are rational.


@dataclass(frozen=True)
class Problem:
    truth: list
    estimate: list
    options: dict  # c, p and base, for the reference
    cp: Fraction
    powers: list  # of the distances, by rows

    def matrix(self):
        return len(self.truth), len(self.estimate), self.powers


def fractions(low, high):
    """Whole numbers make ties and pairs at exactly c; thirds and doubles make long numbers."""
    return st.one_of(
        st.integers(low, high).map(Fraction),
        st.fractions(low, high, max_denominator=12),
        st.integers(10 * low, 10 * high).map(lambda tenths: Fraction(tenths / 10)),
    )


def from_roots(roots, m, c_root, p):
    """Distances r ** b for p = a / b, so that their p-th powers are r ** a."""
    base = [[root**p.denominator for root in row] for row in roots]
    options = {"c": c_root**p.denominator, "p": p, "base": base}
    powers = [[root**p.numerator for root in row] for row in roots]
    return Problem(range(len(roots)), range(m), options, c_root**p.numerator, powers)


@st.composite
def given_matrices(draw):
    n, m = draw(st.integers(0, 5)), draw(st.integers(0, 5))
    entries = draw(st.sampled_from([st.integers(0, 4).map(Fraction), fractions(0, 6)]))
    roots = [[draw(entries) for _ in range(m)] for _ in range(n)]
    p = Fraction(draw(st.sampled_from(["1", "2", "3", "3/2", "4/3"])))
    return from_roots(roots, m, draw(fractions(1, 5)), p)


@st.composite
def given_points(draw):
    base, p, powered = draw(
        st.sampled_from(
            [
                ("euclidean", 2, lambda v: sum(x * x for x in v)),
                ("euclidean", 4, lambda v: sum(x * x for x in v) ** 2),
                ("manhattan", 1, lambda v: sum(map(abs, v))),
                ("chebyshev", 3, lambda v: max(map(abs, v)) ** 3),
            ]
        )
    )
    point = st.tuples(*[fractions(-3, 3)] * draw(st.integers(1, 3)))
    x, y = ([draw(point) for _ in range(draw(st.integers(0, 4)))] for _ in "xy")
    powers = [[powered([a - b for a, b in zip(u, v, strict=True)]) for v in y] for u in x]
    c = draw(fractions(1, 6))
    return Problem(x, y, {"c": c, "p": p, "base": base}, c**p, powers)


problems = given_matrices() | given_points()
alphas = st.sampled_from(["2", "1", "1/3", "7/4", "4", "9"]).map(Fraction)


def assert_power(distance, expected, p):
    assert (distance.power.lower, distance.power.upper) == (expected, expected)
    a, b = Fraction(p).as_integer_ratio()
    assert distance.lower**a <= expected**b <= distance.upper**a


def compare_values(model, problem, alpha):
    sets, options, p = (problem.truth, problem.estimate), problem.options, problem.options["p"]
    cp, matrix = problem.cp, problem.matrix()
    distance = gospa_reference.gospa(*sets, **options, alpha=alpha, beyond_paper=alpha > 2)
    assert_power(distance, model("gospa_power", cp, alpha, *matrix), p)
    distance = gospa_reference.ospa(*sets, **options)
    assert_power(distance, model("ospa_power", cp, *matrix), p)
    distance = gospa_reference.gospa_by_assignments(*sets, **options)
    assert_power(distance, model("assignments_power", cp, *matrix), p)
    optima = Counter(o.pairs for o in gospa_reference.optimal_assignments(*sets, **options))
    assert optima == sets_of_pairs(model("optimal_assignments", cp, *matrix))


@pytest.mark.slow
@THOROUGH
@given(problem=problems, alpha=alphas)
def test_values_and_optima_are_the_models(model, problem, alpha):
    compare_values(model, problem, alpha)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "m"), [(7, 7), (7, 5), (3, 8)])
def test_values_are_the_models_on_large_sets(model, n, m):
    generator = random.Random(n * m)
    roots = [[Fraction(generator.randrange(30)) for _ in range(m)] for _ in range(n)]
    compare_values(model, from_roots(roots, m, Fraction(12), Fraction(2)), Fraction(1, 2))


@pytest.mark.parametrize(
    ("name", "broken"), [("permutations", rotations), ("assignment_sets", never_crossing)]
)
def test_a_broken_enumerator_shows_in_the_values(model, monkeypatch, name, broken):
    monkeypatch.setattr(_enumeration, name, broken)

    @UNTIL_CAUGHT
    @given(problems, alphas)
    def compare(problem, alpha):
        compare_values(model, problem, alpha)

    with pytest.raises(AssertionError):
        compare()


# The certificate checker.


@st.composite
def certificates(draw):
    """Any numbers at all, in any order, with pairs that repeat or are absent."""
    number = draw(st.sampled_from([st.integers(-6, 6), st.integers(), fractions(-6, 6)]))
    a, b = draw(st.lists(number, max_size=12)), draw(st.lists(number, max_size=12))
    costs = []
    if a and b:
        cost = st.tuples(st.integers(0, len(a) - 1), st.integers(0, len(b) - 1), number)
        costs = draw(st.lists(cost, max_size=30))
    return costs, draw(number), a, b


def models_bound(model, costs, half, a, b):
    costs = [(i, j, Fraction(w)) for i, j, w in costs]
    return model("dual_bound", costs, Fraction(half), [*map(Fraction, a)], [*map(Fraction, b)])


def compare_bounds(model, checker, costs, half, a, b):
    assert checker(iter(costs), half, a, b) == models_bound(model, costs, half, a, b)


@THOROUGH
@given(certificate=certificates())
def test_dual_bound_is_the_models(model, certificate):
    compare_bounds(model, _certificate.dual_bound, *certificate)


def skips_the_last_pair(costs, half, a, b):
    return _certificate.dual_bound(list(costs)[:-1], half, a, b)


def allows_prices_above_half(costs, half, a, b):
    return _certificate.dual_bound(costs, max([half, *a, *b]), a, b)


def keeps_one_pair_a_row(costs, half, a, b):
    return _certificate.dual_bound({cost[0]: cost for cost in costs}.values(), half, a, b)


@pytest.mark.parametrize(
    "broken", [skips_the_last_pair, allows_prices_above_half, keeps_one_pair_a_row]
)
def test_a_broken_checker_is_caught(model, broken):
    @UNTIL_CAUGHT
    @given(certificates())
    def compare(certificate):
        compare_bounds(model, broken, *certificate)

    with pytest.raises(AssertionError):
        compare()


@pytest.mark.slow
@THOROUGH
@given(problem=problems, data=st.data())
def test_the_whole_checker_reaches_the_models_bound(model, problem, data):
    """With its own search for close pairs, its scaling and its rounding."""
    cp, sets = problem.cp, (problem.truth, problem.estimate)
    a, b = ([cp * data.draw(fractions(-1, 5)) / 8 for _ in points] for points in sets)
    costs = [(i, j, w) for i, row in enumerate(problem.powers) for j, w in enumerate(row) if w < cp]
    left_over = cp / 2 * abs(len(a) - len(b))  # is paid whatever the prices
    bound = max(models_bound(model, costs, cp / 2, a, b), left_over)
    value = model("gospa_power", cp, Fraction(2), *problem.matrix())
    enclosure = gospa_reference.check_certificate(*sets, [], a, b, **problem.options)
    top, bottom = Fraction(problem.options["p"]).as_integer_ratio()
    lower, upper = enclosure.lower**top, enclosure.upper**top
    # Its intervals hold 30 digits. Rounding one b_j down can raise several a_i, and so the bound.
    rounding = cp / 10**30
    assert max(bound - rounding, 0) ** bottom <= lower <= (bound + rounding) ** bottom
    assert lower <= value**bottom <= upper
