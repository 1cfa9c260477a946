"""The inner loops of the stress layout: moving pairs of nodes, and counting crossed links."""

import math

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel


@kernel
def relax_pairs(positions: Array, pairs: Ints, lengths: Floats, pulls: Floats, step: float) -> None:
    """Move each pair in turn towards its length. `pulls` has a weight for each of its two ends."""
    for pair in range(len(pairs)):
        u, v = pairs[pair, 0], pairs[pair, 1]
        gap = positions[u] - positions[v]
        distance = max(math.sqrt(gap.real**2 + gap.imag**2), 1e-9)
        half_error = gap * ((distance - lengths[pair]) / (2 * distance))
        positions[u] -= half_error * min(1.0, step * pulls[pair, 0])
        positions[v] += half_error * min(1.0, step * pulls[pair, 1])


@kernel
def count_crossings(starts: Array, ends: Array) -> int:
    """Count the pairs of segments that cross. Sharing an end is not crossing."""
    crossings = 0
    for i in range(len(starts)):
        for j in range(i):
            a, b, c, d = starts[i], ends[i], starts[j], ends[j]
            if _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0:
                crossings += 1
    return crossings


@inner
def _side(start: complex, end: complex, point: complex) -> float:
    return ((end - start).conjugate() * (point - start)).imag
