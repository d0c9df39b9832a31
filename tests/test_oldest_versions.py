"""The tests on the oldest versions that pyproject.toml declares.

The long profile runs them all. To run some: python tests/test_oldest_versions.py tests/fast -x
"""

import os
import re
import subprocess
import sys
import tomllib
import venv

from packaging.requirements import Requirement
from packaging.version import Version

from support import LONG, ROOT

PLACE = ROOT / ".oldest"  # A virtual environment, which is kept for the next run.
PYTHON = PLACE / "bin/python"
NEED_NEWER_NUMPY = ["trackeval"]  # These are left out, and their tests skip.
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def requirements(*extras):
    listed = (line for extra in extras for line in PROJECT["optional-dependencies"][extra])
    return [Requirement(line) for line in [*PROJECT["dependencies"], *listed]]


def has_floor(requirement):
    return any(clause.operator == ">=" for clause in requirement.specifier)


def oldest(requirement):
    """A floor such as 9.10 need not be a release itself, so pip is asked which there are."""
    command = [PYTHON, "-m", "pip", "index", "versions", requirement.name]
    answer = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    releases = re.search("Available versions: (.*)", answer)[1].split(", ")
    return f"{requirement.name}=={min(requirement.specifier.filter(releases), key=Version)}"


def run_on_oldest_versions(*arguments):
    if not PYTHON.exists():
        venv.create(PLACE, with_pip=True)
        (PLACE / ".gitignore").write_text("*\n")
    declared = requirements("plot", "dask", "test")  # The linters need newer versions of some.
    pins = [oldest(requirement) for requirement in declared if has_floor(requirement)]
    print(*pins, flush=True)
    wanted = [str(r) for r in requirements("test") if r.name not in ("gospa", *NEED_NEWER_NUMPY)]
    install = [PYTHON, "-m", "pip", "install", "-q", "-e", f"{ROOT}[plot,dask,peers]"]
    subprocess.run([*install, *wanted, *pins], check=True)
    settings = {"CI": "", "GOSPA_TEST_PROFILE": "", "NUMBA_CACHE_DIR": str(PLACE / "numba")}
    environment = os.environ | settings
    command = [PYTHON, "-m", "pytest", *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment).returncode


def test_everything_that_users_install_declares_its_oldest_version():
    assert [r.name for r in requirements("plot", "dask") if not has_floor(r)] == []


if LONG:

    def test_the_tests_pass_on_the_oldest_versions():
        assert run_on_oldest_versions("-q") == 0


if __name__ == "__main__":
    sys.exit(run_on_oldest_versions(*sys.argv[1:]))
