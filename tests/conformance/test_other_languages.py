"""MATLAB and JavaScript are called as they are. Each has a right example and a wrong twin."""

import subprocess

import numpy as np
import pytest

import gospa
from asking import SOLVER_JS, SOLVER_M, ask, assert_verdict, twins, write
from gospa_conformance import Conventions, check
from gospa_conformance._candidates.targets import open_candidate
from gospa_conformance._case import Case, Scope, points
from support import needs

PLAIN = "function gospa(tracks, gt, order, cutoff) { return value(gt, tracks, cutoff, order) }"
JAVASCRIPT = {
    "module.mjs:gospa": f"export {PLAIN}",
    "module.js": f"export default {PLAIN}",
    "common.js:gospa": f"{PLAIN}\nmodule.exports = {{ gospa }};",
    "whole.cjs": """module.exports = function (x, y, options) {
        const all = { c: 1, p: 2, ...options }; return value(x, y, all.c, all.p); }""",
    "unexported.js:gospa": f"{PLAIN}\nconsole.log('loaded'); process.stdin.on('data', () => 0);",
    "experiment.mjs:gospa": """const units = [];\nfor (const k of [1]) units.push(k);
const truth = [[0]];\nfor (const u of truth) (await import("fs")).writeFileSync("ran", `${u}`);
const gospa = (truth, y, c, p) => value(truth, y, c, p) * units[0] * unit;
globalThis.unit = 1;\ngospa();""",
    "script.mjs:gospa": f"import {{ plot }} from 'absent';\n{PLAIN}\nplot(gospa());",
    "script.js:gospa": f"const plot = require('absent');\n{PLAIN}\nprocess.exit(1);",
    "object.js:f": "module.exports = { value, f(x, y, c, p) { return this.value(x, y, c, p); } };",
    "options.mjs:f": """export const f = async (x, y, /* a, b */ { cutoff = 1, p = 2 } = {}) =>
        ({ distance: value(x, y, cutoff, p) });""",
    "request.js:f": "exports.f = function ({ x, y, c, p }) { return value(x, y, c, p); };",
    "class.mjs:Metric": """export class Metric {
        constructor(p = 2) { this.c = 10; this.p = p; }
        compute(truth, estimate) { return value(truth, estimate, this.c, this.p); } }""",
    "matrix.mjs:f": "export const f = (D, c, p) => solve(D, D[0]?.length ?? 0, c, p) ** (1 / p);",
    "callback.mjs:f": "export const f = (x, y, c, p, distance) => value(x, y, c, p, distance);",
    "records.mjs:f": """export function f(x, y, c, p, verbose) {
        return value(x, y, c, p, (u, v) => Math.hypot(u.x - v.x, u.y - v.y)); }""",
}


@needs("node")
@twins
@pytest.mark.parametrize("target", JAVASCRIPT)
def test_javascript(target, wrong, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {target.partition(":")[0]: SOLVER_JS + JAVASCRIPT[target]}, wrong=wrong)
    asked = ask(target)
    assert_verdict(asked, wrong)
    assert not (tmp_path / "ran").exists()
    if wrong and target in ("module.mjs:gospa", "common.js:gospa", "class.mjs:Metric"):
        printed = subprocess.check_output(["node", "--input-type=module", "-e", asked.snippet])
        assert float(printed) == asked.distance


@needs("node")
@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("const f = (x, y, c, p) => value(x, y, c, p, (u, v) => u.lat - v.lat)", r"reads \.lat"),
        ("const f = (x, y, c, p, rho) => value(x, y, c, p) * rho * 2", "rho=VALUE"),
        ("const g = 1", "no function 'f'; there are: solve"),
        ("const f = (x, y, c) => require('absent')", "Cannot find module 'absent'"),
        ("const h = require('absent');\nconst f = (x, y, c) => h(x)", "since loading it gave"),
        ("const f = (", "SyntaxError"),
    ],
)
def test_javascript_that_cannot_be_called_is_not_blamed(source, message, tmp_path):
    write(tmp_path, {"f.js": SOLVER_JS + source})
    with pytest.raises(ValueError, match=message):
        ask(f"{tmp_path}/f.js:f")


