"""Working out what a function returns, from its names and its results on a few probes.

Names outrank values: a field called `missed` is read as the missed cost whatever it holds. What
could be a convention or a fault alike is never settled here; the user is told which flag does.
"""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..._answer import PARTS
from ..arguments import Call
from ..conventions import ASSIGNMENTS, COMPONENTS, Assumption, Conventions
from ..names import result_role, words
from ..results import Path, Reading, at, flat, number, pairs, part
from .probes import Sample

_ROLES = ("distance", *PARTS, "pairs")


def resembles(value: Any, expected: float) -> bool:
    """Loose, since it only recognises a quantity; the judging comes later."""
    try:
        return math.isclose(number(value), expected, rel_tol=1e-3)
    except ValueError:
        return False


def fields(result: Any, path: Path = ()) -> Iterator[Path]:
    """The paths of the entries of a tuple or a record, and of records within it."""
    if isinstance(result, dict):
        for key, value in result.items():
            yield from fields(value, (*path, key))
    elif isinstance(result, list) and (not path or _is_leading_vector(result, path)):
        for position, value in enumerate(result[:12]):
            yield from fields(value, (*path, position))
    else:
        yield path


def _is_leading_vector(value: list[Any], path: Path) -> bool:
    """A leading row or column holds the distance and its parts, unless it holds indices."""
    entries = flat(value)
    is_vector = (
        len(value) in (1, len(entries)) and len(entries) > 1 and all(map(_is_number, entries))
    )
    return is_vector and not any(path) and not all(number(v).is_integer() for v in entries)


