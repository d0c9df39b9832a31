"""T-GOSPA and OSPA(2) between two sets of trajectories."""

import math
import time
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from .._bases import Base
from .._inputs import Floats, is_real, optional_count, positive, show
from .._progress import Progress, reporter
from .optimising import GAP
from .ospa import ospa_by_window
from .parameters import Parameters, order, read_parameters, steps_of
from .pricing import price
from .programs import build_program
from .reducing import reduced
from .results import NotOptimalError, Ospa2Result, TgospaResult
from .scenes import find_contacts, search_base
from .solving import Solution, solve_program
from .tables import TrajectoryTable, read_sides
from .windows import Windows

Trajectories = ArrayLike | TrajectoryTable

TIME_LIMITS = {"lp": math.inf, "integer": 300.0}  # Seconds, by form, unless the caller says.


def tgospa(
    truth: Trajectories,
    estimate: Trajectories,
    *,
    c: float,
    p: float = 2,
    gamma: float,
    form: Literal["lp", "integer"] = "lp",
    base: Base = "euclidean",
    weights: ArrayLike | None = None,
    switch_weights: ArrayLike | None = None,
    rho: float = 0.5,
    time_limit: float | None = None,
    max_pairs: int | None = None,
    progress: bool | Progress = True,
) -> TgospaResult:
    """The trajectory GOSPA metric, of García-Fernández, Rahmathullah and Svensson (2020).

    At each step, true trajectories are assigned to estimated ones, present or not. The distance is
    the minimum, over all sequences of such assignments, of::

        (sum of GOSPA's costs at each step  +  gamma ** p * switches) ** (1 / p)

    A true trajectory makes one switch when its partner changes, and half a switch when it gains or
    loses one. Nothing is divided by the number of steps.

    Parameters
    ----------
    truth, estimate
        Arrays of shape (trajectories, steps, dim), with NaN where a trajectory is absent. Shape
        (trajectories, steps) is on a line, and `[]` is the empty set.
    c, p
        The cut-off, above 0, and the order, at least 1.
    gamma
        The switching penalty, above 0, in the units of c.
    form
        "lp" lets an assignment be fractional, as the authors' code does; "integer" does not. Both
        are metrics. The first is never larger, and on tracking scenes they seldom differ.
    base
        As for `gospa`, or "p-norm", with the metric's own p, which the authors' code takes.
    weights, switch_weights
        Factors above 0: for the costs at each step, and for the switches from each to the next.
    rho
        Between 0 and 1. A false state costs rho * c ** p, and a missed one the rest of c ** p.
    time_limit
        Seconds for the solver, or `math.inf`. By default the integer form has 300, and the LP form
        no limit.
    max_pairs
        Refuse a problem with more close pairs of states than this, instead of 10 million.
    progress
        Whether a long solve draws a bar on a terminal; or a function of (done, total).

    Raises
    ------
    NotOptimalError
        If the optimum was not found in time. It has bounds on the distance.

    Examples
    --------
    >>> from math import nan
    >>> from gospa import tgospa
    >>> result = tgospa([[0, 0, 0, 0]], [[1, 1, nan, nan], [nan, nan, 1, 1]], c=4, p=1, gamma=2)
    >>> result
    TgospaResult(distance=6.0, localisation=4.0, missed=0.0, false=0.0, switching=2.0)
    >>> result.assignment.tolist()
    [(0, 0, 0, 2, 1.0), (0, 1, 2, 4, 1.0)]
    """
    if not (isinstance(form, str) and form in TIME_LIMITS):
        raise ValueError(f"form must be one of {', '.join(TIME_LIMITS)}, got {show(form)}")
    seconds = TIME_LIMITS[form] if time_limit is None else _seconds(time_limit)
    max_pairs = optional_count("max_pairs", max_pairs)
    x, y = read_sides(truth, estimate, search_base(base), steps_of(weights, switch_weights))
    with np.errstate(all="ignore"), reporter(progress, "T-GOSPA") as report:
        parameters = read_parameters(
            x.steps, c=c, p=p, gamma=gamma, rho=rho, weights=weights, switch_weights=switch_weights
        )
        scene = find_contacts(x, y, parameters.c, parameters.p, base, max_pairs)
        unknowns = reduced(scene, parameters, max_pairs)
        solution = Solution(np.empty(0))
        if unknowns.count:
            program = build_program(scene, parameters.with_round_rho(), unknowns)
            solution = solve_program(program, form == "integer", time.monotonic() + seconds, report)
        result = price(scene, parameters, unknowns.spans, unknowns.shares(solution.x))
        if solution.failure:
            raise _not_optimal(solution, result.distance, parameters, seconds)
        return result


