"""The best paths at r = ∞ in an undirected network, with no limit on q.

Kruskal's algorithm hangs the smaller tree under the larger, and notes the turn at which it did. The
trees stay O(log n) deep, and turns rise towards a root. So two nodes were first connected at the
last step of their climb to a common ancestor, and their best path costs as much as that link.
"""

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit.kernels._csr import Links


@kernel
def find_bottlenecks(links: Links, order: Ints, n_nodes: int, best: Floats) -> None:
    """Lower `best` for each link that closes a cycle. `order` lists all links, cheapest first."""
    never = len(order)
    parent, joined_at = np.full(n_nodes, -1, np.int64), np.full(n_nodes, never, np.int64)
    for turn, link in enumerate(order):
        one, other, last = links.source[link], links.target[link], turn
        while one != other and min(joined_at[one], joined_at[other]) < never:
            if joined_at[one] > joined_at[other]:
                one, other = other, one
            one, last = parent[one], joined_at[one]
        if one == other:
            best[link] = links.cost[order[last]]
            continue
        if parent[one] > parent[other]:  # A root holds minus the size of its tree.
            one, other = other, one
        parent[one] += parent[other]
        parent[other], joined_at[other] = one, turn
