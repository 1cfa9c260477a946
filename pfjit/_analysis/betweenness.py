"""Betweenness: the share of the shortest paths between other nodes that pass through a node.

A PFnet is nearly a tree, so leaves are removed first, again and again; the paths that they add
follow from the sizes of the removed branches. Brandes's algorithm then runs on the remaining n
nodes and m links in O(n·m) time, with each node standing for its branches as well.

Brandes (2001), "A faster algorithm for betweenness centrality", doi:10.1080/0022250X.2001.9990249.
Baglioni, Geraci, Pellegrini and Lastres (2012), "Fast exact computation of betweenness centrality
in social networks", doi:10.1109/ASONAM.2012.79.
"""

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit._network import Network
from pfjit._network.link_list import LinkList
from pfjit._network.parts import components
from pfjit._parallel import Runner
from pfjit.kernels._csr import CSR, Links, build_csr


def betweenness(network: Network, progress: bool | None = None) -> Floats:
    """Return each node's betweenness, from 0 to 1, over all pairs of other nodes.

    Paths are measured in links. Weights, direction, loops and parallel links play no part.
    """
    n = network.n_nodes
    pairs = LinkList(network.source, network.target, network.weight, directed=False)
    pairs = pairs.take(pairs.source != pairs.target).merged("max")
    links = Links(pairs.source, pairs.target, np.ones(len(pairs)))
    component = components(pairs, n)
    graph = build_csr(n, links, np.arange(len(pairs)), True)
    degree = np.diff(graph.indptr).astype(np.int64)
    size, through = np.ones(n), np.zeros(n)
    _remove_leaves(graph, np.bincount(component)[component], degree, size, through)

    in_core = degree > 0
    core = build_csr(n, links, np.flatnonzero(in_core[pairs.source] & in_core[pairs.target]), True)
    sources = np.flatnonzero(in_core)
    with Runner(progress=progress) as runner:
        runner.begin("Measuring betweenness")
        # One order of addition, so that rounding does not depend on the number of workers.
        runner.map(
            _add_dependencies,
            len(sources),
            *(core, sources, size, through),
            min_chunk=2**18 // (len(core.indices) + 1),
            in_order=True,
        )
    return through / max((n - 1) * (n - 2), 1)


@kernel
def _remove_leaves(graph: CSR, reach: Ints, degree: Ints, size: Floats, through: Floats) -> None:
    """Fold each leaf into its neighbour, and count the ordered pairs that this neighbour parts.

    `reach` is the size of each node's component. A removed node is left with a degree of 0.
    """
    for node in range(len(degree)):
        leaf = node
        while degree[leaf] == 1:
            arc = np.int64(graph.indptr[leaf])
            while degree[graph.indices[arc]] == 0:
                arc += 1
            parent = graph.indices[arc]
            through[parent] += 2 * size[leaf] * (reach[leaf] - size[leaf] - size[parent])
            size[parent] += size[leaf]
            degree[leaf] = 0
            degree[parent] -= 1
            leaf = parent


@kernel
def _add_dependencies(
    graph: CSR, sources: Ints, size: Floats, through: Floats, start: int, stop: int
) -> None:
    """Add the shortest paths from some of the sources to the nodes that they pass through."""
    n = len(size)
    hops, queue = np.full(n, -1), np.empty(n, np.int64)
    n_paths, dependency = np.zeros(n), np.zeros(n)
    for source in sources[start:stop]:
        hops[source], n_paths[source], queue[0] = 0, 1, source
        done, found = 0, 1
        while done < found:
            node = queue[done]
            done += 1
            for arc in range(graph.indptr[node], graph.indptr[node + 1]):
                head = graph.indices[arc]
                if hops[head] < 0:
                    hops[head], queue[found] = hops[node] + 1, head
                    found += 1
                if hops[head] > hops[node]:
                    n_paths[head] += n_paths[node]
        for place in range(found - 1, 0, -1):
            node = queue[place]
            through[node] += size[source] * dependency[node]
            per_path = (size[node] + dependency[node]) / n_paths[node]
            for arc in range(graph.indptr[node], graph.indptr[node + 1]):
                head = graph.indices[arc]
                if hops[head] < hops[node]:
                    dependency[head] += n_paths[head] * per_path
        for node in queue[:found]:
            hops[node], n_paths[node], dependency[node] = -1, 0, 0
