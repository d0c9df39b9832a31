"""Working out how a function is called, once, before any case is judged."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from .._case import Case, Scope, points
from .arguments import Call
from .connection import Reply
from .conventions import ASSIGNMENTS, COMPONENTS, POINTS, Assumption, Conventions
from .results import PARTS, Path, Reading, at
from .shapes import Sample, distance_path, fields, infer_reading, resembles

Ask = Callable[[Call, str, Case], Reply]

_SIZES = ((5, 3), (3, 4), (4, 4))  # none is the dimension, so rows cannot pass for columns
_EMPTY_SIZES = ((0, 3), (3, 0), (0, 0))
_DIMENSIONS = range(1, 7)
_MISHAPS = 3  # crashes and hangs after which no further convention is tried


@dataclass(frozen=True)
class Habits:
    call: Call
    points: str
    reading: Reading
    scope: Scope
    assumptions: tuple[Assumption, ...]
    hangs: bool


def probe(n: int, m: int, dim: int, p: float, alpha: float, metric: str) -> Sample:
    """Targets far apart, each with an estimate close by: nearly anything gets it right."""
    c, k = 7.0 if p < 100 else 1.5, min(n, m)
    x = [[20.0 * i + axis for axis in range(dim)] for i in range(n)]
    y = [[20.0 * (j + n) + 3 * axis for axis in range(dim)] for j in range(m)]
    pairs = tuple((n - 1 - i, (i + 1) % m) for i in range(k))
    for i, j in pairs:
        y[j] = [v + c * (2 + (i + axis) % 3) / 16 / dim for axis, v in enumerate(x[i])]
    case = Case(points(x), points(y), c, p, alpha, dim)
    near = sum((math.dist(x[i], y[j]) / c) ** p for i, j in pairs)
    total = near + abs(n - m) / alpha if metric == "gospa" else (near + abs(n - m)) / max(n, m, 1)
    unit = c ** min(p, 1000)
    split = dict(zip(PARTS, (near * unit, (n - k) * unit / 2, (m - k) * unit / 2), strict=True))
    return Sample(case, c * total ** (1 / p), split, pairs)


def find_habits(
    ask: Ask,
    calls: Sequence[Call],
    forms: Sequence[str],
    outputs: Sequence[str],
    scope: Scope,
    given: Conventions,
) -> Habits:
    mishaps = 0

    def attempt(call: Call, form: str, dim: int, p: float) -> _Attempt:
        nonlocal mishaps
        alpha = 2.0 if not scope.alphas or 2 in scope.alphas else float(scope.alphas[0])
        probes, replies = [], []
        for n, m in _SIZES + _EMPTY_SIZES:
            excess = max(max(n, m) - scope.max_size, 0)
            n, m = (max(size - excess, min(size, 1)) for size in (n, m))
            probes.append(probe(n, m, dim, p, alpha, scope.metric))
            replies.append(ask(call, form, probes[-1].case))
            if replies[-1].get("trouble"):
                mishaps += 1
                break
        return _Attempt(call, form, dim, p, probes, replies)

    def powers(call: Call) -> list[float]:
        if scope.ps:
            return [float(min(scope.ps, key=lambda p: (p == 1, p)))]
        return [2.0] if call.takes("p") else [2.0, 1.0]

    dims = scope.dims[:1] or (2, 3, 1, 4, 6)
    attempts: list[_Attempt] = []
    for dim in dims:
        for call, form in itertools.product(calls, forms):
            for p in powers(call):
                if mishaps < _MISHAPS and not any(a.perfect for a in attempts):
                    attempts.append(attempt(call, form, dim, p))
        if any(a.right for a in attempts):
            break
    best = max(attempts, key=lambda a: a.score)

    assumed = []
    has_alpha = best.call.takes("alpha")
    if has_alpha and best.call.alpha_is_guessed and not scope.alphas:  # **kwargs may swallow it
        other = ask(best.call, best.form, replace(best.probes[0].case, alpha=1.0))
        has_alpha = other.get("result") != best.replies[0].get("result")
    if not has_alpha and scope.metric == "gospa":
        scope = replace(scope, alphas=_one("alpha", "--alpha", scope.alphas, 2.0))
        assumed.append(Assumption(f"no alpha: asked only alpha = {scope.alphas[0]:g}", "--alpha"))
    if not best.call.takes("p"):
        scope = replace(scope, ps=_one("p", "-p", scope.ps, best.p))
        assumed.append(Assumption(f"no p: asked only p = {scope.ps[0]:g}", "-p"))
    if not scope.dims and best.right and mishaps < _MISHAPS:
        others = [d for d in _DIMENSIONS if d != best.dim]
        others.sort(key=lambda d: abs(d - best.dim))
        tried = (attempt(best.call, best.form, dim, best.p) for dim in others)
        if all(a.refuses if abs(a.dim - best.dim) == 1 else not a.right for a in tried):
            scope = replace(scope, dims=(best.dim,))
            text = f"it raises in other dimensions: asked only dim = {best.dim}"
            assumed.append(Assumption(text, "--dim"))

    has_split = scope.metric == "gospa" and best.probes[0].case.alpha == 2
    reading = infer_reading(best.samples, outputs, best.call, given, has_split)
    assumed = [
        Assumption(f"called as ({str(best.call).replace(',', ', ')})", "--arguments"),
        Assumption(f"a set is {POINTS[best.form]}", "--points"),
        *assumed,
        *_describe(reading, best.samples),
    ]
    hangs = any(reply.get("trouble") == "hangs" for reply in best.replies)
    return Habits(best.call, best.form, reading, scope, tuple(assumed), hangs)


@dataclass(frozen=True)
class _Attempt:
    call: Call
    form: str
    dim: int
    p: float
    probes: list[Sample]
    replies: list[Reply]

    @property
    def answered(self) -> list[Sample]:
        both = zip(self.probes, self.replies, strict=True)
        return [replace(s, result=reply["result"]) for s, reply in both if "result" in reply]

    @property
    def samples(self) -> list[Sample]:
        return [sample for sample in self.answered if sample.pairs]

    def _count(self, samples: list[Sample]) -> int:
        path = distance_path(self.samples, ())
        return sum(
            any(resembles(at(s.result, place), s.distance) for place in (path, *fields(s.result)))
            for s in samples
        )

    @property
    def right(self) -> int:
        return self._count(self.samples)

    @property
    def refuses(self) -> bool:
        return all("error" in reply for reply in self.replies[: len(_SIZES)])

    @property
    def perfect(self) -> bool:
        declined = sum("unsupported" in reply for reply in self.replies[len(_SIZES) :])
        return self._count(self.answered) + declined == len(_SIZES + _EMPTY_SIZES)

    @property
    def score(self) -> tuple[int, int, int, int]:
        return self._count(self.answered), self.right, len(self.samples), len(self.answered)


def _one(name: str, flag: str, values: tuple[float, ...], default: float) -> tuple[float, ...]:
    if len(set(values)) > 1:
        raise ValueError(f"it takes no {name}, so {flag} can only name the one that it uses")
    return values or (default,)


def _describe(reading: Reading, samples: Sequence[Sample]) -> list[Assumption]:
    def place(path: Path) -> str:
        return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)

    found = [f"{role} is result{place(path)}" for role, path in reading.paths.items()]
    assumed = [Assumption(", ".join(found), "--returns")]
    read = reading.paths.values()
    unread = [
        place(path)
        for path in (fields(samples[0].result) if samples else ())
        if "__float__" not in path and not any(used[: len(path)] == path for used in read)
    ]
    if unread:
        assumed.append(Assumption(f"not checked: result{', '.join(unread[:8])}", "--returns"))
    if "missed" in reading.paths or "false" in reading.paths:
        text = f"the components are {COMPONENTS[reading.components]}"
        assumed.append(Assumption(text, "--components"))
    if "pairs" in reading.paths:
        text = f"the assignment is {ASSIGNMENTS[reading.assignment]}, from {reading.index_base}"
        assumed.append(Assumption(text, "--assignment, --index-base"))
        if reading.far_pairs:
            assumed.append(Assumption("the assignment may keep pairs beyond c", "--no-far-pairs"))
    return assumed
