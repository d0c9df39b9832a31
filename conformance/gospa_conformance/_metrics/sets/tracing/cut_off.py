"""Where pairs stop being made, and what a far one costs."""

from ...interface import CANNOT_TELL, RIGHT, WRONG, Step
from .probes import Amount, Sample, Setting, confirmed, formula, wrong
from .total import Totals

_CLOSE = (0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 0.999, 0.99995)  # in units of c
_JUST_BEYOND = (1, 1.001, 1.05, 1.3, 1.8)
_FAR = (3, 11, 400)
_BISECTIONS = 20


def measure(totals: Totals, unassigned_is_right: bool) -> Step:
    """For a candidate whose close pairs cost d^p."""
    probes = totals.probes
    close, beyond, far = (_ladder(totals, shares) for shares in (_CLOSE, _JUST_BEYOND, _FAR))
    if not any(sample.measured.answered for sample in far):
        return Step("cut-off", CANNOT_TELL)
    if not wrong(close + beyond + far):
        return _several_far_pairs(totals, unassigned_is_right)
    if confirmed(one._replace(right=(one.d or 0) ** one.setting.p) for one in far):
        return Step("cut-off", WRONG, "there is none: a far pair costs d^p; it should cost c^p")
    if not unassigned_is_right and wrong(far) and _are_left_unassigned(totals, far):
        return Step(
            "cut-off", CANNOT_TELL, "a far pair costs two unassigned points, at their price"
        )
    faults = []
    uncut = (
        one for one in beyond if one.wrong and one.measured.equals((one.d or 0) ** one.setting.p)
    )
    if wrong(close) or any(uncut):
        faults.append(_threshold(totals))
    if wrong(far):
        faults.append(probes.contrast(far, "a far pair costs", "it should cost c^p"))
    elif not faults:
        faults.append(
            probes.contrast(beyond, "a pair at c or just beyond costs", "it should cost c^p")
        )
    return Step("cut-off", WRONG, ". Also, ".join(faults))


def _ladder(totals: Totals, shares: tuple[float, ...]) -> list[Sample]:
    return [
        Sample(s, totals.stack(s, 1, 1, d), min(d, s.c) ** s.p, d)
        for s in totals.probes.settings
        for d in map(s.length, shares)
    ]


def _are_left_unassigned(totals: Totals, far: list[Sample]) -> bool:
    for base in (0, 1):  # the price against an empty set, and beside a pair
        missed, false = (
            {one.setting: one.measured for one in totals.surplus(*shape)}
            for shape in ((base + 1, base), (base, base + 1))
        )
        rests = (one.measured - missed[one.setting] - false[one.setting] for one in far)
        if confirmed(Sample(far[0].setting, rest, 0) for rest in rests):
            return True
    return False


def _several_far_pairs(totals: Totals, unassigned_is_right: bool) -> Step:
    for n, m in ((2, 2), (2, 1), (1, 2))[: 3 if unassigned_is_right else 1]:
        samples = [
            Sample(
                s, totals.stack(s, n, m, s.length(3)) - abs(n - m) * s.price, min(n, m) * s.far_cost
            )
            for s in totals.probes.settings
        ]
        if wrong(samples):
            does = "2 far pairs cost" if n == m else "a far pair beside an unassigned point costs"
            should = "they should cost 2 c^p" if n == m else "it should cost c^p"
            return Step("cut-off", WRONG, totals.probes.contrast(samples, does, should))
    return Step("cut-off", RIGHT)


def _threshold(totals: Totals) -> str:
    settings = [s for s in totals.probes.settings if totals.stack(s, 1, 1).answered]
    ends = [Sample(s, _last_close_pair(totals, s), s.c) for s in settings]
    powers = [
        Sample(s, Amount(d.value**s.p, d.error * s.p * d.value ** (s.p - 1)), s.far_cost)
        for s, d, _, _ in ends
    ]
    of_d, of_power = formula(ends), formula(powers)
    if of_power and len(of_power) < len(of_d or of_power + " "):
        return f"pairs stop costing d^p once d^p reaches {of_power}; that should be at c^p"
    shares = [end.measured.value / end.setting.c for end in ends]
    if not of_d and max(shares) - min(shares) < 2e-5:
        return f"pairs stop costing d^p once d reaches {shares[0]:.5g} c; that should be at c"
    if not wrong(ends):
        close = _ladder(totals, _CLOSE)
        return totals.probes.contrast(close, "a pair within c costs", "it should cost d^p")
    return totals.probes.contrast(
        ends, "pairs stop costing d^p once d reaches", "that should be at c"
    )


def _last_close_pair(totals: Totals, setting: Setting) -> Amount:
    def is_close(d: float) -> bool:
        return totals.stack(setting, 1, 1, d).equals(d**setting.p)

    rungs = [setting.length(share) for share in (*_CLOSE, *_JUST_BEYOND, *_FAR)]
    high = next((d for d in rungs if not is_close(d)), rungs[-1])
    low = max((d for d in rungs if d < high), default=0)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if is_close(middle) else (low, middle)
    # Where the cost is continuous, its error blurs the edge.
    cost = totals.stack(setting, 1, 1, high)
    blur = Amount(high**setting.p, 2 * cost.error).root(setting.p).error if cost.finite else 0
    return Amount(high, high - low + blur)
