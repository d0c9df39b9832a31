"""What a close pair costs: the base distance, its power, and the sum over several pairs."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ...._case import Array, Case
from ...interface import CANNOT_TELL, RIGHT, WRONG, Step
from .probes import Amount, Probes, Sample, Setting, confirmed, formula, wrong
from .total import Totals

_DIRECTION = (0.5, -0.8, 0.3, 0.65, -0.4, 0.9)
_PLACE = (1.9, -0.7, 2.6, 0.4, -1.3, 3.2)  # in units of c
_SAME = 1e-3  # relative; moving a pair changes how its coordinates are rounded
_DIMENSIONS = (2, 3, 1, 6)

Base = Callable[[Array, float], float]  # of the difference of two points, and of p

_BASES: dict[str, Base] = {
    "Euclidean (see --base)": lambda v, p: np.linalg.norm(v).item(),
    "Manhattan (see --base)": lambda v, p: abs(v).sum(),
    "Chebyshev (see --base)": lambda v, p: abs(v).max(),
    "the p-norm, with the metric's own p": lambda v, p: np.linalg.norm(v, p).item(),
    "that of the first coordinate": lambda v, p: abs(v[0]),
    "that of the first two coordinates": lambda v, p: np.linalg.norm(v[:2]).item(),
    "that of the first three coordinates": lambda v, p: np.linalg.norm(v[:3]).item(),
}


def measure(probes: Probes, totals: Totals | None) -> Iterator[Step]:
    if totals is None:
        alone = _close_pairs(Totals.as_defined(probes))
        yield Step("pair", RIGHT if confirmed(alone) else CANNOT_TELL)
        return
    right_in_stacks = totals.pairs_are_right()
    faults = list(_surcharge(totals) if right_in_stacks else _along_an_axis(totals))
    yield from faults
    if faults and not right_in_stacks:
        yield Step("pair", CANNOT_TELL)
    else:
        yield _in_any_direction(totals)


def depends_on_place(probes: Probes) -> Step | None:
    """Moving or turning a pair cannot change the result. If it does, a stack shows nothing else."""
    for s in probes.settings:
        d, start = s.near[1], s.c * _PLACE[0]
        usual = probes.result(s.stack(1, 1))
        for how, ends in (("points the other way", (0, -d)), ("is moved", (start, start + d))):
            other = probes.result(s.case([ends[:1]], [ends[1:]]))
            if other.finite and not math.isclose(
                usual.value, other.value, rel_tol=_SAME, abs_tol=2 * other.error
            ):
                first = f"{usual.value:.7g}" if usual.finite else "no number"
                second = f"{other.value:.7g} if it {how}"
                text = f"a close pair {probes.at(s, d)} gives {first}, but {second}"
                return Step("pair", WRONG, text)
    return None


def _close_pairs(totals: Totals, count: int = 1) -> list[Sample]:
    return [
        Sample(s, totals.stack(s, count, count, d), count * d**s.p, d)
        for s in totals.probes.settings
        for d in s.near
    ]


def _surcharge(totals: Totals) -> Iterator[Step]:
    """Pairs cost d^p and something more. Its size, and how it grows, tell whose it is."""
    probes = totals.probes
    once, twice = (
        [Sample(s, totals.stack(s, k, k) - k * s.near[1] ** s.p, 0) for s in probes.settings]
        for k in (1, 2)
    )
    if not wrong(once + twice):
        return
    subject, extras = ("a close pair costs", once) if wrong(once) else ("2 close pairs cost", twice)
    does = f"{subject} d^p plus" if extras is once else f"{subject} 2 d^p plus"
    text = probes.contrast(extras, does, "the extra should be 0")
    both = zip(once, twice, strict=True)
    if _is_multiple(extras, lambda s: s.price / 2):
        yield Step("unassigned", WRONG, f"points are charged as unassigned though paired: {text}")
    elif _is_multiple(extras, lambda s: s.far_cost / 2):
        yield Step("cut-off", WRONG, f"close pairs are charged as far ones too: {text}")
    elif not confirmed(Sample(a.setting, b.measured - a.measured, 0) for a, b in both):
        yield Step("pair", WRONG, text)
    elif not totals.surplus_is_right():
        yield Step("unassigned", WRONG, f"there is a charge when no point is unassigned: {text}")
    else:
        yield Step(
            "total", WRONG, probes.contrast(extras, "the total has an extra", "that should be 0")
        )


def _is_multiple(samples: list[Sample], unit: Callable[[Setting], float]) -> bool:
    return any(
        confirmed(sample._replace(right=k * unit(sample.setting)) for sample in samples)
        for k in range(-8, 9)
        if k
    )


def _along_an_axis(totals: Totals) -> Iterator[Step]:
    """The pairs of a stack do not cost d^p each: one alone is wrong, or their sum is."""
    probes, single = totals.probes, _close_pairs(totals)
    if not wrong(single):
        yield from _several_pairs(totals)
        return
    gained = [
        Sample(s, totals.stack(s, 3, 3) - totals.stack(s, 2, 2), s.near[1] ** s.p)
        for s in probes.settings
    ]
    if confirmed(gained):
        yield from _several_pairs(totals)
    elif confirmed(sample._replace(right=-sample.right) for sample in single):
        yield Step("total", WRONG, "the cost of pairs is subtracted; it should be added")
    elif _are_cut_off(totals, single):
        subject = "a close pair is taken for a far one, and costs"
        yield Step("cut-off", WRONG, probes.contrast(single, subject, "it should cost d^p"))
        if any(sample.measured.equals(sample.right) for sample in single):
            yield Step("pair", RIGHT)
    else:
        yield Step(
            "pair", WRONG, probes.contrast(single, "a close pair costs", "it should cost d^p")
        )


def _are_cut_off(totals: Totals, single: list[Sample]) -> bool:
    """Whether the pairs that cost the wrong amount are treated as far, or the far ones as close."""
    far = {s: totals.stack(s, 1, 1, s.length(3)) for s in totals.probes.settings}
    if confirmed(Sample(s, cost, s.length(3) ** s.p) for s, cost in far.items()):
        return True
    some_right = any(sample.measured.equals(sample.right) for sample in single)
    if not some_right and _distances_are_too_long(totals.probes):
        return False

    def as_far(setting: Setting) -> Iterator[Amount | float]:
        alone = totals.stack(setting, 1, 1)
        missed, false = (totals.stack(setting, *shape) - alone for shape in ((2, 1), (1, 2)))
        yield from (setting.far_cost, missed + false)
        yield from [far[setting]] * some_right

    spoiled = [sample for sample in single if sample.wrong and sample.measured.finite]
    return bool(spoiled) and all(any(map(s.measured.equals, as_far(s.setting))) for s in spoiled)


def _distances_are_too_long(probes: Probes) -> bool:
    """Then a far larger c lets the pairs be made after all, though at the wrong cost."""
    for s in probes.settings:
        roomy = s._replace(c=s.length(1000))
        result = probes.result(roomy.stack(1, 1, s.near[1]))
        if result.finite and s.c / 2 < result.value < roomy.c / 20:
            return True
    return False


def _several_pairs(totals: Totals) -> Iterator[Step]:
    """Some pair costs d^p, but k of them do not cost k times that."""
    probes = totals.probes
    for count in (1, 2, 3):
        if wrong(samples := _close_pairs(totals, count)):
            subject = f"{count} close pairs cost" if count > 1 else "the first close pair costs"
            should = f"they should cost {count} d^p" if count > 1 else "it should cost d^p"
            for made in range(count):
                unmade = [
                    s._replace(right=made * s.right / count + (count - made) * s.setting.far_cost)
                    for s in samples
                ]
                if confirmed(unmade):
                    text = f"of {count} pairs that are all close, it makes only {made}"
                    yield Step("assignment", WRONG, text)
                    break
            else:
                yield Step("total", WRONG, probes.contrast(samples, subject, should))
            yield Step("pair", RIGHT)
            return
    for n, m in ((2, 1), (1, 2), (3, 2), (2, 3)):
        changes = [
            Sample(s, totals.stack(s, n, m) - abs(n - m) * s.price, min(n, m) * d**s.p, d)
            for s in probes.settings
            for d in s.near[1:]
        ]
        if wrong(changes):
            subject = f"with {n} true points and {m} estimates, the close pairs cost"
            should = "they should cost " + f"{min(n, m)} d^p".removeprefix("1 ")
            yield Step("total", WRONG, probes.contrast(changes, subject, should))
            yield Step("pair", RIGHT)
            return


def _in_any_direction(totals: Totals) -> Step:
    """A pair should cost what one of the same length costs at the origin, along the first axis."""
    probes = totals.probes
    turned = _slanted(totals, place=(0,))
    if wrong(turned.values()):
        return Step("pair", WRONG, _other_base(probes, turned))
    moved = list(_slanted(totals, _PLACE).values())
    if wrong(moved):
        subject = "a close pair away from the origin costs"
        return Step("pair", WRONG, probes.contrast(moved, subject, "it should cost d^p"))
    equal = [
        Sample(s, _beyond_axis(totals, s.stack(1, 1, 0), s, s.near[1]), 0) for s in probes.settings
    ]
    if wrong(equal):
        text = probes.contrast(equal, "a pair of equal points costs", "it should cost 0")
        return Step("pair", WRONG, text)
    return Step("pair", RIGHT if any(s.measured.answered for s in turned.values()) else CANNOT_TELL)


def _beyond_axis(totals: Totals, case: Case, setting: Setting, d: float) -> Amount:
    """The pair's cost, less any surcharge that a pair along the axis has too."""
    return totals.of(case) - (totals.stack(setting, 1, 1, d) - math.pow(d, setting.p))


