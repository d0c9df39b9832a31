"""From all observations to one finding for each root cause."""

from collections.abc import Sequence
from dataclasses import replace

from .._metrics.interface import Cases, Condition, Fault, Metric, Observation
from .._reports.records import WRONG_ASSIGNMENT, WRONG_DISTANCE, WRONG_SPLIT, Finding
from .examiner import Examiner
from .isolation import Counterexample, isolate, plainest
from .regions import narrowing_flag, right_whenever
from .steps import with_faults, with_one_table, with_trace, without_probes

# Symptom: the id and the title of a finding without a diagnosis. The gravest comes first.
_SYMPTOMS = {
    "distance": ("wrong-distance", WRONG_DISTANCE),
    "earlier distance": ("wrong-distance", "wrong distance at an earlier step"),
    "split": ("wrong-split", WRONG_SPLIT),
    "pairs": ("wrong-assignment", WRONG_ASSIGNMENT),
    "raises": ("error", "an error"),
    "crashes": ("crash", "a crash"),
    "hangs": ("no-answer", "no answer"),
    "junk": ("unreadable-answer", "an unreadable answer"),
}
_EVIDENCE = 20  # answers about two non-empty sets; many models would fit fewer

HIDDEN_STATE = Fault(
    "hidden-state",
    "hidden state",
    "compute the result from the arguments alone: no cache, counter or chance",
    "state",
)
EXTREME_VALUES = Fault(
    "extreme-values",
    "unknown; it fails only at extreme values",
    "divide the distances by a scale near the result before raising them to a power",
    "precision",
)
ROUNDED_POWER = Fault(
    "rounded-cut-off",
    "pairs beyond c are taken for close ones, but only where c^p is not a double",
    "test d < c itself: two ways of computing c^p can differ in the last bit",
    "precision",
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
        return with_one_table(_merged(findings, ordinary, metric.cases))
    return [
        _diagnosed(
            _finding(Counterexample(failed[0]), len(failed), metric, examiner), [fault], metric
        )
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
        return without_probes(_diagnosed(finding, [HIDDEN_STATE], metric), metric)
    region = _region(failed, ordinary, example, metric.cases)
    finding = replace(finding, right_when=tuple(condition.text for condition in region))
    if examiner and shown.failure not in ("crashes", "hangs"):  # Each would cost a new process.
        finding = with_trace(finding, metric.trace(examiner.probe, ordinary, shown))
    elif shown.symptoms & {"split", "pairs"}:
        finding = replace(finding, step="split" if "split" in shown.symptoms else "assignment")
    answered = [shown, *(one for one in ordinary if not one.answer.trouble)]
    has_evidence = not shown.answer.trouble and _is_enough(answered, ordinary, metric.cases)
    diagnosis = metric.diagnose(answered) if has_evidence else None
    if shown.failure == "raises":
        diagnosis = metric.diagnose_error([shown, *ordinary])
    if not diagnosis:
        return replace(finding, mend=_advice(region, shown, metric.steps.get(finding.step or "")))
    return replace(_diagnosed(finding, diagnosis.faults, metric), modelled_pairs=diagnosis.pairs)


def _region(
    failed: list[Observation], ordinary: list[Observation], example: Counterexample, cases: Cases
) -> tuple[Condition, ...]:
    passed = [one for one in ordinary if not one.symptoms]
    of_parts = all(one.symptoms <= {"split", "pairs"} for one in failed)
    if of_parts and all(one.expected.split_tolerance is not None for one in failed):
        # Where no split is checked, passing says nothing about it.
        passed = [one for one in passed if one.expected.split_tolerance is not None]
    passed_cases, failed_cases = ([one.case for one in group] for group in (passed, failed))
    return right_whenever(cases, passed_cases, failed_cases, example.also_failed)


def _is_enough(answered: list[Observation], ordinary: list[Observation], cases: Cases) -> bool:
    given, asked = (
        sum(not cases.has_empty_set(one.case) for one in group) for group in (answered, ordinary)
    )
    return given >= min(_EVIDENCE, asked / 2)


def _diagnosed(finding: Finding, faults: Sequence[Fault], metric: Metric) -> Finding:
    return replace(
        with_faults(finding, faults, metric),
        id="+".join(fault.id for fault in faults),
        diagnosis=", and ".join(fault.name for fault in faults),
        mend="; ".join(fault.mend for fault in faults),
    )


def _advice(region: Sequence[Condition], shown: Observation, rule: str | None) -> str:
    """`rule` is what the wrong step should do. Narrowing would hide a wrong number, not mend it."""
    if shown.answer.trouble == "hangs":
        return "if it is only slow, raise --timeout; a program must flush each line that it answers"
    if shown.answer.trouble and (flag := narrowing_flag(region)):
        return f"if it is meant for those cases only, narrow the check with {flag}"
    if shown.symptoms & {"split", "pairs"}:
        flags = "--components" if "split" in shown.symptoms else "--index-base or --far-pairs"
        other_meaning = f"if its result means something other than was assumed, say so with {flags}"
        return f"{rule}; {other_meaning}" if rule else other_meaning
    return rule or ""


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
    seen, history = example.observation, tuple(example.history or ())
    shown = metric.judge(seen.kind, seen.case, seen.answer)  # What is reported is exact.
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
        returned_split=answer.returned_split
        if has_split and answer.components != "powers"
        else None,
        components=answer.components,
        expected_pairs=optima[0].pairs if optima else None,
        actual_pairs=answer.pairs,
        by_step=metric.mismatches_by_step(shown),
        message=answer.message,
        log=answer.log,
        snippet=examiner.candidate.snippet([*history, case]) if examiner else "",
    )
