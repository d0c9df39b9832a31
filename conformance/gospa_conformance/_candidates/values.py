"""What can be passed to a function, in any language.

A value is a number, a string, None, an array, a list, a tuple, a dict for an object with those
fields, or one of the classes here.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray


class Argument(NamedTuple):
    keyword: str | None
    value: Any


class Table(dict[Any, Any]):
    """A dictionary, where the language tells one from an object."""


class Instance(dict[str, Any]):
    """The keywords from which to build an object of the candidate's own class."""

    def __init__(self, kind: str) -> None:
        self.kind = kind  # as module:Class


@dataclass(frozen=True)
class Tensor:
    array: NDArray[Any]


@dataclass(frozen=True)
class BaseDistance:
    """A callback."""

    order: float  # of the norm: 1, 2 or infinity
    pairwise: bool  # whether it takes two sets and gives a matrix, or takes two points
    of_tensors: bool
