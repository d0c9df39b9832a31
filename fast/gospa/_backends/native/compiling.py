"""Compiling with Numba, and keeping the machine code between processes."""

import gc
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FunctionType
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin

import numba
import numpy as np
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import register_jitable

from ..._control import checkpoint, interrupts_at_checkpoints
from ..._inputs import Floats, Indices

if numba.config.DISABLE_JIT:
    raise ImportError('the native backend cannot run under NUMBA_DISABLE_JIT; use backend="scipy"')

Function = TypeVar("Function", bound=Callable[..., Any])

# A kernel is compiled for the types in its annotations. Floats and Indices have one dimension.
Table = Annotated[Floats, numba.float64[:, ::1]]
IndexTable = Annotated[Indices, numba.int64[:, ::1]]
Points = Annotated[Floats, numba.float64[:, ::1].copy(readonly=True)]  # Writable ones also pass.
Strided = Annotated[Floats, numba.float64[:].copy(readonly=True)]  # A row or a column.
_TYPES = {
    None: numba.none,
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
    shared = [here / f"../../{name}.py" for name in ("_bases", "_pricing", "_results")]
    sources = [*sorted(here.glob("*.py")), *shared]
    text = b"".join(path.read_bytes() for path in sources if path.exists())
    return hashlib.sha256(text).hexdigest()[:12]


FINGERPRINT = _fingerprint()


def kernel(function: Function, *, allocates: bool = False) -> Function:
    """Compile now, or load from the cache, a function that runs without the GIL."""
    types = signature_of(function)
    # Numba checks its cache against the kernel's own file only, but names it after the kernel.
    named = FunctionType(function.__code__, function.__globals__)
    named.__qualname__ = f"{function.__name__}_{FINGERPRINT}"
    options = {"nogil": True, "_nrt": allocates, **_OPTIONS}
    compiled = numba.njit(**options)(named)
    with suppress(RuntimeError):  # With nowhere to write, each process compiles for itself.
        compiled.enable_caching()
    with interrupts_at_checkpoints(), _quick_compiling(), _WATCHER.installed():
        try:
            compiled.compile(types)
        except Exception:  # A damaged cache can fail in any way; a fault of ours will fail again.
            try:
                compiled.recompile()  # Empties the cache.
                compiled.compile(types)
            except OSError:  # The disk is full, or the damaged files cannot be replaced.
                compiled = numba.njit([types], **options)(named)
    compiled.disable_compile()
    return cast(Function, compiled)


class _Watcher(event.Listener):  # type: ignore[misc]
    """Says once that compiling has begun, and lets Ctrl-C through between the compiler's passes."""

    announced = False

    @contextmanager
    def installed(self) -> Iterator[None]:
        with event.install_listener("numba:run_pass", self):
            yield

    def on_start(self, _event: Any) -> None:
        if not self.announced:
            self.announced = True
            with suppress(AttributeError, OSError, ValueError):  # There may be no stream to use.
                if sys.stderr.isatty():
                    print("gospa: compiling for this machine, a few seconds", file=sys.stderr)
        checkpoint()

    def on_end(self, _event: Any) -> None:
        pass


_WATCHER = _Watcher()


@contextmanager
def _quick_compiling() -> Iterator[None]:
    """Save half of the compiling time. The loops that matter are vectorised by hand, and the
    garbage collector would walk the compiler's many objects again and again."""
    config = numba.config
    with global_compiler_lock:  # Held by all who compile, so that no other code sees the change.
        before, collecting = (config.OPT, config.LOOP_VECTORIZE), gc.isenabled()
        gc.disable()
        config.OPT, config.LOOP_VECTORIZE = type(config.OPT)(1), 0
        try:
            yield
        finally:
            config.OPT, config.LOOP_VECTORIZE = before
            if collecting:
                gc.enable()


def signature_of(function: Callable[..., Any]) -> Any:
    signature = inspect.signature(function)
    parameters = [_numba_type(parameter.annotation) for parameter in signature.parameters.values()]
    return _numba_type(signature.return_annotation)(*parameters)


def _numba_type(annotation: Any) -> Any:
    if get_origin(annotation) is tuple:
        return numba.types.Tuple([_numba_type(item) for item in get_args(annotation)])
    if hasattr(annotation, "_fields"):
        fields = [_numba_type(item) for item in annotation.__annotations__.values()]
        return numba.types.BaseTuple.from_types(fields, annotation)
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


def declare(function: Callable[..., Any], signature_for: Callable[[tuple[Any, ...]], Any]) -> None:
    """Let kernels call a function that has its own code generator, for the types it accepts."""

    class Template(AbstractTemplate):  # type: ignore[misc]
        key = staticmethod(function)

        def generic(self, arguments: tuple[Any, ...], _keywords: Any) -> Any:
            return signature_for(arguments)

    infer_global(function, numba.types.Function(Template))
