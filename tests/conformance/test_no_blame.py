"""What we could not call is never a finding: the check ends, and says what would help."""

import sys

import pytest

from asking import SOLVER_PY, ask, assert_verdict, write
from gospa_conformance._candidates.function import Command

RHO = "def f(x, y, c, p, rho):\n    assert 0 < rho < 1\n    return value(x, y, c, p)"


def function(folder, source, wrong=False):
    write(folder, {"f.py": SOLVER_PY + source}, wrong=wrong)
    return f"{folder}/f.py:f"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (RHO, "--arguments truth,estimate,c,p,rho=VALUE"),
        (RHO.replace("assert 0 < rho < 1", "c *= rho"), "rho=VALUE"),
        ("def f(x, y, c, p, k): return value(x, y, c, p)", "k=VALUE"),
        ("def f(x, y): return value(x, y, 10, 2)", "no parameter of .x, y. looks like the cut-off"),
        ("def f(x, y, c): return [t.state for t in x]", "no attribute 'state'.*gospa adapter"),
        ("def f(x, y, c): return 1 / 0 if len(x) * len(y) else 0", "ZeroDivisionError.*--points"),
        ("def f(x, y, **options): return value(x, y, 10, 2)", "looks like the cut-off"),
        (
            "def f(x, y, c, p): return value(x, y, c, p) if len(x) else unit + 0\n"
            "unit = f([[0]], [[1]], 1, 1)",
            "unit is set only by the script's experiment",
        ),
        (
            "class f:\n    c = 10\n    price = c / 2\n"
            "    def __call__(self, x, y): return value(x, y, self.c, 1) + self.price - 5",
            "looks like the cut-off",
        ),
        (
            "def f(x, y, c, p): return value(x[:, [0, 2]], y[:, [0, 2]], c, p)",
            "positions out of states.*gospa adapter",
        ),
        ("def f(x, y, c): return float('nan')", "the answer nan"),
        ("def f(x, y, c): return {'u': 1, 'v': 2}", "--returns distance=NAME"),
        ("def f(x, y, c, p): return 0.5, value(x, y, c, p)", "--returns distance=1"),
        ("import absent\ndef f(x, y, c): return absent.solve(x)", "'absent'.*--python PATH"),
        (
            "def f(x, y, c, p):\n    if not len(x): import absent\n    return value(x, y, c, p)",
            "cannot run the candidate: ModuleNotFoundError",
        ),
        (
            "class Odd:\n    def __dir__(self): raise OSError\ndef f(x, y, c): return Odd()",
            "our worker failed",
        ),
    ],
)
def test_the_message_leads_to_the_cure(source, message, tmp_path):
    with pytest.raises(ValueError, match="(?s)" + message.replace(" ", r"\s+")):
        ask(function(tmp_path, source))


@pytest.mark.parametrize("wrong", [False, True])
def test_the_flag_that_is_asked_for_works(wrong, tmp_path):
    asked = ask(function(tmp_path, RHO, wrong), arguments="truth,estimate,c,p,rho=0.5")
    assert_verdict(asked, wrong)


def test_a_guess_stands_if_probes_confirm_it(tmp_path):
    source = """def f(u, v, k1, k2, k3):
    surplus = k2**k1 * (1 / k3 - 1 / 2) * abs(len(u) - len(v))
    return (value(u, v, k2, k1) ** k1 + surplus) ** (1 / k1)
"""
    asked = ask(function(tmp_path, source))
    assert "(truth, estimate, p, c, alpha)" in asked.said


@pytest.mark.parametrize(
    ("fault", "failure"),
    [
        ("assert len(x) + len(y) < 4", "raises"),
        pytest.param("len(x) == len(y) == 3 and os._exit(1)", "crashes", marks=pytest.mark.slow),
    ],
)
def test_a_failure_from_a_small_size_on_is_still_a_finding(fault, failure, tmp_path):
    source = f"import os\ndef f(x, y, c, p):\n    {fault}\n    return value(x, y, c, p)"
    assert {one.failure for one in ask(function(tmp_path, source)).failures} == {failure}


def program(folder, body):
    text = f"{SOLVER_PY}\nimport json, sys\nfor line in sys.stdin:\n    r = json.loads(line)\n"
    write(folder, {"program.py": f"{text}    {body}\n"})
    return Command((sys.executable, "-uS", str(folder / "program.py")))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("sys.exit(1)", "exit with status 1"),
        ("print('{\"id\": %d, \"distance\": 1,5}' % r['id'])", "not JSON"),
        ("print('{\"id\": %d, \"distance\": -nan}' % r['id'])", "the answer nan"),
        ("print(json.dumps({'id': r['id'], 'distance': True}))", "the answer True"),
        ("print(json.dumps({'id': r['id'], 'error': 'no \\x1b\\nPASS'}))", "no \x1b PASS"),
    ],
)
def test_a_program_that_never_gives_a_distance_is_not_blamed(body, message, tmp_path):
    with pytest.raises(ValueError, match=f"(?s)no usable answer.*{message}"):
        ask(program(tmp_path, body))


def test_a_program_with_counts_for_parts_is_shown_the_flag(tmp_path):
    counts = (
        "x, y, c, p = (r[key] for key in 'xycp'); k = min(len(x), len(y)); "
        "parts = dict(missed=len(x) - k, false=len(y) - k); "
        "print(json.dumps(dict(id=r['id'], distance=value(x, y, c, p), **parts)))"
    )
    assert "[--components counts]" in ask(program(tmp_path, counts)).said


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("f.cpp", "`gospa adapter .*f.cpp`"),
        ("f.h", "`gospa adapter .*f.h`"),
        ("f.ts", "compile it to JavaScript"),
        ("f.ipynb", "nbconvert"),
        ("f.jl", "protocol.md.*--command"),
        ("program", "use --command"),
    ],
)
def test_a_file_in_another_language_is_pointed_to_its_route(file, message, tmp_path):
    (tmp_path / file).touch(0o755 if file == "program" else 0o644)
    for target in (f"{tmp_path}/{file}", f"{tmp_path}/{file}:gospa")[: 1 + ("." in file)]:
        with pytest.raises(ValueError, match=message):
            ask(target)
