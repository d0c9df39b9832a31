"""Working out what a function returns, from its names and its results on a few probes.

Names outrank values: a field called `missed` is read as the missed cost whatever it holds. What
could be a convention or a fault alike is never settled here; the user is told which flag does.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from ..._answer import PARTS
from ..arguments import Call
from ..conventions import ASSIGNMENTS, COMPONENTS, Assumption, Conventions
from ..entries import fields, is_number, name_at, resembles
from ..names import result_role, words
from ..results import Path, Reading, at, flat, pairs
from .components import component_paths, is_plain_error, matching_parts
from .probes import Sample

_ROLES = ("distance", *PARTS, "pairs")


def distance_path(samples: Sequence[Sample], outputs: Sequence[str]) -> Path:
    result = samples[0].result if samples else 0
    roles = {path: result_role(name_at(path, outputs)) for path in fields(result)}
    free = [path for path, role in roles.items() if role in ("", "distance")]
    free = [path for path in free if is_number(at(result, path))]
    titles = {path: re.findall(r"\bg?ospa\b", words(name_at(path, outputs))) for path in free}
    if samples and [samples[0].metric] in titles.values():  # It may return both metrics.
        free = [path for path in free if titles[path] in ([], [samples[0].metric])]
    right = [q for q in free if all(resembles(at(s.result, q), s.distance) for s in samples)]
    for ranked in (
        [path for path in free if not any(path)],
        [path for path in right + free if roles[path] == "distance"],
        [path for path in free if "__float__" in path],
        right,
        [path for path in free if re.search(r"total|cost|val|score|^d", name_at(path, outputs))],
        free * (len(free) == 1),
    ):
        if ranked:
            return ranked[0]
    return ()


def infer_reading(
    samples: Sequence[Sample], outputs: Sequence[str], call: Call, given: Conventions, split: bool
) -> Reading:
    if given.returns is not None:
        paths = stated_paths(given.returns, samples)
    else:
        paths = {"distance": distance_path(samples, outputs)}
        _require_that_no_other_is_the_distance(samples, outputs, paths["distance"])
        paths |= _assignment_path(samples, outputs)
        paths |= component_paths(samples, outputs, paths, given) if split else {}
    reading = Reading(paths, far_pairs=bool(given.far_pairs))
    if "pairs" in paths:
        form, base, share = _assignment_form(samples, paths["pairs"], given)
        reading = replace(reading, assignment=form, index_base=base)
        stated = call.estimates_first or given.assignment
        if form.startswith("reversed") and share == 1 and not stated:
            raise ValueError(
                f"its assignment reads as {ASSIGNMENTS[form]}. If that is meant, pass "
                f"--assignment {form} or --estimates-first; if not, --assignment {form[9:]}"
            )
    forms = [given.components] if given.components else list(COMPONENTS)
    form = max(forms, key=lambda form: matching_parts(samples, paths, form))
    swapped = {{"missed": "false", "false": "missed"}.get(r, r): path for r, path in paths.items()}
    swapped_form = max(forms, key=lambda form: matching_parts(samples, swapped, form))
    if matching_parts(samples, swapped, swapped_form) > matching_parts(samples, paths, form):
        if call.order_is_guessed:
            raise ValueError(
                "its missed and false costs are right only if its first set is the estimate, and "
                "its names do not say; pass --estimates-first or --truth-first"
            )
        form = swapped_form
    if form.endswith("counts") and given.returns is None and is_plain_error(samples, paths):
        del paths["localisation"]
    return replace(reading, components=form)


def _require_that_no_other_is_the_distance(
    samples: Sequence[Sample], outputs: Sequence[str], chosen: Path
) -> None:
    """A tuple's first entry is taken for the distance only by custom."""

    def is_right(path: Path) -> bool:
        return all(resembles(at(sample.result, path), sample.distance) for sample in samples)

    is_telling = any(len(sample.case.x) != len(sample.case.y) for sample in samples)
    is_named = result_role(name_at(chosen, outputs)) == "distance"
    if chosen == (0,) and is_telling and not is_named and not is_right(chosen):
        for path in filter(is_right, fields(samples[0].result)):
            raise ValueError(
                "its first result is not the distance, but another looks like it; say which is "
                f"meant, with --returns distance={'.'.join(map(str, path))} or --returns distance=0"
            )


def likeliest_components(samples: Sequence[Sample], reading: Reading) -> str:
    forms = [reading.components, *COMPONENTS]
    return max(forms, key=lambda form: matching_parts(samples, reading.paths, form))


