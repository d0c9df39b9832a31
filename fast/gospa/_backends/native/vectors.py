"""The two inner loops, in vector instructions: each tests 16 items and gives a bit for each.

Left to the compiler they are several times slower. LLVM lowers the vectors that are spelled out
here to whatever the processor has. Callers see to it that all 16 items can be read.
"""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from ..._inputs import Floats

LANES = 16
LOW, HIGH, UNIT = range(3)  # The columns of a box; UNIT is 1 / how far a close pair can reach.

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_ZEROS, _ONES = _VECTOR([0.0] * LANES), _VECTOR([1.0] * LANES)
_INDEX = ir.IntType(64)


def _screen(
    accumulate: Callable[[Any, Any, Any], Any],
) -> Callable[[Floats, int, Floats, int, bool], int]:
    """Make screen(keys, first, box, axes, is_point): may point first + k be close to the box?

    for axis in range(axes):
        key, (low, high, unit) = keys[axis, first + k], box[axis]
        total = accumulate(total, (key - (low if is_point else clip(key, low, high))) * unit)
    bit[k] = not total > 1
    """

    def generate(context: Any, b: Any, signature: Any, arguments: Any) -> Any:
        keys, first, box, axes, is_point = _unpack(context, b, signature, arguments)
        total = cgutils.alloca_once_value(b, _ZEROS)
        done = b.append_basic_block()
        with cgutils.for_range(b, axes) as axis:
            bounds = b.gep(box.data, [b.mul(axis.index, _INDEX(3))])
            low, high, unit = (_repeat(b, b.load(b.gep(bounds, [_INDEX(k)]))) for k in range(3))
            key = _load(b, keys, b.add(b.mul(axis.index, b.extract_value(keys.shape, 1)), first))
            nearest = b.select(is_point, low, _pick(b, "<", _pick(b, ">", key, low), high))
            b.store(accumulate(b, b.load(total), b.fmul(b.fsub(key, nearest), unit)), total)
            # In many dimensions a few axes usually rule out all the lanes: look after every four.
            with (
                b.if_then(b.icmp_signed("==", b.and_(axis.index, _INDEX(3)), _INDEX(3))),
                b.if_then(b.icmp_signed("==", _within(b, total), _INDEX(0))),
            ):
                b.branch(done)
        b.branch(done)
        b.position_at_end(done)
        return _within(b, total)

    def screen(_context: Any, keys: Any, first: Any, box: Any, axes: Any, is_point: Any) -> Any:
        return numba.int64(keys, numba.int64, box, numba.int64, numba.boolean), generate

    return intrinsic(screen)  # type: ignore[no-any-return]


def _shorter(
    _context: Any, costs: Any, pair: Any, fields: Any, j: Any, offset: Any, bound: Any
) -> Any:
    """Would pair + k shorten the path to column j + k? Rows 0 and 1 are prices and lengths.

    bit[k] = offset + costs[pair + k] + fields[0, j + k] < min(fields[1, j + k], bound)
    """

    def generate(context: Any, b: Any, signature: Any, arguments: Any) -> Any:
        costs, pair, fields, j, offset, bound = _unpack(context, b, signature, arguments)
        length = b.fadd(b.fadd(_repeat(b, offset), _load(b, costs, pair)), _load(b, fields, j))
        known = _load(b, fields, b.add(j, b.extract_value(fields.shape, 1)))
        return _bits(b, b.fcmp_ordered("<", length, _pick(b, "<", known, _repeat(b, bound))))

    return numba.int64(costs, numba.int64, fields, numba.int64, offset, bound), generate


def _lowest_bit(_context: Any, mask: Any) -> Any:
    def generate(context: Any, b: Any, _signature: Any, arguments: Any) -> Any:
        return b.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return mask(mask), generate


def _unpack(context: Any, b: Any, signature: Any, arguments: Any) -> list[Any]:
    return [
        context.make_array(kind)(context, b, value)
        if isinstance(kind, numba.types.Array)
        else value
        for kind, value in zip(signature.args, arguments, strict=True)
    ]


def _load(b: Any, array: Any, index: Any) -> Any:
    return b.load(b.bitcast(b.gep(array.data, [index]), _VECTOR.as_pointer()), align=8)


def _repeat(b: Any, value: Any) -> Any:
    lane = ir.IntType(32)
    vector = b.insert_element(_ZEROS, value, lane(0))
    return b.shuffle_vector(vector, _ZEROS, ir.VectorType(lane, LANES)([0] * LANES))


def _pick(b: Any, comparison: str, first: Any, second: Any) -> Any:
    return b.select(b.fcmp_ordered(comparison, first, second), first, second)


def _bits(b: Any, truths: Any) -> Any:
    return b.zext(b.bitcast(truths, ir.IntType(LANES)), _INDEX)


def _within(b: Any, total: Any) -> Any:
    return _bits(b, b.fcmp_unordered("<=", b.load(total), _ONES))


def _absolute(b: Any, value: Any) -> Any:
    return _pick(b, ">", value, b.fneg(value))


def _add_square(b: Any, total: Any, gap: Any) -> Any:
    return b.fadd(total, b.fmul(gap, gap, flags=["contract"]), flags=["contract"])


screen_euclidean = _screen(_add_square)
screen_manhattan = _screen(lambda b, total, gap: b.fadd(total, _absolute(b, gap)))
screen_chebyshev = _screen(lambda b, total, gap: _pick(b, ">", total, _absolute(b, gap)))
shorter: Callable[[Floats, int, Floats, int, float, float], int] = intrinsic(_shorter)
lowest_bit: Callable[[int], int] = intrinsic(_lowest_bit)
