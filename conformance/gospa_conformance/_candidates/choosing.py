"""Which function or method is meant, where the user names only a file or a class."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby

from .arguments import Call, Unclear, possible_calls
from .conventions import Conventions
from .function import Launch
from .names import words
from .signatures import Parameter, Signature

# Helpers often take the same two sets and c.
_HELPER = re.compile(r"\b(plot|draw|show|print|check|valid\w*|test|euclid\w*|pairwise|base)\b")
_STEP = re.compile(r"^(?!.*\b(from|of|with|by)\b).*\b(matrix|assign\w*|match\w*)$")
_ENTRY = re.compile(r"^(compute|calc\w*|eval\w*|forward|call|run|score|distance|metric|value)$")
_NAMES = {"tgospa": r"\bt ?gospa|traj\w* ?metric", "ospa2": r"\bospa ?2"}
_LISTED = 20

Test = Callable[[Signature], bool]


def choose(offers: Sequence[Signature], place: str, launch: Launch) -> Signature:
    """`place` is the file or module. The offers of one class are next to each other."""
    groups = [list(group) for _, group in groupby(offers, key=lambda offer: offer.name)]
    exact = [group for group in groups if group[0].name == launch.metric]
    entries = [entry for group in exact or groups for entry in _of_one_class(group, launch)]
    callable_ones = [entry for entry in entries if _calls(entry.parameters, launch)]
    named = [entry for entry in entries if _names_metric(entry.title, launch)]
    # A fitting helper must not be judged in place of a function that needs a flag.
    if any(len(entry.declared) > 1 and not _is_helper(entry.name) for entry in named):
        callable_ones = [e for e in callable_ones if e in named or _could_be_whole(e, launch)]
    left = _narrowed(
        callable_ones or named or entries,
        lambda entry: not _is_helper(entry.name) and not _is_helper(entry.method),
        lambda entry: _names_metric(entry.title, launch),
        lambda entry: not entry.name.startswith("_"),
        lambda entry: _fits(entry, launch),
    )
    if len(left) == 1:
        return left[0]
    if not offers:
        raise ValueError(f"cannot load the candidate: {place} offers no function or method")
    fitting = [entry for entry in callable_ones if _fits(entry, launch)]
    problem = "several that fit" if fitting else "none that plainly takes two sets and c"
    listed = [
        f"  {place}:{entry.title}  ({', '.join(q.name for q in entry.declared)})"
        for entry in (fitting or left)[:_LISTED]
    ]
    raise ValueError("\n".join([f"{place} has {problem}; name the one to check:", *listed]))


def _of_one_class(offers: list[Signature], launch: Launch) -> list[Signature]:
    """An offer without a method is the class itself, whose instance would be the result."""
    called = [offer for offer in offers if offer.method == "__call__"]
    return called or _narrowed(
        offers,
        lambda offer: bool(_calls(offer.parameters, launch)),
        lambda offer: not _is_helper(offer.method),
        lambda offer: _names_metric(offer.method, launch),
        lambda offer: _fits(offer, launch),
        lambda offer: bool(offer.method and offer.declared),
        lambda offer: bool(_ENTRY.search(words(offer.method))),
        lambda offer: any(not call.order_is_guessed for call in _calls(offer.parameters, launch)),
        lambda offer: not offer.method and _fits(offer, launch),
    )


def _narrowed(offers: Sequence[Signature], *tests: Test) -> list[Signature]:
    """Each test in turn keeps those that pass it, unless none does."""
    for test in tests:
        offers = [offer for offer in offers if test(offer)] or offers
    return list(offers)


def _calls(parameters: Sequence[Parameter], launch: Launch) -> list[Call]:
    try:
        calls = possible_calls(parameters, Conventions(), launch.parameters, launch.roles)
    except Unclear:
        return []
    return [call for call in calls if call.takes("gamma") or "gamma" not in launch.parameters]


def _fits(offer: Signature, launch: Launch) -> bool:
    """Whether its names alone say how to call it."""
    return any(not call.guessed for call in _calls(offer.parameters, launch))


def _could_be_whole(offer: Signature, launch: Launch) -> bool:
    """Unlike a private function, or the cut-off distance of two points."""
    return offer.name[0] != "_" and any(c.takes("p") for c in _calls(offer.parameters, launch))


def _is_helper(name: str) -> bool:
    return bool(_HELPER.search(words(name)) or _STEP.search(words(name)))


def _names_metric(name: str, launch: Launch) -> bool:
    return bool(re.search(_NAMES.get(launch.metric, rf"\b{launch.metric}(?!\d)"), words(name)))
