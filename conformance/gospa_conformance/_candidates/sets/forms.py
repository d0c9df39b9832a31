"""A case as the arguments of a function."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..._case import Array, Case
from ..arguments import Call
from ..function import Request

# For each key of POINTS, from an array with a row for each point.
_FORMS: dict[str, Callable[[Array], Any]] = {
    "rows": lambda rows: rows,
    "columns": lambda rows: rows.T,
    "lists": lambda rows: rows.tolist(),
    "tuples": lambda rows: [tuple(point) for point in rows.tolist()],
    "vectors": list,
}


@dataclass(frozen=True)
class Way:
    """One way to call a function: which parameter takes what, and the form of a set."""

    call: Call
    form: str

    def request(self, case: Case) -> Request:
        truth, estimate = map(_FORMS[self.form], case.arrays())
        numbers = {"c": case.c, "p": case.p, "alpha": case.alpha, "dim": case.dim}
        arguments = self.call.arguments({"truth": truth, "estimate": estimate, **numbers})
        # Components are defined only at alpha = 2, and some functions refuse to give others.
        return Request(arguments, distance_only=case.alpha != 2)
