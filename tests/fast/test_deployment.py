"""The library in fresh processes: start-up, its cache of machine code, and little memory."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import gospa


def run(code, **variables):
    environment = {k: v for k, v in (os.environ | variables).items() if v is not None}
    done = subprocess.run(
        [sys.executable, "-B", "-c", code], env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@pytest.fixture
def package(tmp_path):
    """A copy of the package with no cache, which `PYTHONPATH=package.parent` selects."""
    ignore = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(Path(gospa.__file__).parent, tmp_path / "gospa", ignore=ignore)


def test_solvers_are_imported_on_first_use():
    code = """
import sys, gospa
heavy = {"numba", "scipy", "networkx", "ortools", "pandas"}
print(sorted(heavy & set(sys.modules)))
gospa.gospa([0], [1], c=2, backend="scipy")
print(sorted(heavy & set(sys.modules)))
"""
    assert run(code).splitlines() == ["[]", "['scipy']"]


def test_a_later_process_compiles_nothing():
    gospa.gospa([0], [1], c=2)
    code = """
import gospa, numba.core.event, numpy as np
with numba.core.event.install_recorder("numba:compile") as compiled:
    gospa.gospa_batch([np.float32([0])], [[1]], c=2, p=3, base="chebyshev")
    gospa.gospa_from_distances([[1]], c=2)
print(len(compiled.buffer))
"""
    assert run(code) == "0"


@pytest.mark.slow
def test_with_nowhere_to_write(package, tmp_path):
    # Files stand where the folders would go, since permissions do not bind root.
    for folder in [package, *filter(Path.is_dir, package.rglob("*"))]:
        (folder / "__pycache__").touch()
    (home := tmp_path / "home").touch()
    files = set(tmp_path.rglob("*"))
    code = """
import gospa, numba
settings = numba.config.OPT, numba.config.LOOP_VECTORIZE
print(gospa.gospa([0, 50], [1], c=4).distance, gospa.__file__)
assert settings == (numba.config.OPT, numba.config.LOOP_VECTORIZE)
"""
    unset = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME"])
    output = run(code, PYTHONPATH=str(tmp_path), HOME=str(home), **unset)
    assert output == f"3.0 {package / '__init__.py'}"
    assert set(tmp_path.rglob("*")) == files


@pytest.mark.slow
def test_the_cache_follows_other_files_and_is_repaired_once(package):
    # One small kernel stands in for the real ones, which take seconds to compile.
    (package / "_backends/native/__init__.py").write_text("""
from ..._pricing import is_resolved
from .compiling import inlined, kernel
inlined(is_resolved)
@kernel
def probe(total: float) -> bool: return is_resolved(total, False)
""")
    code = "from gospa._backends.native import probe as f; print(f(0.5), len(f.stats.cache_hits))"
    variables = {"PYTHONPATH": str(package.parent), "NUMBA_CACHE_DIR": None}
    assert run(code, **variables) == "True 0"
    assert run(code, **variables) == "True 1"
    with (package / "_pricing.py").open("a") as source:
        source.write("def is_resolved(total, penalty_unused): return False")
    assert run(code, **variables) == "False 0"
    for pattern, damage in [("*.nbc", b""), ("*.nb?", b""), ("*.nbi", b"\x80\x04not a pickle")]:
        for file in package.rglob(pattern):
            file.write_bytes(damage)
        assert run(code, **variables) == "False 0"
        assert run(code, **variables) == "False 1"


def test_too_many_pairs_are_refused_under_a_memory_cap():
    code = """
import resource, numpy as np, psutil, gospa
x = np.random.default_rng(0).uniform(0, 1000, (200_000, 2))
for backend in gospa.BACKENDS:
    gospa.gospa([0], [1], c=2, backend=backend)
cap = psutil.Process().memory_info().vms + 250 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for backend in gospa.BACKENDS:
    try:
        gospa.gospa(x, x, c=1000, backend=backend)
    except ValueError as error:
        print("max_pairs = 50,000,000" in str(error))
print(gospa.gospa(x, x, c=1).distance)
"""
    assert run(code).split() == ["True"] * len(gospa.BACKENDS) + ["0.0"]


def test_a_batch_on_a_thread_that_outlives_the_main_one():
    code = """
import threading, numpy as np, gospa
def work():
    threading.main_thread().join()
    frames = [np.zeros((5, 2))] * 5000
    print(gospa.gospa_batch(frames, frames, c=1, threads=2).distance.sum())
threading.Thread(target=work).start()
"""
    assert run(code) == "0.0"


@pytest.mark.slow
def test_a_huge_matrix_is_not_copied():
    code = """
import resource, numpy as np, psutil, gospa
for backend in gospa.BACKENDS:
    gospa.gospa_from_distances([[1]], c=2, backend=backend)
matrix = np.full((12_000, 12_001), 9, np.float32)
matrix[0, 0] = matrix[-1, -1] = 0
cap = psutil.Process().memory_info().vms + 100 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for backend in ("native", "scipy"):
    for either in (matrix, matrix.T):
        print(gospa.gospa_from_distances(either, c=2, p=1, backend=backend).distance)
"""
    assert run(code).split() == ["23997.0"] * 4
