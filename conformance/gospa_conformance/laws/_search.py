"""The workbench: search for violations of the laws at given parameters."""

import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import count
from numbers import Integral, Real
from random import Random
from typing import Any

import gospa_reference

from .._case import MAX_DIM, several
from ._calibration import calibrate, function_subject
from ._climbing import Bench, counterexample, search_law
from ._findings import LawFinding, SearchRecord
from ._laws import LAWS, law_named
from ._plot import plot_search
from ._proposals import Space
from ._report import search_json, search_report
from ._subjects import backend, reference
from ._targets import Opened, Target, open_target
from ._trials import fixed

Progress = Callable[[int, int], object]

# Every set distance owes these. The others are GOSPA's and OSPA's, or are asked for by name.
AXIOMS = ("non-negativity", "definiteness", "symmetry", "triangle", "order")
INVARIANCES = ("translation", "scaling", "monotonicity")
FIXED_TRIALS, RANDOM_TRIALS = 8000, 2000
# Exact arithmetic slows down with extreme exponents, and coordinates are multiples of c.
RANGES = {"c": (1e-100, 1e100), "p": (1e-5, 1e12), "p_prime": (0.01, 100), "alpha": (0, math.inf)}
LARGEST_P_FOR_POWERS = 1000  # for the laws that are about p-th powers


@dataclass(frozen=True)
class Search(SearchRecord):
    """What `search` found, and where it looked. `str` gives the report."""

    def __str__(self) -> str:
        return search_report(self)

    def to_json(self) -> dict[str, Any]:
        return search_json(self)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the counterexamples, or what was searched if there is none."""
        plot_search(self, path)


def search(
    target: Target = "gospa",
    *,
    c: float = 1,
    p: float = 2,
    alpha: float = 2,
    p_prime: float | None = None,
    laws: str | Iterable[str] | None = None,
    dim: int | Iterable[int] | None = None,
    max_size: int = 5,
    trials: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Search:
    """Look for a violation of each law by "gospa", "ospa", a function or "file.py:function".

    With `p_prime` the sets are random, and the distance is (E[d^p'])^(1/p'). The triangle
    inequality gets `trials` trials and the other laws fewer; one that `laws` names gets them all.

    >>> from gospa_conformance import laws
    >>> found = laws.search(p=1, alpha=2.001, laws="triangle")
    >>> found.counterexamples[0].named_sets()
    [{'X': ((0.0,),), 'Y': ((1.0,),), 'Z': ()}]
    """
    space = checked_space(c, p, alpha, p_prime, dim, max_size)
    if trials is None:
        trials = FIXED_TRIALS if p_prime is None else RANDOM_TRIALS
    with open_target(target) as opened:
        return search_opened(opened, space, several(laws), trials, seed, progress)


def checked_space(
    c: float, p: float, alpha: float, p_prime: float | None, dim: Any, max_size: int
) -> Space:
    given = {"c": c, "p": p, "alpha": alpha, "p_prime": 1 if p_prime is None else p_prime}
    for name, value in given.items():
        low, high = RANGES[name]
        if isinstance(value, bool) or not isinstance(value, Real) or not 0 < value < math.inf:
            raise ValueError(f"{name} must be a finite number above 0, got {value!r}")
        if not low <= value <= high:
            raise ValueError(f"{name} must be from {low:g} to {high:g} in a search, got {value!r}")
    dims = tuple(sorted({_whole("dim", each, 1, MAX_DIM) for each in several(dim) or (1, 2, 3)}))
    size = _whole("max_size", max_size, 1, gospa_reference.MAX_SIZE)
    return Space(
        c=float(c),
        p=float(p),
        alpha=float(alpha),
        p_prime=None if p_prime is None else float(p_prime),
        dims=dims,
        max_size=size,
        lengths=(float(c),),
        repeats=True,
    )


def search_opened(
    opened: Opened,
    space: Space,
    names: tuple[str, ...],
    trials: int,
    seed: int,
    progress: Progress | None = None,
) -> Search:
    trials, seed = _whole("trials", trials, 1), _whole("seed", seed, 0)
    for name in names:
        law_named(name, opened.metric)
    budgets = dict.fromkeys(names, trials) or _budgets(opened.metric, space, trials)
    bench = _bench(opened, space)

    findings: dict[str, LawFinding] = {}
    total, ticks = sum(budgets.values()), count(1)
    for name, budget in budgets.items():
        advance = (lambda: progress(next(ticks), total)) if progress else (lambda: None)
        findings[name] = search_law(name, bench, budget, Random(f"{seed} {name}"), advance)
    _report_undefined_values(findings, bench)
    _require_a_verdict(list(findings.values()), opened.name)
    return Search(
        target=opened.name,
        c=space.c,
        p=space.p,
        alpha=space.alpha,
        p_prime=space.p_prime,
        dims=bench.space.dims,
        max_size=space.max_size,
        seed=seed,
        rounding=bench.subject.rounding,
        findings=tuple(findings.values()),
        notes=bench.notes,
    )


def _report_undefined_values(findings: dict[str, LawFinding], bench: Bench) -> None:
    """A NaN that the search for another law met is a counterexample to non-negativity."""
    found = findings.get("non-negativity")
    if found and not found.counterexample and bench.undefined_at:
        met = counterexample(found.law, bench, fixed(bench.undefined_at[0]))
        findings[found.law] = replace(found, counterexample=met)


def _require_a_verdict(findings: list[LawFinding], name: str) -> None:
    """No law may seem to hold because all its trials were left out."""
    if any(found.counterexample for found in findings):
        return
    for found in findings:
        if not found.judged:
            reason = next(iter(found.left_out))
            raise ValueError(f"{found.law} could not be tried: {name} {reason}")


def _budgets(metric: str, space: Space, trials: int) -> dict[str, int]:
    if metric == "other":
        names = [*AXIOMS]
    elif space.p_prime is not None or space.p > LARGEST_P_FOR_POWERS:
        names = [*AXIOMS, *INVARIANCES]
    else:  # Agreement is a law of implementations, which `gospa check` looks after.
        names = [
            name for name, law in LAWS.items() if metric in law.metrics and name != "agreement"
        ]
    axiom = 5 if metric == "other" else 10
    shares = dict.fromkeys(AXIOMS, axiom) | {"triangle": 1}
    return {name: max(1, trials // shares.get(name, 50)) for name in names}


def _bench(opened: Opened, space: Space) -> Bench:
    if opened.bind is None:
        # SciPy steers, because nothing has to be compiled first.
        return Bench(backend("scipy", opened.metric), reference(opened.metric), space)
    bound = opened.bind(space.c, space.p, space.alpha, space.dims)
    measured = calibrate(bound.function, space.c, space.p, space.alpha, bound.dims[0])
    lengths = (measured.cut_off or space.c, space.c)
    space = replace(space, dims=bound.dims, lengths=lengths, repeats=False)
    return Bench(function_subject(bound.function, measured), None, space, bound.notes)


def _whole(name: str, value: Any, least: int, most: float = math.inf) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be an integer, {allowed}, got {value!r}")
    return int(value)
