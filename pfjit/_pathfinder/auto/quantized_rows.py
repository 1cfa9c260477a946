"""Arithmetic on whole rows of 64 unsigned 16-bit numbers, written as LLVM vector code.

Plain Numba loops over rows this short lose much or all of what `quantized_landmarks` gains, and
make `source_batches` several times slower. Tables must be contiguous.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from pfjit._arrays import Array
from pfjit._jit.decorators import vectorised
from pfjit.kernels._microkernel import broadcast

WIDTH = 64
FAR = 2**15 - 1  # No path is known. The sum of two entries still fits in 16 bits.
LEAST_FAR_COST = 1e-300  # Below this, the scale from costs to entries would overflow.

_CACHE_LINE = 64
_ROW = ir.VectorType(ir.IntType(16), WIDTH)
_TABLE, _NODE = types.uint16[:, ::1], types.uint64


def make_table(n_rows: int) -> Array:
    """Return rows that are all FAR, each starting on a cache line."""
    cells = np.full((n_rows + 1) * WIDTH, FAR, np.uint16)
    first = -cells.ctypes.data % _CACHE_LINE // cells.itemsize
    return cells[first : first + n_rows * WIDTH].reshape(n_rows, WIDTH)


def _address(context: Any, builder: Any, table: Any, node: Any) -> Any:
    data = context.make_array(_TABLE)(context, builder, table).data
    return builder.gep(builder.bitcast(data, _ROW.as_pointer()), [node])


def _load(context: Any, builder: Any, table: Any, node: Any) -> Any:
    return builder.load(_address(context, builder, table, node), align=2)


def _pick(builder: Any, comparison: str, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_unsigned(comparison, a, b), a, b)


def _join(builder: Any, a: Any, b: Any, minimax: Any) -> Any:
    """Return at least a ⊙ b. At every finite r, the sum is such a bound."""
    return builder.select(minimax, _pick(builder, ">", a, b), builder.add(a, b))


def _reduce(builder: Any, operation: str, row: Any) -> Any:
    kind, name = ir.FunctionType(_ROW.element, [_ROW]), f"llvm.vector.reduce.{operation}"
    function = cgutils.get_or_insert_function(builder.module, kind, f"{name}.v{WIDTH}i16")
    return builder.call(function, [row])


def _greatest(_typing_context: Any, table: Any, node: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _reduce(builder, "umax", _load(context, builder, *arguments))

    return types.uint16(_TABLE, _NODE), generate


def _least_join(_typing_context: Any, a: Any, i: Any, b: Any, j: Any, minimax: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        a, i, b, j, minimax = arguments
        rows = _load(context, builder, a, i), _load(context, builder, b, j)
        return _reduce(builder, "umin", _join(builder, *rows, minimax))

    return types.uint16(_TABLE, _NODE, _TABLE, _NODE, types.boolean), generate


def _relax(_typing_context: Any, table: Any, node: Any, step: Any, head: Any, minimax: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        table, node, step, head, minimax = arguments
        onward = _load(context, builder, table, head)
        paths = _join(builder, broadcast(builder, _ROW, step), onward, minimax)
        best = _pick(builder, "<", _load(context, builder, table, node), paths)
        builder.store(best, _address(context, builder, table, node), align=2)
        return context.get_dummy_value()

    return types.void(_TABLE, _NODE, types.uint16, _NODE, types.boolean), generate


def _pass_on(_typing_context: Any, table: Any, node: Any, step: Any, head: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        table, node, step, head = arguments
        paths = builder.add(_load(context, builder, table, node), broadcast(builder, _ROW, step))
        before = _load(context, builder, table, head)
        best = _pick(builder, "<", paths, before)
        builder.store(best, _address(context, builder, table, head), align=2)
        unchanged = builder.sext(builder.icmp_unsigned("==", best, before), _ROW)
        return _reduce(builder, "umin", builder.or_(best, unchanged))

    return types.uint16(_TABLE, _NODE, types.uint16, _NODE), generate


@vectorised(_pass_on)
def pass_on(table: Array, node: int, step: int, head: int) -> int:
    """Lower the row of `head` to a node's plus `step`. Returns the least new entry, or 2¹⁶ − 1."""
    paths = table[node] + step
    least: int = paths.min(where=paths < table[head], initial=2**16 - 1)
    table[head] = np.minimum(table[head], paths)
    return least


@vectorised(_greatest)
def greatest(table: Array, node: int) -> int:
    """Return the greatest entry of a row."""
    return table[node].max()


@vectorised(_least_join)
def least_join(a: Array, i: int, b: Array, j: int, minimax: bool) -> int:
    """Return a bound on the least entry of ``a[i] ⊙ b[j]``."""
    return (np.maximum(a[i], b[j]) if minimax else a[i] + b[j]).min()


@vectorised(_relax)
def relax(table: Array, node: int, step: int, head: int, minimax: bool) -> None:
    """Lower a node's row to the bounds on the paths that start with a step to `head`."""
    paths = np.maximum(step, table[head]) if minimax else step + table[head]
    table[node] = np.minimum(table[node], paths)
