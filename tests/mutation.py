"""One-token mutants of the implementations in conformance/mutants, and how the oracle does on them.

A line that ends in the name of a step is mutated, and its mutants belong to that step. To measure:

    python tests/mutation.py [STYLE ...]
"""

import ast
import copy
import math
import signal
import sys
import warnings
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from gospa_conformance._answer import PARTS, Answer
from gospa_conformance._case import Scope
from gospa_conformance._check import _searched
from gospa_conformance._oracle.campaign import Campaign
from gospa_conformance._oracle.examiner import Examiner

FOLDER = Path(__file__).parent / "conformance/mutants"
STYLES = ("textbook", "with_dummies", "plain_loops")
HELD_OUT = "by_gains"
MAX_SIZE = 8

_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)
_OPERATORS = {kind: [other for other in _ARITHMETIC if other is not kind] for kind in _ARITHMETIC}
_OPERATORS |= {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.Eq: [ast.NotEq],
    ast.Or: [ast.And],
    ast.BitAnd: [ast.BitOr],
}
_SIBLINGS = (
    ("c", "p", "alpha", "gamma"),
    ("weights", "switch_weights"),
    ("n", "m"),
    ("truth", "estimate"),
    ("rows", "columns"),
    ("u", "v"),
    ("min", "max"),
    ("minimum", "maximum"),
    ("sum", "mean", "amax"),
)
_DROPPED_CALLS = ("abs", "sqrt")


@dataclass(frozen=True)
class Mutant:
    style: str
    step: str
    line: str
    source: str

    def __str__(self):
        return f"{self.style}: {self.line}"


def _replacements(node, names):
    """An operator, name or constant gives way to others of its kind, or an operand is dropped."""

    def changed(**fields):
        return type(node)(**{**dict(ast.iter_fields(node)), **fields})

    def siblings(name):
        return [other for group in _SIBLINGS if name in group for other in group if other != name]

    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        yield from (changed(op=kind()) for kind in _OPERATORS.get(type(node.op), ()))
    if isinstance(node, ast.BinOp):
        yield from (node.left, node.right)
    if isinstance(node, ast.Compare):
        yield from (changed(ops=[kind()]) for kind in _OPERATORS.get(type(node.ops[0]), ()))
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        yield from (changed(id=name) for name in siblings(node.id) if name in names)
    if isinstance(node, ast.Attribute):
        yield from (changed(attr=name) for name in siblings(node.attr))
    if isinstance(node, ast.Constant) and isinstance(node.value, bool):
        yield changed(value=not node.value)
    elif isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        yield from (changed(value=node.value + shift) for shift in (1, -1))
    if isinstance(node, ast.Call) and ast.unparse(node.func).endswith(_DROPPED_CALLS):
        yield node.args[0]


class _Replace(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old, self.new = old, new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


@cache
def mutants(style):
    return mutate((FOLDER / f"{style}.py").read_text(), style)


def mutate(text, style):
    steps = {k: line.partition("  # ")[2] for k, line in enumerate(text.splitlines(), 1)}
    tree, found = ast.parse(text), {}
    original = ast.unparse(tree)
    for position, function in enumerate(tree.body):
        names = {"min", "max", *(n.id for n in ast.walk(function) if isinstance(n, ast.Name))}
        for index, node in enumerate(ast.walk(function)):
            step = steps.get(getattr(node, "lineno", None))
            for new in _replacements(node, names) if step else ():
                changed = copy.deepcopy(tree)
                old = list(ast.walk(changed.body[position]))[index]
                source = ast.unparse(_Replace(old, new).visit(changed))
                both = zip(source.splitlines(), original.splitlines(), strict=True)
                if line := next((a.strip() for a, b in both if a != b), None):
                    found.setdefault(source, Mutant(style, step, line, source))
    return list(found.values())


def _stop(*_):
    raise TimeoutError


class InProcess:
    """A candidate without a process of its own, which is several times as quick to check."""

    name, tells_ints_from_floats = "mutant", False

    def __init__(self, function, **scope):
        self.function, self.count = function, function.__code__.co_argcount - 2
        self.scope = Scope(**{"alphas": (2.0,) * (self.count == 2), "max_size": MAX_SIZE, **scope})
        self.connection = SimpleNamespace(history=[], impatient=False, close=bool, start=bool)

    def snippet(self, cases):
        return ""

    def arguments(self, case):
        return *case.arrays(), *(case.c, case.p, case.alpha)[: self.count]

    def ask(self, case):
        previous = signal.signal(signal.SIGVTALRM, _stop)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.25)  # An endless loop counts as an error here.
        try:
            with warnings.catch_warnings(action="ignore"):
                result = self.function(*self.arguments(case))
        except Exception as error:
            return Answer(trouble="raises", message=type(error).__name__)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.signal(signal.SIGVTALRM, previous)
        return self.read(result, case)

    def read(self, result, case):
        result = result if isinstance(result, dict) else {"distance": result}
        if not all(np.ndim(value) == 0 and np.isrealobj(value) for value in result.values()):
            return Answer(trouble="junk", message="not a real number")
        has_split = "missed" in result and case.alpha == 2
        split = tuple(float(result[part]) for part in PARTS) if has_split else None
        return Answer(float(result["distance"]), split)

    @staticmethod
    def trials(style):
        return _trials(style)


