"""The table of backends. Each is a module whose `BACKEND` is a `backend.Backend`."""

from functools import cache
from importlib import import_module
from typing import Any

from .._control import interrupts_at_checkpoints
from .._inputs import show
from .backend import Backend

__all__ = ["BACKENDS", "Backend", "check_backend", "load"]

BACKENDS = ("native", "scipy", "networkx", "ortools")  # The first is what "auto" means.


def check_backend(name: Any) -> None:
    if not (isinstance(name, str) and (name == "auto" or name in BACKENDS)):
        raise ValueError(f"backend must be one of auto, {', '.join(BACKENDS)}, got {show(name)}")


@cache
def load(name: str) -> Backend:
    """Import a backend on first use: each takes longer to import than all of this package."""
    with interrupts_at_checkpoints():
        module = import_module(f"{__name__}.{BACKENDS[0] if name == 'auto' else name}")
    backend: Backend = module.BACKEND
    return backend
