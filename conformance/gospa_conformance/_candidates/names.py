"""What the names of parameters and results say of their meaning."""

import re
from collections.abc import Iterable, Mapping

# The first pattern that matches a name, written as lower-case words, gives its role.
_ARGUMENT_ROLES = (
    ("base", r"\b(fn|fun|func\w*|callback)$|^(\w+ )?(metric|measure)$|^(dist|cost)(fn|fun\w*)$"),
    ("dim", r"^(n|num|state)? ?dim(ension)?s?$"),
    ("size", r"^(n|m|num|number|len|count)\b|^n(x|y|g|t|e|gt|est|tr)$|\b(count|size)$"),
    ("", r"\b(ids?|labels?|cov\w*|weights?|return|scores?|verbose|use|masks?|self|logits?)\b"),
    ("alpha", r"\balpha\b|^(a|alfa|alph|\u03b1)$"),
    ("c", r"^(param )?c( val\w*| param\w*| cut\w*| thresh\w*| max| m| dist\w*)?$|\bcut ?off\b"),
    ("p", r"^(param )?p ?(val\w*|param\w*|norm|order|pow\w*|exp\w*)?$"),
    ("c", r"^(cut|gate|thresh(old)?|radius)\b|^(max d\w*|d\w* (max|thresh\w*))$"),
    ("p", r"^(metric )?(order|pow(er)?|exponent)( p| param\w*)?$"),
    ("base", r"^(base|ground|point|inner) dist\w*$|^base$"),
    ("distances", r"\b(dist\w*|[dc] ?mat\w*|costs?|pairwise)\b|^(d|matrix)$"),
    ("truth", r"\b(\w*truths?|true|gts?|ref(erence)?s?|actual|real|ground)\b"),
    ("estimate", r"\b(est\w*|pred\w*|hyp\w*|\w?hat)\b"),
    ("estimate", r"\b(tracks?|trks?|det(ection)?s?|detected|meas\w*|outputs?)\b"),
    ("truth", r"\btargets?\b"),
)
_RESULT_ROLES = {
    "": r"\b(rates?|ratio|mean|avg|average|rmse?|percent\w*|frac\w*|normali[sz]ed|per|switch\w*"
    r"|un(assign|match)\w*|time|seconds|alpha|cut ?off|order)\b|^(c|p|n|m)$",
    "missed": r"\b(mis|miss\w*|fn|md|false neg\w*)\b",
    "false": r"\b(false\w*|fp|fa|spurious|clutter|ghosts?)\b",
    "localisation": r"\bloc(ali[sz]ation|ation|al)?\b",
    "cardinality": r"\bcard\w*",
    "pairs": r"\b(assign\w*|pair\w*|match\w*|assoc\w*|gamma|perm\w*|mapping)\b(?! cost)",
    "distance": r"^(d |total )?(g?ospa|distance)( (distance|dist|value|metric|score|total))?$",
}


def words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced)).lower()


def argument_role(name: str, further: Mapping[str, str] | None = None) -> tuple[int, str]:
    """How weak the evidence is, and the role. Of `options.c`, the field's name decides."""
    plain = re.sub(r"^g?ospa | g?ospa$", "", words(name.rpartition(".")[2]))
    return _first_match(plain, [*(further or {}).items(), *_ARGUMENT_ROLES])


def counted_set(name: str) -> str:
    """Whose size a name such as `n_tracks` gives, if it says."""
    return _first_match(name, [row for row in _ARGUMENT_ROLES if row[0] in ("truth", "estimate")])[
        1
    ]


def result_role(name: str) -> str:
    return _first_match(name, _RESULT_ROLES.items())[1]


def _first_match(name: str, roles: Iterable[tuple[str, str]]) -> tuple[int, str]:
    ranked = enumerate(roles)
    return next(((k, role) for k, (role, form) in ranked if re.search(form, words(name))), (0, ""))
