"""Distances between vectors, one pair at a time, in O(d) time for d features.

The sums run in the order of SciPy's `pdist` on x86-64, so that there both give the same bits.
"""

import math
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel


class Vectors(NamedTuple):
    """Rows whose distance is Euclidean, or else 1 minus the cosine of their angle."""

    rows: Floats
    norms: Floats  # All 1 for the Euclidean distance.
    is_angular: bool


@inner
def distance(vectors: Vectors, i: int, j: int) -> float:
    """Return the distance between two rows."""
    one, other, total = vectors.rows[i], vectors.rows[j], 0.0
    if vectors.is_angular:
        cosine = _dot(one, other) / (vectors.norms[i] * vectors.norms[j])
        return 1 - max(-1.0, min(cosine, 1.0))
    for feature in range(len(one)):
        difference = one[feature] - other[feature]
        total += difference * difference
    return math.sqrt(total)


@kernel
def fill_distances(
    vectors: Vectors, source: Ints, target: Ints, found: Floats, start: int, stop: int
) -> None:
    """Fill in the distances of listed pairs."""
    for pair in range(start, stop):
        found[pair] = distance(vectors, source[pair], target[pair])


@kernel
def row_norms(rows: Floats) -> Floats:
    """Return the Euclidean length of each row."""
    norms = np.empty(len(rows))
    for i, row in enumerate(rows):
        norms[i] = math.sqrt(_dot(row, row))
    return norms


@inner
def _dot(one: Floats, other: Floats) -> float:
    even, odd = 0.0, 0.0
    for pair in range(len(one) // 2):
        even += one[2 * pair] * other[2 * pair]
        odd += one[2 * pair + 1] * other[2 * pair + 1]
    return even + odd + (one[-1] * other[-1] if len(one) % 2 else 0.0)
