"""Calls out of a kernel: to another kernel, and to Python, which may want the work to stop."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic, lower_builtin

from ..._control import checkpoint
from ..._inputs import Indices
from .compiling import FINGERPRINT, Function, declare, inlined, kernel, signature_of

# Work is counted in steps of a third of a nanosecond at most, so this is some 50 ms.
BETWEEN_CHECKPOINTS = 2**27

binding.add_symbol("gospa_checkpoint", id(checkpoint))


@inlined
def spend(clock: Indices, work: int) -> None:
    """Count work on a clock, and now and then let `checkpoint` raise through the kernels."""
    clock[0] += work
    if clock[0] > BETWEEN_CHECKPOINTS:
        clock[0] = 0
        _checkpoint()


@intrinsic  # type: ignore[untyped-decorator]
def _checkpoint(_context: Any) -> Any:
    return types.none(), lambda context, b, *_: _call_python(context, b, "gospa_checkpoint")


@intrinsic  # type: ignore[untyped-decorator]
def pass_error_on(_context: Any) -> Any:
    """Leave the kernel, and those that called it, with the exception that Python has set."""

    def generate(context: Any, b: Any, _signature: Any, _values: Any) -> Any:
        with b.if_then(cgutils.true_bit):
            context.call_conv.return_exc(b)
        return context.get_dummy_value()

    return types.none(), generate


def linked(function: Function) -> Function:
    """Make a kernel for other kernels to call by its address, not to compile anew in each."""
    return cast(Function, _Link(function, catching=False).compile().call)


def from_python(function: Function) -> Function:
    """What Python calls in place of a linked function."""
    link = _LINKS[function]
    return cast(Function, link.kernel if link.slot[0] else link.compile().kernel)


def on_demand(function: Function) -> Function:
    """Like `linked`, for work that most users never have: it is compiled when first called."""
    return cast(Function, _Link(function, catching=False).call)


def catching(function: Callable[..., Any]) -> Callable[..., tuple[Any, bool]]:
    """Like `linked`, but a call gives (result, failed), so that its caller can free its arrays
    before `pass_error_on`: an exception that passes through a kernel leaks them."""
    return _Link(function, catching=True).compile().call


class _Link:
    """A kernel's address lies in a slot that its callers know by name, as the cache requires."""

    def __init__(self, function: Callable[..., Any], catching: bool) -> None:
        self.function, self.catching, self.signature = function, catching, signature_of(function)
        self.slot, self.symbol = np.zeros(1, np.uintp), f"gospa_{function.__name__}_{FINGERPRINT}"
        self.filler = self.compile  # Kept, since machine code holds its address.
        binding.add_symbol(self.symbol, self.slot.ctypes.data)
        binding.add_symbol(f"{self.symbol}_filler", id(self.filler))

        result = self.signature.return_type
        self.returned = types.Tuple([result, types.boolean]) if catching else result
        self.call: Callable[..., Any] = lambda *_: NotImplemented  # It exists in kernels only.
        _LINKS[self.call] = self
        declare(self.call, lambda _arguments: self.returned(*self.signature.args))
        lower_builtin(self.call, types.VarArg(types.Any))(self._generate)

    def compile(self) -> "_Link":
        with global_compiler_lock:
            if not self.slot[0]:
                self.kernel = cast(Any, kernel(self.function))
                (compiled,) = self.kernel.overloads.values()
                name = compiled.fndesc.llvm_func_name
                self.slot[0] = compiled.library.get_pointer_to_function(name)
        return self

    def _generate(self, context: Any, b: Any, _signature: Any, values: Any) -> Any:
        convention = context.call_conv
        result, parameters = self.signature.return_type, self.signature.args
        pointer = convention.get_function_type(result, parameters).as_pointer()
        slot = b.bitcast(_symbol(b, self.symbol), pointer.as_pointer())
        with cgutils.if_unlikely(b, cgutils.is_null(b, b.load(slot))):
            _call_python(context, b, f"{self.symbol}_filler")
        status, value = convention.call_function(b, b.load(slot), result, parameters, values)
        if self.catching:
            return context.make_tuple(b, self.returned, [value, status.is_error])
        with cgutils.if_unlikely(b, status.is_error):
            convention.return_status_propagate(b, status)
        return value


_LINKS: dict[Callable[..., Any], _Link] = {}


def _symbol(b: Any, name: str) -> Any:
    return b.module.globals.get(name) or ir.GlobalVariable(b.module, ir.IntType(64), name)


def _call_python(context: Any, b: Any, name: str) -> Any:
    """Take the GIL and call the object at this symbol. If it raises, so does the kernel."""
    python = context.get_python_api(b)
    gil = python.gil_ensure()
    outcome = python.call_function_objargs(b.bitcast(_symbol(b, name), python.pyobj), [])
    python.decref(outcome)
    python.gil_release(gil)
    with cgutils.if_unlikely(b, cgutils.is_null(b, outcome)):
        context.call_conv.return_exc(b)
    return context.get_dummy_value()
