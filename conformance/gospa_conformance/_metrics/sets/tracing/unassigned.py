"""What a missed point costs, and a false one."""

from collections.abc import Iterator

from ...interface import CANNOT_TELL, RIGHT, WRONG, Step
from .probes import Probes, Sample, confirmed, describe_stack, wrong
from .total import UNBALANCED, Totals, as_function_of_total

_MISSED = ((1, 0), (2, 0), (3, 0), (5, 0))
_FALSE = tuple((m, n) for n, m in _MISSED)


def measure(probes: Probes, totals: Totals | None) -> Iterator[Step]:
    """Code often has a path of its own for empty sets, so each path is measured alone."""
    beside_pairs = {shape: totals.surplus(*shape) for shape in UNBALANCED} if totals else {}
    alone = {shape: _alone(probes, totals, *shape) for shape in (*_MISSED, *_FALSE, (0, 0))}
    samples = alone | beside_pairs
    faulty = {shape: group for shape, group in samples.items() if wrong(group)}
    answered = [one for group in samples.values() for one in group if one.measured.answered]
    if not answered or (faulty and not totals):
        yield Step("unassigned", CANNOT_TELL)
    elif not faulty:
        yield Step("unassigned", RIGHT)
    elif (0, 0) in faulty and len(faulty) == 1:
        result = probes.contrast(faulty[0, 0], "two empty sets cost", "they should cost 0")
        yield Step("unassigned", WRONG, result)
    elif _are_negated(faulty):
        yield Step(
            "total", WRONG, "the cost of unassigned points is subtracted; it should be added"
        )
    elif text := _wrong_root_on_empty_sets(probes, faulty):
        yield Step("total", WRONG, f"against an empty set, {text}")
    else:
        yield Step("unassigned", WRONG, _describe(probes, samples, faulty))


Groups = dict[tuple[int, int], list[Sample]]  # by the sizes of the sets


def _alone(probes: Probes, totals: Totals | None, n: int, m: int) -> list[Sample]:
    """That path may take the right root even though the other does not."""
    as_defined = Totals.as_defined(probes).surplus(n, m)
    return as_defined if not totals or not wrong(as_defined) else totals.surplus(n, m)


def _are_negated(faulty: Groups) -> bool:
    """On both sides: on one, it is the sign of n - m."""
    both_sides = len({n > m for n, m in faulty if n != m}) == 2
    samples = (sample for group in faulty.values() for sample in group)
    return both_sides and confirmed(one._replace(right=-one.right) for one in samples)


def _wrong_root_on_empty_sets(probes: Probes, faulty: Groups) -> str | None:
    """A wrong price would leave the cost of k points at k times that of one."""
    if any(n and m for n, m in faulty):
        return None
    defined = Totals.as_defined(probes)
    for shapes in (_MISSED, _FALSE):
        single = defined.surplus(*shapes[0])
        out_of_proportion = wrong(
            Sample(one.setting, many.measured - one.measured * sum(shape), 0)
            for shape in shapes[1:]
            for one, many in zip(single, defined.surplus(*shape), strict=True)
        )
        if wrong(single) and out_of_proportion and (text := as_function_of_total(probes, shapes)):
            return text
    return None


def _describe(probes: Probes, samples: Groups, faulty: Groups) -> str:
    """The simplest shape that is wrong, and whether its mirror image is as wrong."""
    n, m = min((shape for shape in faulty if shape != (0, 0)), key=lambda s: (sum(s), s[0] < s[1]))
    count, side, other = abs(n - m), *(("missed", "false") if n > m else ("false", "missed"))
    everywhere = count == 1 and not n * m and _same(samples, (n, m), (n + 1, m + 1))
    if everywhere:
        subject = f"a {side} point"
    elif n and m:
        subject = describe_stack(n, m)
    else:
        subject = f"against an empty set, {describe_stack(n, m)}"
    right = f"{count} {probes.price_formula}".removeprefix("1 ")
    verb, pronoun = ("costs", "it") if count == 1 else ("cost", "they")
    text = probes.contrast(faulty[n, m], f"{subject} {verb}", f"{pronoun} should cost {right}")
    if _same(samples, (n, m), (m, n)):
        return f"{text}. The same holds for {other} points"
    return text if (m, n) not in faulty else f"{text}. The cost of {other} points is wrong too"


def _same(samples: Groups, shape: tuple[int, int], other: tuple[int, int]) -> bool:
    both = zip(samples[shape], samples.get(other, ()), strict=False)
    return confirmed(Sample(a.setting, a.measured - b.measured, 0) for a, b in both)
