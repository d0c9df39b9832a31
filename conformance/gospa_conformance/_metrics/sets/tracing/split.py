"""Whether the parts that a candidate returns are those of an optimal assignment."""

from collections.abc import Iterator

from ...._answer import PARTS
from ...._case import Case
from ...interface import CANNOT_TELL, RIGHT, WRONG, Step, as_returned
from .probes import Amount, Probes, Sample, Setting, describe_stack, formula, wrong

_SHAPES = ((1, 0), (0, 1), (1, 1), (2, 1), (1, 2), (3, 0), (2, 2), (3, 1), (1, 3))


def measure(probes: Probes, terms_are_right: bool) -> Step:
    """In the numbers that it returns. A part may be wrong only because its terms are."""
    settings = [s._replace(alpha=2.0) for s in probes.settings]
    compared = False
    for scene, cases, made in _scenes(settings):
        for index, part in enumerate(PARTS):
            samples = [_sample(probes, case, made, index) for case in cases]
            compared |= any(sample.measured.answered for sample in samples)
            if wrong(samples) and not terms_are_right:
                return Step("split", CANNOT_TELL)
            if wrong(samples):
                exact = [
                    one._replace(measured=Amount(one.right, one.right * 1e-9)) for one in samples
                ]
                should = f"it should be {formula(exact) or 'that of an optimum'}"
                return Step(
                    "split", WRONG, probes.contrast(samples, f"for {scene}, {part} is", should)
                )
    return Step("split", RIGHT) if compared else Step("split", CANNOT_TELL, "it returns none")


def _scenes(settings: list[Setting]) -> Iterator[tuple[str, list[Case], int]]:
    """A description, the scene in each setting, and the number of its pairs."""
    for n, m in _SHAPES:
        scene = describe_stack(n, m) + " against an empty set" * (not n * m)
        yield (
            scene,
            [s.stack(n, m, s.length(0.16 + k / 50)) for k, s in enumerate(settings)],
            min(n, m),
        )
    yield "a pair beyond c", [s.stack(1, 1, s.length(2 + k / 7)) for k, s in enumerate(settings)], 0


def _sample(probes: Probes, case: Case, made: int, index: int) -> Sample:
    setting, observation = Setting.of(case), probes.observe(case)
    answer = observation and observation.answer
    if not answer or not answer.split or answer.split[index] is None:
        return Sample(setting, Amount(answered=False), 0)
    d = case.y[0][0] if case.x and case.y else 0
    powers = (made * d**case.p, *((len(s) - made) * setting.price for s in (case.x, case.y)))
    right = as_returned(powers[index], PARTS[index], answer.components, case.c, case.p)
    value = (answer.returned_split or answer.split)[index] or 0
    error = max(abs(value) * probes.noise, probes.result(case).error * 4, 1e-12)
    return Sample(setting, Amount(value, error), right, d or None)