def _slanted(totals: Totals, place: tuple[float, ...]) -> dict[Case, Sample]:
    """Pairs that start at this place and run along no axis, in several dimensions."""
    probes, found = totals.probes, {}
    for setting in probes.settings:
        for dim in probes.scope.dims or _DIMENSIONS:
            other, d = setting._replace(dim=dim), setting.near[0]
            start, direction = setting.c * np.resize(place, dim), np.resize(_DIRECTION, dim)
            length = probes.definition.distances(direction[None], np.zeros((1, dim))).item()
            case = other.case([start.tolist()], [(start + direction * d / length).tolist()])
            found[case] = Sample(other, _beyond_axis(totals, case, setting, d), d**setting.p, d)
    return found


def _other_base(probes: Probes, turned: dict[Case, Sample]) -> str:
    meant = probes.definition.base.capitalize()
    for name, base in _BASES.items():
        lengths = (base(np.subtract(case.y[0], case.x[0]), case.p) for case in turned)
        both = zip(turned.values(), lengths, strict=True)
        if confirmed(
            one._replace(right=math.pow(min(d, one.setting.c), one.setting.p)) for one, d in both
        ):
            return f"the base distance is {name}; it should be {meant}"
    dim = next(one.setting.dim for one in turned.values() if one.wrong)
    samples = [one for one in turned.values() if one.setting.dim == dim]
    pair = (
        f"in {dim} dimensions, a close pair along no axis" if dim > 1 else "on a line, a close pair"
    )
    apart = [one._replace(measured=one.measured.root(one.setting.p)) for one in samples]
    if not formula(samples) and (length := formula(apart)):
        return f"{pair} is taken to be {length} apart; it should be d"
    return probes.contrast(samples, f"{pair} costs", "it should cost d^p")
