"""The laws. Each is a function that yields its claims about a trial, and a row of `LAWS`."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from types import MappingProxyType

import gospa_reference
from gospa_reference import Enclosure

from .._case import Case, Points
from ._claims import Claim, at_most, equal, share
from ._subjects import NoValue, Subject, exact, options, reference
from ._trials import Trial, X, Y, Z, coordinates, each_coordinate, weighted_cases, with_set

Claims = Iterator[Claim]


def distance(subject: Subject, trial: Trial, first: int = X, second: int = Y) -> Enclosure:
    """(E[d^p'])^(1/p') between two of the trial's sets, which for fixed sets is d."""
    values = [(w, subject.value(case)) for w, case in weighted_cases(trial, first, second)]
    if len(values) == 1:
        return values[0][1]
    moment = sum((value**trial.p_prime * weight for weight, value in values), exact(0))
    return (moment * Fraction(1, sum(trial.weights))) ** (1 / Fraction(trial.p_prime))


def non_negativity(subject: Subject, trial: Trial) -> Claims:
    """An enclosure is never negative: a subject whose value is raises NoValue."""
    for name, second in (("d(X, Y)", Y), ("d(X, X)", X)):
        statement = f"{name} is a finite number >= 0"
        try:
            yield Claim(statement, {name: distance(subject, trial, X, second)}, violated=False)
        except NoValue as problem:
            if problem.excused:
                raise
            yield Claim(statement, {name: str(problem)}, violated=True)


def definiteness(subject: Subject, trial: Trial) -> Claims:
    """For random sets X = Y means almost surely: outcomes of weight 0 do not count."""
    own = distance(subject, trial, X, X)
    yield Claim("d(X, X) = 0", {"d(X, X)": own}, violated=own.lower > 0)
    between, cases = distance(subject, trial), [case for _, case in weighted_cases(trial)]
    # Whether a repeated point counts twice is for a distance other than ours to say.
    contents = set if subject.metric == "other" else sorted
    if all(sorted(case.x) == sorted(case.y) for case in cases):
        yield Claim("d(X, Y) = 0 if X = Y", {"d(X, Y)": between}, violated=between.lower > 0)
    elif any(contents(case.x) != contents(case.y) for case in cases):
        yield Claim("d(X, Y) > 0 unless X = Y", {"d(X, Y)": between}, violated=between.upper == 0)


def symmetry(subject: Subject, trial: Trial) -> Claims:
    yield equal("d(X, Y)", distance(subject, trial), "d(Y, X)", distance(subject, trial, Y, X))


def triangle(subject: Subject, trial: Trial) -> Claims:
    direct, out, back = (distance(subject, trial, *ends) for ends in ((X, Y), (X, Z), (Z, Y)))
    values, detour = {"d(X, Y)": direct, "d(X, Z)": out, "d(Z, Y)": back}, out + back
    claim = at_most("d(X, Y) <= d(X, Z) + d(Z, Y)", direct, detour, values)
    # Against the shorter leg, or every search would end in the equality at Z = X.
    yield replace(claim, pressure=share(direct.lower - detour.upper, min(out.lower, back.lower)))


def order(subject: Subject, trial: Trial) -> Claims:
    before = distance(subject, trial)
    for name, which in (("d(X reversed, Y)", X), ("d(X, Y reversed)", Y)):
        outcomes = tuple(with_set(sets, which, sets[which][::-1]) for sets in trial.outcomes)
        yield equal("d(X, Y)", before, name, distance(subject, replace(trial, outcomes=outcomes)))


def translation(subject: Subject, trial: Trial) -> Claims:
    """Adding t rounds. Taking it off again is exact, as t is the larger, so we compare those."""
    t = 2.0 ** math.frexp(max(map(abs, [trial.c, *coordinates(trial)])))[1] * 3
    shifts = [t * (-1) ** axis for axis in range(trial.dim)]
    moved = each_coordinate(trial, lambda value, axis: value + shifts[axis])
    back = each_coordinate(moved, lambda value, axis: value - shifts[axis])
    name = f"d(X + t, Y + t) at t = {shifts}"
    yield equal("d(X, Y)", distance(subject, back), name, distance(subject, moved))


def scaling(subject: Subject, trial: Trial) -> Claims:
    """The sets lose their last three bits first, so that multiplying them is exact."""

    def scaled(by: float) -> Trial:
        def times(value: float, axis: int = 0) -> float:
            return (value - math.fmod(value, 8 * math.ulp(value))) * by

        return replace(each_coordinate(trial, times), c=times(trial.c))

    tiny = any(0 < abs(value) < 1e-290 for value in coordinates(trial))  # would lose more bits
    before = distance(subject, scaled(1))
    for k in (3,) if tiny else (3, 5 / 4096):
        name = f"d(k X, k Y) with cut-off k c, at k = {k}"
        yield equal("k d(X, Y)", before * k, name, distance(subject, scaled(k)))


def monotonicity(subject: Subject, trial: Trial) -> Claims:
    before = distance(subject, trial)
    for k in (1.001, 2):
        name, after = (
            f"d(X, Y) with cut-off {k} c",
            distance(subject, replace(trial, c=k * trial.c)),
        )
        yield at_most(f"d(X, Y) <= {name}", before, after, {"d(X, Y)": before, name: after})


def agreement(subject: Subject, trial: Trial) -> Claims:
    right = distance(reference(subject.metric), trial)
    yield equal("d(X, Y)", distance(subject, trial), "the reference's value", right)


def proposition_1(subject: Subject, trial: Trial) -> Claims:
    for _, case in weighted_cases(replace(trial, alpha=2.0)):
        least = gospa_reference.gospa_by_assignments(case.x, case.y, **options(case))
        yield equal("d(X, Y) at alpha = 2", subject.value(case), "the best assignment's", least)


def split(subject: Subject, trial: Trial) -> Claims:
    assert subject.split is not None
    for _, case in weighted_cases(replace(trial, alpha=2.0)):
        parts, n, m = subject.split(case), len(case.x), len(case.y)
        total = parts.localisation + parts.missed + parts.false
        yield equal("localisation + missed + false", total, "d^p", subject.value(case) ** case.p)

        size = len(parts.pairs)
        rows, columns = {i for i, _ in parts.pairs}, {j for _, j in parts.pairs}
        valid = len(rows & {*range(n)}) == len(columns & {*range(m)}) == size
        yield Claim("the pairs are one-to-one", {"pairs": f"are {parts.pairs}"}, not valid)
        if not valid:
            return
        lengths = [_length(case, i, j) for i, j in parts.pairs]
        limit = exact(case.c) * (1 + Fraction(subject.rounding))
        for length in lengths:
            yield at_most("no pair is further apart than c", length, limit, {"a pair": length})
        cost = sum((length**case.p for length in lengths), exact(0))
        half = exact(case.c) ** case.p * Fraction(1, 2)
        yield equal("localisation", parts.localisation, "the pairs' sum of d^p", cost)
        yield equal("missed", parts.missed, "c^p/2 for each unpaired truth", half * (n - size))
        yield equal("false", parts.false, "c^p/2 for each unpaired estimate", half * (m - size))


def alpha_identity(subject: Subject, trial: Trial) -> Claims:
    """GOSPA(alpha)^p = GOSPA(2)^p + c^p (1/alpha - 1/2) |n - m|, arranged to subtract nothing."""
    for _, case in weighted_cases(trial):
        surplus = exact(case.c) ** case.p * abs(len(case.x) - len(case.y))
        at_alpha, at_two = (
            subject.value(replace(case, alpha=a)) ** case.p for a in (case.alpha, 2)
        )
        yield equal(
            "GOSPA(alpha)^p + c^p |n - m| / 2",
            at_alpha + surplus * Fraction(1, 2),
            "GOSPA(2)^p + c^p |n - m| / alpha",
            at_two + surplus * (1 / Fraction(case.alpha)),
        )


def ospa_identity(subject: Subject, trial: Trial) -> Claims:
    assert subject.unnormalized is not None
    for _, case in weighted_cases(replace(trial, alpha=1.0)):
        total = subject.value(case) ** case.p * max(len(case.x), len(case.y), 1)
        yield equal("max(n, m) OSPA^p", total, "GOSPA(1)^p", subject.unnormalized(case) ** case.p)


def example_1(subject: Subject, trial: Trial) -> Claims:
    """No targets and j false ones: OSPA is c whatever j >= 1, and GOSPA is c (j / alpha)^(1/p)."""
    for _, case in weighted_cases(trial):
        j = len(case.y)
        count = min(j, 1) if subject.metric == "ospa" else j / Fraction(case.alpha)
        right = exact(count) ** (1 / Fraction(case.p)) * case.c
        yield equal("d({}, Y)", subject.value(replace(case, x=())), "Example 1's value", right)


def example_2(subject: Subject, trial: Trial) -> Claims:
    """One target is found Delta away and one is missed. Ya adds a false target, and Yb does not."""
    c, p = trial.c, trial.p
    delta = math.fmod(abs(sum(coordinates(trial))), c)  # any distance below c

    def line(*positions: float) -> Points:
        return tuple((position,) + (0.0,) * (trial.dim - 1) for position in positions)

    ospa = subject.metric == "ospa"
    for name, y, price in (
        ("Ya", line(delta, 8 * c), Fraction(1)),
        ("Yb", line(delta), 1 / Fraction(1 if ospa else trial.alpha)),
    ):
        power = (exact(delta) ** p + exact(c) ** p * price) * Fraction(1, 2 if ospa else 1)
        value = subject.value(Case(line(0.0, 4 * c), y, c, p, trial.alpha, trial.dim))
        title = f"Example 2's value at Delta = {delta}"
        yield equal(f"d(X, {name})", value, title, power ** (1 / Fraction(p)))


def _length(case: Case, i: int, j: int) -> Enclosure:
    """The base distance of a pair, exactly, if it is below 2 c."""
    return gospa_reference.gospa([case.x[i]], [case.y[j]], c=2 * Fraction(case.c), p=1)


@dataclass(frozen=True)
class Law:
    """`metrics` are those that it can be asked of; "other" is any function of two sets."""

    summary: str
    metrics: tuple[str, ...]
    _claims: Callable[[Subject, Trial], Claims]


ANY, OURS = ("gospa", "ospa", "other"), ("gospa", "ospa")

LAWS: Mapping[str, Law] = MappingProxyType(
    {
        "non-negativity": Law("d(X, Y) is a finite number >= 0", ANY, non_negativity),
        "definiteness": Law("d(X, Y) = 0 exactly when X = Y", ANY, definiteness),
        "symmetry": Law("d(X, Y) = d(Y, X)", ANY, symmetry),
        "triangle": Law("d(X, Y) <= d(X, Z) + d(Z, Y)", ANY, triangle),
        "order": Law("the order of points does not matter", ANY, order),
        "translation": Law("moving both sets changes nothing", ANY, translation),
        "scaling": Law("scaling the sets and c scales d", ANY, scaling),
        "monotonicity": Law("d does not fall as c rises", ANY, monotonicity),
        "agreement": Law("d is the reference's value", OURS, agreement),
        "proposition-1": Law("alpha = 2 gives the best assignment", ("gospa",), proposition_1),
        "split": Law("the costs sum to d^p, and fit the pairs", ("gospa",), split),
        "alpha-identity": Law("alpha only prices the surplus points", ("gospa",), alpha_identity),
        "ospa-identity": Law("max(n, m) OSPA^p = GOSPA(1)^p", ("ospa",), ospa_identity),
        "example-1": Law("no targets, and j false ones", OURS, example_1),
        "example-2": Law("a missed target, and a false one", OURS, example_2),
    }
)


def law_named(name: str, metric: str) -> Law:
    allowed = [key for key, law in LAWS.items() if metric in law.metrics]
    if name not in allowed:
        of = "a function of your own" if metric == "other" else metric
        raise ValueError(f"law must be one of {', '.join(allowed)} for {of}, got {name!r}")
    return LAWS[name]


def worst_claim(law: Law, subject: Subject, trial: Trial) -> Claim:
    """The first claim that is violated, or else the one that is nearest to it."""
    nearest = None
    for claim in law._claims(subject, trial):
        if claim.violated:
            return claim
        if nearest is None or claim.pressure > nearest.pressure:
            nearest = claim
    assert nearest is not None, "a law made no claim"
    return nearest
