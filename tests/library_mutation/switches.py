"""Operators that turn into a mutant while the program runs, in Python and in compiled code alike.

`rewriting` puts a call of one of these in place of each operator. Its first argument is the number
of the mutant, and `ACTIVE` says which mutant is on. So the kernels are compiled once for them all.
"""

import operator

import llvmlite.binding
import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, overload

ACTIVE = np.zeros(1, np.int64)  # Mutants count from 1, so this is none.
# Set for each mutant whose operator has run; in compiled code, only if it would have differed.
TOUCHED = np.zeros(2**16, np.uint8)
_active, _touched = ACTIVE.data, TOUCHED.data  # These are quicker to index from Python.

# By name and not by address, so that Numba can keep the machine code for the next run.
llvmlite.binding.add_symbol("mutation_active", ACTIVE.ctypes.data)
llvmlite.binding.add_symbol("mutation_touched", TOUCHED.ctypes.data)
_INDEX, _BYTE = ir.IntType(64), ir.IntType(8)
_OPTIONS = {"_nrt": False, "forceinline": True, "error_model": "numpy", "no_cfunc_wrapper": True}


@intrinsic
def _select(typing, number, usual, mutated):
    """`mutated` if this is the active mutant. It also notes whether the two differ."""
    kind = typing.unify_types(usual, mutated)

    def generate(_context, builder, _signature, values):
        def symbol(name, of):
            return builder.module.globals.get(name) or ir.GlobalVariable(builder.module, of, name)

        number, usual, mutated = values
        place = number
        if isinstance(usual.type, ir.IntType | ir.DoubleType):
            compare = builder.fcmp_ordered if kind == numba.float64 else builder.icmp_signed
            place = builder.select(compare("==", usual, mutated), _INDEX(0), number)
        touched = symbol("mutation_touched", ir.ArrayType(_BYTE, len(TOUCHED)))
        builder.store(_BYTE(1), builder.gep(touched, [_INDEX(0), place]))
        active = builder.load(symbol("mutation_active", _INDEX))
        return builder.select(builder.icmp_signed("==", active, number), mutated, usual)

    return kind(numba.int64, kind, kind), generate


def _compile_as(function, name, implementation):
    implementation.__qualname__ = name  # Numba names the machine code after it.
    overload(function, jit_options=_OPTIONS, strict=False)(lambda *types: implementation)


def _binary(original, mutant):
    def switch(number, a, b):
        _touched[number] = 1
        return mutant(a, b) if _active[0] == number else original(a, b)

    def compiled(number, a, b):
        return _select(number, original(a, b), mutant(a, b))

    _compile_as(switch, f"{original.__name__}_to_{mutant.__name__}", compiled)
    return switch


# Each operator, by its name in the module `operator`, and what it becomes.
BINARY = {
    "lt": "le",
    "le": "lt",
    "gt": "ge",
    "ge": "gt",
    "add": "sub",
    "sub": "add",
    "mul": "add",
    "truediv": "mul",
    "pow": "mul",
    "floordiv": "mul",
    "mod": "floordiv",
    "lshift": "rshift",
    "rshift": "lshift",
    "and_": "or_",
    "or_": "and_",
    "xor": "or_",
}
for _name, _other in BINARY.items():
    globals()[_name] = _binary(getattr(operator, _name), getattr(operator, _other))
    if _in_place := getattr(operator, f"i{_name.rstrip('_')}", None):
        globals()[f"i{_name}"] = _binary(_in_place, getattr(operator, f"i{_other.rstrip('_')}"))


def choose(number, usual, mutated):
    _touched[number] = 1
    return mutated if _active[0] == number else usual


def negate(number, truth):
    if choose(number, False, True):
        return ~truth if isinstance(truth, np.ndarray) else not truth
    return truth


_compile_as(choose, "choose", lambda number, usual, mutated: _select(number, usual, mutated))


@overload(negate, jit_options=_OPTIONS)
def _compiled_negate(number, truth):
    if isinstance(truth, numba.types.Boolean):
        return lambda number, truth: _select(number, truth, not truth)
    return lambda number, truth: _select(number, truth, truth ^ 0xFFFF)  # A bit for each lane.
