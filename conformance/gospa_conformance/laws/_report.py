"""Searches and sweeps as text and as JSON."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from gospa._internal import installed_version, printable

from ._findings import LawFinding, SearchRecord

TITLES = {"gospa": "GOSPA", "ospa": "OSPA"}
WIDTH = 80


def title(result: SearchRecord, *, swept: bool = False) -> str:
    settings = {"c": result.c, "p": result.p, "alpha": result.alpha, "p'": result.p_prime}
    hidden = ("p", "alpha") if swept else ("alpha",) if result.target == "ospa" else ()
    shown = [f"{k} = {number(v)}" for k, v in settings.items() if v and k not in hidden]
    sets = "" if result.p_prime is None else " between random sets"
    return printable(f"{TITLES.get(result.target, result.target)}{sets} at {', '.join(shown)}")


def number(value: float) -> str:
    return repr(value).removesuffix(".0")


def search_report(result: SearchRecord) -> str:
    lines = [title(result), "", *map(_row, result.findings), ""]
    for counterexample in result.counterexamples:
        lines += [str(counterexample), ""]
    lines += [textwrap.fill(text, WIDTH) for text in (*_notes(result), _searched(result))]
    if violated := [counterexample.law for counterexample in result.counterexamples]:
        lines.append(f"Violated: {', '.join(violated)}.")
    else:
        lines.append("No violation found. That is a search's result, not a proof.")
    return printable("\n".join(lines))


def _row(found: LawFinding) -> str:
    if found.counterexample:
        return f"  {found.law:<16}VIOLATED"
    row = f"  {found.law:<16}no violation in {found.judged:,} trials"
    if found.law == "triangle":
        row += " (Z largest {:,}, between {:,}, smallest {:,})".format(*found.cardinality_cases)
    return row


def _notes(result: SearchRecord) -> Iterator[str]:
    yield from result.notes
    reasons = sum((Counter(found.left_out) for found in result.findings), Counter[str]())
    if reasons:
        yield (
            f"Left out: {reasons.total():,} trials in which the distance gave no value. Most often"
            f" it {reasons.most_common(1)[0][0][:200]}."
        )


def _searched(result: SearchRecord) -> str:
    random = "" if result.p_prime is None else "joint distributions of "
    distinct = "" if result.target in TITLES else " distinct"
    return (
        f"Searched {random}sets of up to {result.max_size}{distinct} points in dimension"
        f" {', '.join(map(str, result.dims))}: structured families, then hill climbing from random"
        f" starts (seed {result.seed}). Differences under {2 * result.rounding:.0e} of a value"
        " count as rounding."
    )


def search_json(result: SearchRecord) -> dict[str, Any]:
    return {
        **_header("gospa-laws", result, bool(result.counterexamples)),
        "p": result.p,
        "alpha": result.alpha,
        "rounding": result.rounding,
        "laws": [
            {
                "law": found.law,
                "violated": found.counterexample is not None,
                "trials": found.trials,
                "structured": found.structured,
                "left_out": dict(found.left_out),
            }
            for found in result.findings
        ],
        "counterexamples": [found.to_json() for found in result.counterexamples],
        "notes": list(result.notes),
    }


def _header(kind: str, result: SearchRecord, violated: bool) -> dict[str, Any]:
    names = "target", "c", "p_prime", "max_size", "seed"
    return {
        "format": kind,
        "format_version": 1,
        "gospa_version": installed_version(),
        "verdict": "fail" if violated else "pass",
        **{name: getattr(result, name) for name in names},
        "dims": list(result.dims),
    }


def sweep_report(cells: Sequence[SearchRecord]) -> str:
    first = cells[0]
    marks = {(cell.p, cell.alpha): "x" if cell.counterexamples else "." for cell in cells}
    ps, alphas = (sorted(set(axis)) for axis in zip(*marks, strict=True))
    p_labels, alpha_labels = _labels(ps), _labels(alphas)
    left, width = max(9, *map(len, alpha_labels)), max(map(len, p_labels)) + 2
    lines = [f"The triangle inequality of {title(first, swept=True)}", ""]
    lines.append("alpha \\ p".rjust(left) + "".join(label.rjust(width) for label in p_labels))
    for alpha, label in zip(alphas[::-1], alpha_labels[::-1], strict=True):
        lines.append(label.rjust(left) + "".join(marks[p, alpha].rjust(width) for p in ps))
    trials = max(cell.findings[0].trials for cell in cells)
    exact = ", confirmed in exact arithmetic" if first.target in TITLES else ""
    lines += ["", f"x  a counterexample{exact}"]
    if "." in marks.values():
        lines.append(f".  none found in {trials:,} trials, which is not a proof")
    lines += [textwrap.fill(text, WIDTH) for text in (*_notes(first), _searched(first))]
    if first.target == "gospa" and (first.p_prime or 1) >= 1:
        fitting = sum(bool(cell.counterexamples) != _predicted(cell) for cell in cells)
        lines.append(
            f"{fitting} of {len(marks)} cells fit: it holds where p >= 1 and alpha <= 2^p."
        )
    return printable("\n".join(lines))


def _labels(values: list[float]) -> list[str]:
    """As few digits as tell the values apart."""
    for digits in range(4, 17):
        if len(set(labels := [f"{value:.{digits}g}" for value in values])) == len(values):
            return labels
    return [number(value) for value in values]


def _predicted(cell: SearchRecord) -> bool:
    return cell.p >= 1 and cell.alpha ** (1 / cell.p) <= 2 * (1 + 2 * cell.rounding)


def sweep_json(cells: Sequence[SearchRecord]) -> dict[str, Any]:
    return {
        **_header("gospa-laws-sweep", cells[0], any(cell.counterexamples for cell in cells)),
        "cells": [
            {
                "p": cell.p,
                "alpha": cell.alpha,
                "trials": cell.findings[0].judged,
                "violated": bool(cell.counterexamples),
                "counterexample": next((found.to_json() for found in cell.counterexamples), None),
            }
            for cell in cells
        ],
    }
