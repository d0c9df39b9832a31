"""What a law is tried on."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from .._case import Case, Points

Triple = tuple[Points, Points, Points]
X, Y, Z = range(3)


@dataclass(frozen=True)
class Trial:
    """A joint distribution of three sets (X, Y, Z), and the metric's parameters.

    Each outcome has a probability in proportion to its weight, and the distance is
    (E[d^p'])^(1/p'). With one outcome these are three fixed sets, and `p_prime` has no effect.
    """

    outcomes: tuple[Triple, ...]
    weights: tuple[int, ...]
    c: float
    p: float
    alpha: float
    dim: int
    p_prime: float = 1.0


def fixed(case: Case, z: Points = ()) -> Trial:
    return Trial(((case.x, case.y, z),), (1,), case.c, case.p, case.alpha, case.dim)


def weighted_cases(trial: Trial, first: int = X, second: int = Y) -> list[tuple[int, Case]]:
    """Two of the sets in each outcome that can happen."""
    return [
        (weight, Case(sets[first], sets[second], trial.c, trial.p, trial.alpha, trial.dim))
        for weight, sets in zip(trial.weights, trial.outcomes, strict=True)
        if weight
    ]


def each_set(trial: Trial, change: Callable[[Points], Points]) -> Trial:
    outcomes = tuple((change(x), change(y), change(z)) for x, y, z in trial.outcomes)
    return replace(trial, outcomes=outcomes)


def each_coordinate(trial: Trial, change: Callable[[float, int], float]) -> Trial:
    """Apply `change(value, axis)` to every coordinate."""
    return each_set(
        trial, lambda rows: tuple(tuple(map(change, row, range(len(row)))) for row in rows)
    )


def scaled(trial: Trial, factor: float) -> Trial:
    return each_coordinate(trial, lambda value, _: value * factor)


def with_outcome(trial: Trial, index: int, sets: Triple) -> Trial:
    return replace(trial, outcomes=(*trial.outcomes[:index], sets, *trial.outcomes[index + 1 :]))


def without_outcome(trial: Trial, index: int) -> Trial:
    outcomes = trial.outcomes[:index] + trial.outcomes[index + 1 :]
    weights = trial.weights[:index] + trial.weights[index + 1 :]
    return replace(trial, outcomes=outcomes, weights=weights)


def with_set(sets: Triple, index: int, rows: Points) -> Triple:
    x, y, z = (rows if k == index else old for k, old in enumerate(sets))
    return x, y, z


def all_sets(trial: Trial) -> list[Points]:
    return [rows for sets in trial.outcomes for rows in sets]


def coordinates(trial: Trial) -> list[float]:
    return [value for rows in all_sets(trial) for row in rows for value in row]


def cardinality_case(x: Points, y: Points, z: Points) -> int:
    """The case of the paper's Appendix A: Z is the largest set (1), between (2) or smallest (3)."""
    smaller, larger = sorted((len(x), len(y)))
    return 1 if len(z) >= larger else 2 if len(z) >= smaller else 3
