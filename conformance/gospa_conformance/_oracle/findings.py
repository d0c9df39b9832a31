"""From all observations to one finding for each root cause."""

from collections.abc import Sequence
from dataclasses import replace

from .._metrics.interface import Cases, Condition, Fault, Metric, Observation
from .._reports.records import Finding
from .examiner import Examiner
from .isolation import Counterexample, isolate, plainest
from .regions import narrowing_flag, right_whenever

# Symptom: the id and the title of a finding without a diagnosis. The gravest comes first.
_SYMPTOMS = {
    "distance": ("wrong-distance", "wrong distance"),
    "split": ("wrong-split", "wrong split"),
    "pairs": ("wrong-assignment", "wrong assignment"),
    "raises": ("error", "an error"),
    "crashes": ("crash", "a crash"),
    "hangs": ("no-answer", "no answer"),
    "junk": ("unreadable-answer", "an unreadable answer"),
}
HIDDEN_STATE = Fault(
    "hidden-state",
    "hidden state",
    "compute the result from the arguments alone: no cache, counter or chance",
)
EXTREME_VALUES = Fault(
    "extreme-values",
    "unknown; it fails only at extreme values",
    "divide the distances by a scale near the result before raising them to a power",
)
ROUNDED_POWER = Fault(
    "rounded-cut-off",
    "pairs beyond c are taken for close ones, but only where c^p is not a double",
    "test d < c itself: two ways of computing c^p can differ in the last bit",
)


def find(
    observations: Sequence[Observation], metric: Metric, examiner: Examiner | None, strict: bool
) -> list[Finding]:
    """Without an examiner, as for a file of answers, nothing can be asked again."""
    ordinary = [o for o in observations if not o.excused and o.answer.trouble != "unsupported"]
    findings = []
    for failure in ("wrong", "raises", "crashes", "hangs", "junk"):
        if failed := [one for one in ordinary if one.failure == failure]:
            findings.append(_explained(failed, ordinary, metric, examiner))
    if findings or not strict:  # An ordinary fault spoils the other cases too, and comes first.
        return _merged(findings, ordinary, metric.cases)
    return [
        _diagnosed(_finding(Counterexample(failed[0]), len(failed), metric, examiner), [fault])
        for fault, failed in excused_failures(observations, metric.cases).items()
    ]


def excused_failures(
    observations: Sequence[Observation], cases: Cases
) -> dict[Fault, list[Observation]]:
    groups: dict[Fault, list[Observation]] = {}
    for one in observations:
        if one.excused and one.symptoms:
            fault = EXTREME_VALUES if one.expected.extreme else ROUNDED_POWER
            groups.setdefault(fault, []).append(one)
    groups.get(ROUNDED_POWER, []).sort(key=lambda one: cases.complexity(one.case))
    return groups


def replay(old: Finding, examiner: Examiner) -> tuple[Observation, Finding | None]:
    """One case cannot tell faults apart, so a saved diagnosis stands only for the same answer."""
    if not examiner.metric.cases.allows(old.case):
        raise ValueError(f"the case of [{old.id}] lies outside what this candidate is asked")
    if old.id == HIDDEN_STATE.id:
        examiner.candidate.connection.close()
    for earlier in old.history:
        examiner.candidate.ask(earlier)
    observation = examiner.observe(
        "extreme" if old.id == EXTREME_VALUES.id else "replayed", old.case
    )
    was_strict = old.id in (EXTREME_VALUES.id, ROUNDED_POWER.id)
    if not (observation.failure or (observation.symptoms and was_strict)):
        return observation, None
    new = _finding(Counterexample(observation, old.history), 1, examiner.metric, examiner)
    before, now = (repr((f.title, f.actual, f.actual_split, f.actual_pairs)) for f in (old, new))
    same = replace(old, count=1, message=new.message, log=new.log, snippet=new.snippet, known=False)
    return observation, same if before == now else new


def _explained(
    failed: list[Observation],
    ordinary: list[Observation],
    metric: Metric,
    examiner: Examiner | None,
) -> Finding:
    example = (
        isolate(examiner, failed) if examiner else Counterexample(plainest(failed, metric.cases))
    )
    finding, shown = _finding(example, len(failed), metric, examiner), example.observation
    if example.history is not None:
        return _diagnosed(finding, [HIDDEN_STATE])
    passed = [one.case for one in ordinary if not one.symptoms]
    region = right_whenever(metric.cases, passed, [one.case for one in failed], example.also_failed)
    finding = replace(finding, right_when=tuple(condition.text for condition in region))
    answered = [shown, *(one for one in ordinary if not one.answer.trouble)]
    if shown.answer.trouble or not (diagnosis := metric.diagnose(answered)):
        return replace(finding, mend=_advice(region, shown))
    return replace(_diagnosed(finding, diagnosis.faults), modelled_pairs=diagnosis.pairs)


def _diagnosed(finding: Finding, faults: Sequence[Fault]) -> Finding:
    return replace(
        finding,
        id="+".join(fault.id for fault in faults),
        diagnosis=", and ".join(fault.name for fault in faults),
        mend="; ".join(fault.mend for fault in faults),
    )


def _advice(region: Sequence[Condition], shown: Observation) -> str:
    if shown.answer.trouble == "hangs":
        return "if it is only slow, raise --timeout; a program must flush each line that it answers"
    if flag := narrowing_flag(region):
        return f"if it is meant for those cases only, narrow the check with {flag}"
    if shown.symptoms & {"split", "pairs"}:
        return "if its result means something other than was assumed, say so with the flags below"
    return ""


def _merged(findings: list[Finding], ordinary: list[Observation], cases: Cases) -> list[Finding]:
    """Symptoms have one cause if they spare the same cases, or if one parameter decides all."""
    if len(findings) > 1:
        passed = [one.case for one in ordinary if not one.symptoms]
        joint = right_whenever(cases, passed, [one.case for one in ordinary if one.symptoms], [])
        if narrowing_flag(joint) not in (None, "--max-size"):
            texts = tuple(condition.text for condition in joint)
            findings = [replace(finding, right_when=texts) for finding in findings]
    causes: dict[object, Finding] = {}
    for finding in findings:
        cause = finding.right_when or finding.id
        first = causes.setdefault(cause, replace(finding, count=0))
        causes[cause] = replace(first, count=first.count + finding.count)
    return list(causes.values())


def _finding(
    example: Counterexample, count: int, metric: Metric, examiner: Examiner | None
) -> Finding:
    shown, history = example.observation, tuple(example.history or ())
    case, expected, answer = shown.case, shown.expected, shown.answer
    id, title = next(names for symptom, names in _SYMPTOMS.items() if symptom in shown.symptoms)
    optima = [] if expected.extreme else metric.optima(case, expected)
    has_split = expected.split_tolerance is not None
    return Finding(
        id=id,
        title=title,
        count=count,
        case=case,
        history=history,
        expected=expected.distance,
        actual=None if answer.trouble else answer.distance,
        expected_splits=tuple(optimum.split for optimum in optima if has_split),
        actual_split=answer.split if has_split else None,
        expected_pairs=optima[0].pairs if optima else None,
        actual_pairs=answer.pairs,
        message=answer.message,
        log=answer.log,
        snippet=examiner.candidate.snippet([*history, case]) if examiner else "",
    )
