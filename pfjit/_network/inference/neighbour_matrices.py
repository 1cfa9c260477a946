"""Recognises the matrix of each node's k nearest neighbours, such as scikit-learn makes.

Such a matrix is asymmetric, though its distances are not, so it is seldom meant as directed.
"""

import numpy as np

from pfjit._arrays import Bools, Floats, Ints
from pfjit._errors import counted, warn

# Opposite distances differ by rounding, also where they were computed in single precision.
_ROUNDING = 1e-5


def usual_count(counts: Ints) -> int:
    """Return the number of links that nearly every row has, or else 0.

    A few rows may have fewer, since the distance 0 to a copy of a point looks like no link.
    """
    most = int(counts.max(initial=0))
    return most if most and np.mean(counts == most) >= 0.8 else 0


def warn_if_neighbours(
    source: Ints, target: Ints, weight: Floats, n_nodes: int, constructor: str
) -> None:
    """Warn if some arcs, in the order of rows and columns, lead to each node's nearest nodes."""
    k = usual_count(np.bincount(source[source != target], minlength=n_nodes))
    if not 0 < k < n_nodes - 1:
        return
    source, target, weight = (part[source != target] for part in (source, target, weight))
    cells = source.astype(np.int64) * n_nodes + target
    opposite_cells = target.astype(np.int64) * n_nodes + source
    opposite = np.minimum(np.searchsorted(cells, opposite_cells), len(cells) - 1)
    mutual = cells[opposite] == opposite_cells
    there, back = weight[mutual], weight[opposite[mutual]]
    if mutual.all() or not mutual.any() or not np.allclose(there, back, _ROUNDING, 0):
        return
    if weight.min() == weight.max():
        # Without distances, the only sign is that more choices are returned than by chance.
        chance = k / (n_nodes - 1)
        if mutual.mean() < chance + (1 - chance) / 6:
            return
    elif not any(_are_nearest(source, target, sign * weight, ~mutual) for sign in (1, -1)):
        return
    merge = "" if np.array_equal(there, back) else ", merge='mean'"
    warn(
        f"the matrix seems to give each node's {counted(k, 'nearest neighbour')}, and is read as "
        "directed since it is not symmetric; to link two nodes if either is a neighbour of the "
        f"other, say directed=False{merge} in Network.{constructor} or pfjit.read, "
        "or else directed=True"
    )


def _are_nearest(source: Ints, target: Ints, distance: Floats, one_way: Bools) -> bool:
    """Tell whether each node that does not return a choice has no neighbour farther away."""
    reach = np.full(max(source.max(), target.max()) + 1, -np.inf)
    np.maximum.at(reach, source, distance)
    unreturned = distance[one_way]
    return bool((unreturned + _ROUNDING * np.abs(unreturned) >= reach[target[one_way]]).all())
