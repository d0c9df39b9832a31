"""Finding the localisation, missed and false costs in a result."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

from ..._answer import PARTS
from ..conventions import COMPONENTS, Conventions
from ..entries import fields, is_number, name_at, resembles
from ..names import result_role, words
from ..results import Path, at, part
from .probes import Sample


def matching_parts(samples: Sequence[Sample], paths: dict[str, Path], form: str) -> int:
    count = 0
    for sample, role in itertools.product(samples, PARTS):
        try:
            value = part(at(sample.result, paths.get(role)), role, form, sample.case)
        except ValueError:
            continue
        count += resembles(value, sample.split[role])
    return count


def is_plain_error(samples: Sequence[Sample], paths: dict[str, Path]) -> bool:
    """Whether the localisation is an average over the pairs, as often stands beside counts."""

    def averages(sample: Sample) -> list[bool]:
        case, value = sample.case, at(sample.result, paths.get("localisation"))
        lengths = [math.dist(case.x[i], case.y[j]) for i, j in sample.pairs]
        mean = sample.split["localisation"] / len(lengths)
        return [resembles(value, v) for v in (mean, mean ** (1 / case.p), fmean(lengths))]

    has_several = any(len(sample.pairs) > 1 for sample in samples)
    return has_several and any(map(all, zip(*map(averages, samples), strict=True)))


def component_paths(
    samples: Sequence[Sample], outputs: Sequence[str], taken: dict[str, Path], given: Conventions
) -> dict[str, Path]:
    result = samples[0].result if samples else 0
    free = [path for path in fields(result) if path not in taken.values()]
    named: dict[str, Path] = {}
    for path in sorted(free, key=lambda path: _plainness(name_at(path, outputs))):
        if all(is_number(at(sample.result, path)) for sample in samples):
            named.setdefault(result_role(name_at(path, outputs)), path)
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
            if matching_parts(samples, paths, form) < len(roles) * len(samples):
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
    return [path] if is_number(value) else []


def _is_cardinality(samples: Sequence[Sample], path: Path) -> bool:
    """Whether the entry is Definition 1's cardinality term, or the number of pairs."""
    unassigned = [
        replace(s, split={"missed": s.split["missed"] + s.split["false"]}) for s in samples
    ]
    return all(resembles(at(s.result, path), len(s.pairs)) for s in samples) or any(
        all(
            resembles(part(at(s.result, path), "missed", form, s.case), s.split["missed"])
            for s in unassigned
            if is_number(at(s.result, path))
        )
        for form in COMPONENTS
    )
