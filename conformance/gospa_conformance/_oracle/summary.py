"""From observations and findings to a report."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from .._case import number
from .._metrics.interface import Metric, Observation
from .._reports.records import Finding, Run
from .._reports.report import Report
from .._reports.text import parameters
from .._stored import File, read_text
from .findings import excused_failures

_REASONS = 3
_FLOATS = {"double": "double", "single": "32-bit float"}


def summarise(
    name: str, metric: Metric, observations: Sequence[Observation], findings: Sequence[Finding]
) -> Run:
    checked = [one for one in observations if one.answer.trouble != "unsupported"]
    unsupported = _reasons_for_declining(observations)
    notes = []
    if any(one.answer.modified_input for one in observations):
        notes.append("It modifies the sets that it is given.")
    if any(one.failure for one in observations) and metric.right_to_single_precision(observations):
        notes.append(
            "Every answer is right to single precision. If it is meant to compute in 32-bit "
            "floats, pass --precision single."
        )
    if not findings:
        _require_evidence(name, metric, observations, unsupported)
        excused = excused_failures(observations, metric.cases)
        notes += [_excuse(failed, metric) for failed in excused.values()]
    return Run(
        candidate=name,
        metric=metric.name,
        seed=None,
        base=metric.variant()["base"],
        form=metric.variant().get("form"),
        precision=metric.scope.precision,
        checked=dict(Counter("extreme" if one.expected.extreme else one.kind for one in checked)),
        largest=max(metric.cases.size(one.case) for one in checked),
        unsupported=unsupported,
        findings=tuple(findings),
        notes=tuple(notes),
    )


def _reasons_for_declining(observations: Sequence[Observation]) -> dict[str, int]:
    reasons = Counter(o.answer.message for o in observations if o.answer.trouble == "unsupported")
    commonest = dict(reasons.most_common(_REASONS))
    rest = reasons.total() - sum(commonest.values())
    return commonest | ({"other reasons": rest} if rest else {})


def _require_evidence(
    name: str, metric: Metric, observations: Sequence[Observation], unsupported: dict[str, int]
) -> None:
    """Agreeing on empty sets says nothing, unless they were all that it was asked."""
    ordinary = [one for one in observations if not one.expected.extreme]
    telling = [one for one in ordinary if not metric.cases.has_empty_set(one.case)] or observations
    if all(one.answer.trouble == "unsupported" for one in telling):
        why = "".join(f"; {count} unsupported: {why}" for why, count in unsupported.items())
        raise ValueError(f"nothing was checked: {name} answered no case with two sets{why}")
    replayed = observations[0].kind == "replayed"
    if not replayed and all(one.answer.trouble == "unsupported" for one in ordinary):
        raise ValueError("nothing was checked: at this p, every case overflows")


def _excuse(failed: Sequence[Observation], metric: Metric) -> str:
    case, answer = failed[0].case, failed[0].answer
    sets = " against ".join(metric.notation.sets(case).values())
    example = f"{sets} with {parameters(case, type(metric))}"
    if not failed[0].expected.extreme:
        return (
            f"In {len(failed)} case(s) where c^p is not a {_FLOATS[metric.scope.precision]}, such "
            f"as {example}, it takes a pair beyond c for a close one. Testing d < c, not their "
            "powers, avoids that. The distance is right, and only --strict fails on it."
        )
    return (
        f"It overflows, underflows or loses digits in {len(failed)} extreme case(s), on which only "
        f"--strict fails. For {example}, it gives {answer.message or number(answer.distance)} "
        f"instead of {number(failed[0].expected.distance)}."
    )


def known_ids(known_failures: File | Iterable[str] | None) -> list[str]:
    """From ids, or from a file: a saved report, or an id a line with # comments."""
    if known_failures is None or (
        isinstance(known_failures, Iterable) and not isinstance(known_failures, str)
    ):
        return list(known_failures or ())
    text = read_text(known_failures)
    if text.lstrip().startswith("{"):
        return [finding.id for finding in Report.load(known_failures).findings]
    return [entry for line in text.splitlines() if (entry := line.partition("#")[0].strip())]


def report(runs: Sequence[Run], known: Sequence[str]) -> Report:
    """A finding that two faults explain is known if both are."""
    listed = list(dict.fromkeys(part for entry in known for part in entry.split("+")))
    found = {part for run in runs for finding in run.findings for part in finding.id.split("+")}

    def marked(finding: Finding) -> Finding:
        return replace(finding, known=set(finding.id.split("+")) <= set(listed))

    runs = [replace(run, findings=tuple(map(marked, run.findings))) for run in runs]
    return Report(tuple(runs), tuple(entry for entry in listed if entry not in found))
