"""Known faults. Each has one model or more: the steps of a recipe that it replaces."""

from .ospa2 import OSPA2_FAULTS as OSPA2_FAULTS
from .tgospa import TGOSPA_FAULTS as TGOSPA_FAULTS
