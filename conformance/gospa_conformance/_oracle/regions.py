"""Where a failing candidate is right."""

from collections.abc import Sequence

from .._metrics.interface import AnyCase, Cases, Condition

_CHANCE = 1e-5  # that as many cases, taken at random, would all be right
_MOST = 3


def right_whenever(
    cases: Cases, passed: Sequence[AnyCase], failed: Sequence[AnyCase], refuting: Sequence[AnyCase]
) -> tuple[Condition, ...]:
    """Conditions under which nothing failed, too often for chance; `refuting` also failed."""
    rate = len(failed) / (len(failed) + len(passed))
    found: dict[Condition, set[int]] = {}
    for condition in cases.conditions([*failed, *refuting]):
        if not any(map(condition.holds, [*failed, *refuting])):
            support = {index for index, case in enumerate(passed) if condition.holds(case)}
            # Failures that all have large sets are rare, but no accident.
            significant = (1 - rate) ** len(support) < _CHANCE or condition.flag == "--max-size"
            if significant and not any(support <= other for other in found.values()):
                found[condition] = support
    return tuple(sorted(found, key=lambda condition: -len(found[condition]))[:_MOST])


def narrowing_flag(region: Sequence[Condition]) -> str | None:
    return next((condition.flag for condition in region if condition.flag), None)
