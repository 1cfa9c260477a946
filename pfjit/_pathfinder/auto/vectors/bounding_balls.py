"""Rules out whole groups of pairs, where vectors lie in clusters that are far apart.

The single-linkage order is cut into groups at its greatest gaps, and each group is enclosed in a
ball. No link between two groups is light if their balls are further apart than the greatest gap
from the start of one to the end of the other. For g groups it takes O((n + g²)·d) time.

After Omohundro (1989), "Five balltree construction algorithms".
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from pfjit._arrays import Array, Bools, Ints
from pfjit._network.pair_distances import Vectors

_MOST_CUTS = 256
_LARGEST_GROUP = 1024


class Groups(NamedTuple):
    """Runs of places in the single-linkage order."""

    of_place: Ints
    are_near: Bools  # For two groups, whether a light link could join them.

    def near_places(self, rows: Ints, columns: Ints) -> tuple[Ints, Ints]:
        """Return those of two sorted sets of places that could have a light link to the other."""
        one, other = self.of_place[rows], self.of_place[columns]
        near: Any = self.are_near[one[0] : one[-1] + 1, other[0] : other[-1] + 1]
        return rows[near.any(axis=1)[one - one[0]]], columns[near.any(axis=0)[other - other[0]]]


def make_groups(vectors: Vectors, scale: float, order: Ints, squared_gaps: Array) -> Groups:
    """Group the nodes. `squared_gaps` bounds the gap before each place, between scaled points."""
    n, d = vectors.rows.shape
    greatest = np.argsort(squared_gaps)[n - min(_MOST_CUTS, n // 8) :]
    starts = np.union1d(greatest, np.arange(0, n, _LARGEST_GROUP))
    centres, radii = np.empty((len(starts), d)), np.empty(len(starts))
    origin = vectors.rows[0] / vectors.norms[0]
    for group, (start, stop) in enumerate(pairwise([*starts, n])):
        nodes = order[start:stop]
        points = (vectors.rows[nodes] / vectors.norms[nodes, np.newaxis] - origin) * scale
        centres[group] = points.mean(axis=0)
        radii[group] = cdist(centres[[group]], points).max()
    rounding = d * d * 2.0**-46  # No scaled coordinate is beyond 2.
    apart = cdist(centres, centres) - np.add.outer(radii, radii) - rounding

    gaps = np.maximum.reduceat(squared_gaps, starts)
    squared_gaps_within = squared_gaps.copy()
    squared_gaps_within[starts] = 0
    steps = np.triu(np.tile(gaps, (len(starts), 1)))
    np.fill_diagonal(steps, np.maximum.reduceat(squared_gaps_within, starts))
    limits = np.maximum.accumulate(steps, axis=1)
    are_near = np.maximum(apart, 0) ** 2 <= np.maximum(limits, limits.T)
    return Groups(np.repeat(np.arange(len(starts)), np.diff(starts, append=n)), are_near)
