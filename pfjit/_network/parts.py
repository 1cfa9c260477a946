"""Parts of a network: the links among chosen nodes, and its components."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from pfjit._arrays import Array, Ints
from pfjit._network.link_list import LinkList

if TYPE_CHECKING:
    from pfjit._network.storage import Storage


def links_among(links: Storage, n_nodes: int, chosen: Ints) -> Storage:
    """Return the links with both ends among the chosen nodes, which are numbered in that order."""
    if not isinstance(links, LinkList):
        from pfjit._network.link_matrix import read_matrix
        from pfjit._network.link_vectors import LinkVectors

        if isinstance(links, LinkVectors):
            labels = [links.labels[node] for node in chosen.tolist()]
            return replace(links, rows=links.rows[chosen], labels=labels)
        return read_matrix(links.values[np.ix_(chosen, chosen)], links.zeros, links.directed)
    number = np.full(n_nodes, -1)
    number[chosen] = np.arange(len(chosen))
    renumbered = replace(links, source=number[links.source], target=number[links.target])
    return renumbered.take((renumbered.source >= 0) & (renumbered.target >= 0))


def has_vectors(links: Storage) -> bool:
    """Tell whether links are held as vectors."""
    from pfjit._network.link_vectors import LinkVectors

    return isinstance(links, LinkVectors)


def components(links: LinkList, n_nodes: int) -> Ints:
    """Return the component of each node, from 0 for the largest. Direction is ignored."""
    from scipy.sparse import csgraph, csr_array

    ends = links.source.astype(np.int32), links.target.astype(np.int32)
    graph = csr_array((np.ones(len(links), bool), ends), shape=(n_nodes, n_nodes))
    return numbered_by_size(csgraph.connected_components(graph, directed=False)[1])


def numbered_by_size(groups: Array) -> Ints:
    """Renumber groups from 0 for the largest. Equal ones go by their first nodes."""
    _, first, group, size = np.unique(
        groups, return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((first, -size)))[group]
