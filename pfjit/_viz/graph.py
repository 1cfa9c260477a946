"""What a picture needs to know of a network: the strength of its links, and its backbone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from scipy.sparse import csgraph, csr_array

from pfjit._arrays import Array, Bools, Floats, Ints
from pfjit._cached_property import cached_property
from pfjit._network import Network
from pfjit._network.link_list import LinkList

_MESH_DEGREE = 8
_GOLDEN_RATIO = (1 + 5**0.5) / 2


@dataclass(frozen=True, eq=False)
class StrengthGraph:
    """Links weighted by strength, from 0 for the weakest to 1 for the strongest.

    A link attribute ``span`` asks the stress layout for links that many times longer than usual.
    Another, ``number``, is each link's place in the `network` that it comes from.
    `node_values` has the node attributes that shape a map: ``cluster`` and ``frequency``.
    """

    n_nodes: int
    links: LinkList
    network: Network | None = None
    node_values: Mapping[str, Array] = field(default_factory=dict)

    @classmethod
    def of(cls, net: Network, chosen: Ints | slice = slice(None)) -> Self:
        """Rate the chosen links of a network against each other."""
        strength = _ranks(-net._remoteness(net.weight[chosen]))
        places = {"number": np.arange(net.n_links)[chosen] if isinstance(chosen, slice) else chosen}
        links = LinkList(net.source[chosen], net.target[chosen], strength, net.directed, places)
        known = net.node_attributes
        values = {name: known[name] for name in ("cluster", "frequency") if name in known}
        return cls(net.n_nodes, links, net, values)

    def as_network(self) -> Network:
        """Return these links of `network`, with their own weights."""
        assert self.network is not None
        net, chosen = self.network, self.links.attributes["number"]
        if len(chosen) == net.n_links:
            return net
        links = replace(self.links, weight=net.weight[chosen], attributes={})
        return Network(net._nodes, links, net.similarity or False)

    @cached_property
    def pairs(self) -> LinkList:
        """The strongest link between each two neighbours, whichever way it runs."""
        links = replace(self.links, directed=False)
        return links.take(links.source != links.target).merged("max")

    @cached_property
    def degree(self) -> Floats:
        """The number of neighbours of each node."""
        return self.node_sums(np.ones(len(self.pairs)))

    @cached_property
    def joins_clusters(self) -> Bools:
        """Which pairs differ in the node attribute ``cluster``, if there is one."""
        clusters = self.node_values.get("cluster")
        if clusters is None:
            return np.zeros(len(self.pairs), dtype=bool)
        return np.asarray(clusters[self.pairs.source] != clusters[self.pairs.target])

    @cached_property
    def in_backbone(self) -> Bools:
        """Which pairs make up a strongest spanning forest.

        Ties go to the links of hubs, which keeps the forest shallow and its leaves together.
        Links within clusters come before all others, so that a cluster is one part of the forest.
        """
        ends = self.degree[self.pairs.source], self.degree[self.pairs.target]
        keys = -np.minimum(*ends), -np.maximum(*ends), -self.pairs.weight, self.joins_clusters
        order = np.lexsort(keys)
        forest = csgraph.minimum_spanning_tree(self.matrix(np.argsort(order) + 1.0))
        chosen = np.zeros(len(order), dtype=bool)
        chosen[order[forest.data.astype(np.int64) - 1]] = True
        return chosen

    @cached_property
    def backbone(self) -> Self:
        """The strongest spanning forest."""
        return type(self)(self.n_nodes, self.pairs.take(self.in_backbone))

    @property
    def is_mesh(self) -> bool:
        """Whether no node has many neighbours. Then no link needs to fade into the background."""
        return bool(self.degree.max(initial=0) <= _MESH_DEGREE)

    @cached_property
    def prominence(self) -> Floats:
        """How much each node stands out: by its neighbours, and most by those in the backbone."""
        return np.sqrt(self.degree * (self.degree if self.is_mesh else self.backbone.degree))

    @cached_property
    def importance(self) -> Floats:
        """Prominence from 0 for a leaf to 1 for the largest hub. Without hubs, all stay low."""
        size = np.sqrt(np.maximum(self.prominence, 1)) - 1
        return size / size.max(initial=4)

    def in_foreground(self, links: LinkList) -> Bools:
        """Tell which links are drawn in full: all those of a mesh, and else the backbone's."""
        shaping = self.links if self.is_mesh else self.backbone.links
        asked, known = (replace(part, directed=False).pair_keys() for part in (links, shaping))
        return np.isin(asked, known)

    def main_nodes(self) -> Ints:
        """Return all nodes, the most prominent first."""
        # Equals are scattered, or the labels of a lattice would all gather at its first rows.
        scatter = np.arange(self.n_nodes) * _GOLDEN_RATIO % 1
        return np.lexsort((scatter, -self.node_sums(self.pairs.weight), -self.prominence))

    def node_sums(self, values: Floats) -> Floats:
        """Add up a value of each pair at both its ends."""
        ends = np.concatenate([self.pairs.source, self.pairs.target])
        return np.bincount(ends, np.tile(values, 2), self.n_nodes).astype(np.float64)

    def matrix(self, values: Array | None = None) -> csr_array:
        """Return a positive value of each pair, by default 1, as a symmetric matrix."""
        values = np.ones(len(self.pairs)) if values is None else values
        ends = np.array([self.pairs.source, self.pairs.target], dtype=np.int32)
        cells = ends.ravel(), ends[::-1].ravel()
        return csr_array((np.tile(values, 2), cells), shape=(self.n_nodes, self.n_nodes))


def renumbered(links: LinkList, number: Ints) -> LinkList:
    """Return links whose ends have the new numbers."""
    return replace(links, source=number[links.source], target=number[links.target])


def sums_before(keys: Ints, values: Floats | None = None) -> Floats:
    """For each entry, add up the values of earlier entries with its key. By default, count them."""
    order = np.argsort(keys, kind="stable")
    running = np.r_[0, np.cumsum(np.ones(len(keys)) if values is None else values[order])]
    return running[np.argsort(order)] - running[np.searchsorted(keys[order], keys)]


def _ranks(values: Floats) -> Floats:
    """Spread values from 0 to 1 by rank, which suits any sign and scale. Equal values get 0.5."""
    levels, level, counts = np.unique(values, return_inverse=True, return_counts=True)
    if len(levels) < 2:
        return np.full(len(values), 0.5)
    # By share of links alone, a few strong links among many tied weak ones would all look alike.
    share = np.cumsum(counts) - counts
    return (level / (len(levels) - 1) + share[level] / share[-1]) / 2
