"""Mutation testing of the library's core and backends: see docs/mutation.md."""

import argparse
import json
import math
import os
import sys
import tomllib
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
LIBRARY, WORK = ROOT / "fast/gospa", ROOT / ".mutation"
RESULTS = WORK / "results.json"

# The kernels come first, so that an edit elsewhere leaves their numbers, and Numba's cache, valid.
MUTATED = ["_backends/native/*.py", "_bases.py", "_pricing.py", "_backends/*.py", "_batches.py"]
MUTATED += ["_frames.py", "_matching.py", "_metrics.py", "_pairs.py", "_results.py", "_solving.py"]
NOT_MUTATED = ["calls.py", "compiling.py", "lanes.py"]  # They extend the compiler, which is done.
TESTS = ["accuracy", "bad_input", "bases", "batches", "known_values", "large_problems"]
TESTS += ["control", "corners", "guarantees", "hard_pairs", "mahalanobis", "rho", "scenes"]
TESTS += ["wide_points"]
# These are about time, and they take much of it.
NOT_RUN = ["ctrl_c", "awkward_geometry", "thin_ellipse", "equator", "first_call", "large_lattices"]
SECONDS_FOR_A_KNOWN_SURVIVOR = 0.25

# A stray index or an unset entry then does the same thing in every run.
ENVIRONMENT = {"NUMBA_BOUNDSCHECK": "1", "MALLOC_PERTURB_": "190", "OPENBLAS_NUM_THREADS": "1"}


def main():
    parser = argparse.ArgumentParser(prog="python tests/library_mutation", description=__doc__)
    parser.add_argument("only", nargs="*", help="try only mutants with one of these in their name")
    parser.add_argument("--fresh", action="store_true", help="ignore the results of earlier runs")
    options = parser.parse_args()
    if not ENVIRONMENT.items() <= os.environ.items():
        os.execve(sys.executable, sys.orig_argv, os.environ | ENVIRONMENT)

    mutants, reasons = write_mutated_library(), read_reasons()
    stale = sorted(set(reasons) - {mutant.name for mutant in mutants})
    mutants = [m for m in mutants if any(word in m.name for word in options.only or [""])]
    results = json.loads(RESULTS.read_text()) if RESULTS.exists() else {}
    pending = [m for m in mutants if options.fresh or not is_settled(m, results, reasons)]
    print(f"{len(mutants):,} mutants, {len(pending):,} to try", flush=True)
    if pending and not try_mutants(pending, results, reasons):
        print("The tests must pass on the real code first.")
        return 2
    return summarise(mutants, results, reasons, stale)


def write_mutated_library():
    """Copy the library to WORK with its mutants inside, and list them."""
    from rewriting import rewrite

    sources = {path: path.read_text() for path in LIBRARY.rglob("*.py")}
    mutants = []
    for path in (path for pattern in MUTATED for path in sorted(LIBRARY.glob(pattern))):
        if path.name not in NOT_MUTATED:
            module = path.relative_to(LIBRARY).as_posix()
            sources[path], found = rewrite(sources[path], module, len(mutants) + 1)
            mutants += found
    copies = {WORK / "gospa" / path.relative_to(LIBRARY): text for path, text in sources.items()}
    for path in set(WORK.rglob("*.py")) - set(copies):
        path.unlink()
    for path, text in (copies | {WORK / ".gitignore": "*\n"}).items():
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists() or path.read_text() != text:  # Numba's cache goes by their dates.
            path.write_text(text)
    return mutants


def read_reasons():
    """Why each known survivor changes no answer."""
    listed = tomllib.loads((HERE / "survivors.toml").read_text())
    return {
        f"{function}: {change}": reason
        for function, groups in listed.items()
        for reason, changes in groups.items()
        for change in changes
    }


def is_settled(mutant, results, reasons):
    result = results.get(mutant.name)
    unchanged = result is not None and result["digest"] == mutant.digest
    return unchanged and (result["verdict"] != "survived" or mutant.name in reasons)


def try_mutants(mutants, results, reasons):
    """Add their outcomes to `results`. Did the tests pass on the real code?"""
    import pytest
    from campaign import Campaign

    def report(mutant, outcome):
        results[mutant.name] = {"digest": mutant.digest, **vars(outcome)}
        if outcome.verdict == "survived" and mutant.name not in reasons:
            print(f"survived, line {mutant.line} of {mutant.name}", flush=True)

    def seconds(mutant):
        return SECONDS_FOR_A_KNOWN_SURVIVOR if mutant.name in reasons else math.inf

    sys.path.insert(0, str(WORK))
    hints = {name: result["test"] for name, result in results.items()}
    files = [str(ROOT / f"tests/fast/test_{name}.py") for name in TESTS]
    flags = ["-qq", "--tb=short", "--capture=no", "-m", "not slow", "-p", "no:faulthandler"]
    flags += ["-k", " and ".join(f"not {words}" for words in NOT_RUN)]
    try:
        return pytest.main([*flags, *files], [Campaign(mutants, report, seconds, hints)]) == 0
    finally:  # Also after Ctrl-C, so that the next run goes on from here.
        draft = RESULTS.with_suffix(".draft")
        draft.write_text(json.dumps(results, indent=1))
        draft.replace(RESULTS)


def summarise(mutants, results, reasons, stale):
    verdicts = {mutant.name: results[mutant.name]["verdict"] for mutant in mutants}
    for verdict, count in Counter(verdicts.values()).most_common():
        print(f"{count:6,} {verdict}")
    survivors = {name for name, verdict in verdicts.items() if verdict == "survived"}
    new = survivors - set(reasons)
    caught = {name for name in reasons if verdicts.get(name) == "failed"}
    for heading, names in {
        "These are in survivors.toml, but need not be, since a test catches them": caught,
        "These are in survivors.toml, but no longer exist": stale,
        "These survived. Add a test, or a reason to survivors.toml": new,
    }.items():
        if names:
            print(f"{heading}:", *sorted(names), sep="\n  ")
    return int(bool(new or stale))


if __name__ == "__main__":
    sys.exit(main())
