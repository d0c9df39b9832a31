"""The search for a violation of one law: structured families, then hill climbing."""

from collections import Counter
from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from random import Random

from gospa_reference import Enclosure

from .._case import Case
from ._claims import Claim
from ._findings import Counterexample, LawFinding
from ._laws import LAWS, worst_claim
from ._proposals import Space, start, step, structured
from ._simplifying import simplest
from ._subjects import NoValue, Subject
from ._trials import Trial, cardinality_case

PATIENCE = 25  # Steps without a gain, after which a climb starts afresh.
GAIN = 1e-6  # Less is rounding, and counts as level ground.
LOWEST = -1e9  # The pressure of a trial that could not be judged.


@dataclass(frozen=True)
class Bench:
    """`subject` steers. A violation counts only if `judge`, where there is one, sees it too."""

    subject: Subject
    judge: Subject | None
    space: Space
    notes: tuple[str, ...] = ()
    # Where the distance was not a finite number >= 0, under whichever law that was met.
    undefined_at: list[Case] = field(default_factory=list)


def search_law(
    law: str, bench: Bench, trials: int, rng: Random, advance: Callable[[], object]
) -> LawFinding:
    subject = _remembering(bench)
    listed = list(islice(structured(bench.space, with_z=law == "triangle"), trials // 2))
    proposals = _proposals(listed, bench.space, rng)
    trial, done, found = next(proposals), 0, None
    cases, left_out = Counter[int](), Counter[str]()
    while done < trials and found is None:
        done += 1
        advance()
        try:
            claim = worst_claim(LAWS[law], subject, trial)
        except NoValue as problem:
            left_out[str(problem)] += 1
            trial = proposals.send(LOWEST)
            continue
        cases[cardinality_case(*trial.outcomes[0])] += 1
        if claim.violated:
            found = counterexample(law, replace(bench, subject=subject), trial)
        trial = proposals.send(claim.pressure)
    counts = cases[1], cases[2], cases[3]
    return LawFinding(law, done, min(done, len(listed)), counts, dict(left_out), found)


def counterexample(law: str, bench: Bench, trial: Trial) -> Counterexample | None:
    """Confirm a violation, and shrink it."""
    confirmed: dict[Trial, Claim] = {}

    def fails(candidate: Trial) -> bool:
        try:
            claim = worst_claim(LAWS[law], bench.subject, candidate)
            if claim.violated and bench.judge is not None:
                claim = worst_claim(LAWS[law], bench.judge, candidate)
        except NoValue:
            return False
        if claim.violated:
            confirmed[candidate] = claim
        return claim.violated

    if not fails(trial):
        return None
    small = simplest(trial, lambda simpler: bench.space.allows(simpler) and fails(simpler))
    return Counterexample(law, small, bench.judge is not None, confirmed[small])


def _proposals(listed: list[Trial], space: Space, rng: Random) -> Generator[Trial, float, None]:
    """Yields trials without end, and is sent the pressure of each."""
    for trial in listed:
        _ = yield trial
    while True:
        trial, unit = start(space, rng)
        height, waited = (yield trial), 0
        while waited < PATIENCE:
            neighbour = step(trial, space, unit, rng)
            pressure = yield neighbour
            waited = 0 if pressure > height + GAIN else waited + 1
            if pressure >= height - GAIN:
                trial, height = neighbour, max(height, pressure)


def _remembering(bench: Bench) -> Subject:
    """Families repeat their pairs of sets, and a step of a climb leaves one pair as it was."""

    @lru_cache(maxsize=4096)
    def outcome(case: Case) -> Enclosure | tuple[str, bool]:
        try:
            return bench.subject.value(case)
        except NoValue as problem:
            if not (problem.excused or bench.undefined_at):
                bench.undefined_at.append(case)
            return str(problem), problem.excused

    def value(case: Case) -> Enclosure:
        if isinstance(known := outcome(case), tuple):
            raise NoValue(known[0], excused=known[1])
        return known

    return replace(bench.subject, value=value)
