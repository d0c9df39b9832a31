import functools
import json
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pytest

import gospa
import gospa_reference as reference
from gospa_conformance import Report, assert_conforms, check
from gospa_conformance._cli import main
from gospa_conformance._oracle.campaign import Campaign
from support import CANDIDATES, EXAMPLES, ROOT, run_gospa

WRONG, SIMPLE = f"{CANDIDATES}/wrong.py", f"{EXAMPLES}/simple.py:gospa"


@pytest.mark.slow
def test_every_backend_passes_strictly():
    done = run_gospa("check", "--strict", "--json", "-")
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"], result["findings"]) == (0, "pass", [])
    assert [run["candidate"] for run in result["runs"]] == list(gospa.BACKENDS)
    assert all(run["checked"]["extreme"] and run["checked"]["large"] for run in result["runs"])


@pytest.mark.slow
def test_every_backend_passes_strictly_as_ospa():
    assert assert_conforms(metric="ospa", strict=True, max_size=9)


@pytest.mark.slow
def test_the_page_of_peers_is_what_its_script_writes():
    written = subprocess.check_output([sys.executable, ROOT / "docs/peers.py"], text=True)
    assert written == (ROOT / "docs/peers.md").read_text()
    assert (written.count("| pass |"), written.count("| **fail** |")) == (4, 1)


@pytest.mark.slow
def test_stone_soups_ospa_is_diagnosed_and_its_snippet_reproduces():
    done = run_gospa("check", "stonesoup", "--metric", "ospa", "--max-size", 20, "--json", "-")
    (finding,) = json.loads(done.stdout)["findings"]
    case = finding["case"]
    assert done.returncode == 1
    assert finding["diagnosis"] == "matching on d instead of d^p"
    assert max(len(case["x"]), len(case["y"])) <= 2
    assert finding["expected"] == float(
        reference.ospa(case["x"], case["y"], c=case["c"], p=case["p"])
    )
    assert (
        float(subprocess.check_output([sys.executable, "-c", finding["snippet"]]))
        == finding["actual"]
    )


@pytest.mark.slow
def test_extreme_values_fail_only_strictly():
    assert check(SIMPLE, max_size=3).passed
    (finding,) = check(SIMPLE, max_size=3, strict=True).findings
    assert (finding.id, finding.case.p, finding.expected) == ("extreme-values", 200, 1)


@pytest.mark.slow
def test_a_file_snippet_reproduces_the_answer_even_from_an_odd_folder(tmp_path):
    folder = tmp_path / "it's a $(folder)"
    folder.mkdir()
    shutil.copy(WRONG, folder / "gospa.py")
    (finding,) = check(f"{folder}/gospa.py:price_is_remembered", max_size=3).findings
    assert float(subprocess.check_output([sys.executable, "-c", finding.snippet])) == finding.actual


@pytest.mark.slow
def test_narrowing_decides_the_verdict():
    assert run_gospa("check", f"{WRONG}:matching_on_d", "-p", 1, "--max-size", 9).returncode == 0
    assert check(f"{WRONG}:planar", dim=[1, 2], max_size=9).passed
    assert check(f"{WRONG}:alpha_ignored", alpha=2, max_size=9).passed
    assert check(f"{WRONG}:greedy_beyond_30", max_size=30).runs[0].largest == 30
    assert not check(f"{WRONG}:greedy", p=200, alpha=0.5, dim=9, max_size=4).passed


@pytest.mark.slow
def test_a_seed_repeats_a_run_and_another_seed_does_not():
    first, again, other = (check(f"{WRONG}:greedy", max_size=4, seed=s) for s in (1, 1, 2))
    assert first == again
    assert first.findings[0].count != other.findings[0].count


@pytest.mark.slow
def test_reports_are_saved_replayed_and_accepted_as_known(tmp_path):
    saved, junit, plot = (tmp_path / name for name in ("r.json", "r.xml", "r.png"))
    target = f"{WRONG}:greedy"
    done = run_gospa(
        "check", target, "--max-size", 3, "--json", saved, "--junit", junit, "--plot", plot
    )
    assert done.returncode == 1
    assert str(Report.load(saved)) == done.stdout.rstrip()
    assert "greedy matching" in ElementTree.parse(junit).find(".//failure").get("message")
    assert plot.read_bytes().startswith(b"\x89PNG")

    replayed = check(target, replay=saved)
    assert [f.id for f in replayed.findings] == ["greedy"]
    assert replayed.runs[0].checked == {"replayed": 1}
    assert check(SIMPLE, replay=saved).passed
    assert check(f"{WRONG}:empty_is_zero", replay=saved).passed
    assert check(f"{WRONG}:normalised", replay=saved).findings[0].diagnosis == "unknown"

    known = tmp_path / "known.txt"
    known.write_text("greedy  # until the new solver lands\n\nno-root\n")
    done = run_gospa("check", target, "--replay", saved, "--known-failures", known)
    assert done.returncode == 0
    assert "Stale known failures, which no longer occur: no-root" in done.stdout
    assert check(target, replay=saved, known_failures=saved).passed
    assert not check(target, replay=saved, known_failures=["no-root"]).passed
    with pytest.warns(UserWarning, match="stale known failures: greedy"):
        assert_conforms(SIMPLE, replay=saved, known_failures=["greedy"])


