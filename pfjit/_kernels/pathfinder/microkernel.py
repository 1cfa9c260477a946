"""The innermost loop of the min-⊙ product, written as LLVM vector code.

As in a tuned matrix product, a block of the result stays in vector registers while a strip of each
operand streams past. Numba's own vectoriser cannot hold a block that way.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

TILE = 128
_BLOCK_ROWS = 4


def broadcast(builder: Any, vector: Any, value: Any) -> Any:
    """Return a vector of the given type with `value` in every lane."""
    single = builder.insert_element(vector(None), value, cgutils.int32_t(0))
    lane_zero = ir.VectorType(cgutils.int32_t, vector.count)(None)
    return builder.shuffle_vector(single, single, lane_zero)


def _add(builder: Any, a: Any, b: Any) -> Any:
    return builder.fadd(a, b)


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


def _tile_product(combine: Callable[[Any, Any, Any], Any]) -> Any:
    """Return a compiled ``update(c, a, b)`` that sets c to min(c, a ⊙ b) for contiguous tiles."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        c, a, b = (
            context.make_array(kind)(context, builder, tile).data
            for kind, tile in zip(signature.args, arguments, strict=True)
        )
        # The block takes half of the vector registers, with AVX-512, AVX2 and NEON alike. Only
        # AVX-512 has a minimum of 64-bit integers.
        has_avx512 = "+avx512f" in context.codegen().magic_tuple()[2]
        width, least = (32, _min_of_bits) if has_avx512 else (8, _min)
        vector = ir.VectorType(ir.DoubleType(), width)
        index = cgutils.intp_t

        def cell(tile: Any, row: Any, column: Any) -> Any:
            return builder.gep(tile, [builder.add(builder.mul(row, index(TILE)), column)])

        def strip(tile: Any, row: Any, column: Any) -> Any:
            return builder.bitcast(cell(tile, row, column), vector.as_pointer())

        def steps(size: int) -> Any:
            return cgutils.for_range_slice(builder, index(0), index(TILE), index(size))

        block = [cgutils.alloca_once(builder, vector) for _ in range(_BLOCK_ROWS)]
        with steps(width) as (left, _), steps(_BLOCK_ROWS) as (top, _):
            rows = [builder.add(top, index(i)) for i in range(_BLOCK_ROWS)]
            for row, best in zip(rows, block, strict=True):
                builder.store(builder.load(strip(c, row, left), align=8), best)
            with steps(1) as (via, _):
                # Floyd–Warshall next needs the tiles that follow these in memory.
                next_row = builder.add(index(TILE), builder.add(left, builder.lshr(top, index(2))))
                for tile in b, c:
                    _prefetch(builder, cell(tile, next_row, via))
                onward = builder.load(strip(b, via, left), align=8)
                for row, best in zip(rows, block, strict=True):
                    so_far = broadcast(builder, vector, builder.load(cell(a, row, via)))
                    path = combine(builder, so_far, onward)
                    builder.store(least(builder, builder.load(best), path), best)
            for row, best in zip(rows, block, strict=True):
                builder.store(builder.load(best), strip(c, row, left), align=8)
        return context.get_dummy_value()

    def update(_typing_context: Any, c: Any, a: Any, b: Any) -> Any:
        tile = types.float64[:, ::1]
        return types.void(tile, tile, tile), generate

    return intrinsic(update)


min_plus = _tile_product(_add)
min_max = _tile_product(_max)
