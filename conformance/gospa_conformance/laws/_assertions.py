"""Laws as assertions, for test suites."""

from collections.abc import Callable
from typing import Any

import gospa

from .._case import Case, Points
from ._calibration import calibrate, function_subject
from ._findings import Counterexample
from ._laws import law_named, worst_claim
from ._subjects import NoValue, Subject, backend, reference
from ._targets import open_target
from ._trials import Trial, fixed


def assert_law(
    law: str,
    target: str | Callable[..., Any],
    case: Case | Trial,
    z: Points = (),
    *,
    metric: str = "gospa",
) -> None:
    """Raise AssertionError if `target` breaks one of `LAWS` on this case, by more than rounding.

    `target` is "reference" or the name of a backend, which compute `metric`, or a function of two
    sets. `z` is the triangle inequality's third set; a `Trial` has its own.

    >>> from gospa_conformance import Case, laws
    >>> case = Case(x=((0.0,),), y=((9.0,),), c=1.0, p=1.0, alpha=2.0, dim=1)
    >>> laws.assert_law("triangle", "reference", case, z=())
    """
    __tracebackhide__ = True
    trial = fixed(case, z) if isinstance(case, Case) else case
    if target == "reference":
        assert_of_subject(law, reference(metric), trial)
    elif isinstance(target, str) and target in gospa.BACKENDS:
        assert_of_subject(law, backend(target, metric), trial)
    elif callable(target):
        with open_target(target) as opened:
            assert opened.bind is not None
            function = opened.bind(trial.c, trial.p, trial.alpha, (trial.dim,)).function
            measured = calibrate(function, trial.c, trial.p, trial.alpha, trial.dim)
            assert_of_subject(law, function_subject(function, measured), trial)
    else:
        allowed = ", ".join(("reference", *gospa.BACKENDS))
        raise ValueError(f"target must be a function or one of {allowed}, got {target!r}")


def assert_of_subject(law: str, subject: Subject, trial: Trial) -> None:
    __tracebackhide__ = True
    try:
        claim = worst_claim(law_named(law, subject.metric), subject, trial)
    except NoValue as problem:
        raise AssertionError(f"{law} cannot be judged: the distance {problem} in {trial}") from None
    if claim.violated:
        parameters = f"c = {trial.c}, p = {trial.p}, alpha = {trial.alpha}, p' = {trial.p_prime}"
        raise AssertionError(f"{Counterexample(law, trial, False, claim)}\n  at {parameters}")
