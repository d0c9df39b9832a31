import json
import tomllib

import pytest

from support import ROOT, run_gospa

VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]


def test_the_command_gives_the_version():
    done = run_gospa("--version")
    assert (done.returncode, done.stdout) == (0, f"gospa {VERSION}\n")


@pytest.mark.slow
@pytest.mark.parametrize("words", [("laws", "--trials", 10), ("paper", "--samples", 10)])
def test_reports_record_the_version(words):
    assert json.loads(run_gospa(*words, "--json", "-").stdout)["gospa_version"] == VERSION
