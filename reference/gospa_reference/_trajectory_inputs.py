"""Users' trajectories, and the arguments of their metrics, as exact rationals."""

import operator
import reprlib
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._inputs import SQUARED_NORMS, Point, is_sequence, rational, size

P_NORM = "p-norm"

State = Point | None  # None where the trajectory is absent
Trajectory = list[State]


@dataclass(frozen=True)
class Scene:
    """Two sets of trajectories over the same steps."""

    truth: list[Trajectory]
    estimate: list[Trajectory]
    steps: int

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.truth), len(self.estimate), self.steps


def scene(truth: Any, estimate: Any) -> Scene:
    x, y = _trajectories("truth", truth), _trajectories("estimate", estimate)
    if len(lengths := {len(trajectory) for trajectory in x + y}) > 1:
        raise ValueError(f"all trajectories must have the same steps, got {sorted(lengths)}")
    states = [state for trajectory in x + y for state in trajectory if state is not None]
    if len(dimensions := {len(state) for state in states}) > 1:
        raise ValueError(f"all states must have the same dimension, got {sorted(dimensions)}")
    if not lengths:  # An array with no trajectories still has its steps.
        lengths = {steps for side in (truth, estimate) for steps in getattr(side, "shape", ())[1:2]}
    return Scene(x, y, max(lengths, default=0))


def _trajectories(name: str, values: Any) -> list[Trajectory]:
    size(name, values)
    result = []
    for i, states in enumerate(values.to_numpy() if hasattr(values, "to_numpy") else values):
        size(f"{name}[{i}]", states)
        result.append([_state(f"{name}[{i}][{k}]", state) for k, state in enumerate(states)])
    return result


def _state(name: str, value: Any) -> State:
    coordinates = list(value) if is_sequence(value) else [value]
    if not coordinates:
        raise ValueError(f"{name} must have at least one coordinate; an absent state is NaN")
    absent = [v is None or (not is_sequence(v) and v != v) for v in coordinates]
    if all(absent):
        return None
    if any(absent):
        raise ValueError(f"{name} is only partly NaN: {reprlib.repr(coordinates)}")
    return tuple(rational(name, v) for v in coordinates)


def positive(name: str, value: Any) -> Fraction:
    if (exact := rational(name, value)) <= 0:
        raise ValueError(f"{name} must be positive, got {value!r}")
    return exact


def cut_off_and_order(c: Any, p: Any) -> tuple[Fraction, Fraction]:
    if (order := rational("p", p)) < 1:
        raise ValueError(f"p must be at least 1, got {p!r}")
    return positive("c", c), order


def time_weights(name: str, values: Any, count: int) -> list[Fraction]:
    if values is None:
        return [Fraction(1)] * count
    if size(name, values) != count:
        raise ValueError(f"{name} must have {count} entries, got {len(values)}")
    return [positive(name, value) for value in values]


def check_base(base: Any) -> None:
    names = [*SQUARED_NORMS, P_NORM]
    if not (callable(base) or (isinstance(base, str) and base in names)):
        raise ValueError(f"base must be one of {names} or a function, got {reprlib.repr(base)}")


def squares(x: Point, y: Point, base: Any) -> list[Fraction]:
    """The squares of lengths whose p-th powers sum to d(x, y) ** p."""
    if callable(base):
        if (distance := rational("the base distance", base(x, y))) < 0:
            raise ValueError(f"the base distance must be at least 0, got {distance}")
        return [distance**2]
    difference = [*map(operator.sub, x, y)]
    return [v * v for v in difference] if base == P_NORM else [SQUARED_NORMS[base](difference)]
