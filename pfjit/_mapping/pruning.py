"""The links of a map: its PFnet, or one spanning forest of it where ties make that dense.

At r = ∞ a PFnet is the union of all minimum spanning forests, so it keeps every link that ties.
Ten works that the same two records cite are a clique of 45 links, and a network without weights
loses none.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph, csr_array

from pfjit._arrays import Floats, Ints
from pfjit._errors import counted
from pfjit._mapping.choices import Choices
from pfjit._network import Network
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import PFnet

TIES = ("auto", "keep", "break")

_MOST_LINKS_PER_NODE = 1.5
_CELLS_AT_ONCE = 2**22


def links_to_draw(unpruned: Network, pruned: PFnet, asked: str, choices: Choices) -> Network:
    """Return the PFnet, or a spanning forest of it."""
    choices.note(
        f"{pruned._describe_parameters()} keeps {pruned.n_links:,} of "
        f"{counted(unpruned.n_links, 'link')}",
        r=pruned.r,
        q=pruned.q,
    )
    ties = asked
    if asked == "auto":
        # A caller who lowers r or q asks for more links.
        is_sparsest = pruned.r == math.inf and pruned.q >= pruned.n_nodes - 1
        n_linked = len(np.unique(np.r_[pruned.source, pruned.target]))
        is_dense = pruned.n_links > _MOST_LINKS_PER_NODE * n_linked
        ties = "break" if is_sparsest and is_dense else "keep"
    if ties == "keep":
        return pruned
    forest = spanning_forest(pruned)
    cause = "arcs are seldom pruned" if pruned.directed else "many tie"
    reason = "The" if asked == "break" else f"Since {cause}, the"
    choices.note(
        f"{reason} map has only a spanning forest of them, with {counted(forest.n_links, 'link')}",
        ties=ties,
    )
    return forest


def spanning_forest(network: Network, cluster: Ints | None = None) -> Network:
    """Keep the closest links that connect the nodes, without regard to direction.

    Of links that tie, those come first whose ends share the greatest part of their neighbours. The
    remaining ties are drawn by a fixed lot, since the order of the nodes would make stars. With
    `cluster`, links within clusters come before all others, so that each cluster is one subtree.
    """
    n, links = network.n_nodes, network._link_list
    links = links.take(links.source != links.target)
    lot = np.random.default_rng(0).permutation(len(links))
    keys = [lot, -_overlap(links, n), network._remoteness(links.weight)]
    if cluster is not None:
        keys.append(cluster[links.source] != cluster[links.target])
    order = np.lexsort(keys)
    pairs = replace(links, directed=False).pair_keys()[order]
    order = order[np.sort(np.unique(pairs, return_index=True)[1])]
    ends = links.source[order].astype(np.int32), links.target[order].astype(np.int32)
    ranks = csr_array((np.arange(1.0, len(order) + 1), ends), shape=(n, n))
    kept = order[csgraph.minimum_spanning_tree(ranks).data.astype(np.int64) - 1]
    return Network(
        network._nodes, links.take(np.sort(kept)), network.similarity, network.attributes
    )


def _overlap(links: LinkList, n: int) -> Floats:
    """Return the Jaccard index of the neighbourhoods of each link's ends."""
    if not len(links):
        return np.empty(0)
    nodes = np.arange(n)
    ends = np.r_[links.source, links.target, nodes], np.r_[links.target, links.source, nodes]
    near = csr_array((np.ones(len(ends[0]), np.bool_), ends), shape=(n, n))
    size = np.diff(near.indptr)
    total = size[links.source] + size[links.target]
    n_blocks = 1 + int(total.sum()) // _CELLS_AT_ONCE
    shared = np.concatenate(
        [
            near[links.source[block]].multiply(near[links.target[block]]).sum(axis=1)
            for block in np.array_split(np.arange(len(links)), n_blocks)
        ]
    )
    return shared / (total - shared)
