"""An adapter works once its call is filled in, and never passes before."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

from asking import SOLVER_JS, SOLVER_M, SOLVER_PY, ask, assert_verdict, twins, write
from gospa_conformance import write_adapter
from gospa_conformance._candidates.function import Command
from support import needs, run_gospa

PYTHON = """
def of_tracks(x, y, c, p, alpha):
    return value([t.state for t in x], [t["position"] for t in y], c, p)
def of_series(x, y, c, p, alpha):
    return [value(u, v, c, p) for u, v in zip(x, y)]
"""
JAVASCRIPT = """
exports.of_tracks = (x, y, c, p) => value(x.map((t) => t.state), y.map((t) => t.position), c, p);
exports.of_series = (x, y, c, p) => x.map((step, k) => value(step, y[k], c, p));
"""
MATLAB = {
    "of_tracks.m": """function d = of_tracks(x, y, c, p, alpha)
        d = c * ((numel(x) + numel(y)) / 2) ^ (1 / p);
        if numel(x) && numel(y), d = value([x.State], [y.position], c, p); end""",
    "of_series.m": """function d = of_series(x, y, c, p, alpha)
        d = cellfun(@(u, v) value(u, v, c, p), x, y);""",
}
C = """#include <math.h>
static double solve(const double *x, int n, const double *y, int m, int dim, double c, double p,
                    unsigned used, int left) {
    if (!n) return pow(c, p) / HALF * left;
    double best = pow(c, p) / HALF + solve(x + dim, n - 1, y, m, dim, c, p, used, left);
    for (int j = 0; j < m; j++) {
        double d = 0;
        for (int k = 0; k < dim; k++) d = hypot(d, x[k] - y[j * dim + k]);
        if (used >> j & 1) continue;
        double rest = solve(x + dim, n - 1, y, m, dim, c, p, used | 1u << j, left - 1);
        best = fmin(best, pow(d, p) + rest);
    }
    return best;
}
double f(const double *x, int n, const double *y, int m, int dim, double c, double p, double a) {
    return (void)a, pow(solve(x, n, y, m, dim, c, p, 0, m), 1 / p);
}
int main(void) { return 0; }
"""
CPP = """
typedef std::vector<std::vector<double>> Set;
double g(const Set &x, const Set &y, double c, double p, double alpha) {
    std::vector<double> u, v;
    for (auto &point : x) u.insert(u.end(), point.begin(), point.end());
    for (auto &point : y) v.insert(v.end(), point.begin(), point.end());
    int dim = x.size() ? x[0].size() : y.size() ? y[0].size() : 1;
    return f(u.data(), x.size(), v.data(), y.size(), dim, c, p, alpha);
}
"""
AT_ALPHA_2 = {"alphas": (2.0,)}


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fill_in(adapter, example):
    """As a user would: the example's call replaces the line that says that there is none."""
    text = Path(adapter).read_text()
    call = re.search(example, text)[1]
    Path(adapter).write_text(re.sub(r"(?m)^( *).*not filled in yet.*", rf"\1{call}", text))


@twins
@pytest.mark.parametrize("kind", ["tracks", "series"])
@pytest.mark.parametrize(
    "suffix",
    [
        ".py",
        pytest.param(".mjs", marks=needs("node")),
        pytest.param(".m", marks=[needs("octave-cli"), pytest.mark.slow]),
    ],
)
def test_track_objects_and_time_series(suffix, kind, wrong, tmp_path):
    files = {"my-code.py": SOLVER_PY + PYTHON, "code.js": SOLVER_JS + JAVASCRIPT}
    write(tmp_path / "it's here", files | SOLVER_M | MATLAB, wrong=wrong)
    file = {".py": "my-code.py", ".mjs": "code.js", ".m": f"of_{kind}.m"}[suffix]
    adapter = f"gospa_adapter{suffix}"
    assert f"gospa check {adapter}" in write_adapter(f"it's here/{file}:of_{kind}")
    if (kind, wrong) == ("tracks", False):
        with pytest.raises(ValueError, match=r"not\s+filled\s+in"):
            ask(adapter)
    fill_in(adapter, r"Track objects: +(.*)" if kind == "tracks" else r"A time series: +(.*)")
    assert_verdict(ask(adapter, scope=AT_ALPHA_2), wrong)


@pytest.mark.slow
@needs("cc", "c++")
@twins
@pytest.mark.parametrize(("target", "standard"), [("mine.c:f", "c99"), ("mine.cpp:g", "c++11")])
def test_c_and_cpp(target, standard, wrong, tmp_path):
    write(tmp_path, {"mine.c": C, "mine.cpp": C + CPP}, wrong=wrong)
    build = shlex.split(write_adapter(target).splitlines()[1])
    build += [f"-std={standard}", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    if not wrong:
        subprocess.run(build, check=True)
        with pytest.raises(ValueError, match=r"not\s+filled\s+in"):
            ask(Command(("./gospa_adapter",)))
    fill_in(build[2], r"(out->distance = .*)")
    subprocess.run(build, check=True)
    assert_verdict(ask(Command(("./gospa_adapter",)), scope=AT_ALPHA_2), wrong)


def test_the_command_never_overwrites_an_adapter():
    assert run_gospa("adapter", "python", "--output", "mine.py").returncode == 0
    Path("mine.py").write_text("my work")
    with pytest.raises(FileExistsError, match="--output"):
        write_adapter("python", "mine.py")
    assert Path("mine.py").read_text() == "my work"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["julia"], "protocol"),
        (["absent.cpp"], "there is no file"),
        (["matlab", "my-adapter.m"], "a plain name that ends in .m"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        write_adapter(*arguments)
