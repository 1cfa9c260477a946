"""The nearest-neighbour and threshold networks of Schvaneveldt's Pathfinder programs.

Both only rank the weights, so they need no conversion of similarities. They read the links at most
twice, and a matrix in place.
"""

import math
from collections.abc import Iterable, Iterator
from numbers import Real
from typing import Any

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Bools, Floats
from pfjit._errors import InputError
from pfjit._network import Network, as_network
from pfjit._network.blocks import link_blocks
from pfjit._network.checks import Similarity, Zeros
from pfjit._network.link_list import LinkList
from pfjit._network.link_vectors import LinkVectors
from pfjit._parallel import Runner
from pfjit._pathfinder.weights import make_cost_model

# As in `pfnet`, rounding must not break a tie.
_RTOL = 1e-9


def nearest_neighbours(
    data: Any, *, similarity: Similarity | None = None, zeros: Zeros | None = None
) -> Network:
    """Keep an arc from each node to its nearest neighbour, or to all that are tied for nearest.

    Parameters
    ----------
    data, similarity, zeros
        As in `pfjit.pfnet`.

    Returns
    -------
    Network
        It is directed, and has every node, the original weights and all attributes.

    Examples
    --------
    >>> net = Network.from_edges([0, 1, 0], [1, 2, 2], [3, 4, 6], labels="abc")
    >>> nearest_neighbours(net).to_pandas()
      source target  weight
    0      a      b     3.0
    1      b      a     3.0
    2      c      b     4.0
    """
    network = _checked(data, similarity, zeros)

    def nearest(arcs: LinkList, ranks: Floats) -> LinkList:
        least = np.full(network.n_nodes, np.inf)
        np.minimum.at(least, arcs.source, ranks)
        return arcs.take(_is_within(ranks, least[arcs.source]))

    return _with_links(network, (nearest(*block) for block in _ranked(network, as_arcs=True)))


def threshold(
    data: Any,
    cut: float | None = None,
    *,
    similarity: Similarity | None = None,
    zeros: Zeros | None = None,
) -> Network:
    """Keep the links whose distance is at most `cut`, or whose similarity is at least `cut`.

    Parameters
    ----------
    data, similarity, zeros
        As in `pfjit.pfnet`.
    cut : float, optional
        In the units of the weights. By default that of the n-th closest link, for n nodes.

    Returns
    -------
    Network
        It has every node, the original weights and all attributes.

    Examples
    --------
    >>> net = Network.from_edges([0, 1, 0], [1, 2, 2], [3, 4, 6])
    >>> threshold(net, 4).weight, threshold(net, 4, similarity=True).weight
    (array([3., 4.]), array([4., 6.]))
    """
    if cut is not None and (isinstance(cut, bool) or not isinstance(cut, Real) or math.isnan(cut)):
        raise InputError(f"cut must be a number, not {cut!r}")
    network = _checked(data, similarity, zeros)
    limit = _nth_rank(network) if cut is None else float(network._remoteness(np.array(cut, float)))
    kept = (links.take(_is_within(ranks, limit)) for links, ranks in _ranked(network))
    return _with_links(network, kept)


def _checked(data: Any, similarity: Similarity | None, zeros: Zeros | None) -> Network:
    """Return the network with the closest of parallel links, refusing what `pfnet` would."""
    network = as_network(data, zeros)._arranged(None, "keep", similarity)
    network._warn_of_doubt()
    if isinstance(network._links, LinkVectors) and not network.similarity:
        return network  # Its distances need no check, and so no matrix.
    with Runner(progress=False) as runner:
        make_cost_model(network, network.similarity, math.inf, _RTOL, runner)
    if not isinstance(network._links, LinkList):
        return network
    return Network(network._nodes, network._closest_links(), network.similarity, network.attributes)


def _ranked(network: Network, as_arcs: bool = False) -> Iterator[tuple[LinkList, Floats]]:
    """Yield blocks of links, without loops, and for each link a number that is less if closer."""
    for links in link_blocks(network._links, as_arcs=as_arcs):
        counts = links.source != links.target
        if network.similarity in (True, "log", "absolute"):
            counts &= links.weight != 0
        links = links.take(counts)
        yield links, network._remoteness(links.weight)


def _nth_rank(network: Network) -> float:
    closest, n = np.empty(0), network.n_nodes
    for _, ranks in _ranked(network):
        closest = np.concatenate([closest, ranks])
        if len(closest) > n:
            closest = np.partition(closest, n)[:n]
    return closest.max(initial=-np.inf)


def _is_within(ranks: Floats, limit: Floats | float) -> Bools:
    return ranks - _RTOL * np.abs(ranks) <= limit


def _with_links(network: Network, blocks: Iterable[LinkList]) -> Network:
    kept, count, checked = [], 0, 0
    for block in blocks:
        kept.append(block)
        count += len(block)
        if count > 1.1 * checked:
            purpose = f"keeping {count:,} links or more"
            _memory.require(32 * count, purpose, "pfnet or a stricter threshold may keep fewer")
            checked = count

    def joined(name: str) -> Array:
        return np.concatenate([getattr(block, name) for block in kept])

    # Only a list has attributes, and it comes as one block.
    links = LinkList(
        joined("source"), joined("target"), joined("weight"), kept[0].directed, kept[0].attributes
    )
    return Network(network._nodes, links, network.similarity, network.attributes)
