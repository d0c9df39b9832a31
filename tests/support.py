"""What tests of all three packages share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CANDIDATES = ROOT / "tests/conformance/candidates"
EXAMPLES = ROOT / "conformance/examples"
LONG = os.environ.get("GOSPA_TEST_PROFILE") == "long"
GOSPA = str(Path(sys.executable).with_name("gospa"))


def needs(*programs):
    missing = [program for program in programs if shutil.which(program) is None]
    return pytest.mark.skipif(bool(missing), reason=f"not installed: {', '.join(missing)}")


def run_gospa(*arguments, **options):
    """Run the installed command; it must never show a traceback."""
    done = subprocess.run([GOSPA, *map(str, arguments)], capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done
