"""From all that was seen to one finding for each root cause."""

from collections.abc import Sequence
from dataclasses import replace

from .._candidates.targets import Candidate
from .._case import Case, Scope
from .._reports.report import Finding
from .diagnosis import diagnose
from .isolation import isolate, plainest
from .judge import Observation, optima
from .regions import right_whenever
from .shrinking import complexity

_TITLES = {
    "distance": "wrong distance",
    "split": "wrong split",
    "pairs": "wrong assignment",
    "raises": "an error",
    "crashes": "a crash",
    "hangs": "no answer",
    "junk": "an unreadable answer",
}
EXCUSED = {
    "extreme-values": (
        "unknown; it fails only at extreme values",
        "divide the distances by a scale near the result before raising them to a power",
    ),
    "rounded-cut-off": (
        "pairs beyond c are taken for close ones, but only where c^p is not a double",
        "test d < c itself: two ways of computing c^p can differ in the last bit",
    ),
}
_NARROWING = {"alpha =": "--alpha", "p =": "-p", "dim ": "--dim", "no set has": "--max-size"}


def find(
    seen: Sequence[Observation], scope: Scope, candidate: Candidate | None, strict: bool
) -> list[Finding]:
    """Without a candidate, as for a file of answers, nothing can be asked again."""
    ordinary = [one for one in seen if not one.excused and one.answer.trouble != "unsupported"]
    findings = []
    for family in ("wrong", "raises", "crashes", "hangs", "junk"):
        if failed := [one for one in ordinary if one.family == family]:
            findings.append(_explain(failed, ordinary, scope.metric, candidate))
    findings = _merged(findings, ordinary)
    if findings or not strict:  # An ordinary fault spoils the other cases too, and comes first.
        return findings
    for id, failed in excused_failures(seen).items():
        finding = _finding(failed[0], scope.metric, len(failed), candidate, [])
        diagnosis, mend = EXCUSED[id]
        findings.append(replace(finding, id=id, diagnosis=diagnosis, mend=mend))
    return findings


def excused_failures(seen: Sequence[Observation]) -> dict[str, list[Observation]]:
    groups: dict[str, list[Observation]] = {}
    for one in seen:
        if one.excused and one.symptoms:
            groups.setdefault("extreme-values" if one.extreme else "rounded-cut-off", []).append(
                one
            )
    groups.get("rounded-cut-off", []).sort(key=lambda one: complexity(one.case))
    return groups


def recurrence(old: Finding, seen: Observation, candidate: Candidate) -> Finding:
    """One case cannot tell faults apart, so a saved diagnosis stands only for the same answer."""
    new = _finding(seen, candidate.scope.metric, 1, candidate, list(old.history))
    before, now = (repr((f.actual, f.actual_split, f.actual_pairs)) for f in (old, new))
    if before != now or old.title != new.title:
        return new
    return replace(old, count=1, message=new.message, log=new.log, snippet=new.snippet, known=False)


def _explain(
    failed: list[Observation], ordinary: list[Observation], metric: str, candidate: Candidate | None
) -> Finding:
    shown = plainest(failed)
    also_failed: list[Case] = []
    history = None
    if candidate:
        shown, history = isolate(candidate, shown, failed[0], also_failed)
    finding = _finding(shown, metric, len(failed), candidate, history or [])
    if history is not None:
        mend = "compute the result from the arguments alone: no cache, counter or chance"
        return replace(finding, id="hidden-state", diagnosis="hidden state", mend=mend)
    passed = [one.case for one in ordinary if not one.symptoms]
    region = right_whenever(passed, [one.case for one in failed], also_failed)
    answered = [shown, *(one for one in ordinary if not one.answer.trouble)]
    if shown.answer.trouble or not (found := diagnose(answered, metric)):
        return replace(finding, right_when=region, mend=_advice(region, shown))
    faults, pairs = found
    return replace(
        finding,
        id="+".join(fault.id for fault in faults),
        right_when=region,
        diagnosis=", and ".join(fault.name for fault in faults),
        mend="; ".join(fault.mend for fault in faults),
        modelled_pairs=pairs,
    )


def _advice(region: tuple[str, ...], shown: Observation) -> str:
    if shown.answer.trouble == "hangs":
        return "if it is only slow, raise --timeout; a program must flush each line that it answers"
    if flag := _narrowing_flag(region):
        return f"if it is meant for those cases only, narrow the check with {flag}"
    if shown.symptoms & {"split", "pairs"}:
        return "if its result means something other than was assumed, say so with the flags below"
    return ""


def _narrowing_flag(region: tuple[str, ...]) -> str | None:
    flags = (
        flag for text in region for start, flag in _NARROWING.items() if text.startswith(start)
    )
    return next(flags, None)


def _merged(findings: list[Finding], ordinary: list[Observation]) -> list[Finding]:
    """Symptoms have one cause if they spare the same cases, or if one parameter decides all."""
    if len(findings) > 1:
        failed = [one.case for one in ordinary if one.symptoms]
        joint = right_whenever([one.case for one in ordinary if not one.symptoms], failed, [])
        if _narrowing_flag(joint) in ("--alpha", "-p", "--dim"):
            findings = [replace(finding, right_when=joint) for finding in findings]
    causes: dict[object, Finding] = {}
    for finding in findings:
        cause = finding.right_when or finding.id
        first = causes.setdefault(cause, replace(finding, count=0))
        causes[cause] = replace(first, count=first.count + finding.count)
    return list(causes.values())


def _finding(
    seen: Observation, metric: str, count: int, candidate: Candidate | None, history: list[Case]
) -> Finding:
    case, answer = seen.case, seen.answer
    symptom = next(symptom for symptom in _TITLES if symptom in seen.symptoms)
    best = [] if seen.extreme else optima(case, seen.expected)
    has_split = metric == "gospa" and case.alpha == 2
    return Finding(
        id=_TITLES[symptom].removeprefix("an ").removeprefix("a ").replace(" ", "-"),
        title=_TITLES[symptom],
        count=count,
        case=case,
        history=tuple(history),
        expected=seen.expected.distance,
        actual=None if answer.trouble else answer.distance,
        expected_splits=tuple(split for split, _ in best if has_split),
        actual_split=answer.split if has_split else None,
        expected_pairs=best[0][1] if best else None,
        actual_pairs=answer.pairs,
        message=answer.message,
        log=answer.log,
        snippet=candidate.snippet([*history, case]) if candidate else "",
    )
