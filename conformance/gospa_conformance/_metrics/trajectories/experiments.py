"""Scenes over a few steps that each isolate one term, and what that term should cost.

In a scene, 1 and 2 stand for d and 2 d, which are close, and 9 for a place far from them. A wrong
step may spoil the experiments that follow it.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple


class Values(NamedTuple):
    """What a term may depend on. The weights are those of two steps, and of the switch between."""

    c: float
    p: float
    d: float
    gamma: float
    w1: float
    w2: float
    s: float


TERMS: dict[str, Callable[[Values], float]] = {
    "0": lambda v: 0,
    "d^p": lambda v: v.d**v.p,
    "d^p / 2": lambda v: v.d**v.p / 2,
    "2 d^p": lambda v: 2 * v.d**v.p,
    "3 d^p": lambda v: 3 * v.d**v.p,
    "c^p": lambda v: v.c**v.p,
    "c^p / 2": lambda v: v.c**v.p / 2,
    "gamma^p": lambda v: v.gamma**v.p,
    "2 gamma^p": lambda v: 2 * v.gamma**v.p,
    "w1 c^p / 2": lambda v: v.w1 * v.c**v.p / 2,
    "w2 c^p / 2": lambda v: v.w2 * v.c**v.p / 2,
    "w2 d^p": lambda v: v.w2 * v.d**v.p,
    "s gamma^p": lambda v: v.s * v.gamma**v.p,
}


class Experiment(NamedTuple):
    step: str
    subject: str
    truth: str
    estimate: str
    should_cost: str  # a key of TERMS
    share: float = 1  # with which the term enters the total
    dear_switches: bool = False  # whether gamma is so large that no switch pays
    weighted: bool = False
    window: int | None = None


_total, _switches, _holes = (partial(Experiment, step) for step in ("total", "switches", "holes"))
_weights = partial(Experiment, "weights", weighted=True)
_window = partial(Experiment, "window", window=2)
_dear = partial(Experiment, dear_switches=True)

_NEITHER = "a step at which neither of a pair is present"
_ONE = "a step at which one of a pair is absent"
_FAR = "a step at which partners are far apart"
_BESIDE_NEVER = "beside a trajectory that is never present, a pair"

TGOSPA = (
    _total("a close pair over 2 steps", "0 0", "1 1", "2 d^p"),
    _total("a close pair over 3 steps", "0 0 0", "1 1 1", "3 d^p"),
    _total("a trajectory that is missed at 2 steps", "0 0", "", "c^p"),
    _total("a trajectory that is false at 2 steps", "", "0 0", "c^p"),
    _total("beside a rival, a close pair over 2 steps", "0 0", "1 1; 2 2", "2 d^p"),
    _dear("cut-off", _FAR, "0 0 0", "1 9 1", "c^p"),
    _switches("a change of partner", "0 0 0 0", "1 1 9 9; 9 9 1 1", "gamma^p"),
    _switches("one target losing its partner to another", "1 1 9 9; 9 9 1 1", "0 0 0 0", "gamma^p"),
    _switches("an exchange of partners", "0 0; 9 9", "0 9; 9 0", "2 gamma^p"),
    _holes("a hole in an estimate", "0 0 0", "1 - 1", "c^p / 2"),
    _holes("a hole in the truth", "0 - 0", "1 1 1", "c^p / 2"),
    _holes("a step before an estimate's birth", "0 0 2", "- 1 2", "c^p / 2"),
    _holes("a step after a target's death", "0 0 -", "1 1 1", "c^p / 2"),
    _dear("holes", _NEITHER, "0 - 0", "1 - 1", "0"),
    _dear("holes", _NEITHER, "0 0 -", "1 1 -", "0"),
    _holes("a hole in a missed trajectory", "0 - 0", "", "0"),
    _holes("a step before a false trajectory's birth", "", "- 0", "0"),
    _holes("a step at which three rivals all have a hole", "0 - 0", "1 - 1; 2 - 2", "0"),
    _switches("a change to a new fragment", "0 0 0 0", "1 1 - -; - - 1 1", "gamma^p"),
    _weights("a missed state at the first of 2 steps", "0 -", "", "w1 c^p / 2"),
    _weights("a missed state born at step 2", "- 0", "", "w2 c^p / 2"),
    _weights("a false state born at step 2", "", "- 0", "w2 c^p / 2"),
    _weights("a close pair born at step 2", "- 0", "- 1", "w2 d^p"),
    _weights("a change of partner", "0 0", "1 9; 9 1", "s gamma^p"),
    _dear("assignment", "a last step not worth a switch", "0 0 0", "1 1 9; 9 9 1", "c^p"),
)

OSPA2 = (
    _total("a pair at d over 2 steps", "0 0", "1 1", "d^p"),
    _total("a pair at d over 3 steps", "0 0 0", "1 1 1", "d^p"),
    _total("a pair at 0 and then at d", "0 0", "0 1", "d^p / 2"),
    Experiment("cut-off", _FAR, "0 0", "0 9", "c^p", 1 / 2),
    Experiment("unassigned", "a trajectory without a partner", "0 0", "0 0; 9 9", "c^p", 1 / 2),
    _holes(_ONE, "0 0 0", "1 - 1", "c^p", 1 / 3),
    _holes(_ONE, "- 0 2", "1 1 1", "c^p", 1 / 3),
    _holes(_ONE, "0 -", "1 1", "c^p", 1 / 2),
    _holes("a pair that is present at only one of 2 steps", "0 -", "1 -", "d^p"),
    _holes("a pair with a hole in common", "0 - 0", "1 - 1", "d^p"),
    _holes(_BESIDE_NEVER, "0 0; - -", "1 1", "d^p"),
    _holes(_BESIDE_NEVER, "0 0", "1 1; - -", "d^p"),
    _window("a pair at d in a window of 2, and far before it,", "0 0 0 0", "9 9 1 1", "d^p"),
    _window("a pair at d and then at 0 in a window of 2", "0 0 0", "0 1 0", "d^p / 2"),
    _window("beside a trajectory that ended earlier, a pair", "0 0 0; 9 - -", "1 1 1", "d^p"),
)
