"""The best paths at r = ∞ in an undirected network, with no limit on q.

Kruskal's algorithm hangs the smaller tree under the larger, and notes the turn at which it did. The
trees stay O(log n) deep, and turns rise towards a root. So two nodes were first connected at the
last step of their climb to a common ancestor, and their best path costs as much as that link.
The climb needs the trees as they were joined, so paths are never compressed. Takes O(m log n) time.
"""

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit.kernels._csr import Links
from pfjit.kernels._union_find import make_sets, union


@kernel
def find_bottlenecks(links: Links, order: Ints, n_nodes: int, best: Floats) -> None:
    """Lower `best` for each link that closes a cycle. `order` lists all links, shortest first."""
    never = len(order)
    parent, joined_at = make_sets(n_nodes), np.full(n_nodes, never, np.int64)
    for turn, link in enumerate(order):
        one, other, last = links.source[link], links.target[link], turn
        while one != other and min(joined_at[one], joined_at[other]) < never:
            if joined_at[one] > joined_at[other]:
                one, other = other, one
            one, last = parent[one], joined_at[one]
        if one == other:
            best[link] = links.cost[order[last]]
            continue
        joined_at[union(parent, one, other)] = turn
