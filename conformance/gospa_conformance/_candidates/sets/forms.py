"""A case as the arguments of a function."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._case import Array, Case
from ..arguments import Call
from ..connection import Reply
from ..function import Request
from ..roles import CALLBACKS, MATRICES
from ..values import BaseDistance, Table, Tensor

_ORDERS = {"manhattan": 1, "euclidean": 2, "chebyshev": math.inf}
_NORMS = {"manhattan": np.add, "euclidean": np.hypot, "chebyshev": np.maximum}


@dataclass(frozen=True)
class Form:
    of_rows: Callable[[Array], Any]
    is_usual: bool = True  # Others are tried only if no usual one gets every probe right.
    dims: tuple[int, ...] = ()  # if it can hold only these
    holds_matrix: bool = False
    is_tensor: bool = False


def _single(rows: Array) -> Any:
    with np.errstate(over="ignore"):
        return rows.astype(np.float32)


def _records(rows: Array) -> list[dict[str, float]]:
    return [dict(zip("xyz", point, strict=False)) for point in rows.tolist()]


# For each key of POINTS.
FORMS = {
    "rows": Form(lambda rows: rows, holds_matrix=True),
    "columns": Form(lambda rows: rows.T),
    "lists": Form(lambda rows: rows.tolist(), holds_matrix=True),
    "tuples": Form(lambda rows: [tuple(point) for point in rows.tolist()]),
    "vectors": Form(list),
    "column-vectors": Form(lambda rows: list(rows[..., None]), is_usual=False),
    "tensors": Form(Tensor, holds_matrix=True, is_tensor=True),
    "single-tensors": Form(lambda rows: Tensor(_single(rows)), holds_matrix=True, is_tensor=True),
    "batches": Form(lambda rows: Tensor(rows[None]), is_usual=False, is_tensor=True),
    "single-batches": Form(
        lambda rows: Tensor(_single(rows[None])), is_usual=False, is_tensor=True
    ),
    "frames": Form(lambda rows: [rows], is_usual=False),
    "records": Form(_records, is_usual=False, dims=(2, 3)),
    "dict": Form(lambda rows: Table(enumerate(rows)), is_usual=False),
    "numbers": Form(lambda rows: rows[:, 0], is_usual=False, dims=(1,)),
}
# The forms that change places in the order of trial for a candidate in single precision.
SINGLE_TWINS = {"tensors": "single-tensors", "batches": "single-batches"}
SINGLE_TWINS |= {single: double for double, single in SINGLE_TWINS.items()}


def distances(x: Array, y: Array, base: str) -> Array:
    with np.errstate(over="ignore"):
        return np.asarray(_NORMS[base].reduce(np.abs(x[:, None] - y), axis=-1))


@dataclass(frozen=True)
class Way:
    """One way to call a function: which parameter takes what, and the form of a set."""

    call: Call
    form: str
    base: str = "euclidean"
    distance_only: bool = False

    def request(self, case: Case) -> Request:
        form, (x, y) = FORMS[self.form], case.arrays()
        values = {"c": case.c, "p": case.p, "alpha": case.alpha, "dim": case.dim}
        values |= {"n": len(x), "m": len(y), "truth": form.of_rows(x), "estimate": form.of_rows(y)}
        callbacks = {
            role: BaseDistance(_ORDERS[self.base], role == "pairwise", form.is_tensor)
            for role in CALLBACKS
        }
        arguments = self.call.arguments(values | callbacks | self._matrices(x, y, case.p))
        # Components are defined only at alpha = 2, and some functions refuse to give others.
        return Request(arguments, distance_only=self.distance_only or case.alpha != 2)

    def _matrices(self, x: Array, y: Array, p: float) -> dict[str, Any]:
        if not self.call.takes(*MATRICES):
            return {}
        matrix = distances(*((y, x) if self.call.estimates_first else (x, y)), self.base)
        form = FORMS[self.form if FORMS[self.form].holds_matrix else "rows"]
        if self.call.takes("distances"):
            return {"distances": form.of_rows(matrix)}
        with np.errstate(over="ignore"):
            return {"costs": form.of_rows(matrix**p)}

    def fair(self, reply: Reply, case: Case) -> Reply:
        """The reply, unless this way of calling could not say what the case is."""
        rows, columns = (case.y, case.x) if self.call.estimates_first else (case.x, case.y)
        knows_sizes = self.call.takes_sets or self.call.takes("n", "m")
        if self.form == "lists" and columns and not rows and not knows_sizes:
            return {"unsupported": "a list of no rows does not say how many columns it has"}
        return reply
