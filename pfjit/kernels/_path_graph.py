"""The network as the path kernels read it: CSR rows with the heaviest link first."""

from typing import NamedTuple

from pfjit._arrays import Floats, Int32s, Ints
from pfjit._jit.decorators import inner, kernel


class PathGraph(NamedTuple):
    """A network without loops or parallel links. Each link fills two slots, one from each end.

    Row ``v`` lists the nodes that can follow v on a path, and row ``v + back`` those that can
    precede it. `back` is the number of nodes if links are directed, and otherwise 0.

    A link's rank is its place among all links, heaviest first. No two links share one.
    """

    starts: Ints  # For each row its first slot, and lastly the number of slots.
    heads: Int32s  # For each slot, the node that it leads to,
    gains: Floats  # the gain of its link,
    ranks: Int32s  # and the rank of its link.
    links: Int32s  # For each rank, the slot that leads to its source, then the one to its target.
    back: int


@kernel
def fill_rows(graph: PathGraph, source: Ints, target: Ints, gain: Floats) -> None:
    """Deal links, heaviest first, into rows. `graph.starts` arrives holding where each row ends."""
    for rank in range(len(gain) - 1, -1, -1):
        for end in range(2):
            row = source[rank] if end else target[rank] + graph.back
            graph.starts[row] -= 1
            arc = graph.starts[row]
            graph.heads[arc] = target[rank] if end else source[rank]
            graph.gains[arc] = gain[rank]
            graph.ranks[arc] = rank
            graph.links[rank, end] = arc


@inner
def link_gain(graph: PathGraph, rank: int) -> float:
    """Return the gain of the link with this rank."""
    return graph.gains[graph.links[rank, 0]]


@inner
def extension_arcs(graph: PathGraph, node: int, at_left: bool) -> tuple[int, int]:
    """Return the range of slots that lengthen a path whose left or right end is `node`."""
    row = node + (graph.back if at_left else 0)
    return graph.starts[row], graph.starts[row + 1]
