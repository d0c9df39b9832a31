"""Every example in the README, the docs and the docstrings runs, and prints what it shows."""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import EXAMPLES, GOSPA, ROOT, needs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PROGRAMS = {"cc": r"^\$ cc ", "node": r"^\$ .*\bnode ", "octave-cli": r"^\$ .*\w\.m\b"}


def with_marks(page):
    text = page.read_text()
    programs = [name for name, use in PROGRAMS.items() if re.search(use, text, re.M)]
    slow = [pytest.mark.slow] if "```console" in text else []  # Its commands run at full size.
    return pytest.param(page, id=page.name, marks=[needs(*programs), *slow])


def run_doctest(test):
    output = []
    result = doctest.DocTestRunner(optionflags=FLAGS).run(
        test, out=output.append, clear_globs=False
    )
    assert not result.failed, "".join(output)


def run_console(text):
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
        done = subprocess.run(
            ["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        assert done.returncode in ((2,) if shown.startswith("gospa:") else (0, 1)), done.stdout
        matches = doctest.OutputChecker().check_output(shown, done.stdout, FLAGS)
        assert matches, f"$ {command}\n{done.stdout}"


@pytest.mark.parametrize("page", [with_marks(page) for page in PAGES])
def test_page(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "conformance/examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(GOSPA).parent), prepend=os.pathsep)
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.syspath_prepend(tmp_path)
    names = {"__name__": "__main__"}
    for language, title, text in BLOCK.findall(page.read_text()):
        if title:
            Path(title).write_text(text)
        elif language == "python":
            exec(text, names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            run_doctest(test)
            names = test.globs
        elif language == "console":
            run_console(text)
        else:
            assert language in ("sh", "text", "json"), f"a {language!r} block would not be run"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\]\(docs/([\w-]+\.md)", PAGES[0].read_text()))
    assert listed == {page.name for page in PAGES[1:]}


@pytest.mark.parametrize("package", ["gospa", "gospa_reference", "gospa_conformance"])
def test_docstrings(package, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    modules = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    names = [package, *(module.name for module in modules)]
    found = [
        test for n in names for test in doctest.DocTestFinder().find(importlib.import_module(n))
    ]
    assert any(test.examples for test in found)
    for test in found:
        run_doctest(test)
