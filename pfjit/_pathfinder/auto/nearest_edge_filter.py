"""Keeps a link without a search if it is the shortest link at one of its ends.

No path can then be shorter. The filter takes two passes over the links.
"""

import numpy as np

from pfjit._arrays import Bools, Floats, Int32s
from pfjit._jit.decorators import kernel
from pfjit.kernels._csr import Links


@kernel
def mark_undecided(
    links: Links,
    directed: bool,
    tie_factor: float,
    shortest: Floats,
    degree: Int32s,
    undecided: Bools,
) -> float:
    """Mark the links that a path could beat. Returns how many lead on from the average link.

    A path costs at least as much as the shortest link out of its source, and as that into its
    target. `shortest` and `degree` start infinite and 0. They have a row for the links out of each
    node, and one for those into it if the network is directed.
    """
    side, n_links, onward = np.uint64(directed), 0, 0.0
    for link, cost in enumerate(links.cost):
        source, target = np.uint64(links.source[link]), np.uint64(links.target[link])
        shortest[0, source] = min(shortest[0, source], cost)
        shortest[side, target] = min(shortest[side, target], cost)
        degree[0, source] += cost < np.inf
        degree[side, target] += cost < np.inf
        n_links += cost < np.inf
    for link, cost in enumerate(links.cost):
        source, target = np.uint64(links.source[link]), np.uint64(links.target[link])
        floor = max(shortest[0, source], shortest[side, target])
        undecided[link] = (floor < cost * tie_factor) & (cost < np.inf)
    for node in range(degree.shape[1]):
        onward += degree[side, node] * (degree[0, node] - 1.0 + directed)
    return onward / max(n_links * (2 - directed), 1)
