"""Seeded scenes on which the reference for trajectories is compared with the Coq model."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import pytest

from support import LONG

# Each campaign has a few seeds among the quick tests, and many more among the slow ones.
FEW, MANY = range(15), range(15, 5000 if LONG else 300)
campaigns = pytest.mark.parametrize(
    "seeds", [pytest.param(FEW, id="few"), pytest.param(MANY, id="many", marks=pytest.mark.slow)]
)


def run(compare, model, seeds):
    for seed in seeds:
        try:
            compare(model, random.Random(seed))
        except AssertionError as error:
            error.add_note(f"with seed {seed}")
            raise


def assert_caught(compare, model):
    with pytest.raises(AssertionError):
        run(compare, model, [*FEW, *MANY])


# Scenes in which c^p, gamma^p and every d^p are rational.


@dataclass(frozen=True)
class Base:
    name: str | Callable
    p: Fraction
    power: Callable  # d^p, from the absolute differences of the coordinates


BASES = [
    Base("euclidean", Fraction(2), lambda v: sum(x**2 for x in v)),
    Base("manhattan", Fraction(1), sum),
    Base("chebyshev", Fraction(3), lambda v: max(v) ** 3),
    Base("p-norm", Fraction(3), lambda v: sum(x**3 for x in v)),
    Base(lambda x, y: (x[0] - y[0]) ** 2, Fraction(3, 2), lambda v: v[0] ** 3),
]


@dataclass(frozen=True)
class Scene:
    truth: list
    estimate: list
    base: Base
    c_root: Fraction  # c is c_root ** b for p = a / b, so that c^p is c_root ** a
    gamma_root: Fraction
    rho: Fraction
    weights: list
    switch_weights: list

    @property
    def shape(self):
        return len(self.truth), len(self.estimate), len(self.weights)

    @property
    def cp(self):
        return self.c_root**self.base.p.numerator

    @property
    def gamma_p(self):
        return self.gamma_root**self.base.p.numerator

    def power(self, x, y):
        return Fraction(self.base.power([abs(a - b) for a, b in zip(x, y, strict=True)]))

    def ospa2_options(self):
        p = self.base.p
        return {"c": self.c_root**p.denominator, "p": p, "base": self.base.name}

    def tgospa_options(self):
        return self.ospa2_options() | {
            "gamma": self.gamma_root**self.base.p.denominator,
            "rho": self.rho,
            "weights": self.weights,
            "switch_weights": self.switch_weights,
        }

    def numbered(self):
        """The matrix of d^p between all states, and both sets with its indices for states."""
        sets = self.truth, self.estimate
        rows, columns = ([state for t in side for state in t if state] for side in sets)
        truth, estimate = (
            [[states.index(state) if state else None for state in t] for t in side]
            for side, states in zip(sets, (rows, columns), strict=True)
        )
        return [[self.power(x, y) for y in columns] for x in rows], truth, estimate

    def for_model(self):
        powers, truth, estimate = self.numbered()
        time = len(self.weights), self.weights, self.switch_weights
        return powers, self.cp, self.gamma_p, self.rho, time, truth, estimate


# (n, m, steps), with at most 400 sequences of assignments.
SHAPES = [(2, 2, 3)] * 6 + [(2, 3, 2), (3, 2, 2), (1, 2, 5), (2, 1, 5), (1, 3, 4), (3, 1, 4)] * 2
SHAPES += [(3, 3, 1), (1, 1, 6), (0, 2, 3), (2, 0, 2), (0, 0, 2)]


def draw_scene(generator, shape=None):
    """Estimates follow true trajectories, and now and then swap them. Both sides have holes."""
    n, m, steps = shape or generator.choice(SHAPES)
    choice = generator.choice
    noise, has_holes = choice([0, 1, 1, 1, 4]), generator.random() < 0.6

    def near(point):
        return tuple(x + Fraction(generator.randint(-noise, noise), 2) for x in point)

    def with_holes(trajectory):
        absence = choice([0, 0.2, 0.4, 0.4, 0.6, 1]) if has_holes else 0
        return [None if generator.random() < absence else state for state in trajectory]

    def weights(count):
        return [Fraction(generator.randint(1, 6), 2) for _ in range(count)]

    places = [(choice(range(-4, 5)), choice(range(3))) for _ in range(max(n, m))]
    truth = [[near(place) for _ in range(steps)] for place in places[:n]]
    estimate = [[] for _ in range(m)]
    for _ in range(steps):
        if generator.random() < 0.7:
            generator.shuffle(places)
        for trajectory, place in zip(estimate, places, strict=False):
            trajectory.append(near(place))
    return Scene(
        truth=[*map(with_holes, truth)],
        estimate=[*map(with_holes, estimate)],
        base=choice(BASES),
        c_root=Fraction(generator.randint(3, 8), 2),
        gamma_root=Fraction(choice([1, 1, 2, 2, 3, 4, 6, 12]), 3),
        rho=Fraction(choice(["1/2", "1/2", "1/4", "9/10"])),
        weights=weights(steps),
        switch_weights=weights(steps - 1),
    )
