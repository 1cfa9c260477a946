"""Prim's algorithm on a symmetric matrix, finding PFnet(∞, n−1) in the same single pass.

In the order in which Prim's algorithm adds nodes, the minimax distance between two nodes is the
longest step taken after the first, up to and including the second. So when a node is added and its
row is read, its minimax distance to every node in the tree is known.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import CostModel, convert, survives
from pfjit.kernels._growable import with_room

# A block is summed up by a vectorised loop, and read again only if it holds something of note.
_BLOCK = 256
_NO_RANK = np.iinfo(np.int64).max


class Tree(NamedTuple):
    """The state of the algorithm between calls.

    Each node is NaN in one of the first two arrays. No comparison picks a NaN, so the loop over a
    row need not ask which nodes are in the tree.
    """

    entry: Floats  # Outside the tree: the shortest link into it.
    minimax: Floats  # Inside: the minimax distance to the newest node.
    next_node: Ints


def make_tree(n_nodes: int) -> Tree:
    """Return an empty tree that will start at node 0."""
    return Tree(np.full(n_nodes, np.inf), np.full(n_nodes, np.nan), np.zeros(1, np.int64))


@kernel
def grow_tree(matrix: Array, model: CostModel, tree: Tree, start: int, stop: int) -> Ints:
    """Add ``stop - start`` nodes, and return the upper-triangle cells of the links kept so."""
    n, (entry, minimax, next_node) = len(matrix), tree
    costs, cells, count = np.empty(_BLOCK), np.empty(0, np.int64), 0
    for _ in range(start, stop):
        node = next_node[0]
        step, entry[node] = entry[node], np.nan
        cells = with_room(cells, count, n)

        best_rank, best_block = _NO_RANK, 0
        for low in range(0, n, _BLOCK):
            high = min(low + _BLOCK, n)
            convert(matrix[node, low:high], model, costs)
            rank, any_kept = _update(costs, entry[low:high], minimax[low:high], step, model)
            if rank < best_rank:
                best_rank, best_block = rank, low
            for other in range(low, high if any_kept else low):
                if survives(costs[other - low], minimax[other], model):
                    cells[count] = min(node, other) * n + max(node, other)
                    count += 1

        minimax[node] = 0.0
        for other in range(best_block, min(best_block + _BLOCK, n)):
            if _rank(entry[other]) == best_rank:
                next_node[0] = other
                break
    return cells[:count]


@inner
def _update(
    costs: Floats, entry: Floats, minimax: Floats, step: float, model: CostModel
) -> tuple[int, int]:
    """Take in the new node's links. Returns the best rank, and how many into the tree survive."""
    best_rank, n_kept = _NO_RANK, 0
    for i in range(len(entry)):
        cost, outside, inside = costs[i], entry[i], minimax[i]
        # Without the 0, this would become a masked store, which is slow on some processors.
        entry[i] = outside = (cost if cost < outside else outside) + 0.0
        minimax[i] = inside = step if step > inside else inside
        n_kept += survives(cost, inside, model)
        best_rank = min(best_rank, _rank(outside))
    return best_rank, n_kept


@inner
def _rank(cost: float) -> int:
    # The bits of costs sort as the costs do, NaN last. Only a minimum of integers is vectorised.
    return np.float64(cost).view(np.int64)  # type: ignore[return-value]
