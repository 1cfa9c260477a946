"""Communities: groups of nodes that are linked more strongly than their degrees would suggest.

The Leiden algorithm, as graspologic-native implements it, seeks the greatest modularity. A run
takes time about linear in the links. This module turns weights into the strengths that it needs.

Traag, Waltman and van Eck (2019), "From Louvain to Leiden: guaranteeing well-connected
communities", doi:10.1038/s41598-019-41695-z.
"""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_array

from pfjit._arrays import Floats, Ints
from pfjit._errors import InputError, warn, whole_number
from pfjit._network import Network, as_network
from pfjit._network.checks import Similarity
from pfjit._network.link_list import LinkList
from pfjit._network.parts import numbered_by_size
from pfjit._pathfinder import arguments

_ITERATIONS = 4
# The best of several runs is kept: as many as fit into this many arcs.
_MAX_TRIALS, _ARCS_IN_ALL_TRIALS = 10, 200_000


def communities(
    net: Any, *, resolution: float = 1.0, seed: int = 0, similarity: Similarity | None = None
) -> Ints:
    """Divide the nodes into communities, by the Leiden algorithm.

    Parameters
    ----------
    net : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        Loops play no part. Of parallel links the closest counts, and opposite arcs add up.
    resolution : float
        A greater one gives more and smaller communities.
    seed : int
        The same network and seed give the same communities.
    similarity : bool or {"linear", "log", "absolute"}, optional
        What the weights mean, as in `pfjit.pfnet`.

    Returns
    -------
    ndarray of int
        The community of each node, from 0 for the largest. Each is connected, and an isolated node
        is a community of its own.

    Notes
    -----
    A similarity is a link's strength. A negative one holds nothing together, unless `similarity`
    is ``"absolute"``. A distance d has the strength 1 / (1 + (d/s)²), where s is the median
    distance from a node to its nearest neighbour, so the unit of distance does not matter.

    Examples
    --------
    >>> from scipy.spatial.distance import pdist
    >>> communities(pdist([[0], [1], [10], [11], [12]]))
    array([1, 1, 0, 0, 0])
    """
    import graspologic_native

    is_number = isinstance(resolution, Real) and not isinstance(resolution, bool)
    if not is_number or not 0 < resolution < math.inf:
        raise InputError(f"resolution must be a number above 0, not {resolution!r}")
    seed = whole_number("seed", seed, 0)
    network = as_network(net)
    graph = strength_matrix(network, arguments.meaning(similarity, network))
    n = network.n_nodes
    if not graph.nnz:
        return np.arange(n)

    _, community_of = graspologic_native.leiden_csr(
        graph.indptr.astype(np.int64),
        graph.indices.astype(np.int32),
        graph.data,
        n,
        resolution=float(resolution),
        iterations=_ITERATIONS,
        seed=seed % 2**64,
        trials=min(max(_ARCS_IN_ALL_TRIALS // graph.nnz, 1), _MAX_TRIALS),
    )
    found = np.array([community_of[node] for node in range(n)])
    # The promise of connected communities should not rest on the library's rounding.
    graph.data[np.repeat(found, np.diff(graph.indptr)) != found[graph.indices]] = 0
    graph.eliminate_zeros()
    return numbered_by_size(csgraph.connected_components(graph, directed=False)[1])


def strength_matrix(network: Network, similarity: Similarity | None) -> csr_array:
    """Return how strongly each pair is linked, as a symmetric matrix of positive numbers."""
    links = replace(network._link_list, attributes={})
    links = links.take(links.source != links.target)
    strength = _strengths(links, network.n_nodes, similarity)
    links = replace(links, weight=strength).take(strength > 0).merged("max")
    ends = links.source.astype(np.int32), links.target.astype(np.int32)
    scaled = links.weight / links.weight.max(initial=0)  # Or their sums could overflow.
    arcs = csr_array((scaled, ends), shape=(network.n_nodes, network.n_nodes))
    return arcs + arcs.T


def _strengths(links: LinkList, n_nodes: int, similarity: Similarity | None) -> Floats:
    if similarity:
        return np.abs(links.weight) if similarity == "absolute" else links.weight
    distance = links.weight
    if (least := distance.min(initial=0)) < 0:
        warn(
            "some weights are negative, but they are read as distances, so the most negative count "
            "as the closest; for correlations, say similarity='absolute' or similarity='linear'"
        )
        distance = distance / 2 - least / 2
    nearest, apart = np.full(n_nodes, np.inf), distance > 0
    if not apart.any():
        return np.ones(len(links))
    for ends in (links.source, links.target):
        np.minimum.at(nearest, ends[apart], distance[apart])
    usual = np.quantile(nearest[nearest < np.inf], 0.5, method="lower")
    with np.errstate(over="ignore"):
        return 1 / (1 + (distance / usual) ** 2)
