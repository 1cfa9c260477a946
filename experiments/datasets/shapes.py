"""Seeded synthetic networks of the shapes that are hard for one method or another."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

import pfjit

_DEGREE_EXPONENT = 2.2


def star_network(n: int) -> pfjit.Network:
    """Return one node with links to all others."""
    return _weighted(np.zeros(n - 1, int), np.arange(1, n), n)


def chain_network(n: int) -> pfjit.Network:
    """Return n nodes in a row."""
    return _weighted(np.arange(n - 1), np.arange(1, n), n)


def grid_network(n: int) -> pfjit.Network:
    """Return the largest square lattice of at most n nodes.

    Examples
    --------
    >>> grid_network(10)
    <Network: 9 nodes, 12 undirected links>
    """
    side = math.isqrt(n)
    nodes = np.arange(side * side).reshape(side, side)
    source = np.r_[nodes[:, :-1].ravel(), nodes[:-1].ravel()]
    return _weighted(source, np.r_[nodes[:, 1:].ravel(), nodes[1:].ravel()], nodes.size)


def skewed_network(n: int, m: int) -> pfjit.Network:
    """Return m distinct pairs, drawn so that degrees follow a power law with exponent 2.2.

    Examples
    --------
    >>> skewed_network(100, 300)
    <Network: 100 nodes, 300 undirected links>
    """
    if m > n * (n - 1) // 4:
        raise pfjit.InputError(f"{m:,} links among {n:,} nodes leave no room for skewed degrees")
    random = np.random.default_rng(1)
    odds = random.permutation(np.arange(1, n + 1) ** (-1 / (_DEGREE_EXPONENT - 1)))
    pairs = np.empty(0, np.int64)
    while len(pairs) < m:
        low, high = np.sort(random.choice(n, (2, m), p=odds / odds.sum()), axis=0)
        pairs = np.union1d(pairs, (low * n + high)[low != high])
    source, target = np.divmod(random.choice(pairs, m, replace=False), n)
    return _weighted(source, target, n)


def euclidean_distances(n: int) -> NDArray[np.float64]:
    """Return the square matrix of distances between n random points in a square."""
    from scipy.spatial.distance import pdist, squareform

    return squareform(pdist(np.random.default_rng(0).random((n, 2))))


def with_random_directions(network: pfjit.Network) -> pfjit.Network:
    """Return a network in which each link has become an arc, one way or the other."""
    turned = np.random.default_rng(2).random(network.n_links) < 0.5
    ends = network.source, network.target
    source, target = np.where(turned, ends[::-1], ends)
    return pfjit.Network.from_edges(
        source, target, network.weight, n_nodes=network.n_nodes, directed=True
    )


def _weighted(source: NDArray[np.int64], target: ArrayLike, n: int) -> pfjit.Network:
    """Give links weights that are uniform in (0, 1]."""
    weight = 1 - np.random.default_rng(0).random(len(source))
    return pfjit.Network.from_edges(source, target, weight, n_nodes=n)