def _seconds(time_limit: Any) -> float:
    unlimited = is_real(time_limit) and time_limit == math.inf
    return math.inf if unlimited else positive("time_limit", time_limit)


def _not_optimal(
    solution: Solution, upper: float, parameters: Parameters, seconds: float
) -> NotOptimalError:
    assert solution.failure
    reason = f"T-GOSPA was not solved to optimality within time_limit = {seconds:g} seconds"
    if solution.failure.args:
        reason = f"the solver failed on T-GOSPA: {solution.failure}"
    log_power = parameters.p * (np.log2(upper) - math.log2(parameters.c))
    assured = 1 - np.exp2(solution.excess - log_power) - 10 * GAP
    lower = upper * assured ** (1 / parameters.p) if assured > 0 and upper < math.inf else 0
    return NotOptimalError(reason, float(lower), upper)


@overload
def ospa2(
    truth: Trajectories,
    estimate: Trajectories,
    *,
    c: float,
    p: float = ...,
    base: Base = ...,
    window: None = ...,
    max_pairs: int | None = ...,
    progress: bool | Progress = ...,
) -> Ospa2Result[float]: ...


@overload
def ospa2(
    truth: Trajectories,
    estimate: Trajectories,
    *,
    c: float,
    p: float = ...,
    base: Base = ...,
    window: int,
    max_pairs: int | None = ...,
    progress: bool | Progress = ...,
) -> Ospa2Result[Floats]: ...


def ospa2(
    truth: Trajectories,
    estimate: Trajectories,
    *,
    c: float,
    p: float = 2,
    base: Base = "euclidean",
    window: int | None = None,
    max_pairs: int | None = None,
    progress: bool | Progress = True,
) -> Ospa2Result[Any]:
    """The OSPA(2) metric, of Beard, Vo and Vo (2018): OSPA between whole trajectories.

    The distance between two trajectories, to the p, is the mean over the steps where at least one
    is present of min(d, c) ** p, or of c ** p where only one is. A trajectory that is never present
    does not count.

    With a `window` of w steps, the result has an entry for each step t, which is OSPA(2) over the
    steps from t - w + 1 to t that exist. The other arguments are those of `tgospa`.

    >>> from math import nan
    >>> from gospa import ospa2
    >>> ospa2([[0, 0, 0, 0]], [[1, nan, 1, 1]], c=4, p=1).distance
    1.75
    >>> ospa2([[0, 0, 0, 0]], [[1, nan, 1, 1]], c=4, p=1, window=2).distance
    array([1. , 2.5, 2.5, 1. ])
    """
    c, p = positive("c", c), order(p)
    window, max_pairs = optional_count("window", window), optional_count("max_pairs", max_pairs)
    x, y = read_sides(truth, estimate, search_base(base))
    steps = max(x.steps, 1)
    if window is None:
        windows = Windows(length=steps, first=steps - 1, count=1)
    else:
        windows = Windows(length=min(window, steps), first=0, count=x.steps)
    with np.errstate(all="ignore"), reporter(progress, "OSPA(2)") as report:
        result = ospa_by_window(find_contacts(x, y, c, p, base, max_pairs), c, p, windows, report)
    if window is not None:
        return result
    return Ospa2Result(
        distance=float(result.distance[0]),
        localisation=float(result.localisation[0]),
        cardinality=float(result.cardinality[0]),
        pairs=result.pairs[:, 1:].copy(),
    )
