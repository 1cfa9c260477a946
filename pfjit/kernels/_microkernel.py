"""The innermost loop of the min-⊙ product, written as LLVM vector code.

As in a tuned matrix product, a block of the result stays in vector registers while a strip of each
operand streams past. Numba's own vectoriser cannot hold a block that way.
"""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from pfjit._arrays import Array, Floats
from pfjit._jit.decorators import vectorised

TILE, RUN = 128, 16

_Step = Callable[[Any, Any, Any], Any]
_index = cgutils.intp_t


def broadcast(builder: Any, vector: Any, value: Any) -> Any:
    """Return a vector of the given type with `value` in every lane."""
    single = builder.insert_element(vector(None), value, cgutils.int32_t(0))
    lane_zero = ir.VectorType(cgutils.int32_t, vector.count)(None)
    return builder.shuffle_vector(single, single, lane_zero)


def _add(builder: Any, a: Any, b: Any) -> Any:
    return builder.fadd(a, b)


def _add_as_product(one: Any, builder: Any, a: Any, b: Any) -> Any:
    """Return a × 1 + b, which is the same to the last bit but leaves the adders free."""
    kind, name = ir.FunctionType(a.type, [a.type] * 3), f"llvm.fma.v{a.type.count}f64"
    function = cgutils.get_or_insert_function(builder.module, kind, name)
    return builder.call(function, [a, broadcast(builder, a.type, one), b])


