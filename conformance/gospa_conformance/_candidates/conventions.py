"""How a function takes its arguments and gives its results, and what its names say of that."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

POINTS = {
    "rows": "an array with a row for each point",
    "columns": "an array with a column for each point",
    "lists": "a list of lists",
    "tuples": "a list of tuples",
    "vectors": "a list of arrays",
}
COMPONENTS = {
    "powers": "p-th powers",
    "roots": "p-th roots",
    "counts": "a p-th power and two counts",
    "root-counts": "a p-th root and two counts",
}
ASSIGNMENTS = {
    "pairs": "pairs (truth, estimate)",
    "by-truth": "an estimate for each true point",
    "by-estimate": "a true point for each estimate",
    "index-lists": "the true points, then their estimates",
    "matrix": "a truth-by-estimate matrix of zeros and ones",
    "reversed-pairs": "pairs (estimate, truth)",
    "reversed-index-lists": "the estimates, then their true points",
    "reversed-matrix": "an estimate-by-truth matrix of zeros and ones",
}


@dataclass(frozen=True, kw_only=True)
class Conventions:
    """What is left as None is worked out from names and probes. Each is a flag of `gospa check`.

    >>> Conventions(arguments="estimate,truth,p,c", points="columns").points
    'columns'
    """

    arguments: str | None = None
    estimates_first: bool | None = None
    points: str | None = None
    returns: str | None = None
    components: str | None = None
    assignment: str | None = None
    index_base: int | None = None
    far_pairs: bool | None = None

    def __post_init__(self) -> None:
        choices = {"points": POINTS, "components": COMPONENTS, "assignment": ASSIGNMENTS}
        for name, allowed in {**choices, "index_base": (0, 1)}.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                options = ", ".join(map(str, allowed))
                raise ValueError(f"{name} must be one of {options}, got {value!r}")


@dataclass(frozen=True)
class Assumption:
    """Something that was not stated and that the verdict rests on, and the flag that states it."""

    text: str
    flag: str


# The first pattern that matches a name, written as lower-case words, gives its role.
_ARGUMENT_ROLES = (
    ("", r"\b(ids?|labels?|cov\w*|weights?|return|fn|func\w*|num|scores?|verbose|use)\b"),
    ("alpha", r"\balpha\b|^(a|alfa|alph|\u03b1)$"),
    ("c", r"^(g?ospa |param )?c( val\w*| param\w*| cut\w*| max| m)?$|\bcut ?off\b"),
    ("p", r"^(g?ospa |param )?p ?(val\w*|param\w*|norm|order|exp\w*)?$"),
    ("c", r"^(cut|gate|thresh(old)?|radius)\b|^(max d\w*|d\w* (max|thresh\w*))$"),
    ("p", r"^(order|power|exponent)( p)?$"),
    ("dim", r"^n? ?dim(ension)?s?$"),
    ("truth", r"\b(\w*truths?|true|gts?|ref(erence)?s?|actual|real|ground)\b"),
    ("estimate", r"\b(est\w*|pred\w*|hyp\w*|\w?hat)\b"),
    ("estimate", r"\b(tracks?|trks?|det(ection)?s?|detected|meas\w*)\b"),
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


def argument_role(name: str) -> tuple[int, str]:
    """How weak the evidence is, and the role."""
    return _first_match(name, _ARGUMENT_ROLES)


def result_role(name: str) -> str:
    return _first_match(name, _RESULT_ROLES.items())[1]


def _first_match(name: str, roles: Iterable[tuple[str, str]]) -> tuple[int, str]:
    ranked = enumerate(roles)
    return next(((k, role) for k, (role, form) in ranked if re.search(form, words(name))), (0, ""))
