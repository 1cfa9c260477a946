"""Lines up several networks by their labels, so that their weights can be read pair by pair."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pfjit import _memory
from pfjit._analysis.proximity.matching import match_labels
from pfjit._arrays import Floats, Ints
from pfjit._errors import InputError, counted, warn
from pfjit._network import Network, as_network
from pfjit._network.checks import Similarity, Zeros
from pfjit._network.link_list import LinkList
from pfjit._network.network import Nodes

_CURE = "use fewer or smaller networks"


@dataclass(frozen=True, eq=False)
class Stack:
    """A row of weights for each network, and a column for each pair of nodes; NaN is no link.

    `pairs` numbers each column's cell as ``source * n + target``. It is None where the networks
    are all matrices, which stay dense: then every cell has a column.
    """

    nodes: Nodes
    directed: bool
    weights: Floats
    pairs: Ints | None

    def network(self, weight: Floats, similarity: Similarity | None) -> Network:
        """Return the network with a weight, or NaN, for each column."""
        n = self.nodes.count
        if self.pairs is None:
            matrix = Network.from_matrix(weight.reshape(n, n), directed=self.directed, zeros="link")
            return Network(self.nodes, matrix._links, similarity)
        linked = ~np.isnan(weight)
        source, target = np.divmod(self.pairs[linked], max(n, 1))
        links = LinkList(source, target, weight[linked], self.directed)
        return Network(self.nodes, links, similarity)


def named_networks(
    collection: Any, similarity: Similarity | None = None, zeros: Zeros | None = None
) -> dict[Hashable, Network]:
    """Return the networks of a mapping by their keys, or those of a sequence by their positions."""
    is_table = hasattr(type(collection), "columns")
    is_one = is_table or hasattr(collection, "adj") or getattr(collection, "ndim", 3) != 3
    if is_one or isinstance(collection, str) or not isinstance(collection, Iterable):
        raise InputError(
            f"expected a list or a dict of networks, not one {type(collection).__name__}"
        )
    items = collection.items() if isinstance(collection, Mapping) else enumerate(collection)
    networks: dict[Hashable, Network] = {}
    for name, data in items:
        try:
            networks[name] = as_network(data, zeros)
        except InputError as error:
            raise InputError(f"network {name!r}: {error}") from error
    if not networks:
        raise InputError("there are no networks; give at least one")
    return {name: net._arranged(None, "keep", similarity) for name, net in networks.items()}


def shared_meaning(networks: Mapping[Hashable, Network]) -> Similarity | None:
    """Return what the weights of all the networks mean, or refuse to mix them."""
    (first_name, first), *others = networks.items()
    first._warn_of_doubt()  # What is made of several networks loses the grounds for it.
    for name, network in others:
        if (network.similarity or False) != (first.similarity or False):
            raise InputError(
                f"the weights of network {first_name!r} are {_kind(first)}, but those of network "
                f"{name!r} are {_kind(network)}; convert one, or if they do mean the same, say "
                "similarity=True or similarity=False"
            )
    return first.similarity


def stack_by_label(networks: Mapping[Hashable, Network], *, listed: bool = False) -> Stack:
    """Stack networks over all their labels.

    Loops are left out, and of parallel links the closest counts. If any network is directed, each
    undirected link counts as two arcs. `listed` is for a caller that asks which links there are:
    the pairs are then always listed, and a 0 in a matrix is plainly no link.
    """
    nodes, places = match_labels(networks)
    n, directed = nodes.count, any(network.directed for network in networks.values())
    placed = list(zip(networks.values(), places, strict=True))
    purpose = f"lining up {counted(len(networks), 'network')} of {n:,} nodes"
    if not listed:
        _warn_of_zeros(networks)

    if not listed and not any(isinstance(network._links, LinkList) for network, _ in placed):
        _memory.require(8 * (len(placed) + 2) * n * n, purpose, _CURE)
        cells = np.full((len(placed), n, n), np.nan)
        for matrix, (network, place) in zip(cells, placed, strict=True):
            matrix[np.ix_(place, place)] = network.to_matrix(np.nan)
            np.fill_diagonal(matrix, np.nan)
        return Stack(nodes, directed, cells.reshape(len(placed), n * n), None)

    _memory.require(80 * (1 + directed) * sum(net.n_links for net, _ in placed), purpose, _CURE)
    lists = [_cells(network, place, n, directed) for network, place in placed]
    pairs = np.sort(np.concatenate([own for own, _ in lists]))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    _memory.require(8 * (len(placed) + 2) * len(pairs), purpose, _CURE)
    weights = np.full((len(placed), len(pairs)), np.nan)
    for row, (own, weight) in zip(weights, lists, strict=True):
        row[np.searchsorted(pairs, own)] = weight
    return Stack(nodes, directed, weights, pairs)


def _cells(network: Network, place: Ints, n: int, directed: bool) -> tuple[Ints, Floats]:
    """Return the cell and the weight of each link."""
    links = replace(network._link_list, attributes={})
    links = links.take(links.source != links.target).closest(network._remoteness)
    links = links.as_directed() if directed else links
    source, target = place[links.source], place[links.target]
    if not directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    return source * n + target, links.weight


def _warn_of_zeros(networks: Mapping[Hashable, Network]) -> None:
    faults = [
        f"network {name!r} has {counted(links.n_zero_cells, 'zero')} off its diagonal"
        for name, network in networks.items()
        if not isinstance(links := network._links, LinkList)
        and links.zeros is None
        and links.n_zero_cells
    ]
    if faults:
        warn(
            f"{faults[0]}, left out as missing{likewise(len(faults) - 1)}; "
            "say zeros='link' if they are values, or zeros='missing'"
        )


def likewise(n_others: int) -> str:
    """Return the words that let one warning do for further networks with the same fault."""
    return f" (and likewise {counted(n_others, 'other network')})" if n_others else ""


def _kind(network: Network) -> str:
    conversion = f" ({network.similarity})" if isinstance(network.similarity, str) else ""
    return f"similarities{conversion}" if network.similarity else "distances"
