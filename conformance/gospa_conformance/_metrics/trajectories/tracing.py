"""Tracing a failure to the step of the definition that causes it.

At a single step these metrics are GOSPA and OSPA, so the probes for sets measure the steps that
they share. Experiments over a few steps measure the rest.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from ..._answer import Answer
from ..._case import Case, number, points
from ..formulas import fit
from ..interface import CANNOT_TELL, RIGHT, WRONG, Metric, Observation, Observe, Step, Trace
from ..sets.metrics import SetMetric
from ..sets.tracing import measure
from ..sets.tracing.table import FORMULA, Table
from .case import TrajectoryCase, on_a_line, set_size
from .cases import TrajectoryCases
from .experiments import TERMS, Experiment, Values
from .scenes import length_that_costs

# c, p, and what d and gamma cost in units of c^p; and three weights. No two short formulas in them
# agree on all.
_SETTINGS = (
    (2.7, 2, 0.03, 0.07, 1.3, 2.9, 0.7),
    (1.7, 3, 0.02, 0.11, 2.1, 0.9, 1.6),
    (3.6, 1, 0.13, 0.19, 0.8, 1.7, 1.1),
    (3.1, 1.5, 0.07, 0.13, 1.9, 3.7, 0.6),
    (4.3, 2.4, 0.04, 0.05, 2.6, 1.2, 1.4),
)
_DEAR = 37  # times c^p, for a switch that never pays
_ENOUGH_SETTINGS = 3  # to call an experiment right; all are needed to fit a formula
_FAR = 9
_WEIGHTS = "with weights w1 and w2 for two steps and s for the switch, "
_OVER_TIME = ("switches", "holes", "weights", "window")
_CAUSES = ("precision", *FORMULA, *_OVER_TIME, "assignment", "split")  # Each may spoil the next.
_ROWS = (*FORMULA[1:], "total", *_OVER_TIME, "assignment", "split", "precision", "state")


@dataclass
class Tracer:
    metric: Metric
    cases: TrajectoryCases
    of_sets: SetMetric  # what the metric is at a single step
    experiments: Sequence[Experiment]
    observe: Observe

    def trace(self, observations: Sequence[Observation], shown: Observation) -> Trace:
        if self.metric.right_to_single_precision(observations):
            table, text = Table(), "results lose digits, but all are right to single precision"
            table.add(Step("precision", WRONG, text))
        else:
            sets = self.of_sets
            table = measure(sets, sets.definition, self._as_sets, self._first_frames())
        if self.metric.scope.weights == "none" or self.metric.scope.window is False:
            table.add(*(Step(name, CANNOT_TELL, "it takes none") for name in ("weights", "window")))
        if first := table.first_wrong((*FORMULA, "precision")):
            reason = f"the fault in {first.name} would spoil it"
            table.add(*(Step(name, CANNOT_TELL, reason) for name in _OVER_TIME))
        else:
            table.add(*self._over_time())
        table.add(self._split(observations, shown), Step("state", RIGHT))
        cause = table.first_wrong(name for name in _CAUSES if _may_spoil(name, shown))
        table.add(cause := cause or self._taken_apart(shown))
        if cause and not table.first_wrong():
            table.add(Step("precision", RIGHT))
        steps = tuple(table[name] for name in _ROWS if name in self.metric.steps)
        return Trace(steps, cause.name if cause else None)

    def _as_sets(self, sets: Case) -> Observation:
        """Two sets as trajectories of one step, and an empty step if it needs more than one."""
        x, y = (tuple((point,) for point in side) for side in (sets.x, sets.y))
        case = self.cases.fitted(TrajectoryCase(x, y, 1, sets.dim, sets.c, sets.p, sets.c))
        if (found := self._over_all_steps(case)).answer.trouble == "raises":
            found = self._over_all_steps(case.with_empty_step(1))
        # A solver's error, within its tolerance, is not for the probes to explain.
        distance = (found.answer if _is_wrong(found) else found.expected).distance
        answer = Answer(distance, trouble=found.answer.trouble, seconds=found.answer.seconds)
        observation = self.of_sets.observe("probe", sets, answer)
        return observation if _is_wrong(found) else replace(observation, symptoms=frozenset())

    def _over_all_steps(self, case: TrajectoryCase) -> Observation:
        """Through a window with room to spare, so that one of a wrong length does not matter."""
        roomy = replace(case, window=case.steps + 3)
        if "window" not in self.metric.options or not self.cases.allows(roomy):
            return self.observe(case)
        found = self.observe(roomy)
        return self.observe(case) if found.answer.trouble else found

    def _first_frames(self) -> list[Observation]:
        scope = self.of_sets.scope
        dim, p = int((*scope.dims, 2)[0]), float((*scope.ps, 2)[0])
        pairs = (points([[0] * dim, [math.pi / k] + [0] * (dim - 1)]) for k in (5, 7, 11))
        return [
            self._as_sets(Case(both[:1], both[1:], 1.0, p, scope.alphas[0], dim)) for both in pairs
        ]

    def _over_time(self) -> Iterator[Step]:
        """Once a step is wrong, another's failed experiment proves nothing."""
        found = list(filter(None, [self._dependence_on_gamma()]))
        spoiled: set[str] = set()
        for experiment in self.experiments:
            wrong = [step.name for step in found if step.verdict == WRONG]
            if experiment.step not in {*wrong, *spoiled}:
                step = self._run(experiment)
                if step.verdict == WRONG and wrong:
                    spoiled.add(step.name)
                    yield Step(step.name, CANNOT_TELL, f"the fault in {wrong[0]} may spoil it")
                found.append(step)
        yield from (step for step in found if step.name not in spoiled)

    def _dependence_on_gamma(self) -> Step | None:
        plain = self.experiments[0]
        for values, dear in zip(self._settings(False), self._settings(True), strict=True):
            a, b = (self._ask(plain, each) for each in (values, dear))
            if a and b and _is_wrong(a) + _is_wrong(b) and _differ(a, b):
                text = "a pair that never switches costs more or less as gamma changes"
                return Step("switches", WRONG, f"{text}; gamma should not matter")
        return None

    def _settings(self, dear_switches: bool) -> Iterator[Values]:
        ps = cycle(self.metric.scope.ps or [None])
        for usual_c, usual_p, pair, switch, *weights in _SETTINGS:
            p = float(next(ps) or usual_p)
            c = round(usual_c ** min(3 / p, 1), 6)
            d, gamma = (
                length_that_costs(k, c, p) for k in (pair, _DEAR if dear_switches else switch)
            )
            yield Values(c, p, min(d, 0.4 * c), gamma, *weights)

    def _ask(self, experiment: Experiment, v: Values) -> Observation | None:
        """None if it cannot be asked, or gives no answer."""
        case = on_a_line(experiment.truth, experiment.estimate, c=v.c, p=v.p, gamma=v.gamma)
        placed = (side * np.where(side < _FAR, v.d, v.c) for side in case.arrays())
        case = replace(self.cases.fitted(case.with_arrays(*placed)), window=experiment.window)
        if experiment.weighted:
            case = self.cases.weighted(case, (v.w1, v.w2), (v.s,))
        if not self.cases.allows(case) or (experiment.weighted and not case.weights):
            return None
        found = self.observe(case) if case.window else self._over_all_steps(case)
        return found if found.answer.trouble in (None, "junk") else None

    def _run(self, experiment: Experiment) -> Step:
        """The term as measured is the right one, plus all that the total is off by."""
        runs = []
        for count, v in enumerate(self._settings(experiment.dear_switches), 1):
            if found := self._ask(experiment, v):
                runs.append((_as_asked(v, found.case), found))
            is_right = not any(_is_wrong(found) for _, found in runs)
            if runs and is_right and count >= _ENOUGH_SETTINGS:
                return Step(experiment.step, RIGHT)
        if not runs:
            return Step(experiment.step, CANNOT_TELL, "its probes got no answer")
        term, share = TERMS[experiment.should_cost], experiment.share
        measured = [term(v) + _excess(found) / share for v, found in runs]
        errors = [2 * (found.expected.split_tolerance or 0) / share for _, found in runs]
        names = ["d", *self.metric.required, *["w1", "w2", "s"] * experiment.weighted]
        cost = fit({name: [getattr(v, name) for v, _ in runs] for name in names}, measured, errors)
        if cost is None:
            index = next(k for k, (_, found) in enumerate(runs) if _is_wrong(found))
            (v, _), value = runs[index], measured[index]
            place = ", ".join(f"{name} = {getattr(v, name):.6g}" for name in names)
            cost = "no real number" if math.isnan(value) else f"{value:.6g}"
            cost += f" instead of {term(v):.6g} at {place}"
        text = f"{experiment.subject} costs {cost}; it should cost {experiment.should_cost}"
        return Step(experiment.step, WRONG, _WEIGHTS * experiment.weighted + text)

    def _split(self, observations: Sequence[Observation], shown: Observation) -> Step:
        if any("split" in one.symptoms for one in (shown, *observations)):
            if shown.symptoms & {"distance", "earlier distance"}:
                return Step("split", CANNOT_TELL, "its terms are wrong")
            return Step("split", WRONG, "the distance is right, but no optimum has its parts")
        if any(one.answer.split for one in observations):
            return Step("split", RIGHT, "wherever the distance is" * _is_wrong(shown))
        return Step("split", CANNOT_TELL, "it returns none")

    def _fails(self, case: TrajectoryCase) -> bool | None:
        """None if that cannot be told."""
        found = self.observe(case) if self.cases.allows(case) else None
        return None if found is None or found.answer.trouble == "unsupported" else _is_wrong(found)

    def _taken_apart(self, shown: Observation) -> Step | None:
        """For a fault that the experiments did not meet: what the counterexample needs to fail."""
        case = shown.case
        plain = replace(case, weights=None, switch_weights=None, window=None)
        if plain != case and self._fails(plain) is False:
            name = "weights" if case.weights else "window"
            return Step(name, WRONG, f"without the {name}, this case is right")
        if "earlier distance" in shown.symptoms:
            return Step(
                "window", WRONG, "the last step's value is right, but an earlier one is not"
            )
        for k in () if shown.answer.trouble else range(case.steps):
            if (step := self._of_one_step(plain.during([k]))) is not None:
                return step
        if (filled := _without_absences(case)) != case and self._fails(filled) is False:
            return Step(
                "holes", WRONG, "with the absent states far away instead, this case is right"
            )
        if shown.answer.trouble or set_size(case) < 2:
            return None
        side = (
            "less than any"
            if shown.answer.distance < shown.expected.lowest
            else "more than the best"
        )
        text = f"simple scenes are right, but here it returns {side} assignment over time costs"
        return Step("assignment", WRONG, text)

    def _of_one_step(self, case: TrajectoryCase) -> Step | None:
        x, y = (tuple(row for row in side if row[0]) for side in (case.x, case.y))
        if not self._fails(case := replace(case, x=x, y=y)) or self.observe(case).answer.trouble:
            return None
        rows = (points(row[0] or () for row in side) for side in (x, y))
        sets = Case(next(rows), next(rows), case.c, case.p, self.of_sets.scope.alphas[0], case.dim)
        if self.of_sets.cases.allows(sets):
            shown = self._as_sets(sets)
            found = self.of_sets.trace(self._as_sets, [shown, *self._first_frames()], shown)
            return next((step for step in found.steps if step.name == found.cause), None)
        if len(x) == len(y) == 1:
            alone = self.observe(case)
            given, right = number(alone.answer.distance), number(alone.expected.distance)
            return Step(
                "pair", WRONG, f"for one of these pairs alone it gives {given}, not {right}"
            )
        return None


