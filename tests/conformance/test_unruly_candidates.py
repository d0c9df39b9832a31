import json
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

from gospa_conformance import check
from gospa_conformance._candidates.connection import _reply_in
from support import CANDIDATES, GOSPA

UNRULY = f"{CANDIDATES}/unruly.py"
QUICK = {"max_size": 2, "p": [1, 2, 3], "timeout": 2}


@pytest.mark.parametrize(
    ("name", "id", "message"),
    [
        ("raises", "error", "ZeroDivisionError"),
        ("exits", "error", "SystemExit: 3"),
        ("reads_input", "error", "EOFError"),
        ("crashes", "crash", "signal 9"),
        ("hangs", "no-answer", "no answer in"),
        ("floods", "no-answer", "no answer in"),
        ("returns_nan", "wrong-distance", ""),
        ("returns_none", "unreadable-answer", "None where a number belongs"),
        ("returns_complex", "unreadable-answer", "j)' where a number belongs"),
    ],
)
@pytest.mark.slow
def test_misbehaviour_is_a_finding_with_its_input_and_the_run_goes_on(name, id, message):
    report = check(f"{UNRULY}:{name}", **QUICK)
    (finding,) = report.findings
    assert (finding.id, len(finding.case.x), finding.case.y, finding.case.p) == (id, 1, (), 1)
    assert message in finding.message
    assert sum(report.runs[0].checked.values()) > 50
    assert json.loads(json.dumps(report.to_json(), allow_nan=False))["verdict"] == "fail"


@pytest.mark.slow
def test_the_first_answer_of_a_process_is_judged_too():
    (finding,) = check(f"{UNRULY}:wrong_at_first", **QUICK).findings
    assert (finding.id, finding.count) == ("hidden-state", 1)


@pytest.mark.slow
def test_a_single_stall_is_no_finding(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = check(f"{UNRULY}:stalls_once", **QUICK)
    assert report.passed and "Once it gave no answer" in str(report)


@pytest.mark.slow
def test_a_sudden_silence_on_large_sets_is_a_hang_but_a_gradual_one_is_slowness():
    (finding,) = check(f"{UNRULY}:hangs_beyond_ten", p=2, dim=2).findings
    assert (finding.id, max(len(finding.case.x), len(finding.case.y))) == ("no-answer", 11)
    report = check(f"{UNRULY}:slows_down_then_stalls", p=2, dim=2, timeout=2)
    assert report.passed
    assert "It is slow on large sets" in str(report)


@pytest.mark.parametrize("name", ["declines", "only_empty_sets"])
def test_a_run_that_checked_nothing_never_passes(name):
    with pytest.raises(ValueError, match=r"no usable answer(?s:.*)unsupported: not today"):
        check(f"{UNRULY}:{name}", **QUICK)


def test_its_text_stays_text(tmp_path):
    report = check(f"{UNRULY}:raises_escapes", **QUICK)
    assert "\x1b" not in str(report) and "\nPASS" not in str(report)
    report.save_junit(tmp_path / "junit.xml")
    text = ElementTree.parse(tmp_path / "junit.xml").find(".//failure").text
    assert r"\x1b[31m]]> & <b>" in text and r"[bold]</testsuite>\x00" in text


def is_running(pid):
    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.slow
def test_no_process_is_left_behind(how, tmp_path):
    with subprocess.Popen(
        [GOSPA, "check", f"{UNRULY}:leaves_a_child"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # as in a terminal
    ) as ours:
        wait_until((tmp_path / "pids").exists)
        pids = (tmp_path / "pids").read_text().split()
        assert all(map(is_running, pids))
        ours.send_signal(how)
        assert "Traceback" not in ours.communicate()[1]
        assert ours.returncode not in (0, 1)
    wait_until(lambda: not any(map(is_running, pids)))


@pytest.mark.slow
@pytest.mark.parametrize("body", ["print('Segmentation fault?')", "print(line)"])
def test_a_program_that_never_answers_is_told_to_flush(body, tmp_path):
    script = Path(tmp_path, "program.py")
    script.write_text(f"import sys\nfor line in sys.stdin:\n    {body}\n")
    with pytest.raises(ValueError, match=r"(?s)no answer in.*--timeout.*flush"):
        check(command=[sys.executable, "-u", script], max_size=1, timeout=0.1)


@pytest.mark.parametrize(
    ("line", "distance"),
    [
        ('{"distance":2,"id":7}\r', 2),
        ('solving {a}...{"id": 7.0, "distance": 2}', 2),
        ('{"id": 7, "distance": inf}', float("inf")),
        ('{"id": 70, "distance": 2}', None),
        ('{"id": 7, "status": "working"}', None),
        ("plain log output", None),
    ],
)
def test_replies_are_told_from_the_log(line, distance):
    assert (_reply_in(line, 7) or {}).get("distance") == distance
