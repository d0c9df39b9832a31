"""A type for kernels: 16 doubles side by side, which LLVM lowers to the processor's vectors.

Left to the compiler, the inner loops are several times slower. Lanes take the arithmetic
operators and the NumPy functions below, and a plain number stands for itself in every lane.
A comparison gives an integer with a bit for each lane, which `np.where` takes.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model

from .compiling import declare

LANES = 16
ALL_LANES = 2**LANES - 1  # A comparison that holds in all.
Lanes = Any  # What annotations call it.

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INTEGERS = ir.VectorType(ir.IntType(64), LANES)
_LANE_NUMBER, _BITS = ir.IntType(32), ir.IntType(LANES)


class _LanesType(types.Type):  # type: ignore[misc]
    def can_convert_from(self, _context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Float) else None


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


@lower_cast(types.Float, _LanesType)  # type: ignore[untyped-decorator]
def _repeat(_context: Any, b: Any, _source: Any, _target: Any, value: Any) -> Any:
    return _shuffle(b, b.insert_element(_VECTOR(None), value, _LANE_NUMBER(0)), [0] * LANES)


def _shuffle(b: Any, vector: Any, order: list[int]) -> Any:
    return b.shuffle_vector(vector, vector, ir.VectorType(_LANE_NUMBER, len(order))(order))


def _define(function: Any, build: Callable[..., Any], signature: Any) -> Any:
    """Let kernels call `function` on lanes. `build` takes LLVM's builder and the arguments."""
    declare(function, lambda arguments: signature if _LANES in arguments else None)
    lower_builtin(function, *signature.args)(lambda _context, b, _types, values: build(b, *values))
    return function


def _new(build: Callable[..., Any], signature: Any) -> Callable[..., Any]:
    """A function that exists in kernels only."""
    return _define(lambda *_: NotImplemented, build, signature)  # type: ignore[no-any-return]


def _llvm(name: str, b: Any, *values: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR] * len(values))
    return b.call(cgutils.get_or_insert_function(b.module, kind, f"llvm.{name}.v16f64"), values)


def _compare(symbol: str, b: Any, first: Any, second: Any) -> Any:
    return b.zext(b.bitcast(b.fcmp_ordered(symbol, first, second), _BITS), ir.IntType(64))


def _where(b: Any, bits: Any, first: Any, second: Any) -> Any:
    mask = b.bitcast(b.trunc(bits, _BITS), ir.VectorType(ir.IntType(1), LANES))
    return b.select(mask, first, second)


def _pick(symbol: str, b: Any, first: Any, second: Any) -> Any:
    """The minimum or maximum. Unlike NumPy's, it is `second` if either is NaN."""
    return b.select(b.fcmp_ordered(symbol, first, second), first, second)


