"""From the shares of a solution to T-GOSPA and its parts."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._inputs import Floats, Indices
from .arrays import group_sums
from .parameters import Parameters
from .powers import Powers, weighted_powers
from .programs import NOISE
from .results import ASSIGNMENT, StepCosts, TgospaResult
from .scenes import Role, Scene
from .spans import Spans


@dataclass(frozen=True, eq=False)
class _Charges:
    """Each is length ** p times the factors, at its step."""

    step: Indices
    length: Floats | float
    factors: tuple[Floats | float, ...]


def price(scene: Scene, parameters: Parameters, spans: Spans, shares: Floats) -> TgospaResult:
    spans, shares = spans[shares > 0], shares[shares > 0]
    contacts, held = spans.contact[~spans.is_gap], shares[~spans.is_gap]
    step, distances = scene.step[contacts], scene.distance[contacts]
    begins = ~spans.follows | (abs(shares - np.roll(shares, 1)) >= NOISE)
    runs, run_shares = spans.joined(begins), shares[begins]
    charges = [
        _Charges(step, distances, (parameters.weights[step], held)),
        *(
            _unassigned(role, contacts, held, parameters, cost)
            for role, cost in zip(scene.roles, parameters.unassigned, strict=True)
        ),
        _switches(runs, run_shares, parameters, scene.steps),
    ]
    costs = [weighted_powers(part.length, parameters.p, *part.factors) for part in charges]
    localisation, missed, false, switching = (float(part.sum()) for part in costs)
    by_step = (
        group_sums(part.step, cost, scene.steps) for part, cost in zip(charges, costs, strict=True)
    )
    pairs = np.column_stack([step, *scene.labels(scene.pair[contacts])])
    order = np.argsort(
        step * len(scene.truth.side.labels) + scene.truth.member[scene.pair[contacts]],
        kind="stable",
    )
    return TgospaResult(
        distance=_root(localisation + missed + false + switching, charges, parameters.p),
        localisation=localisation,
        missed=missed,
        false=false,
        switching=switching,
        by_step=StepCosts(*by_step),
        assignment=_assignment(scene, runs, run_shares),
        pairs=pairs.take(order, axis=0),
        shares=held[order],
        pair_distances=distances[order],
    )


def _unassigned(
    role: Role, contacts: Indices, held: Floats, parameters: Parameters, cost: float
) -> _Charges:
    rest = 1.0 - group_sums(role.rows[contacts], held, len(role.side.step))
    states = np.flatnonzero(rest >= NOISE)
    step = role.side.step[states]
    return _Charges(step, parameters.c, (parameters.weights[step], rest[states], cost))


def _switches(runs: Spans, shares: Floats, parameters: Parameters, steps: int) -> _Charges:
    entering = abs(shares - np.where(runs.follows, np.roll(shares, 1), 0))
    enters, leaves = runs.start > 0, (runs.stop < steps) & ~runs.is_followed
    step = np.concatenate([runs.start[enters], runs.stop[leaves]])
    change = np.concatenate([entering[enters], shares[leaves]])
    return _Charges(step, parameters.gamma, (parameters.switch_weights[step], change / 2))


def _root(total: float, charges: list[_Charges], p: float) -> float:
    if 1e-280 < total < math.inf:
        return math.sqrt(total) if p == 2 else float(total ** (1 / p))
    # Relative to the largest length, since the powers are out of range.
    longest = max(float(np.max(part.length)) if len(part.step) else 0.0 for part in charges) or 1.0
    powers = [Powers.of(part.length, p, *part.factors, relative_to=longest) for part in charges]
    half_root = np.exp2(Powers.joined(powers).log_total() / p / 2)
    return float(longest * half_root * half_root)


def _assignment(scene: Scene, runs: Spans, shares: Floats) -> NDArray[np.void]:
    records = np.empty(len(runs), ASSIGNMENT)
    records["truth"], records["estimate"] = scene.labels(runs.pair)
    records["start"], records["stop"], records["share"] = runs.start, runs.stop, shares
    return records[np.lexsort([records[name] for name in ("estimate", "start", "truth")])]
