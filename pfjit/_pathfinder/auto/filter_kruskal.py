"""PFnet(∞, n−1) of an undirected list of links, by filter-Kruskal.

Sorting dominates Kruskal's algorithm, yet most links close a cycle of cheaper ones. So links are
taken in bands of rising cost, and only those that still lie between two trees are sorted. Takes
O(m log m) time at worst and O(m log(m/n) + n log n) as a rule.

After Osipov, Sanders and Singler (2009), "The filter-Kruskal minimum spanning tree algorithm".
"""

from itertools import pairwise

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._pathfinder.methods import mst
from pfjit._pathfinder.methods.kruskal import label_trees, links_between_trees, new_forest
from pfjit._pathfinder.problem import GRAIN, ListProblem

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
    forest, tree = new_forest(problem.n, len(links.cost)), np.empty(problem.n, np.int32)
    runner.begin("Joining trees", passes=2 * (len(bounds) - 1))
    for low, high in pairwise(bounds):
        label_trees(links, low * problem.rule.slack, forest, tree)
        parts = runner.map(
            links_between_trees, len(links.cost), links, tree, low, high, grain=4 * GRAIN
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
