"""The conformance oracle: is this implementation of GOSPA right?"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._adapters import write_adapter as write_adapter
    from ._candidates.conventions import Conventions as Conventions
    from ._case import Case as Case
    from ._certify import certify as certify
    from ._certify_tgospa import certify_tgospa as certify_tgospa
    from ._check import assert_conforms as assert_conforms
    from ._check import check as check
    from ._reports.records import Finding as Finding
    from ._reports.report import Report as Report

# Imported on first use, so that `gospa --help` is quick.
_HOMES = {
    "Case": "._case",
    "Conventions": "._candidates.conventions",
    "Finding": "._reports.records",
    "Report": "._reports.report",
    "assert_conforms": "._check",
    "certify": "._certify",
    "certify_tgospa": "._certify_tgospa",
    "check": "._check",
    "write_adapter": "._adapters",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
