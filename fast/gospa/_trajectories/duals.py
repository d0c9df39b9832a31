"""An optimal solution of the LP as defined, together with the prices that certify it."""

import math
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._backends import load
from .._inputs import Floats
from .._progress import reporter
from .arrays import Mask
from .optimising import Search, Unsolved
from .parameters import Parameters, read_parameters, steps_of
from .programs import build_program
from .reducing import unreduced
from .scenes import Role, Scene, find_contacts, search_base
from .spans import Spans
from .tables import read_sides

MAX_PAIRS = 1_000_000  # Those that are ever close, times the steps.
_DENOMINATOR = 10**6  # A fraction with a smaller one is recognised from its double.


@dataclass(frozen=True, eq=False)
class Certificate:
    """The arguments of `gospa_reference.check_tgospa_certificate`, which says what they mean."""

    shares: dict[tuple[int, int, int], Fraction]
    truth_prices: list[list[Fraction]]
    estimate_prices: list[list[Fraction]]
    switch_prices: dict[tuple[int, int], list[Fraction]]
    scale: Fraction


def solve_tgospa_with_duals(
    truth: Any,
    estimate: Any,
    *,
    c: float,
    p: float,
    gamma: float,
    base: Any,
    weights: Any,
    switch_weights: Any,
    rho: float,
    max_pairs: int | None = None,
) -> Certificate:
    """It only leaves out the pairs that are never close, and it compiles nothing."""
    x, y = read_sides(truth, estimate, search_base(base), steps_of(weights, switch_weights))
    with np.errstate(all="ignore"), reporter(True, "Certifying") as report:
        parameters = read_parameters(
            x.steps, c=c, p=p, gamma=gamma, rho=rho, weights=weights, switch_weights=switch_weights
        )
        limit = max_pairs or MAX_PAIRS
        scene = find_contacts(x, y, parameters.c, parameters.p, base, limit, load("scipy"))
        unknowns = unreduced(scene, limit)
        program = build_program(scene, parameters, unknowns)
        search = Search(program, math.inf, lambda: report(0, None))
        with suppress(Unsolved):  # What it has found then makes a wider enclosure.
            search.minimise(integer=False)
        scale, factor = _scale(scene, parameters, search)

    layers = [layer.tolist() for layer in search.prices] or [[0] * len(program.totals)]
    prices = (
        sum(map(Fraction, parts), Fraction(0)) * factor for parts in zip(*layers, strict=True)
    )
    # A trajectory that is never close pays in full. The checker lowers this to what that is.
    in_full = Fraction(2)
    tables = []
    for role, given in zip(scene.roles, (truth, estimate), strict=True):
        table = [[in_full] * len(given) for _ in range(scene.steps)]
        for label in role.side.labels[np.unique(role.member)].tolist():
            for row in table:
                row[label] = next(prices)
        tables.append(table)
    pairs = np.column_stack(scene.labels(np.arange(scene.pair_count))).tolist()
    return Certificate(
        shares=_exact_shares(scene, unknowns.spans, search.x[: len(unknowns.spans)]),
        truth_prices=tables[0],
        estimate_prices=tables[1],
        switch_prices={(i, j): [-next(prices) for _ in range(scene.steps - 1)] for i, j in pairs},
        scale=scale,
    )


def _scale(scene: Scene, parameters: Parameters, search: Search) -> tuple[Fraction, Fraction]:
    """A length, and the search's unit as a multiple of its p-th power.

    That power is about the optimum, and no state of a trajectory that is never close costs more.
    """
    logs = [search.upper]
    for role, cost in zip(scene.roles, parameters.unassigned, strict=True):
        weights = parameters.weights[role.side.step[~_is_ever_close(role)]]
        logs.append(np.log2(weights.max(initial=0)) + math.log2(cost))
    unit = max(logs)
    if unit == -math.inf:
        return Fraction(1), Fraction(1)
    unit = max(math.ceil(unit), search.unit if search.prices else -math.inf)
    whole, part = divmod(Fraction(unit) / Fraction(parameters.p), 1)
    scale = Fraction(parameters.c) * Fraction(2) ** whole * Fraction(2 ** float(part))
    return scale, Fraction(2.0 ** min(search.unit - unit, 0))


def _is_ever_close(role: Role) -> Mask:
    return np.isin(role.side.trajectory, role.member)


def _exact_shares(
    scene: Scene, spans: Spans, values: Floats
) -> dict[tuple[int, int, int], Fraction]:
    """The fractions that the solver means, lowered if they do not quite fit."""
    used = spans[values > 0]
    keys = np.column_stack([used.start, *scene.labels(used.pair)]).tolist()
    shares = {}
    sums: defaultdict[tuple[str, int, int], Fraction] = defaultdict(Fraction)
    for (k, i, j), value in zip(keys, values[values > 0].tolist(), strict=True):
        simple = Fraction(value).limit_denominator(_DENOMINATOR)
        share = simple if abs(simple - value) < 1e-13 else Fraction(value)
        shares[k, i, j] = share = min(share, 1 - sums["truth", k, i], 1 - sums["estimate", k, j])
        sums["truth", k, i] += share
        sums["estimate", k, j] += share
    return shares
