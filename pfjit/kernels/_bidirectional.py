"""What the searches for the best path between two nodes share."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Ints
from pfjit._jit.decorators import inner
from pfjit.kernels._csr import CSR
from pfjit.kernels._heap import make_counters
from pfjit.kernels._minkowski import add_lengths
from pfjit.kernels._workspace import Workspace, allocate_workspace

NO_NODE = -1


class BidirectionalGraph(NamedTuple):
    """A graph, its transpose, and the most links that a path may have."""

    forward: CSR
    backward: CSR
    q: int


class BidirectionalWorkspace(NamedTuple):
    """One worker's memory. Side 0 searches forward from the source, and side 1 from the target."""

    sides: tuple[Workspace, Workspace]
    node_before: Ints  # For each side and node, the last step of its path in Dijkstra's search.
    link_before: Ints
    arcs_read: Ints  # One counter, which every search adds to.


class ArcLength(NamedTuple):
    """A path adds up its arcs under `r`. Given a unit, each counts ``(data / unit) ** power``."""

    r: float
    unit: float = 0.0
    power: float = 1.0


def make_bidirectional_workspace(n_nodes: int) -> BidirectionalWorkspace:
    """Return one worker's memory."""
    sides = allocate_workspace(n_nodes), allocate_workspace(n_nodes)
    node_before, link_before = np.empty((2, 2, n_nodes), np.int64)
    return BidirectionalWorkspace(sides, node_before, link_before, make_counters(1))


@inner
def extended(so_far: float, arc_cost: float, length: ArcLength) -> float:
    """Return the cost of a path with one more arc."""
    step = (arc_cost / length.unit) ** length.power if length.unit else arc_cost
    return add_lengths(so_far, step, length.r)
