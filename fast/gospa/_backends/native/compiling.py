"""Compiling with Numba, and keeping the machine code between processes."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

if numba.config.DISABLE_JIT:
    raise ImportError('the native backend cannot run under NUMBA_DISABLE_JIT; use backend="scipy"')

OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}

# The types of arguments. Those that are read-only accept writable arrays too.
BOOL, INT, FLOAT = numba.boolean, numba.int64, numba.float64
INTS, FLOATS, INT_TABLE, FLOAT_TABLE = INT[::1], FLOAT[::1], INT[:, ::1], FLOAT[:, ::1]
READ_INTS, READ_FLOATS, READ_TABLE = (t.copy(readonly=True) for t in (INTS, FLOATS, FLOAT_TABLE))


def _fingerprint() -> str:
    """A hash of every file that kernels are compiled from."""
    here = Path(__file__).parent
    sources = [*sorted(here.glob("*.py")), here / "../../_bases.py", here / "../../_pricing.py"]
    text = b"".join(path.read_bytes() for path in sources if path.exists())
    return hashlib.sha256(text).hexdigest()[:12]


FINGERPRINT = _fingerprint()


def kernel(*arguments: Any, allocates: bool = False) -> Callable[[Function], Function]:
    """Compile for these types of arguments (a tuple for a tuple), to run without the GIL."""
    types = tuple(numba.types.Tuple(t) if isinstance(t, tuple) else t for t in arguments)

    def decorate(function: Function) -> Function:
        # Numba checks its cache against the kernel's own file only, but names it after the kernel.
        named = FunctionType(function.__code__, function.__globals__)
        named.__qualname__ = f"{function.__name__}_{FINGERPRINT}"
        compiled = numba.njit(nogil=True, _nrt=allocates, **OPTIONS)(named)
        with suppress(RuntimeError):  # With nowhere to write, each process compiles for itself.
            compiled.enable_caching()
        try:
            compiled.compile(types)
        except OSError:  # So too if the cache cannot be read or written after all.
            compiled = numba.njit([types], nogil=True, _nrt=allocates, **OPTIONS)(named)
        compiled.disable_compile()
        return cast(Function, compiled)

    return decorate


def helper(function: Function) -> Function:
    """Let kernels call a function that allocates nothing, and so needs no reference counts."""
    register_jitable(_nrt=False, **OPTIONS)(function)
    return function


def inlined(function: Function) -> Function:
    """A `helper` that is too small to pay for a call."""
    register_jitable(_nrt=False, forceinline=True, **OPTIONS)(function)
    return function
