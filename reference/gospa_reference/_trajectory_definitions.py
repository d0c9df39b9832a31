"""The integer form of T-GOSPA, and OSPA(2), each as it is defined."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any

from . import _enumeration
from ._definitions import MAX_SIZE
from ._enumeration import Pairs
from ._inputs import rational
from ._sums import Distance, Term, minimisers, root
from ._trajectory_costs import Costs, power_if_close, read_costs, times
from ._trajectory_inputs import State, Trajectory, check_base, cut_off_and_order, scene

MAX_SEQUENCES = 2_000_000  # 3 trajectories against 3 over 4 steps have 1,336,336


def tgospa(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any = 2,
    gamma: Any,
    base: Any = "euclidean",
    weights: Any = None,
    switch_weights: Any = None,
    rho: Any = Fraction(1, 2),
) -> Distance:
    """The integer form of T-GOSPA: the p-th root of the least cost of a sequence of assignments,

        sum_k weights[k] (D_k of the pairs, and of the unassigned with the dummy)
            + gamma^p sum_k switch_weights[k] (switches from step k to k + 1)

    >>> tgospa([[0, 0]], [[1, None], [None, 1]], c=4, p=1, gamma=1).lower
    Fraction(3, 1)
    """
    costs = read_costs(
        truth,
        estimate,
        c=c,
        p=p,
        gamma=gamma,
        base=base,
        weights=weights,
        switch_weights=switch_weights,
        rho=rho,
    )
    n, m, steps = costs.scene.shape
    _require_few(_assignment_count(n, m) ** min(steps, 64), costs)
    sequences = assignment_sequences(n, m, steps)
    cost = _sequence_cost(costs)
    return root(cost(minimisers(sequences, cost, costs.p)[0]), costs.p)


def tgospa_by_steps(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any = 2,
    gamma: Any,
    base: Any = "euclidean",
    weights: Any = None,
    switch_weights: Any = None,
    rho: Any = Fraction(1, 2),
) -> Distance:
    """`tgospa` for longer scenes: of the sequences that end alike, only the cheapest is extended.

    >>> tgospa_by_steps([[0] * 40], [[1] * 20 + [None] * 20], c=4, p=1, gamma=1).lower
    Fraction(60, 1)
    """
    costs = read_costs(
        truth,
        estimate,
        c=c,
        p=p,
        gamma=gamma,
        base=base,
        weights=weights,
        switch_weights=switch_weights,
        rho=rho,
    )
    n, m, steps = costs.scene.shape
    _require_few(_assignment_count(n, m) ** 2 * steps**2 // 4, costs)  # Longer ones take longer.
    cost = _sequence_cost(costs)
    cheapest: list[tuple[Pairs, ...]] = [()]
    for _ in range(steps):
        cheapest = [
            minimisers([(*sequence, last) for sequence in cheapest], cost, costs.p)[0]
            for last in _enumeration.assignment_sets(n, m)
        ]
    return root(cost(minimisers(cheapest, cost, costs.p)[0]), costs.p)


def assignment_sequences(n: int, m: int, steps: int) -> Iterator[tuple[Pairs, ...]]:
    """Every choice of an assignment set at each step. The tests compare it with the Coq model."""
    return itertools.product(*(_enumeration.assignment_sets(n, m) for _ in range(steps)))


def _assignment_count(n: int, m: int) -> int:
    return sum(math.comb(n, size) * math.perm(m, size) for size in range(min(n, m) + 1))


def _require_few(sequences: int, costs: Costs) -> None:
    if sequences > MAX_SEQUENCES:
        n, m, steps = costs.scene.shape
        raise ValueError(
            f"{n} trajectories against {m} over {steps} steps have too many sequences of "
            "assignments for the reference; use gospa_conformance.certify_tgospa for a rigorous "
            "enclosure of the LP form, or gospa.tgospa for a float"
        )


def _sequence_cost(costs: Costs) -> Callable[[Sequence[Pairs]], list[Term]]:
    truths, estimates = range(len(costs.scene.truth)), range(len(costs.scene.estimate))
    pair, missed, false = cache(costs.pair), cache(costs.missed), cache(costs.false)
    half_switch = cache(costs.half_switch)

    @cache
    def at_step(k: int, assignment: Pairs) -> list[Term]:
        partner = dict(assignment)
        return [
            *(term for i, j in assignment for term in pair(k, i, j)),
            *(term for i in truths if i not in partner for term in missed(k, i)),
            *(term for j in estimates if j not in partner.values() for term in false(k, j)),
        ]

    @cache
    def half_switches(before: Pairs, after: Pairs) -> int:
        """A true trajectory counts two if its partner changes, and one if it gains or loses one."""
        partners = [(dict(before).get(i), dict(after).get(i)) for i in truths]
        return sum(1 if None in (old, new) else 2 for old, new in partners if old != new)

    def cost(sequence: Sequence[Pairs]) -> list[Term]:
        terms = []
        for k, assignment in enumerate(sequence):
            terms += at_step(k, assignment)
        for k, (before, after) in enumerate(itertools.pairwise(sequence)):
            terms += [half_switch(k)] * half_switches(before, after)
        return terms

    return cost


def ospa2(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any = 2,
    base: Any = "euclidean",
    window: int | None = None,
    step: int | None = None,
) -> Distance:
    """OSPA(2) over the `window` steps that end with `step`; by default, over all steps.

    It is OSPA between the trajectories that are present at some step of the window. The distance
    between two of them, to the p, is the mean over the steps where at least one is present of
    min(d, c)^p, or of c^p where only one is.

    >>> ospa2([[0, 0, 0, 0]], [[1, None, 1, 1]], c=4, p=1).lower
    Fraction(7, 4)
    """
    c, p = cut_off_and_order(c, p)
    check_base(base)
    given = scene(truth, estimate)
    steps = _window(given.steps, window, step)
    fewer, more = sorted(
        ([t[steps] for t in side if any(t[steps])] for side in (given.truth, given.estimate)),
        key=len,
    )
    n, m = len(fewer), len(more)
    if m > MAX_SIZE:
        raise ValueError(
            f"the reference enumerates sets of at most {MAX_SIZE} trajectories, got {m}; "
            "use gospa.ospa2 for a float"
        )
    if m == 0:
        return root([], p)
    between = partial(_power_between, c=c, p=p, base=base)
    power = [[times(Fraction(1, m), between(x, y)) for y in more] for x in fewer]
    cardinality = [Term(c * c, Fraction(1, m))] * (m - n)

    def cost(pi: tuple[int, ...]) -> list[Term]:
        return [term for i in range(n) for term in power[i][pi[i]]] + cardinality

    return root(cost(minimisers(_enumeration.permutations(m), cost, p)[0]), p)


def _power_between(x: Trajectory, y: Trajectory, c: Fraction, p: Fraction, base: Any) -> list[Term]:
    def at_step(u: State, v: State) -> list[Term]:
        return (u and v and power_if_close(u, v, c, p, base)) or [Term(c * c)]

    powers = [at_step(u, v) for u, v in zip(x, y, strict=True) if u or v]
    return times(Fraction(1, len(powers)), [term for power in powers for term in power])


def _window(steps: int, window: Any, step: Any) -> slice:
    if window is not None and (rational("window", window).denominator != 1 or window < 1):
        raise ValueError(f"window must be a positive integer or None, got {window!r}")
    if step is not None and steps and rational("step", step) not in range(steps):
        raise ValueError(f"step must be from 0 to {steps - 1}, or None, got {step!r}")
    stop = steps if step is None else int(step) + 1
    return slice(0 if window is None else max(stop - int(window), 0), stop)
