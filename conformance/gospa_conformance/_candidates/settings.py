"""Where c, p and alpha can be set if no parameter declares them, as source text shows it.

This reads Python, MATLAB and JavaScript alike, so it is rough, and probes must confirm it.
"""

import re
from collections.abc import Iterator
from itertools import repeat

_OWN = r"\b(?:self|this|obj)\."
_ASSIGNMENT = re.compile(r"(?:^|[;{])([\w., \t]+)(?::[^=\n]*)?=(?!=)([^;\n#%{}]*)", re.M)
_FIELD = re.compile(r"""\.(\w+)\b(?!\()|(?:\[|\.get\()["'](\w+)["']|\{([^{};]*)\}\s*=(?!=)""")


def attributes(code: str) -> list[str]:
    """Those of a class that hold a plain number, and from which no other one is computed."""
    own = re.findall(rf"{_OWN}(\w+)", code)
    values = [(name, value) for name, value in _assignments(code) if name in own]
    plain = [name for name, value in values if re.fullmatch(r"\s*(\d[\d._e]*|None)\s*", value)]
    sources = {word for name, value in values for word in re.findall(r"\w+", value) if word != name}
    return [name for name in dict.fromkeys(plain) if name not in sources]


def _assignments(code: str) -> Iterator[tuple[str, str]]:
    for targets, value in _ASSIGNMENT.findall(code):
        names, values = re.sub(rf"{_OWN}|\s", "", targets).split(","), value.split(",")
        yield from zip(names, values if len(values) == len(names) else repeat(value), strict=False)


def fields(code: str) -> list[str]:
    """Those that it reads of any record, as after merging its options with their defaults."""
    found = ("".join(match) for match in _FIELD.findall(code))
    return list(dict.fromkeys(name for text in found for name in re.findall(r"\w+", text)))
