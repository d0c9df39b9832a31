"""How a function takes its arguments and gives its results."""

from dataclasses import dataclass
from itertools import permutations

POINTS = {
    "rows": "an array with a row for each point",
    "columns": "an array with a column for each point",
    "lists": "a list of lists",
    "tuples": "a list of tuples",
    "vectors": "a list of arrays",
    "column-vectors": "a list of arrays of one column",
    "tensors": "a 64-bit tensor with a row for each point",
    "single-tensors": "a 32-bit tensor with a row for each point",
    "batches": "a 64-bit tensor that holds a batch of one set",
    "single-batches": "a 32-bit tensor that holds a batch of one set",
    "frames": "a time series of one step",
    "records": "a list of objects with the fields x, y and, in space, z",
    "dict": "a dictionary from ids to arrays",
    "numbers": "a flat array of places on a line",
}
TRAJECTORIES = {
    **{
        ",".join(axes): f"an array of shape ({', '.join(axes)}), with NaN where one is absent"
        for axes in permutations(("n", "T", "dim"))
    },
    "n,T": "an array of shape (n, T) of places on a line, with NaN where one is absent",
    "record": "a struct or an object with xState, tVec and iVec",
    "dict": "a dictionary with xState, tVec and iVec",
    "arrays": "a list of arrays of shape (T, dim), with NaN where one is absent",
    "lists": "a list of lists of states, with None where one is absent",
    "by-id": "a dictionary from ids to arrays of shape (T, dim), with NaN where one is absent",
    "by-step": "a list of dictionaries from steps to states",
    "by-id-and-step": "a dictionary from ids to dictionaries from steps to states",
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
    trajectories: str | None = None

    def __post_init__(self) -> None:
        choices = {"points": POINTS, "components": COMPONENTS, "assignment": ASSIGNMENTS}
        choices |= {"trajectories": TRAJECTORIES}
        for name, allowed in {**choices, "index_base": (0, 1)}.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                options = ", ".join(map(str, allowed))
                raise ValueError(f"{name} must be one of {options}, got {value!r}")


@dataclass(frozen=True)
class Assumption:
    """Something that was not stated and that the verdict rests on, and the flag that states it."""

    text: str
    flag: str


def only_value(
    name: str, flag: str, values: tuple[float, ...], default: float
) -> tuple[float, ...]:
    """That of a parameter which the function does not take."""
    if len(set(values)) > 1:
        raise ValueError(f"it takes no {name}, so {flag} can only name the one that it uses")
    return values or (default,)
