"""Calling a candidate without the cost of a whole check."""

import itertools
from dataclasses import dataclass
from random import Random

import pytest

from gospa_conformance import Conventions
from gospa_conformance._candidates.targets import open_candidate
from gospa_conformance._case import Scope
from gospa_conformance._metrics import metric_of

SYSTEM_PYTHON = "/usr/bin/python3"  # Debian's, which has python3-torch

twins = pytest.mark.parametrize(
    "wrong",
    [pytest.param(False, id="right"), pytest.param(True, id="wrong", marks=pytest.mark.slow)],
)


@dataclass
class Asked:
    name: str
    said: str  # its assumptions and notes
    failures: list
    snippet: str  # of the last case
    distance: float  # its answer to that


def ask(target, *, python=None, scope=None, **conventions):
    """Work out how it is called, and judge its answers to some small cases."""
    scope = Scope(max_size=3, **scope or {})
    with open_candidate(target, scope, Conventions(**conventions), 30, python) as candidate:
        metric = metric_of(candidate.scope)
        generated = (case for _, case in metric.cases.small(Random(0), 40))
        cases = list(itertools.chain(metric.cases.fixed(), generated))
        cases.sort(key=lambda case: bool(case.x and case.y))
        seen = [metric.observe("small", case, candidate.ask(case)) for case in cases]
        said = [f"{each.text} [{each.flag}]" for each in candidate.assumptions]
        return Asked(
            candidate.name,
            "\n".join([*said, *candidate.notes]),
            [one for one in seen if one.failure],
            candidate.snippet(cases[-1:]),
            seen[-1].answer.distance,
        )


def write(folder, files, *, wrong=False):
    """In each example HALF stands for 2, and in its wrong twin for 3."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text.replace("HALF", "3" if wrong else "2"))


def assert_verdict(asked, wrong):
    """A wrong example gives wrong numbers, and no errors that would hint at a bad call."""
    assert {one.failure for one in asked.failures} == ({"wrong"} if wrong else set()), asked


# GOSPA at alpha = 2 from a matrix of distances with m columns, in each language.
SOLVER_PY = """
def solve(d, m, c, p, used=()):
    if len(d) == 0:
        return c**p / HALF * (m - len(used))
    free = [j for j in range(m) if j not in used and d[0][j] < c]
    paired = [d[0][j] ** p + solve(d[1:], m, c, p, (*used, j)) for j in free]
    return min([c**p / HALF + solve(d[1:], m, c, p, used), *paired])

def value(x, y, c, p, base=None):
    import math
    return solve([[(base or math.dist)(u, v) for v in y] for u in x], len(y), c, p) ** (1 / p)
"""
SOLVER_JS = """
function solve(d, m, c, p, used = []) {
  if (!d.length) return (c ** p / HALF) * (m - used.length);
  const paired = d[0].map((w, j) =>
    w < c && !used.includes(j) ? w ** p + solve(d.slice(1), m, c, p, [...used, j]) : Infinity);
  return Math.min(c ** p / HALF + solve(d.slice(1), m, c, p, used), ...paired);
}
const euclid = (u, v) => Math.hypot(...u.map((w, k) => w - v[k]));
const value = (x, y, c, p, base = euclid) =>
  solve(x.map((u) => y.map((v) => base(u, v))), y.length, c, p) ** (1 / p);
"""
SOLVER_M = {
    "solve.m": """function total = solve(d, c, p)
  if isempty(d), total = c ^ p / HALF * sum(size(d)); return, end
  total = c ^ p / HALF + solve(d(2:end, :), c, p);
  for j = find(d(1, :) < c)
    total = min(total, d(1, j) ^ p + solve(d(2:end, [1:j - 1, j + 1:end]), c, p));
  end
end""",
    "value.m": """function d = value(x, y, c, p)
  d = solve(sqrt(sum((permute(x, [2 3 1]) - permute(y, [3 2 1])) .^ 2, 3)), c, p) ^ (1 / p);
end""",
}