def _fold(combine: Callable[..., Any], b: Any, vector: Any) -> Any:
    while (half := vector.type.count // 2) > 0:
        halves = (_shuffle(b, vector, list(range(first, first + half))) for first in (0, half))
        vector = combine(b, *halves)
    return b.extract_element(vector, _LANE_NUMBER(0))


def _exponent_of(b: Any, vector: Any) -> Any:
    biased = b.lshr(b.bitcast(vector, _INTEGERS), _INTEGERS([52] * LANES))
    return b.sitofp(b.sub(biased, _INTEGERS([1023] * LANES)), _VECTOR)


def _two_to_the(b: Any, vector: Any) -> Any:
    biased = b.add(b.fptosi(vector, _INTEGERS), _INTEGERS([1023] * LANES))
    return b.bitcast(b.shl(biased, _INTEGERS([52] * LANES)), _VECTOR)


def _define_operators() -> None:
    unary, binary = _LANES(_LANES), _LANES(_LANES, _LANES)
    arithmetic = {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}
    for name, instruction in arithmetic.items():
        for prefix in ("", "i"):
            _define(getattr(operator, prefix + name), getattr(ir.IRBuilder, instruction), binary)
    for name, symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
        _define(getattr(operator, name), partial(_compare, symbol), types.int64(_LANES, _LANES))
    for function, name in ((abs, "fabs"), (np.sqrt, "sqrt"), (np.rint, "rint")):
        _define(function, partial(_llvm, name), unary)
    _define(np.minimum, partial(_pick, "<"), binary)
    _define(np.maximum, partial(_pick, ">"), binary)
    _define(np.where, _where, _LANES(types.int64, _LANES, _LANES))


_define_operators()
# Both are a * b + c. The first rounds once, which is slow on the few processors that cannot.
fused_multiply_add = _new(partial(_llvm, "fma"), _LANES(_LANES, _LANES, _LANES))
multiply_add = _new(partial(_llvm, "fmuladd"), _LANES(_LANES, _LANES, _LANES))
# For positive normal doubles: the whole part of log2, and 2 to the power of a whole number.
exponent_of, two_to_the = _new(_exponent_of, _LANES(_LANES)), _new(_two_to_the, _LANES(_LANES))
sum_of = _new(partial(_fold, ir.IRBuilder.fadd), types.float64(_LANES))
least_of = _new(partial(_fold, partial(_pick, "<")), types.float64(_LANES))
greatest_of = _new(partial(_fold, partial(_pick, ">")), types.float64(_LANES))


def _address(context: Any, b: Any, signature: Any, values: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, b, values[0])
    index = [values[1]] if index_type == types.int64 else cgutils.unpack_tuple(b, values[1])
    item = cgutils.get_item_pointer(context, b, array_type, array, index)
    return b.bitcast(item, _VECTOR.as_pointer())


def _index_type(array: Any) -> Any:
    return types.int64 if array.ndim == 1 else types.UniTuple(types.int64, array.ndim)


@intrinsic  # type: ignore[untyped-decorator]
def load(_context: Any, array: Any, index: Any) -> Any:
    """The 16 items from array[index] on. Callers see to it that all can be read."""

    def generate(context: Any, b: Any, signature: Any, values: Any) -> Any:
        return b.load(_address(context, b, signature, values), align=8)

    return _LANES(array, _index_type(array)), generate


@intrinsic  # type: ignore[untyped-decorator]
def store(_context: Any, array: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, b: Any, signature: Any, values: Any) -> Any:
        b.store(values[2], _address(context, b, signature, values), align=8)
        return context.get_dummy_value()

    return types.none(array, _index_type(array), _LANES), generate


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_context: Any, array: Any, index: Any) -> Any:
    """Begin to bring array[index] into the cache. No index can do harm."""

    def generate(context: Any, b: Any, signature: Any, values: Any) -> Any:
        address = b.bitcast(_address(context, b, signature, values), cgutils.voidptr_t)
        arguments = [address, *map(ir.IntType(32), (0, 3, 1))]  # To read, to keep, as data.
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        b.call(cgutils.get_or_insert_function(b.module, kind, "llvm.prefetch.p0"), arguments)
        return context.get_dummy_value()

    return types.none(array, _index_type(array)), generate


@intrinsic  # type: ignore[untyped-decorator]
def repeat(_context: Any, number: Any) -> Any:
    return _LANES(_LANES), lambda _context, _b, _signature, values: values[0]


@intrinsic  # type: ignore[untyped-decorator]
def first_bits(_context: Any, count: Any) -> Any:
    """A mask of the lowest `count` bits, from 1 up, or of all 64."""

    def generate(_context: Any, b: Any, _signature: Any, values: Any) -> Any:
        number = values[0].type
        some = b.sub(b.shl(number(1), values[0]), number(1))
        return b.select(b.icmp_signed("<", values[0], number(64)), some, number(-1))

    return types.int64(types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def lowest_bit(_context: Any, mask: Any) -> Any:
    return mask(mask), lambda _context, b, _signature, values: b.cttz(values[0], cgutils.false_bit)


@intrinsic  # type: ignore[untyped-decorator]
def bit_count(_context: Any, mask: Any) -> Any:
    return mask(mask), lambda _context, b, _signature, values: b.ctpop(values[0])
