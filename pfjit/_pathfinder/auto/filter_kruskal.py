"""PFnet(∞, n−1) of an undirected list of links, by filter-Kruskal.

Sorting dominates Kruskal's algorithm, yet most links close a cycle of shorter ones. So links are
taken in bands of rising cost, and only those that still lie between two trees are sorted. Takes
O(m log m) time at worst and O(m log(m/n) + n log n) as a rule.

After Osipov, Sanders and Singler (2009), "The filter-Kruskal minimum spanning tree algorithm".
"""

from itertools import pairwise

import numpy as np

from pfjit._arrays import Floats, Int32s, Ints
from pfjit._jit.decorators import kernel
from pfjit._pathfinder.methods import mst
from pfjit._pathfinder.problem import MIN_CHUNK, ListProblem
from pfjit.kernels._csr import Links
from pfjit.kernels._union_find import find

_SAMPLE_SIZE = 1024
_GROWTH = 3
_FEW_LINKS = 2**13


def kept_links(problem: ListProblem) -> Ints:
    """Return the numbers of the links in some minimum spanning forest, ascending."""
    links, runner = problem.links, problem.runner
    if len(links.cost) <= _GROWTH * problem.n + _FEW_LINKS:  # A filter would leave most of them.
        return mst.kept_links(problem)
    bounds = _band_bounds(links.cost, problem.n)
    if len(bounds) <= 3:  # Ties put nearly all links into one band.
        return mst.kept_links(problem)
    forest, tree = mst.make_forest(problem.n, len(links.cost)), np.empty(problem.n, np.int32)
    runner.begin("Joining trees", passes=2 * (len(bounds) - 1))
    for low, high in pairwise(bounds):
        _label_trees(links, low * problem.model.tie_factor, forest, tree)
        parts = runner.map(
            _links_between_trees, len(links.cost), links, tree, low, high, min_chunk=4 * MIN_CHUNK
        )
        band = np.concatenate(parts)
        mst.grow(problem, forest, band[problem.sort(links.cost[band])])
    return mst.links_in(forest)


def _band_bounds(costs: Floats, n: int) -> list[float]:
    """Return costs that about n, 3n, 9n, ... links lie below, between 0 and infinity."""
    stride = len(costs) // _SAMPLE_SIZE + 1
    sample = np.sort(costs[::stride])
    bounds, rank = {0.0, np.inf}, n // stride + 1
    while rank < len(sample):
        bounds.add(float(sample[rank]))
        rank *= _GROWTH
    return sorted(bounds)


@kernel
def _label_trees(links: Links, limit: float, forest: mst.Forest, tree: Int32s) -> None:
    """Name each node's tree in the forest of kept links that cost less than `limit`."""
    mst.join_below(links, limit, forest)
    for node in range(len(tree)):
        tree[node] = find(forest.parent, node)


@kernel
def _links_between_trees(
    links: Links, tree: Int32s, low: float, high: float, start: int, stop: int
) -> Ints:
    """Return the links between different trees that cost from `low` up to `high`."""
    found, count = np.empty(stop - start, np.int64), 0
    # Both loops write every candidate and step over the good ones, so no branch is mispredicted.
    for link in range(start, stop):
        found[count] = link
        count += (low <= links.cost[link]) & (links.cost[link] < high)
    in_band, count = count, 0
    for link in found[:in_band]:
        found[count] = link
        count += tree[links.source[link]] != tree[links.target[link]]
    return found[:count]
