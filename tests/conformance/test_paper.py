"""`gospa paper`, and the paper's slips that the docs list."""

import json
import math
from dataclasses import replace
from itertools import permutations

import pytest

import gospa
import gospa_reference
from gospa import rfs
from gospa_conformance import paper
from gospa_conformance.paper import _claims, _table
from gospa_conformance.paper._printed import PRINTED, Place
from support import LONG, run_gospa

WORST = Place("gospa", 1, 0, 1)  # the printed cell that is furthest from its limit


@pytest.fixture(scope="module")
def result():
    return paper.reproduce(samples=2000)


def test_command_agrees_in_every_cell(tmp_path):
    done = run_gospa("paper", "--json", "-", "--plot", tmp_path / "paper.svg")
    document = json.loads(done.stdout)
    assert (done.returncode, document["format"], document["verdict"]) == (0, "gospa-paper", "pass")
    assert "72 of 72 cells agree, 12 of 12 example values agree, 7 of 7 trends hold" in done.stderr
    cells = {(c["metric"], c["p"], c["missed"], c["false"]): c for c in document["cells"]}
    assert len(cells) == 72
    for key, cell in cells.items():
        paper_error = cell["stderr"] * math.sqrt(cell["samples"] / 1000)
        assert abs(cell["value"] - PRINTED[key]) <= 3.5 * paper_error + 0.01
    assert "Unnormalized OSPA" in (tmp_path / "paper.svg").read_text()


def test_too_few_samples_are_refused():
    done = run_gospa("paper", "--samples", 3)
    assert done.returncode == 2 and "at least 10" in done.stderr


@pytest.mark.parametrize("samples", [10, 100, 1000])
@pytest.mark.slow
def test_the_worst_cell_agrees_for_any_seed(samples):
    seeds = range(1000 if LONG else 40)
    cells = [_table.settle_cell(WORST, samples, seed, "auto") for seed in seeds]
    assert all(cell.agrees for cell in cells)
    assert any(cell.samples > samples for cell in cells)


@pytest.mark.parametrize("printed", [8.25, 8.70])
def test_a_wrong_printed_value_disagrees(monkeypatch, printed):
    """These are 0.04 outside 8.478 +- 0.183, and our own error is 0.007."""
    monkeypatch.setitem(PRINTED, WORST, printed)
    assert not _table.settle_cell(WORST, 50_000, 0, "auto").agrees


def test_a_wrong_cut_off_disagrees(monkeypatch):
    monkeypatch.setattr(_table, "C", 9)
    wrong = paper.reproduce(samples=2000)
    assert sum(cell.agrees for cell in wrong.cells) == 6  # those with nothing missed or false
    assert wrong.to_json()["verdict"] == "fail" and "DISAGREES: GOSPA, p = 1" in str(wrong)


def test_wrong_examples_and_trends_disagree(result, monkeypatch):
    assert result.agrees
    scrambled = [
        replace(
            cell, value=cell.missed * (-1 if cell.metric != "unnormalized_ospa" else 1) - cell.false
        )
        for cell in result.cells
    ]
    trends = _claims.trends(scrambled)
    assert not any(trend.holds for trend in trends)
    assert not replace(result, trends=trends).agrees
    monkeypatch.setattr(gospa, "ospa", gospa.gospa)
    assert not replace(result, examples=_claims.examples("auto")).agrees


def value(x, y, **options):
    return gospa_reference.gospa(x, y, c=8, **options)


def test_slip_in_section_ii_normalization():
    assert gospa_reference.ospa([], [0, 1, 2, 3], c=8).lower == 8
    assert value([], [0, 1, 2, 3], alpha=1).lower / 4 == 4


def test_slip_in_section_iv():
    assert value([0, 20], [100], p=1, alpha=1).lower == 16 == PRINTED["unnormalized_ospa", 1, 2, 1]


def test_slip_in_appendix_a_case_1():
    """Re-indexing the pairs (sigma(i), pi(i)) by j = pi(i) gives sigma after pi's inverse."""
    wrong = 0
    for pi in permutations(range(3)):
        for sigma in permutations(range(3)):
            pairs = set(zip(sigma, pi, strict=True))
            assert pairs == {(sigma[pi.index(j)], j) for j in range(3)}
            wrong += pairs != {(pi.index(sigma[j]), j) for j in range(3)}
    assert wrong


def test_slip_in_appendix_a_case_3():
    n, m, k, price = 1, 1, 0, 4  # |X|, |Y|, |Z| and c / alpha
    printed, mended = price * (m - k) + price * (m - n), price * (m - k) + price * (n - k)
    assert printed < value([0], [100], p=1).lower <= mended


def test_slip_in_appendix_b():
    assert () in [best.pairs for best in gospa_reference.optimal_assignments([0], [8], c=8)]


def test_slip_in_appendix_c():
    """X has 2^k points with probability 2^-k. Each k adds c/2 to the mean distance from {}."""
    for terms in (5, 15):
        outcomes = [([0] * 2**k, []) for k in range(1, terms + 1)] + [([], [])]
        weights = [2.0**-k for k in range(1, terms + 1)] + [2.0**-terms]
        assert rfs.distance(rfs.FiniteSupport(outcomes, weights), c=8, p=1).value == 4 * terms


def test_table_i_truncates(result):
    certain = [cell for cell in result.cells if cell.missed == 2]
    assert all(math.floor(cell.value * 100 + 1e-9) / 100 == cell.printed for cell in certain)
    assert sum(round(cell.value, 2) != cell.printed for cell in certain) == 5


@pytest.mark.slow
def test_table_i_is_up_to_2_9_standard_errors_from_its_limits():
    cell = _table.estimate_cell(WORST, 400_000, 0, "auto")
    paper_error = cell.stderr * math.sqrt(400)
    assert (cell.printed - cell.value) / paper_error == pytest.approx(2.87, abs=4 / math.sqrt(400))
