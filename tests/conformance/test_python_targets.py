"""Each shape of Python code is called as it is. Each has a right example and a wrong twin."""

import subprocess
import sys

import pytest

from asking import SOLVER_PY, SYSTEM_PYTHON, ask, assert_verdict, twins, write
from gospa_conformance import check
from support import needs, run_gospa

CLASSES = """
class Called:
    def __init__(self, cutoff, order=1):
        self.c, self.p = cutoff, order
    def __call__(self, truth, estimate):
        return value(truth, estimate, self.c, self.p)

class WithHelpers:
    def __init__(self, c=10, p=2):
        self.c, self.p = c, p
    def euclidean_distance(self, track, truth): ...
    def cost_matrix(self, tracks, truths): ...
    def compute(self, tracks, truths):
        return {"distance": value(truths, tracks, self.c, self.p)}

class Divided:
    def __init__(self, p):
        self.p = p
    def first(self, x, y, c):
        return value(x, y, c, self.p)
    @staticmethod
    def second(x, y, c, p):
        return value(x, y, c, p)

class OneShot:
    def __init__(self, x, y, c, p):
        self.arguments, self.total = (x, y, c, p), 0
    def evaluate(self):
        self.total += value(*self.arguments)
        return self.total

class Result:
    def __init__(self, x, y, c, p):
        self.distance = value(x, y, c, p)
    def summary(self): ...

class Accumulating:
    order = 2
    def __init__(self):
        self.cutoff, self.values = 10.0, []
    def update(self, preds, target):
        self.values.append(value(target, preds, self.cutoff, self.order))
    def compute(self):
        return sum(self.values)

class Settings:
    def __init__(self, c=10, p=2, scale=1):
        self.both, self.scale = (c, p), scale

class Configured:
    def __init__(self, config):
        self.config = config
    def __call__(self, x, y):
        return value(x, y, self.config.metric.cutoff, self.config.metric.order)
"""
FUNCTIONS = """
def of_matrix(D, c, p):
    return solve(D, D.shape[1], c, p) ** (1 / p)

def of_lists(dists, c, p):
    return solve(dists, len(dists[0]) if dists else 0, c, p) ** (1 / p)

def of_sizes(n_tracks, n_truths, distance_matrix, c, p):
    assert distance_matrix.shape == (n_truths, n_tracks)
    return solve(distance_matrix, n_tracks, c, p) ** (1 / p)

def with_callback(x, y, f, c, p):
    return value(x, y, c, p, lambda u, v: f(u, v))

def with_pairwise(x, y, c, p, metric):
    return solve(metric(x, y), len(y), c, p) ** (1 / p)

def with_unfit_default(x, y, c, p, cost_fn=lambda u, v: u.overlap(v)):
    return value(x, y, c, p, cost_fn)

def with_options(x, y, params):
    return value(*([u[:, 0] for u in s] for s in (x, y)), params["c"], params.get("p", 2))

def with_settings(x, y, device, settings: Settings):
    return measured(x, y, settings)

def measured(x, y, settings):
    return value(x, y, *settings.both) * settings.scale

def of_ids(x, y, c, p, alpha):
    assert alpha == 2
    ospa, gospa = 0.5, value(x.values(), y.values(), c, p)
    return ospa, gospa

def of_records(x, y, c, p):
    return value(*([(u.x, u.y) for u in s] for s in (x, y)), c, p)

def of_numbers(x, y, c, p):
    return value(*([(float(u),) for u in s.tolist()] for s in (x, y)), c, p)

def of_frames(x, y, c, p):
    sets = [[u.reshape(len(u), -1 if len(u) else 1) for u in s] for s in (x, y)]
    return sum(value(u, v, c, p) for u, v in zip(*sets)) / max(len(x), 1)

def reshaping(x, y, c, p):
    return value(x.reshape(-1, 2), y.reshape(-1, 2), c, p)
"""


