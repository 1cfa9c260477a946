"""What the searches between two nodes are given."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Ints
from pfjit._jit.decorators import inner
from pfjit._pathfinder.cost_model import combine
from pfjit.kernels._csr import Graph
from pfjit.kernels._workspace import Search, new_search

NOWHERE = -1


class Searches(NamedTuple):
    """One worker's memory: side 0 searches from the source, and side 1 back from the target."""

    sides: tuple[Search, Search]
    node_before: Ints  # For each side and node, the last step of its path in Dijkstra's search.
    link_before: Ints


class Roads(NamedTuple):
    """Where a path may go, and how many links it may have."""

    outward: Graph
    inward: Graph
    q: int


class Metric(NamedTuple):
    """A path combines its arcs under `r`. Given a unit, each counts ``(cost / unit) ** power``."""

    r: float
    unit: float = 0.0
    power: float = 1.0


def new_searches(n_nodes: int) -> Searches:
    """Return one worker's memory."""
    sides = new_search(n_nodes), new_search(n_nodes)
    return Searches(sides, *np.empty((2, 2, n_nodes), np.int64))


@inner
def extended(so_far: float, arc_cost: float, metric: Metric) -> float:
    """Return the cost of a path with one more arc."""
    step = (arc_cost / metric.unit) ** metric.power if metric.unit else arc_cost
    return combine(so_far, step, metric.r)
