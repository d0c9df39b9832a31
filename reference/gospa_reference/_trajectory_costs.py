"""What T-GOSPA charges: the costs D_k of pairs and the cost of a switch, with their weights."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._inputs import Point, rational, size
from ._sums import Term, minimisers
from ._trajectory_inputs import (
    Scene,
    check_base,
    cut_off_and_order,
    positive,
    scene,
    squares,
    time_weights,
)


def times(factor: Fraction, terms: list[Term]) -> list[Term]:
    return terms if factor == 1 else [Term(term.square, term.weight * factor) for term in terms]


def power_if_close(x: Point, y: Point, c: Fraction, p: Fraction, base: Any) -> list[Term] | None:
    """d(x, y) ** p if d(x, y) < c, and otherwise None."""
    lengths = squares(x, y, base)
    if max(lengths) >= c * c:
        return None
    power = [Term(square) for square in lengths]
    if len(power) > 1 and minimisers([[Term(c * c)], power], list, p)[0] is not power:
        return None
    return power


@dataclass(frozen=True)
class Costs:
    """Each method gives a weighted cost at step k, of true trajectory i and estimated one j."""

    scene: Scene
    c: Fraction
    p: Fraction
    gamma: Fraction
    base: Any
    weights: list[Fraction]
    switch_weights: list[Fraction]
    rho: Fraction

    def missed(self, k: int, i: int) -> list[Term]:
        """D_k(i, dummy)."""
        present = self.scene.truth[i][k] is not None
        return [Term(self.c**2, self.weights[k] * (1 - self.rho))] if present else []

    def false(self, k: int, j: int) -> list[Term]:
        """D_k(dummy, j)."""
        present = self.scene.estimate[j][k] is not None
        return [Term(self.c**2, self.weights[k] * self.rho)] if present else []

    def localisation(self, k: int, i: int, j: int) -> list[Term] | None:
        """D_k(i, j) if both are present and closer than c, and otherwise None."""
        x, y = self.scene.truth[i][k], self.scene.estimate[j][k]
        power = None if x is None or y is None else power_if_close(x, y, self.c, self.p, self.base)
        return None if power is None else times(self.weights[k], power)

    def pair(self, k: int, i: int, j: int) -> list[Term]:
        """D_k(i, j). Two states that are not close cost c^p, as one missed and one false do."""
        return self.localisation(k, i, j) or self.missed(k, i) + self.false(k, j)

    def half_switch(self, k: int) -> Term:
        """The cost of gaining or losing a partner from step k to k + 1."""
        return Term(self.gamma**2, self.switch_weights[k] / 2)


def read_costs(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any,
    gamma: Any,
    base: Any,
    weights: Any,
    switch_weights: Any,
    rho: Any,
) -> Costs:
    c, p = cut_off_and_order(c, p)
    check_base(base)
    if not 0 < rational("rho", rho) < 1:
        raise ValueError(f"rho must lie between 0 and 1, got {rho!r}")
    given = scene(truth, estimate)
    if given.shape == (0, 0, 0):  # Two empty lists do not say how many steps there are.
        if weights is not None:
            given = Scene([], [], size("weights", weights))
        elif switch_weights is not None:
            given = Scene([], [], size("switch_weights", switch_weights) + 1)
    return Costs(
        scene=given,
        c=c,
        p=p,
        gamma=positive("gamma", gamma),
        base=base,
        weights=time_weights("weights", weights, given.steps),
        switch_weights=time_weights("switch_weights", switch_weights, max(given.steps - 1, 0)),
        rho=rational("rho", rho),
    )
