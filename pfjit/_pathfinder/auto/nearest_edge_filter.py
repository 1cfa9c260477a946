"""What the links at each node tell before any search."""

import numpy as np

from pfjit._arrays import Bools, Floats, Int32s
from pfjit._jit.decorators import kernel
from pfjit.kernels._csr import Links


@kernel
def survey_ends(
    links: Links, directed: bool, slack: float, cheapest: Floats, degree: Int32s, doubtful: Bools
) -> float:
    """Mark the links that a path could beat. Returns how many lead on from the average link.

    A path costs at least as much as the cheapest link out of its source, and as that into its
    target. `cheapest` and `degree` start infinite and 0. They have a row for the links out of each
    node, and one for those into it if the network is directed.
    """
    side, n_links, onward = np.uint64(directed), 0, 0.0
    for link, cost in enumerate(links.cost):
        source, target = np.uint64(links.source[link]), np.uint64(links.target[link])
        cheapest[0, source] = min(cheapest[0, source], cost)
        cheapest[side, target] = min(cheapest[side, target], cost)
        degree[0, source] += cost < np.inf
        degree[side, target] += cost < np.inf
        n_links += cost < np.inf
    for link, cost in enumerate(links.cost):
        source, target = np.uint64(links.source[link]), np.uint64(links.target[link])
        floor = max(cheapest[0, source], cheapest[side, target])
        doubtful[link] = (floor < cost * slack) & (cost < np.inf)
    for node in range(degree.shape[1]):
        onward += degree[side, node] * (degree[0, node] - 1.0 + directed)
    return onward / max(n_links * (2 - directed), 1)