def _max(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _min(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


def _min_of_bits(builder: Any, a: Any, b: Any) -> Any:
    """Compare costs as integers, which sort alike. That leaves the float units to `combine`."""
    integers = ir.VectorType(ir.IntType(64), a.type.count)
    x, y = builder.bitcast(a, integers), builder.bitcast(b, integers)
    return builder.bitcast(builder.select(builder.icmp_signed("<", x, y), x, y), a.type)


def _choose_integer(relation: str, signed: bool, builder: Any, a: Any, b: Any) -> Any:
    compare = builder.icmp_signed if signed else builder.icmp_unsigned
    return builder.select(compare(relation, a, b), a, b)


def _prefetch(builder: Any, address: Any) -> None:
    """Start to read into the second-level cache. Any address is safe."""
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    pointer = builder.bitcast(address, cgutils.voidptr_t)
    builder.call(function, [pointer, *map(cgutils.int32_t, (0, 2, 1))])


def _tuning(
    context: Any, builder: Any, combine: _Step, dtype: Any, side: Any
) -> tuple[int, int, _Step, _Step]:
    """Return the height and width of the block, and this processor's quickest ⊙ and minimum.

    The block takes half of the vector registers, with AVX-512, AVX2 and NEON alike.
    """
    _, processor, features = context.codegen().magic_tuple()
    if isinstance(dtype, types.Integer):
        larger, smaller = (partial(_choose_integer, relation, dtype.signed) for relation in "><")
        # To broadcast an integer takes a vector unit, so fewer and wider rows are quicker.
        height, bits = (4, 2048) if "+avx512f" in features else (2, 1024)
        return height, bits // dtype.bitwidth, larger, smaller
    if "+avx512f" in features:  # Only this has a minimum of 64-bit integers.
        return 4, 32, combine, _min_of_bits
    if combine is _add and processor.startswith("znver") and "+fma" in features:
        # On Zen the adders take the minima too. LLVM would undo a product with a constant 1.
        one = builder.fdiv(builder.sitofp(side, ir.DoubleType()), ir.DoubleType()(TILE))
        return 4, 8, partial(_add_as_product, one), _min
    return 4, 8, combine, _min


class _Product:
    """Writes the code that sets c to min(c, a ⊙ b), for contiguous tiles."""

    def __init__(self, context: Any, builder: Any, operation: _Step, kind: Any, tiles: Any) -> None:
        arrays = [context.make_array(kind)(context, builder, tile) for tile in tiles]
        self.c, self.a, self.b, *self.floors = (array.data for array in arrays)
        side = builder.extract_value(arrays[0].shape, 0)
        self.height, self.width, self.combine, self.least = _tuning(
            context, builder, operation, kind.dtype, side
        )
        self.builder, self.cells_per_line = builder, 512 // kind.dtype.bitwidth
        self.vector = ir.VectorType(context.get_value_type(kind.dtype), self.width)
        self.block = [cgutils.alloca_once(builder, self.vector) for _ in range(self.height)]
        self.packed = cgutils.alloca_once(builder, self.vector, size=TILE)

    def write(self) -> None:
        builder = self.builder
        with self._steps(self.width) as (left, _):
            with self._steps(1) as (via, _):  # In place, the strip's rows would evict each other.
                onward = builder.load(self._strip(self.b, via, left), align=8)
                builder.store(onward, builder.gep(self.packed, [via]))
            with self._steps(self.height) as (top, _):
                rows = [builder.add(top, _index(i)) for i in range(self.height)]
                for row, best in zip(rows, self.block, strict=True):
                    builder.store(builder.load(self._strip(self.c, row, left), align=8), best)
                self._prefetch_a_share(top, left)
                if self.floors:
                    self._update_by_runs(rows, left)
                else:
                    self._update(rows, _index(0), TILE)
                for row, best in zip(rows, self.block, strict=True):
                    builder.store(builder.load(best), self._strip(self.c, row, left), align=8)

    def _update(self, rows: list[Any], first: Any, count: int) -> None:
        builder = self.builder
        with cgutils.for_range(builder, _index(count)) as loop:
            via = builder.add(first, loop.index)
            onward = builder.load(builder.gep(self.packed, [via]))
            for row, best in zip(rows, self.block, strict=True):
                path = self._join(self._cell(self.a, row, via), onward)
                builder.store(self.least(builder, builder.load(best), path), best)

    def _update_by_runs(self, rows: list[Any], left: Any) -> None:
        builder, (a_floors, b_floors) = self.builder, self.floors
        with cgutils.for_range(builder, _index(TILE // RUN)) as run:
            onward = builder.load(self._strip(b_floors, run.index, left), align=8)
            bounds = [self._join(self._cell(a_floors, run.index, row), onward) for row in rows]
            lanes = [
                builder.fcmp_ordered("<", bound, builder.load(best))
                for bound, best in zip(bounds, self.block, strict=True)
            ]
            hopes = builder.bitcast(reduce(builder.or_, lanes), ir.IntType(self.width))
            with builder.if_then(cgutils.is_true(builder, hopes)):
                self._update(rows, builder.mul(run.index, _index(RUN)), RUN)

    def _prefetch_a_share(self, top: Any, left: Any) -> None:
        """Floyd–Warshall next needs the tiles that follow b and c in memory."""
        builder = self.builder
        row, column = builder.add(_index(TILE), left), builder.mul(top, _index(self.width))
        for tile in self.b, self.c:
            for line in range(0, self.height * self.width, self.cells_per_line):
                _prefetch(builder, self._cell(tile, row, builder.add(column, _index(line))))

    def _join(self, cell: Any, onward: Any) -> Any:
        so_far = broadcast(self.builder, self.vector, self.builder.load(cell))
        return self.combine(self.builder, so_far, onward)

    def _cell(self, tile: Any, row: Any, column: Any) -> Any:
        builder = self.builder
        return builder.gep(tile, [builder.add(builder.mul(row, _index(TILE)), column)])

    def _strip(self, tile: Any, row: Any, column: Any) -> Any:
        return self.builder.bitcast(self._cell(tile, row, column), self.vector.as_pointer())

    def _steps(self, size: int) -> Any:
        return cgutils.for_range_slice(self.builder, _index(0), _index(TILE), _index(size))


def _typed(operation: _Step, dtype: Any, n_tiles: int) -> Any:
    kind = dtype[:, ::1]

    def generate(context: Any, builder: Any, _signature: Any, tiles: Any) -> Any:
        _Product(context, builder, operation, kind, tiles).write()
        return context.get_dummy_value()

    return types.void(*[kind] * n_tiles), generate


def _min_plus(_typing_context: Any, c: Any, a: Any, b: Any) -> Any:
    return _typed(_add, types.float64, 3)


def _min_max(_typing_context: Any, c: Any, a: Any, b: Any) -> Any:
    return _typed(_max, c.dtype, 3)


def _min_plus_by_runs(
    _typing_context: Any, c: Any, a: Any, b: Any, a_floors: Any, b_floors: Any
) -> Any:
    return _typed(_add, types.float64, 5)


@vectorised(_min_plus)
def min_plus(c: Floats, a: Floats, b: Floats) -> None:
    """Set the tile c to min(c, a ⊙ b), at r = 1."""
    np.minimum(c, (a[:, :, np.newaxis] + b).min(axis=1), out=c)


@vectorised(_min_max)
def min_max(c: Array, a: Array, b: Array) -> None:
    """Set the tile c to min(c, a ⊙ b), at r = ∞. The tiles hold costs or ranks."""
    np.minimum(c, np.maximum(a[:, :, np.newaxis], b).min(axis=1), out=c)


@vectorised(_min_plus_by_runs)
def min_plus_by_runs(c: Floats, a: Floats, b: Floats, a_floors: Floats, b_floors: Floats) -> None:
    """Do as `min_plus` does, but feel free to skip runs of `RUN` middle nodes that lower nothing.

    ``a_floors[run, i]`` is the least cost from node i into a run, and ``b_floors[run, j]`` the
    least from it to node j.
    """
    min_plus(c, a, b)
