"""The guards of the proofs' build can fail. Each test gives them a tiny project of its own."""

import re
import shutil
import subprocess

import pytest

from support import ROOT, needs

PROOFS = ROOT / "reference/proofs"
SOUND = "Theorem sound : 1 + 1 = 2. Proof. reflexivity. Qed.\n"
TOO_MUCH = "Print Assumptions shows more than the axioms of the reals"

needs_coq = needs("make", "coqc", "coqchk")


def audit(folder, source=None):
    """Run plain `make`, less the extracted model, which a tiny project does not have."""
    if source is not None:
        for name in ("Makefile", "audit.sh"):
            shutil.copy(PROOFS / name, folder)
        (folder / "_CoqProject").write_text("-R . Gospa\nTheorems.v\n")
        (folder / "Theorems.v").write_text(source)
    command = ["make", "--assume-old=tie/model"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def assert_refused(done, *reasons):
    assert done.returncode != 0
    assert all(reason in done.stderr for reason in reasons), done.stderr


@needs_coq
def test_an_axiom_of_the_reals_is_accepted_and_shown(tmp_path):
    source = "Require Import Classical_Prop. Theorem t P : P \\/ ~ P. Proof. apply classic. Qed."
    done = audit(tmp_path, source)
    assert done.returncode == 0, done.stderr
    assert "Classical_Prop.classic" in done.stdout


FOREIGN_AXIOM = (
    "Theorem t (P : Prop) (a b : P) : a = b. Proof. apply ProofIrrelevance.proof_irrelevance. Qed."
)
UNSOUND = {
    "admitted": ("Lemma gap : False. Admitted.", "gap"),
    "own axiom": ("Axiom wish : False. Theorem t : 0 = 1. Proof. destruct wish. Qed.", "wish"),
    "another axiom of the library": (
        f"Require ProofIrrelevance. {FOREIGN_AXIOM}",
        "proof_irrelevance",
    ),
    "the same in a local theorem of a module": (
        f"Require ProofIrrelevance. Module M. Local {FOREIGN_AXIOM} End M.",
        "proof_irrelevance",
    ),
    "the same under a name that searches hide": (
        f"Require ProofIrrelevance. {FOREIGN_AXIOM.replace(' t ', ' Private_t_subproof ')}",
        "proof_irrelevance",
    ),
    "endless recursion": (
        "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.",
        "loop",
    ),
    "Type in Type": ("Unset Universe Checking. Definition U := Type. Definition u : U := U.", "U"),
}


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize("kind", UNSOUND)
def test_any_other_assumption_is_refused(tmp_path, kind):
    source, culprit = UNSOUND[kind]
    assert_refused(audit(tmp_path, SOUND + source), TOO_MUCH, culprit)


@needs_coq
def test_an_axiom_under_an_allowed_name_is_refused(tmp_path):
    source = "Module Classical_Prop. Axiom classic : False. End Classical_Prop."
    assert_refused(audit(tmp_path, source), "Classical_Prop.classic")


@needs_coq
def test_an_empty_project_is_refused(tmp_path):
    assert_refused(audit(tmp_path, ""), "no statement")


@needs_coq
def test_a_file_left_out_is_refused_even_after_a_good_build(tmp_path):
    assert audit(tmp_path, SOUND).returncode == 0
    (tmp_path / "lemmas").mkdir()
    (tmp_path / "lemmas/Forgotten.v").write_text(SOUND)
    assert_refused(audit(tmp_path), "left out of _CoqProject: lemmas/Forgotten.v")


@needs_coq
def test_coqchk_refuses_an_altered_compiled_file(tmp_path):
    """Once it is compiled, 1 + 1 = 2 is changed to 1 * 1 = 2."""
    assert audit(tmp_path, SOUND).returncode == 0
    compiled = tmp_path / "Theorems.vo"
    compiled.write_bytes(compiled.read_bytes().replace(b"add", b"mul"))
    assert_refused(audit(tmp_path), "coqchk rejects")


def test_the_docs_list_every_theorem_and_no_other():
    stated = re.findall(r"^ *Theorem (\w+)", (PROOFS / "Theorems.v").read_text(), re.MULTILINE)
    page = (ROOT / "docs/proofs.md").read_text()
    section = page.partition("## The theorems")[2].partition("\n## ")[0]
    assert stated
    assert sorted(re.findall(r"^\| `(\w+)` \|", section, re.MULTILINE)) == sorted(stated)
