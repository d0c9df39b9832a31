import json
import shutil
import subprocess
from fractions import Fraction

import pytest

from support import ROOT


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    """Calls a function of the model that is extracted from Coq; tie/driver.ml lists them.

    It is built in a folder of its own, so it is never stale and workers never share one.
    """
    source, folder = ROOT / "reference/proofs", tmp_path_factory.mktemp("proofs")
    listed = [word for word in (source / "_CoqProject").read_text().split() if word.endswith(".v")]
    for name in ["Makefile", "_CoqProject", "tie/driver.ml", *listed]:
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copy(source / name, folder / name)
    subprocess.run(["make", "tie/model"], cwd=folder, check=True)

    def call(*arguments):
        answer = subprocess.check_output(folder / "tie/model", input=encode(arguments).encode())
        return json.loads(answer, object_hook=decode_rational)

    return call


def encode(value):
    if isinstance(value, tuple):
        return " ".join(map(encode, value))
    if isinstance(value, list):
        return encode((len(value), *value))
    if isinstance(value, Fraction):
        return f"{value.numerator:b} {value.denominator:b}"
    return "-" if value is None else str(value)


def decode_rational(bits):
    return Fraction(int(bits["numerator"], 2), int(bits["denominator"], 2))