def test_a_report_of_format_version_1_opens_whole():
    stored = ROOT / "tests/conformance/stored/report-1.json"
    assert Report.load(stored).to_json() == json.loads(stored.read_text())


@pytest.mark.slow
def test_a_budget_goes_on_until_it_is_spent(monkeypatch):
    monkeypatch.setattr(Campaign, "_out_of_budget", lambda self: len(self.observations) > 1500)
    assert sum(check(SIMPLE, max_size=2, budget=60).runs[0].checked.values()) > 1500


@pytest.mark.slow
def test_assert_conforms_takes_closures_and_shows_the_report():
    def scaled(factor):
        return lambda x, y, c, p: factor * gospa.gospa(x, y, c=c, p=p, backend="scipy").distance

    assert assert_conforms(scaled(1), max_size=2)
    with pytest.raises(AssertionError, match=r"(?s)FAIL.*expected.*actual"):
        assert_conforms(scaled(1 + 1e-11), max_size=2)


@functools.cache
def cached_price(c, p):
    return c**p / 2


@pytest.mark.slow
def test_a_function_may_use_what_only_its_test_module_defines():
    def function(x, y, c, p):
        return (cached_price(c, p) * abs(len(x) - len(y))) ** (1 / p)

    assert [finding.id for finding in check(function, max_size=1).findings] == ["wrong-distance"]


@pytest.mark.slow
def test_another_environment_needs_only_numpy(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    (site,) = tmp_path.glob("env/lib/*/site-packages")
    for folder in Path(numpy.__file__).parent.parent.glob("numpy*"):
        (site / folder.name).symlink_to(folder)
    (tmp_path / "own.py").write_text(
        "import importlib.util, itertools\nimport numpy as np\n"
        "assert not importlib.util.find_spec('scipy')\n"
        "def f(x, y, c, p):\n"
        "    x, y = sorted((x, y), key=len)\n"
        "    w = np.minimum(np.linalg.norm(x[:, None] - y, axis=2), c) ** p\n"
        "    orders = itertools.permutations(range(len(y)), len(x))\n"
        "    best = min(sum(w[pair] for pair in enumerate(order)) for order in orders)\n"
        "    return (best + c**p / 2 * (len(y) - len(x))) ** (1 / p)\n"
    )
    options = ("--python", "env/bin/python", "--max-size", 3)
    assert run_gospa("check", "own:f", *options, cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing"], "target must be file.py:function"),
        (["absent.py:f"], "there is no file absent.py"),
        (["absent_module:f"], "No module named 'absent_module'"),
        (["broken.py:f"], "SyntaxError"),
        (["quits.py:f"], "SystemExit"),
        ([f"{WRONG}:absent"], "no function 'absent'; there are: alpha_at_least_half"),
        (["math:pi"], "not a function"),
        (["math:dist"], "--arguments"),
        (["pytcl", "--metric", "gospa"], "offers only --metric ospa"),
        ([SIMPLE, "--python", "absent"], "cannot run absent"),
        ([SIMPLE, "--command", "cat"], "not both"),
        (["--command", "absent-program"], "cannot run absent-program"),
        (["--command", "sh -c 'echo no such class >&2; exit 1'"], "no such class"),
        ([SIMPLE, "-p", "0.5"], "p must be finite and at least 1, got 0.5"),
        ([SIMPLE, "--alpha", "3"], "alpha must be in (0, 2]"),
        ([SIMPLE, "--max-size", "99999"], "at most 2000"),
        ([SIMPLE, "--budget", "0"], "budget must be a positive"),
        ([SIMPLE, "--points", "diagonal"], "points must be one of"),
        ([SIMPLE, "--replay", "broken.py"], "is not JSON"),
        ([SIMPLE, "--replay", "future.json"], "format version 99"),
        ([SIMPLE, "--json", "absent/report.json"], "its folder does not exist"),
        (["broken.py:f", "--junit", "broken.py"], "it is an input"),
    ],
)
def test_what_cannot_run_exits_2_with_the_reason(arguments, message, tmp_path, monkeypatch, capsys):
    (tmp_path / "broken.py").write_text("def f(:\n")
    (tmp_path / "quits.py").write_text("raise SystemExit(0)\n")
    (tmp_path / "future.json").write_text('{"format": "gospa-check", "format_version": 99}')
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["gospa", "check", *arguments])
    with pytest.raises(SystemExit, match="2"):
        main()
    assert message in capsys.readouterr().err