def _is_wrong(observation: Observation) -> bool:
    """In its last distance, or for want of one."""
    return bool(observation.symptoms - {"split", "earlier distance"})


def _excess(observation: Observation) -> float:
    given, right, p = observation.answer.distance, observation.expected.distance, observation.case.p
    with np.errstate(all="ignore"):
        return float(np.float64(given) ** p - right**p)


def _differ(a: Observation, b: Observation) -> bool:
    tolerance = (a.expected.split_tolerance or 0) + (b.expected.split_tolerance or 0)
    return not np.isclose(_excess(a), _excess(b), rtol=0, atol=tolerance, equal_nan=True)


def _as_asked(values: Values, case: TrajectoryCase) -> Values:
    """A candidate may have no weights of its own for the switches."""
    return values._replace(s=case.switch_weights[0]) if case.switch_weights else values


def _may_spoil(step: str, shown: Observation) -> bool:
    case = shown.case
    if shown.answer.trouble not in (None, "junk") or "split" in shown.symptoms:
        return step == "split" and not shown.answer.trouble
    needs = {
        "weights": case.weights,
        "window": case.window,
        "holes": not np.hstack(case.present()).all(),
        "switches": case.steps > 1,
        "split": False,
    }
    return bool(needs.get(step, True))


def _without_absences(case: TrajectoryCase) -> TrajectoryCase:
    reach = np.nansum(abs(np.concatenate(case.arrays()))) + 3 * case.c
    x, y = (
        np.where(np.isnan(side), sign * reach, side)
        for side, sign in zip(case.arrays(), (1, -1), strict=True)
    )
    return case.with_arrays(x, y)
