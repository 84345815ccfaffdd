"""A few neighbouring cells of a table as one value, which a kernel holds in vector registers.

LLVM's own vector loops are slow to start on rows as short as a limit on the count makes them.
Interpreted, the same functions work on slices, also of Python ints.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from nchange._engine.arrays import Array

LANES = 16
"""Enough to hide the scalar work for each edge, and few enough to stay in registers."""

Lanes = Any
_CACHE_LINE = 64
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _Type(types.Type):  # type: ignore[misc]
    pass


_LANES = _Type("nchange.lanes")


@extending.register_model(_Type)
class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def aligned(size: int, dtype: np.dtype[Any]) -> Array:
    """Cells that begin on a cache line, since lanes that straddle one more are slower."""
    if dtype.hasobject:
        return np.full(size, np.inf, object)
    cells = np.empty(size + _CACHE_LINE // 8)
    start = -cells.ctypes.data % _CACHE_LINE // 8
    return cells[start : start + size]


def load(cells: Array, index: int) -> Lanes:
    """The cells from a flat index on."""
    return cells.reshape(-1)[index : index + LANES].copy()


def store(cells: Array, index: int, lanes: Lanes) -> None:
    cells.reshape(-1)[index : index + LANES] = lanes


def spread(number: Any) -> Lanes:
    return np.full(LANES, number, object)


def plus(first: Lanes, second: Lanes) -> Lanes:
    return first + second


def lesser(first: Lanes, second: Lanes) -> Lanes:
    """Where either is NaN, the second."""
    return np.where(first < second, first, second)


def greater(first: Lanes, second: Lanes) -> Lanes:
    """Where either is NaN, the second."""
    return np.where(first > second, first, second)


def below(first: Lanes, second: Lanes) -> int:
    """A bit for each lane in which the first is less."""
    return sum(1 << lane for lane in np.flatnonzero(first < second).tolist())


def _compiled(function: Any, result: Any, *arguments: Any) -> Callable[[Any], None]:
    """Give a function the instructions that stand for it in a kernel."""

    def register(generate: Any) -> None:
        typer = functools.wraps(function)(lambda *given: result)
        extending.type_callable(function)(lambda context: typer)
        extending.lower_builtin(function, *arguments)(generate)

    return register


def _pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    for lane in (0, LANES - 1) if context.enable_boundscheck else ():
        cgutils.do_boundscheck(context, builder, builder.add(index, index.type(lane)), array.nitems)
    return builder.bitcast(builder.gep(array.data, [index]), _VECTOR.as_pointer())


@_compiled(load, _LANES, types.Array, types.Integer)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_pointer(context, builder, signature, arguments), align=8)


@_compiled(store, types.none, types.Array, types.Integer, _LANES)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(arguments[2], _pointer(context, builder, signature, arguments), align=8)
    return context.get_dummy_value()


@_compiled(spread, _LANES, types.float64)
def _spread(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    one = builder.insert_element(_VECTOR(ir.Undefined), arguments[0], ir.IntType(32)(0))
    return builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), LANES)(None))


@_compiled(plus, _LANES, _LANES, _LANES)
def _plus(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.fadd(*arguments)


@_compiled(lesser, _LANES, _LANES, _LANES)
def _lesser(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", *arguments), *arguments)


@_compiled(below, types.uint16, _LANES, _LANES)
def _below(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.bitcast(builder.fcmp_ordered("<", *arguments), ir.IntType(LANES))


@_compiled(greater, _LANES, _LANES, _LANES)
def _greater(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", *arguments), *arguments)
