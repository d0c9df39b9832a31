"""The paper's examples, Table I and trends, recomputed with the public library."""

from ._claims import Example, Trend
from ._reproduction import Reproduction, reproduce
from ._table import Cell

__all__ = ["Cell", "Example", "Reproduction", "Trend", "reproduce"]
