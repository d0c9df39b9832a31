"""Compiling with Numba, and keeping the machine code between processes."""

import hashlib
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from pickle import UnpicklingError
from types import FunctionType
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable

from ..._inputs import Floats, Indices

if numba.config.DISABLE_JIT:
    raise ImportError('the native backend cannot run under NUMBA_DISABLE_JIT; use backend="scipy"')

Function = TypeVar("Function", bound=Callable[..., Any])

# A kernel is compiled for the types in its annotations. Floats and Indices have one dimension.
Table = Annotated[Floats, numba.float64[:, ::1]]
IndexTable = Annotated[Indices, numba.int64[:, ::1]]
Points = Annotated[Floats, numba.float64[:, ::1].copy(readonly=True)]  # Writable ones also pass.
_TYPES = {
    bool: numba.boolean,
    int: numba.int64,
    float: numba.float64,
    Floats: numba.float64[::1],
    Indices: numba.int64[::1],
}
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}

# An unsigned index spares the test for a negative one, which matters in the inner loops.
unsigned, signed = cast(Callable[[int], int], np.uint64), cast(Callable[[int], int], np.int64)


def _fingerprint() -> str:
    """A hash of every file that kernels are compiled from."""
    here = Path(__file__).parent
    sources = [*sorted(here.glob("*.py")), here / "../../_bases.py", here / "../../_pricing.py"]
    text = b"".join(path.read_bytes() for path in sources if path.exists())
    return hashlib.sha256(text).hexdigest()[:12]


FINGERPRINT = _fingerprint()


def kernel(function: Function, *, allocates: bool = False) -> Function:
    """Compile now, or load from the cache, a function that runs without the GIL."""
    parameters = inspect.signature(function).parameters.values()
    types = tuple(_numba_type(parameter.annotation) for parameter in parameters)
    # Numba checks its cache against the kernel's own file only, but names it after the kernel.
    named = FunctionType(function.__code__, function.__globals__)
    named.__qualname__ = f"{function.__name__}_{FINGERPRINT}"
    options = {"nogil": True, "_nrt": allocates, **_OPTIONS}
    compiled = numba.njit(**options)(named)
    with suppress(RuntimeError):  # With nowhere to write, each process compiles for itself.
        compiled.enable_caching()
    with _light_optimisation():
        try:
            compiled.compile(types)
        except (OSError, EOFError, UnpicklingError):  # So too with a full disk or a damaged cache.
            compiled = numba.njit([types], **options)(named)
    compiled.disable_compile()
    return cast(Function, compiled)


@contextmanager
def _light_optimisation() -> Iterator[None]:
    """Save a third of the compiling time: the loops that matter are vectorised by hand."""
    config = numba.config
    with global_compiler_lock:  # Held by all who compile, so that no other code sees the change.
        before = config.OPT, config.LOOP_VECTORIZE
        config.OPT, config.LOOP_VECTORIZE = type(config.OPT)(1), 0
        try:
            yield
        finally:
            config.OPT, config.LOOP_VECTORIZE = before


def _numba_type(annotation: Any) -> Any:
    if get_origin(annotation) is tuple:
        return numba.types.Tuple([_numba_type(item) for item in get_args(annotation)])
    return get_args(annotation)[1] if get_origin(annotation) is Annotated else _TYPES[annotation]


def allocator(function: Function) -> Function:
    """Let kernels call a function that Python calls too."""
    register_jitable(**_OPTIONS)(function)
    return function


def helper(function: Function) -> Function:
    """Let kernels call a function that allocates nothing, and so needs no reference counts."""
    register_jitable(_nrt=False, **_OPTIONS)(function)
    return function


def inlined(function: Function) -> Function:
    """A `helper` that is too small to pay for a call."""
    register_jitable(_nrt=False, forceinline=True, **_OPTIONS)(function)
    return function