@twins
@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("Called", "(truth, estimate, cutoff=c, order=p)"),
        ("Divided.first", "(truth, estimate, c, p=p)"),
        ("OneShot", "(x=truth, y=estimate, c=c, p=p)"),
        ("Result", "distance is result.distance"),
        ("Configured", "config.metric.cutoff=c"),
        ("Accumulating", "(estimate, truth, self.order=p, self.cutoff=c)"),
        ("with_settings", "(truth, estimate, 'cpu', settings.c=c, settings.p=p)"),
        ("of_ids", "it refuses any other alpha"),
        ("of_matrix", "(distances, c, p)"),
        ("of_lists", "(distances, c, p)"),
        ("of_sizes", "(m, n, distances, c, p)"),
        ("with_callback", "(truth, estimate, base, c, p)"),
        ("with_pairwise", "(truth, estimate, c, p, pairwise)"),
        ("with_unfit_default", "cost_fn=base"),
        ("with_options", "params.c=c, params.p=p"),
        ("of_records", "asked only dim = 2"),
        ("of_numbers", "asked only dim = 1"),
        ("reshaping", "asked only dim = 2"),
    ],
)
def test_a_shape_is_called_as_it_is(name, said, wrong, tmp_path):
    write(tmp_path, {"f.py": SOLVER_PY + CLASSES + FUNCTIONS}, wrong=wrong)
    asked = ask(f"{tmp_path}/f.py:{name}")
    assert_verdict(asked, wrong)
    assert said in asked.said
    if wrong and name != "Result":
        printed = []
        exec(asked.snippet, {"print": printed.append})
        assert printed[0] in (asked.distance, (0.5, asked.distance))


@twins
def test_a_class_or_its_method_may_be_passed_itself(wrong, tmp_path):
    write(tmp_path, {"f.py": SOLVER_PY + CLASSES}, wrong=wrong)
    names = {"__name__": "__main__"}
    exec((tmp_path / "f.py").read_text(), names)
    assert_verdict(ask(names["Divided"].first if wrong else names["Called"]), wrong)


def test_an_instance_that_is_kept_shows_its_hidden_state(tmp_path):
    source = """
class Metric:
    def __init__(self, c, p):
        self.c, self.p, self.total = c, p, 0
    def __call__(self, x, y):
        self.total += value(x, y, self.c, self.p)
        return self.total
"""
    write(tmp_path, {"f.py": SOLVER_PY + source})
    assert_verdict(ask(f"{tmp_path}/f.py:Metric"), True)


@pytest.mark.parametrize("name", ["of_matrix", "with_callback", "with_pairwise"])
@pytest.mark.parametrize("base", ["manhattan", "chebyshev"])
def test_a_matrix_and_a_callback_follow_the_base_distance(name, base, tmp_path):
    write(tmp_path, {"f.py": SOLVER_PY + FUNCTIONS})
    assert_verdict(ask(f"{tmp_path}/f.py:{name}", scope={"base": base}), False)


def test_a_default_base_distance_is_checked_and_not_replaced(tmp_path):
    own = "def f(x, y, c, p, dist=lambda u, v: abs(u - v).sum()):\n  return value(x, y, c, p, dist)"
    write(tmp_path, {"f.py": SOLVER_PY + own})
    assert_verdict(ask(f"{tmp_path}/f.py:f"), True)
    assert_verdict(ask(f"{tmp_path}/f.py:f", scope={"base": "chebyshev"}), False)


@pytest.mark.parametrize(
    ("source", "chosen"),
    [
        ("def gospa_fast(x, y, c): ...\ngospa = value", "gospa"),
        ("def plot_gospa(x, y, c): ...\ndef ospa(x, y, c): ...\nGOSPA = value", None),
        ("def ospa(x, y, c): ...\ndef my_gospa(x, y, c, p): return value(x, y, c, p)", "my_gospa"),
        (
            "class Gospa:\n  def cost_matrix(self, x, y, c): ...\n"
            "  @staticmethod\n  def compute(x, y, c): return value(x, y, c, 2)",
            "Gospa.compute",
        ),
    ],
)
def test_a_bare_file_means_the_one_that_fits(source, chosen, tmp_path):
    write(tmp_path, {"f.py": SOLVER_PY + source})
    assert ask(f"{tmp_path}/f.py").name.rpartition(":")[2] == (chosen or "GOSPA")


def test_a_helper_is_not_judged_in_place_of_a_function_that_needs_a_flag(tmp_path):
    write(tmp_path, {"f.py": SOLVER_PY + "def my_gospa(x, y, c, p, rho): ..."})
    with pytest.raises(ValueError, match=r"f.py:my_gospa.*rho=VALUE"):
        ask(f"{tmp_path}/f.py")


def test_a_time_series_is_not_mistaken_for_points_on_a_line(tmp_path):
    write(tmp_path, {"f.py": SOLVER_PY + FUNCTIONS})
    asked = ask(f"{tmp_path}/f.py:of_frames")
    assert_verdict(asked, False)
    assert "a time series of one step" in asked.said


def test_a_bare_file_or_class_lists_several_that_fit(tmp_path):
    write(tmp_path, {"f.py": CLASSES + "def a(x, y, c): ...\ndef b(x): ..."})
    with pytest.raises(
        ValueError, match=r"(?s)several that fit.*f.py:Called.*f.py:a  \(x, y, c\)$"
    ):
        ask(f"{tmp_path}/f.py")
    with pytest.raises(ValueError, match=r"f.py:Divided.first .*\n.*f.py:Divided.second"):
        ask(f"{tmp_path}/f.py:Divided")