def load(source):
    namespace = {}
    exec(source, namespace)
    return namespace["gospa"]


def findings(function, runner=InProcess, seed=0, **scope):
    examiner = Examiner(runner(function, **scope))
    return _searched(Campaign(examiner, lambda done, total: None, None), seed, False).findings


@cache
def _trials(style):
    """Random cases that owe nothing to the oracle, with the unchanged code's answers."""
    rng = np.random.default_rng(7)
    original, trials = InProcess(load((FOLDER / f"{style}.py").read_text())), []
    for _ in range(600):
        dim, c = rng.integers(1, 5), float(rng.choice([0.4, 1, 3, 8, 30]))
        x, y = (rng.normal(0, c / rng.choice([1, 4]), (rng.integers(6), dim)) for _ in "xy")
        x, y = (x.round(), y.round()) if rng.random() < 0.3 else (x, y)
        p, alpha = float(rng.choice([1, 2, 2.5, 3])), float(rng.choice([0.5, 1, 2]))
        alpha = alpha if original.count == 3 else 2.0
        case = SimpleNamespace(arrays=lambda x=x, y=y: (x.copy(), y.copy()), c=c, p=p, alpha=alpha)
        trials.append((case, original.ask(case), not x.size or (x != x.round()).any()))
    return trials


def nature(mutant, runner=InProcess):
    """ "equivalent", "wrong", or "broken" if it has no number for any two non-empty sets."""
    candidate, differs, answers, silences = runner(load(mutant.source)), False, False, 0
    for case, right, has_no_ties in runner.trials(mutant.style):
        answer = candidate.ask(case)
        silences += answer.message == "TimeoutError"
        given, wanted = ((a.distance, *(a.split or ()) * int(has_no_ties)) for a in (answer, right))
        numbers = zip(given, wanted, strict=False)
        close = all(math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9) for a, b in numbers)
        differs |= bool(answer.trouble) or not close
        answers |= not answer.trouble and all(map(len, case.arrays()))
        if silences:
            return "endless"
        if differs and answers:
            return "wrong"
    return "broken" if differs else "equivalent"


def outcome(mutant, runner=InProcess):
    """What the mutant is, and what the oracle says: "pass", or its first finding's step."""
    kind = nature(mutant, runner)
    if kind in ("broken", "endless"):
        return kind, None
    found = findings(load(mutant.source), runner)
    return kind, found[0].step if found else "pass"


def main(styles, runner=InProcess, sample=slice(None)):
    for style in styles:
        counts = Counter()
        for mutant in mutants(style)[sample]:
            kind, said = outcome(mutant, runner)
            counts[kind] += 1
            if kind == "wrong":
                counts["caught"] += said != "pass"
                counts["traced"] += said == mutant.step
            if kind == "equivalent":
                counts["blamed"] += said != "pass"
            if said != {"wrong": mutant.step, "equivalent": "pass"}.get(kind):
                print(f"  {kind} in {mutant.step}, but {said}: {mutant.line}")
        print(style, dict(counts), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or [*STYLES, HELD_OUT])