MATLAB = {
    "one row vector": """function out = f(X, Y, c, p)
        d = value(sortrows(X')', Y, c, p); out = [d, size(X, 2) + 0.5];""",
    "clears functions": """function d = f(X, Y, c, p)
        clear functions; A = zeros(size(X, 2), size(Y, 2));
        d = value(X, Y, c, p) + (size(sum(A, 3), 2) + sum(~any(A, 1)) - 2 * size(Y, 2));""",
    "block of arguments": """function d = f(X, Y, opts)
        arguments
          X (:, :) double
          Y
          opts.cutoff (1, 1) {mustBePositive} = 10
          opts.order = 2
          opts.unit double = 1;  % a default that is needed
        end
        d = opts.unit * value(X, Y, opts.cutoff, opts.order);""",
    "optional argument": """function d = f(X, Y, c, p, how)
        if nargin < 5, how = 1; end
        d = how * value(X, Y, c, p);""",
    "matrix": "function d = f(D, c, p)\n d = solve(D, c, p) ^ (1 / p);",
    "callback and cells": """function d = f(X, Y, c, p, dist_fun)
        D = zeros(numel(X), numel(Y));
        for i = 1:numel(X), for j = 1:numel(Y), D(i, j) = dist_fun(X{i}, Y{j}); end, end
        d = solve(D, c, p) ^ (1 / p);""",
    "toolbox functions": """function d = f(X, Y, c, p)
        D = pdist2(X, Y) .^ p; [M, missed, extra] = matchpairs(D, c ^ p / 2);
        paid = sum(D(sub2ind(size(D), M(:, 1), M(:, 2))));
        d = (paid + c ^ p / HALF * (numel(missed) + numel(extra))) ^ (1 / p);""",
    "class": """classdef f
        properties
          c = 10
          p
        end
        methods
          function this = f(p), this.p = p; end
          function d = evaluate(this, X, Y), d = value(X, Y, this.c, this.p); end
        end
        end""",
}
# Names that Octave defines, or that our worker uses for its own functions.
BESIDE = {
    f"{name}.m": f"function {name}(varargin)\n error('not this one');"
    for name in ("columns", "rows", "merge", "printf", "strjoin", "json", "stdout", "fflush")
}


@pytest.mark.slow
@needs("octave-cli")
@twins
@pytest.mark.parametrize("name", MATLAB)
def test_matlab(name, wrong, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    beside = BESIDE if name in ("one row vector", "clears functions") else {}
    write(tmp_path, {**SOLVER_M, **beside, "f.m": MATLAB[name]}, wrong=wrong)
    asked = ask(tmp_path / "f.m")
    assert_verdict(asked, wrong)
    assert ("a stand-in of ours" in asked.said) == (name == "toolbox functions")


@needs("octave-cli")
@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("d = value(X, Y, c, p) * rho;", "rho=VALUE"),
        ("d = assignmunkres(X);", "calls assignmunkres, which Octave cannot find.*OCTAVE_PATH"),
        ("d = X(1).State;", "gospa adapter"),
    ],
)
def test_matlab_that_cannot_be_called_is_not_blamed(body, message, tmp_path):
    rho = ", rho" * ("rho" in body)
    write(tmp_path, {**SOLVER_M, "f.m": f"function d = f(X, Y, c, p{rho})\n{body}"})
    with pytest.raises(ValueError, match=message):
        ask(tmp_path / "f.m")


@pytest.mark.slow
@needs("octave-cli")
def test_an_error_keeps_its_accents_and_omits_our_stack(tmp_path):
    source = """function d = f(X, Y, c, p)
        if isempty(X), warning('déjà vu'); error('ensemble vidé'); end
        d = value(X, Y, c, p);"""
    write(tmp_path, {**SOLVER_M, "f.m": source})
    (finding,) = check(tmp_path / "f.m", max_size=1).findings
    assert (finding.message, finding.log) == ("ensemble vidé (f.m, line 2)", "warning: déjà vu")


@needs("octave-cli")
def test_the_stand_ins_agree_with_the_library(tmp_path):
    rng = np.random.default_rng(0)
    sizes = [
        (0, 0, 1),
        (0, 3, 2),
        (3, 0, 1),
        (1, 1, 1),
        (1, 5, 3),
        (5, 1, 2),
        (9, 14, 2),
        (30, 22, 1),
    ]
    sets = [(rng.uniform(size=(n, dim)), rng.uniform(size=(m, dim))) for n, m, dim in sizes]
    write(tmp_path, {"f.m": MATLAB["toolbox functions"]})
    with open_candidate(tmp_path / "f.m", Scope(), Conventions(), 30) as candidate:
        for x, y in sets:
            answer = candidate.ask(Case(points(x), points(y), 0.3, 2.0, 2.0, x.shape[1]))
            right = gospa.gospa(x, y, c=0.3, backend="scipy").distance
            assert answer.distance == pytest.approx(right, rel=1e-12)  # rounding in 50 terms