GOSPA = "def gospa(x, y, c, p):\n    return value(x, y, c, p) * SCALE['unit']\n"
UNIT = "SCALE = {}\nSCALE['unit'] = 1\n"
RUN = "open('ran', 'w').close()\n"
SCRIPTS = {
    "experiment": {"f.py": SOLVER_PY + UNIT + GOSPA + f"for x in range(9):\n    {RUN}"},
    "result named as the function": {
        "f.py": SOLVER_PY + UNIT + GOSPA + f"def main():\n    {RUN}    gospa()\ngospa = main()"
    },
    "absent packages": {
        "f.py": "import math, absent.plots as plt\nfrom absent import Frame\n"
        + SOLVER_PY
        + UNIT
        + "def gospa(x: Frame, y, c, p, show=False):\n"
        + "    if show: plt.show()\n    return value(x, y, c, p)"
    },
    "absent data": {"f.py": "x = open('absent.csv').read()\n" + SOLVER_PY + UNIT + GOSPA},
    "set up by a function": {
        "f.py": SOLVER_PY
        + GOSPA
        + f"SCALE = {{}}\ndef set_up():\n    SCALE['unit'] = 1\nset_up()\n{RUN}"
    },
    "filled by a function": {
        "f.py": SOLVER_PY
        + GOSPA
        + f"SCALE = {{}}\ndef fill(table):\n    table['unit'] = 1\nfill(SCALE)\n{RUN}"
    },
    "a package that needs more": {
        "p/__init__.py": "import absent",
        "p/util.py": "import absent\n" + SOLVER_PY,
        "p/f.py": "from .util import value\n" + UNIT + GOSPA,
    },
}


@twins
@pytest.mark.parametrize("name", SCRIPTS)
def test_a_script_that_cannot_be_imported_has_its_definitions_loaded(
    name, wrong, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, SCRIPTS[name], wrong=wrong)
    asked = ask(list(SCRIPTS[name])[-1] + ":gospa" * wrong)
    assert_verdict(asked, wrong)
    assert "Only the definitions that it uses were loaded" in asked.said
    if wrong and len(SCRIPTS[name]) == 1:
        assert (
            float(subprocess.check_output([sys.executable, "-c", asked.snippet])) == asked.distance
        )
    assert not (tmp_path / "ran").exists()


TORCH = """
import torch

def gospa(x, y, c, p):
    return solve(torch.cdist(x, y), len(y), c, p) ** (1 / p) * torch.ones((), dtype=x.dtype)

class Loss(torch.nn.Module):
    def __init__(self, c, p):
        super().__init__()
        self.c, self.p = c, p
    def forward(self, predictions, targets):
        return gospa(predictions.squeeze(0) @ torch.eye(2), targets.squeeze(0), self.c, self.p)
"""


@pytest.mark.slow
@needs(SYSTEM_PYTHON)
@twins
def test_tensors(wrong, tmp_path):
    if subprocess.run(
        [SYSTEM_PYTHON, "-c", "import importlib.util as u; exit(not u.find_spec('torch'))"]
    ).returncode:
        pytest.skip("not installed: python3-torch")
    write(tmp_path, {"f.py": SOLVER_PY + TORCH}, wrong=wrong)
    asked = ask(f"{tmp_path}/f.py:gospa", python=SYSTEM_PYTHON)
    assert_verdict(asked, wrong)
    assert "a 64-bit tensor" in asked.said
    asked = ask(f"{tmp_path}/f.py:Loss", python=SYSTEM_PYTHON, scope={"precision": "single"})
    assert_verdict(asked, wrong)
    assert "a 32-bit tensor" in asked.said


@pytest.mark.slow
def test_the_flags_for_precision_and_base_decide_the_verdict(tmp_path):
    source = """
import numpy as np
def gospa(x, y, c, p):
    return np.float32(value(x, y, c, p, lambda u, v: abs(u - v).sum()))
"""
    write(tmp_path, {"f.py": SOLVER_PY + source})
    flags = ("--max-size", 2, "--base", "manhattan", "--precision", "single")
    assert run_gospa("check", "f.py", *flags, cwd=tmp_path).returncode == 0
    assert not check(tmp_path / "f.py", max_size=2, base="manhattan").passed
    assert not check(tmp_path / "f.py", max_size=2, precision="single").passed


@pytest.mark.slow
def test_a_report_says_that_only_definitions_were_loaded(tmp_path):
    write(tmp_path, SCRIPTS["absent data"])
    report = check(tmp_path / "f.py", max_size=1)
    assert report.passed
    assert "FileNotFoundError" in " ".join(report.runs[0].notes)
