"""Vectors as points whose Euclidean distances have the order of the network's own.

A cosine distance is half the squared Euclidean distance between vectors scaled to length 1. The
searches compare squares between such points, and allow for their rounding. The weight of a link
that they find is always measured again on the vectors themselves.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pfjit import _memory
from pfjit._arrays import Floats, Ints
from pfjit._network.link_list import LinkList
from pfjit._network.pair_distances import Vectors, fill_distances
from pfjit._parallel import Runner
from pfjit._pathfinder.problem import MIN_CHUNK

PAIR_BITS = 32  # A pair of nodes i, j is held as the one number ``i << PAIR_BITS | j``.
SECOND_NODE = 2**PAIR_BITS - 1

_BYTES_PER_LINK = 100


class Tolerance(NamedTuple):
    """A link may tie with one whose square is s if its own is at most ``s * factor + floor``."""

    factor: float
    floor: float


@dataclass(frozen=True)
class Embedding:
    """Vectors, and the factor by which a path must be shorter than a link to beat it."""

    vectors: Vectors
    tie_factor: float

    @property
    def gabriel_r(self) -> float:
        """The r at which PFnet(r, 2) is the Gabriel graph of the points."""
        return 1.0 if self.vectors.is_angular else 2.0

    @property
    def tolerance(self) -> Tolerance:
        """What covers both the tie factor and all rounding in float64."""
        rounding = 8 * (self.vectors.rows.shape[1] + 8) * 2.0**-52
        factor = (1 + rounding) / self.tie_factor**2
        return Tolerance(factor, rounding * (1 + factor) if self.vectors.is_angular else 1e-300)

    def points(self) -> Floats:
        """Return a new array of the points."""
        return self.vectors.rows / self.vectors.norms[:, np.newaxis]

    def squares(self, distances: Floats) -> Floats:
        """Return the squared distances between points, given those between their vectors."""
        return 2 * distances if self.vectors.is_angular else distances**2

    def links(self, one: Ints, other: Ints, runner: Runner) -> LinkList:
        """Return the links between pairs of nodes, each once, in the order of a matrix's cells."""
        pairs = np.minimum(one, other) << PAIR_BITS | np.maximum(one, other)
        pairs.sort()
        pairs = pairs[np.diff(pairs, prepend=-1) > 0]
        source, target, weight = pairs >> PAIR_BITS, pairs & SECOND_NODE, np.empty(len(pairs))
        min_chunk = 4 * MIN_CHUNK // self.vectors.rows.shape[1]
        runner.map(
            fill_distances, len(pairs), self.vectors, source, target, weight, min_chunk=min_chunk
        )
        return LinkList(source, target, weight, directed=False)


class LinkCounter:
    """Refuses to go on if the links found would not fit, as with thousands of equal vectors."""

    def __init__(self) -> None:
        self._count = self._checked = 0

    def add(self, count: int) -> None:
        """Count further links."""
        self._count += count
        if self._count > 1.25 * self._checked:
            self._checked = self._count
            _memory.require(
                _BYTES_PER_LINK * self._count,
                f"keeping {self._count:,} links or more",
                "tied links are all kept, so drop repeated vectors, or lower rtol",
            )
