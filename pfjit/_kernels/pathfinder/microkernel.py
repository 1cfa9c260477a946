"""The innermost loop of the min-⊙ product, written as LLVM vector code.

As in a tuned matrix product, a block of the result stays in vector registers while a strip of each
operand streams past. Numba's own vectoriser cannot hold a block that way.
"""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

TILE = 128
_BLOCK_ROWS = 4
_TILE_TYPE = types.float64[:, ::1]

_Step = Callable[[Any, Any, Any], Any]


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


def _prefetch(builder: Any, address: Any) -> None:
    """Start to read into the second-level cache. Any address is safe."""
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    pointer = builder.bitcast(address, cgutils.voidptr_t)
    builder.call(function, [pointer, *map(cgutils.int32_t, (0, 2, 1))])


def _tuning(context: Any, builder: Any, combine: _Step, side: Any) -> tuple[int, _Step, _Step]:
    """Return the width of the block, and this processor's quickest ⊙ and minimum.

    The block takes half of the vector registers, with AVX-512, AVX2 and NEON alike.
    """
    _, processor, features = context.codegen().magic_tuple()
    if "+avx512f" in features:  # Only this has a minimum of 64-bit integers.
        return 32, combine, _min_of_bits
    if combine is _add and processor.startswith("znver") and "+fma" in features:
        # On Zen the adders take the minima too. LLVM would undo a product with a constant 1.
        one = builder.fdiv(builder.sitofp(side, ir.DoubleType()), ir.DoubleType()(TILE))
        return 8, partial(_add_as_product, one), _min
    return 8, combine, _min


def _tile_product(operation: _Step) -> Any:
    """Return a compiled ``update(c, a, b)`` that sets c to min(c, a ⊙ b) for contiguous tiles."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        tiles = [context.make_array(_TILE_TYPE)(context, builder, tile) for tile in arguments]
        c, a, b = (tile.data for tile in tiles)
        side = builder.extract_value(tiles[0].shape, 0)
        width, combine, least = _tuning(context, builder, operation, side)
        vector = ir.VectorType(ir.DoubleType(), width)
        index = cgutils.intp_t

        def cell(tile: Any, row: Any, column: Any) -> Any:
            return builder.gep(tile, [builder.add(builder.mul(row, index(TILE)), column)])

        def strip(tile: Any, row: Any, column: Any) -> Any:
            return builder.bitcast(cell(tile, row, column), vector.as_pointer())

        def steps(size: int) -> Any:
            return cgutils.for_range_slice(builder, index(0), index(TILE), index(size))

        def prefetch_a_share(left: Any, top: Any) -> None:
            """Floyd–Warshall next needs the tiles that follow b and c in memory."""
            row, column = builder.add(index(TILE), left), builder.mul(top, index(width))
            for tile, line in itertools.product((b, c), range(0, _BLOCK_ROWS * width, 8)):
                _prefetch(builder, cell(tile, row, builder.add(column, index(line))))

        block = [cgutils.alloca_once(builder, vector) for _ in range(_BLOCK_ROWS)]
        packed = cgutils.alloca_once(builder, vector, size=TILE)
        with steps(width) as (left, _):
            with steps(1) as (via, _):  # In place, the strip's rows would evict each other.
                onward = builder.load(strip(b, via, left), align=8)
                builder.store(onward, builder.gep(packed, [via]))
            with steps(_BLOCK_ROWS) as (top, _):
                rows = [builder.add(top, index(i)) for i in range(_BLOCK_ROWS)]
                for row, best in zip(rows, block, strict=True):
                    builder.store(builder.load(strip(c, row, left), align=8), best)
                prefetch_a_share(left, top)
                with steps(1) as (via, _):
                    onward = builder.load(builder.gep(packed, [via]))
                    for row, best in zip(rows, block, strict=True):
                        so_far = broadcast(builder, vector, builder.load(cell(a, row, via)))
                        path = combine(builder, so_far, onward)
                        builder.store(least(builder, builder.load(best), path), best)
                for row, best in zip(rows, block, strict=True):
                    builder.store(builder.load(best), strip(c, row, left), align=8)
        return context.get_dummy_value()

    def update(_typing_context: Any, c: Any, a: Any, b: Any) -> Any:
        return types.void(_TILE_TYPE, _TILE_TYPE, _TILE_TYPE), generate

    return intrinsic(update)


min_plus = _tile_product(_add)
min_max = _tile_product(_max)
