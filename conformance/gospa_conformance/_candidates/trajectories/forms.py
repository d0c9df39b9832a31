"""A case as the arguments of a function."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import numpy as np

from ..._case import Array
from ..._metrics.trajectories.case import TrajectoryCase
from ..arguments import Call
from ..function import Request
from ..values import Argument, BaseDistance, Table

_STEPS = r"^(t|k|(n|num|number of|total)? ?(time ?)?(steps|frames|scans|times))$"

# For each metric, the patterns of the names of its further parameters.
ROLES = {
    "tgospa": {
        "switch_weights": r"\bsw\w* (time )?weights?$|weights? ?(2|sw\w*)$|^w ?(2|s|sw\w*)$|^s ?w$",
        "weights": r"\bweights? ?(1|loc\w*|time)?$|^t?w ?(1|t|k|loc\w*)?$",
        "gamma": r"\b(gamma|\u03b3)\b|^g(am)?$|\bswitch\w*( (cost|pen\w*|param\w*))?$",
        "rho": r"^(rho|\u03c1)$",
        "steps": _STEPS,
    },
    "ospa2": {
        "window": r"\bwin(dow)?(len\w*|size)?\b|^(w|wl|ws|l|w (len\w*|size))$",
        "q": r"^q$|^(inner|base|track) (order|p)$|^(order|p) (inner|base)$",
        "steps": _STEPS,
    },
}

# What these take does not vary, and a function that has a default for one keeps it.
CONSTANTS = {"alpha": 2.0, "rho": 0.5}


@dataclass(frozen=True)
class Form:
    of_array: Callable[[Array], Any]  # from one of shape (n, T, dim)
    needs_lists: bool = False  # and dictionaries, as a language may have only arrays and records
    tells_steps: Callable[[TrajectoryCase], bool] = lambda case: True
    dims: tuple[int, ...] = ()  # if it can hold only these


def _turned(axes: tuple[str, ...]) -> Form:
    return Form(lambda states: states.transpose([("n", "T", "dim").index(axis) for axis in axes]))


def _ever_present(states: Array) -> Array:
    return np.asarray(states[~np.isnan(states).all(axis=(1, 2))])


def _record(states: Array) -> dict[str, Any]:
    """The T-GOSPA authors': 0 outside a life and NaN in its holes, first steps from 1, lengths."""
    states = _ever_present(states)
    present = ~np.isnan(states[:, :, 0])
    born, alive = (side.cumsum(axis=1) > 0 for side in (present, present[:, ::-1]))
    alive = born & alive[:, ::-1]
    return {
        "xState": np.where(alive[:, :, None], states, 0).T,
        "tVec": (~born).sum(axis=1) + 1,
        "iVec": alive.sum(axis=1),
    }


def _lists(states: Array) -> list[list[Any]]:
    return [[None if np.isnan(s[0]) else s.tolist() for s in row] for row in states]


def _by_step(states: Array) -> list[Table]:
    rows = _ever_present(states)
    return [Table({k: s for k, s in enumerate(row) if not np.isnan(s[0])}) for row in rows]


def _has_a_trajectory(case: TrajectoryCase) -> bool:
    return bool(case.x or case.y)


def _has_both_ends(case: TrajectoryCase) -> bool:
    return bool(np.hstack(case.present())[[0, -1]].any(axis=1).all())


# For each key of TRAJECTORIES, likeliest first.
FORMS = {
    "n,T,dim": _turned(("n", "T", "dim")),
    "dim,T,n": _turned(("dim", "T", "n")),
    "record": Form(_record),
    "dict": Form(lambda states: Table(_record(states)), True),
    "arrays": Form(list, True, _has_a_trajectory),
    "lists": Form(_lists, True, _has_a_trajectory),
    "by-id": Form(lambda states: Table(enumerate(states)), True, _has_a_trajectory),
    "by-step": Form(_by_step, True, _has_both_ends),
    "by-id-and-step": Form(lambda s: Table(enumerate(_by_step(s))), True, _has_both_ends),
}
FORMS |= {",".join(axes): _turned(axes) for axes in permutations(("n", "T", "dim"))}
FORMS["n,T"] = Form(lambda states: states[:, :, 0], dims=(1,))


@dataclass(frozen=True)
class Way:
    """One way to call a function: which parameter takes what, and the form of a set."""

    call: Call
    form: str
    optional: Collection[str] = ()  # roles that are left out where a case has no use for them
    base: str = "euclidean"  # of a callback
    distance_only: bool = False

    def request(self, case: TrajectoryCase) -> Request:
        truth, estimate = map(FORMS[self.form].of_array, case.arrays())
        weights, switch_weights = case.time_weights()
        values = {"truth": truth, "estimate": estimate, "n": len(case.x), "m": len(case.y)}
        values |= {"c": case.c, "p": case.p, "q": case.p, "gamma": case.gamma, **CONSTANTS}
        values |= {"dim": case.dim, "steps": case.steps, "window": case.window or case.steps}
        values |= {"weights": weights, "switch_weights": switch_weights}
        values |= {"base": BaseDistance(case.norm_order(self.base), False, False)}
        needed = {"window": case.window, "weights": case.weights, "switch_weights": case.weights}
        kept: list[Argument] = []
        for slot, argument in zip(
            self.call.slots[::-1], self.call.arguments(values)[::-1], strict=True
        ):
            holds_a_place = not slot.keyword and any(not later.keyword for later in kept)
            if holds_a_place or slot.role not in self.optional or needed.get(slot.role):
                kept.append(argument)
        return Request(kept[::-1], self.distance_only)

    def can_state(self, case: TrajectoryCase) -> bool:
        """Whether the function can know how many steps the case has."""
        return self.call.takes("steps") or FORMS[self.form].tells_steps(case)