def stated_paths(text: str, samples: Sequence[Sample]) -> dict[str, Path]:
    """From "distance,_,missed" for a tuple, or "distance=total,missed=parts.m" for anything."""
    paths: dict[str, Path] = {}
    for position, entry in enumerate(text.split(",")):
        role, _, place = (piece.strip() for piece in entry.partition("="))
        role = role.replace("localization", "localisation")
        if role not in (*_ROLES, "_"):
            raise ValueError(f"--returns takes {', '.join(_ROLES)} and _, got {role!r}")
        keys = tuple(int(key) if key.isdecimal() else key for key in place.split(".") if key)
        result = samples[0].result if samples else []
        if role != "_":
            implied = (role,) if isinstance(result, dict) else (position,)
            paths[role] = keys or (() if text == "distance" and is_number(result) else implied)
            if samples and all(at(sample.result, paths[role]) is None for sample in samples):
                raise ValueError(f"--returns names {entry.strip()!r}, which the result lacks")
    if "distance" not in paths:
        raise ValueError(f"--returns must include distance, got {text!r}")
    return paths


def _assignment_form(
    samples: Sequence[Sample], path: Path, given: Conventions
) -> tuple[str, int, float]:
    """The form and base that read best, and the share of probes whose pairs they get right."""

    def fit(form: str, base: int) -> tuple[int, int, int]:
        try:
            found = [set(pairs(at(sample.result, path), form, base)) for sample in samples]
        except ValueError:
            return 0, 0, -1
        if form.startswith("by-") and not all(_is_full(s, path, form) for s in samples):
            return 0, 0, -1
        wanted = [set(sample.pairs) for sample in samples]
        both = list(zip(found, wanted, strict=True))
        return sum(a == b for a, b in both), sum(len(a) == len(b) for a, b in both), 0

    forms = [given.assignment] if given.assignment else list(ASSIGNMENTS)
    bases = [0, 1] if given.index_base is None else [given.index_base]
    form, base = max(itertools.product(forms, bases), key=lambda choice: fit(*choice))
    right, _, readable = fit(form, base)
    return form, base, readable or right / max(len(samples), 1)


def _is_full(sample: Sample, path: Path, form: str) -> bool:
    """A vector has an entry for every point; a shorter one lists only those that are paired."""
    points = sample.case.x if form == "by-truth" else sample.case.y
    return len(flat(at(sample.result, path))) == len(points)


def _assignment_path(samples: Sequence[Sample], outputs: Sequence[str]) -> dict[str, Path]:
    """A list that holds the right pairs, or else one whose name says that it should."""
    scores = {}
    for path in fields(samples[0].result) if samples else ():
        role = result_role(name_at(path, outputs))
        if isinstance(at(samples[0].result, path), list) and role in ("", "pairs"):
            share = _assignment_form(samples, path, Conventions())[2]
            holds_pairs = any(isinstance(entry, list) for entry in at(samples[0].result, path))
            enough = 1 if role != "pairs" else 0 if holds_pairs else 0.5
            if share >= enough:
                scores[path] = share
    return {"pairs": max(scores, key=scores.__getitem__)} if scores else {}


def describe(reading: Reading, samples: Sequence[Sample]) -> list[Assumption]:
    def place(path: Path) -> str:
        return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)

    found = [f"{role} is result{place(path)}" for role, path in reading.paths.items()]
    assumed = [Assumption(", ".join(found), "--returns")]
    read = reading.paths.values()
    unread = [
        place(path)
        for path in (fields(samples[0].result) if samples else ())
        if "__float__" not in path and not any(used[: len(path)] == path for used in read)
    ]
    if unread:
        assumed.append(Assumption(f"not checked: result{', '.join(unread[:8])}", "--returns"))
    return assumed + describe_forms(reading)


def describe_forms(reading: Reading) -> list[Assumption]:
    assumed = []
    if "missed" in reading.paths or "false" in reading.paths:
        text = f"the components are {COMPONENTS[reading.components]}"
        assumed.append(Assumption(text, "--components"))
    if "pairs" in reading.paths:
        text = f"the assignment is {ASSIGNMENTS[reading.assignment]}, from {reading.index_base}"
        assumed.append(Assumption(text, "--assignment, --index-base"))
        if reading.far_pairs:
            assumed.append(Assumption("the assignment may keep pairs beyond c", "--no-far-pairs"))
    return assumed