def distance_path(samples: Sequence[Sample], outputs: Sequence[str]) -> Path:
    result = samples[0].result if samples else 0
    roles = {path: result_role(_name(path, outputs)) for path in fields(result)}
    free = [path for path, role in roles.items() if role in ("", "distance")]
    free = [path for path in free if _is_number(at(result, path))]
    right = [q for q in free if all(resembles(at(s.result, q), s.distance) for s in samples)]
    for ranked in (
        [path for path in free if not any(path)],
        [path for path in right + free if roles[path] == "distance"],
        [path for path in free if "__float__" in path],
        right,
        [path for path in free if re.search(r"total|cost|val|score|^d", _name(path, outputs))],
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
        paths |= _component_paths(samples, outputs, paths, given) if split else {}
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
    form = max(forms, key=lambda form: _matches(samples, paths, form))
    swapped = {{"missed": "false", "false": "missed"}.get(r, r): path for r, path in paths.items()}
    swapped_form = max(forms, key=lambda form: _matches(samples, swapped, form))
    if _matches(samples, swapped, swapped_form) > _matches(samples, paths, form):
        if call.order_is_guessed:
            raise ValueError(
                "its missed and false costs are right only if its first set is the estimate, and "
                "its names do not say; pass --estimates-first or --truth-first"
            )
        form = swapped_form
    return replace(reading, components=form)


def _require_that_no_other_is_the_distance(
    samples: Sequence[Sample], outputs: Sequence[str], chosen: Path
) -> None:
    """A tuple's first entry is taken for the distance only by custom."""

    def is_right(path: Path) -> bool:
        return all(resembles(at(sample.result, path), sample.distance) for sample in samples)

    is_telling = any(len(sample.case.x) != len(sample.case.y) for sample in samples)
    is_named = result_role(_name(chosen, outputs)) == "distance"
    if chosen == (0,) and is_telling and not is_named and not is_right(chosen):
        for path in filter(is_right, fields(samples[0].result)):
            raise ValueError(
                "its first result is not the distance, but another looks like it; say which is "
                f"meant, with --returns distance={'.'.join(map(str, path))} or --returns distance=0"
            )


def likeliest_components(samples: Sequence[Sample], reading: Reading) -> str:
    forms = [reading.components, *COMPONENTS]
    return max(forms, key=lambda form: _matches(samples, reading.paths, form))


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
            paths[role] = keys or (() if text == "distance" and _is_number(result) else implied)
            if samples and all(at(sample.result, paths[role]) is None for sample in samples):
                raise ValueError(f"--returns names {entry.strip()!r}, which the result lacks")
    if "distance" not in paths:
        raise ValueError(f"--returns must include distance, got {text!r}")
    return paths


def _name(path: Path, outputs: Sequence[str]) -> str:
    if len(path) == 1 and isinstance(path[0], int):
        return outputs[path[0]] if path[0] < len(outputs) else ""
    return str(path[-1]) if path else ""


def _is_number(value: Any) -> bool:
    try:
        number(value)
    except ValueError:
        return False
    return True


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
        role = result_role(_name(path, outputs))
        if isinstance(at(samples[0].result, path), list) and role in ("", "pairs"):
            share = _assignment_form(samples, path, Conventions())[2]
            holds_pairs = any(isinstance(entry, list) for entry in at(samples[0].result, path))
            enough = 1 if role != "pairs" else 0 if holds_pairs else 0.5
            if share >= enough:
                scores[path] = share
    return {"pairs": max(scores, key=scores.__getitem__)} if scores else {}


def _matches(samples: Sequence[Sample], paths: dict[str, Path], form: str) -> int:
    count = 0
    for sample, role in itertools.product(samples, PARTS):
        try:
            value = part(at(sample.result, paths.get(role)), role, form, sample.case)
        except ValueError:
            continue
        count += resembles(value, sample.split[role])
    return count


def _component_paths(
    samples: Sequence[Sample], outputs: Sequence[str], taken: dict[str, Path], given: Conventions
) -> dict[str, Path]:
    result = samples[0].result if samples else 0
    free = [path for path in fields(result) if path not in taken.values()]
    named: dict[str, Path] = {}
    for path in sorted(free, key=lambda path: _plainness(_name(path, outputs))):
        if all(_is_number(at(sample.result, path)) for sample in samples):
            named.setdefault(result_role(_name(path, outputs)), path)
    if "missed" in named or "false" in named:
        found = {role: named[role] for role in PARTS if role in named}
        if len(found) == len(PARTS) or not isinstance(result, list):
            return found
    if "cardinality" in named or not isinstance(result, list):
        return {}

    # A tuple whose entries have no telling names; a short list in it may hold the components.
    loose = [leaf for path in free for leaf in _leaves(at(result, path), path)]
    forms = [given.components] if given.components else list(COMPONENTS)
    for roles in (PARTS, PARTS[1:]):
        for chosen, form in itertools.product(itertools.permutations(loose, len(roles)), forms):
            paths = dict(zip(roles, chosen, strict=True))
            if _matches(samples, paths, form) < len(roles) * len(samples):
                continue
            swapped = paths | {"missed": paths["false"], "false": paths["missed"]}
            if any(named.get(role, paths[role]) != paths[role] for role in PARTS[1:]):
                return swapped
            if paths["missed"] < paths["false"] or "missed" in named or "false" in named:
                return paths
            raise ValueError(
                "its result has the false cost before the missed one, or has them swapped. If its "
                "first set is the estimate, pass --estimates-first; if that order is meant, "
                f"--returns {_stated(paths, taken)}; and if not, "
                f"--returns {_stated(swapped, taken)}"
            )
    distances_are_right = all(
        resembles(at(s.result, taken["distance"]), s.distance) for s in samples
    )
    if len(loose) >= len(PARTS) and distances_are_right:
        usual = dict(zip(PARTS, loose, strict=False))
        if len(loose) == len(PARTS) and not any(_is_cardinality(samples, path) for path in loose):
            return usual
        raise ValueError(
            "cannot tell what follows the distance in its result; name the entries, as in "
            "--returns distance,localisation,missed,false, or pass --returns distance"
        )
    return {}


def _stated(parts: dict[str, Path], others: dict[str, Path]) -> str:
    return ",".join(f"{role}={'.'.join(map(str, path))}" for role, path in (others | parts).items())


def _plainness(name: str) -> tuple[bool, bool, int]:
    """`missed_cost` before `missed`, before `n_missed`."""
    is_count = bool(re.search(r"\b(n|num|number|count|fn|fp)\b", words(name)))
    return is_count, "cost" not in words(name), len(name)


def _leaves(value: Any, path: Path) -> list[Path]:
    if isinstance(value, list) and len(value) in (1, len(PARTS)):
        return [leaf for k, entry in enumerate(value) for leaf in _leaves(entry, (*path, k))]
    return [path] if _is_number(value) else []


def _is_cardinality(samples: Sequence[Sample], path: Path) -> bool:
    """Whether the entry is Definition 1's cardinality term, or the number of pairs."""
    unassigned = [
        replace(s, split={"missed": s.split["missed"] + s.split["false"]}) for s in samples
    ]
    return all(resembles(at(s.result, path), len(s.pairs)) for s in samples) or any(
        all(
            resembles(part(at(s.result, path), "missed", form, s.case), s.split["missed"])
            for s in unassigned
            if _is_number(at(s.result, path))
        )
        for form in COMPONENTS
    )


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
