"""From observations and findings to a report."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from .._case import set_size
from .._reports.report import File, Finding, Report, Run
from .._reports.text import describe, number, point_set
from .._stored import read_text
from .findings import excused_failures
from .judge import Observation

_REASONS = 3


def summarise(
    name: str,
    metric: str,
    seed: int | None,
    seen: Sequence[Observation],
    findings: Sequence[Finding],
    assumptions: dict[str, str],
    notes: Sequence[str],
) -> Run:
    checked = [one for one in seen if one.answer.trouble != "unsupported"]
    reasons = Counter(one.answer.message for one in seen if one.answer.trouble == "unsupported")
    unsupported = dict(reasons.most_common(_REASONS))
    if rest := reasons.total() - sum(unsupported.values()):
        unsupported["other reasons"] = rest
    # Agreeing on empty sets says nothing of an implementation, unless they were all it was asked.
    telling = [one for one in seen if one.case.x and one.case.y and not one.extreme] or seen
    if not findings and all(one.answer.trouble == "unsupported" for one in telling):
        why = "".join(f"; {count} unsupported: {why}" for why, count in unsupported.items())
        raise ValueError(f"nothing was checked: {name} answered no case with two sets{why}")
    if not findings and seen[0].kind != "replayed" and all(one.extreme for one in checked):
        raise ValueError("nothing was checked: at this p, every case overflows")
    notes = list(notes)
    if any(one.answer.modified_input for one in seen):
        notes.append("It modifies the sets that it is given.")
    if not findings:
        notes += [_excuse(failed, metric) for failed in excused_failures(seen).values()]
    return Run(
        candidate=name,
        metric=metric,
        seed=seed,
        assumptions=assumptions,
        checked=dict(Counter("extreme" if one.extreme else one.kind for one in checked)),
        largest=max(set_size(one.case) for one in checked),
        unsupported=unsupported,
        findings=tuple(findings),
        notes=tuple(notes),
    )


def _excuse(failed: Sequence[Observation], metric: str) -> str:
    case, answer = failed[0].case, failed[0].answer
    example = f"{point_set(case.x)} against {point_set(case.y)} with {describe(case, metric)}"
    if not failed[0].extreme:
        return (
            f"In {len(failed)} case(s) where c^p is not a double, such as {example}, it takes a "
            "pair beyond c for a close one. Testing d < c, not their powers, avoids that. The "
            "distance is right, and only --strict fails on it."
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
