"""Prim's algorithm on a symmetric matrix, finding PFnet(∞, n−1) in the same single pass.

In the order in which Prim's algorithm adds nodes, the minimax distance between two nodes is the
dearest step taken after the first, up to and including the second. So when a node is added and its
row is read, its minimax distance to every node in the tree is known.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints
from pfjit._kernels.buffers import with_room
from pfjit._kernels.jit import inner, kernel
from pfjit._kernels.pathfinder.rule import Rule, convert, survives

# A block is summed up by a vectorised loop, and read again only if it holds something of note.
_BLOCK = 256
_NO_RANK = np.iinfo(np.int64).max


class Tree(NamedTuple):
    """The state of the algorithm between calls."""

    holds: Bools
    # Outside the tree: the cheapest link into it. Inside: the minimax distance to the newest node.
    level: Floats
    next_node: Ints


def new_tree(n_nodes: int) -> Tree:
    """Return an empty tree that will start at node 0."""
    return Tree(np.zeros(n_nodes, np.bool_), np.full(n_nodes, np.inf), np.zeros(1, np.int64))


@kernel
def grow_tree(matrix: Array, rule: Rule, tree: Tree, start: int, stop: int) -> Ints:
    """Add ``stop - start`` nodes, and return the upper-triangle cells of the links kept so."""
    n = len(matrix)
    costs, cells, count = np.empty(n), np.empty(0, np.int64), 0
    for _ in range(start, stop):
        node = tree.next_node[0]
        step, tree.holds[node] = tree.level[node], True
        cells = with_room(cells, count, n)

        best_rank, best_block = _NO_RANK, 0
        for low in range(0, n, _BLOCK):
            high = min(low + _BLOCK, n)
            convert(matrix[node, low:high], rule, costs[low:high])
            costs[node] = np.inf  # A loop is no link.
            rank, any_kept = _update(
                costs[low:high], tree.holds[low:high], tree.level[low:high], step, rule
            )
            if rank < best_rank:
                best_rank, best_block = rank, low
            for other in range(low, high if any_kept else low):
                if tree.holds[other] & survives(costs[other], tree.level[other], rule):
                    cells[count] = min(node, other) * n + max(node, other)
                    count += 1

        tree.level[node] = 0.0
        for other in range(best_block, min(best_block + _BLOCK, n)):
            if _rank(tree.holds[other], tree.level[other]) == best_rank:
                tree.next_node[0] = other
                break
    return cells[:count]


@inner
def _update(costs: Floats, holds: Bools, level: Floats, step: float, rule: Rule) -> tuple[int, int]:
    """Update the levels. Returns the best rank, and how many links into the tree survive."""
    best_rank, n_kept = _NO_RANK, 0
    for i in range(len(costs)):
        inside, outside = max(level[i], step), min(level[i], costs[i])
        level[i] = inside if holds[i] else outside
        n_kept += holds[i] & survives(costs[i], inside, rule)
        best_rank = min(best_rank, _rank(holds[i], outside))
    return best_rank, n_kept


@inner
def _rank(is_in_tree: bool, level: float) -> int:
    # The bits of costs sort as the costs do, and only a minimum of integers is vectorised.
    return _NO_RANK if is_in_tree else np.float64(level).view(np.int64)  # type: ignore[return-value]
