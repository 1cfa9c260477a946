"""Heavy paths by exhaustive depth-first search from every node.

Nothing is pruned, and an undirected path is built from both of its ends. With degrees up to d it
takes O(n·d^ℓ) time and O(n + kℓ) memory. Khabbaz, Bhagat and Lakshmanan, section 3.1.
"""

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.methods.extend import (
    LEFT,
    NEXT_START,
    Sprout,
    grow,
    is_idle,
    new_sprout,
    plant,
)
from pfjit._heavypath.methods.search import Search
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._jit.decorators import kernel
from pfjit.kernels._path_counters import (
    DONE,
    PAUSED,
    TOP_FULL,
    Tally,
)
from pfjit.kernels._path_graph import Graph
from pfjit.kernels._top_k import (
    Top,
    path_length,
)


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Try every path."""
    search = Search(problem, budget)
    reason = search.run(search_from_nodes, new_sprout(problem.n_nodes, problem.length))
    return search.outcome(reason, problem.ceiling)


@kernel
def search_from_nodes(graph: Graph, top: Top, tally: Tally, sprout: Sprout, work: int) -> int:
    """Build every path from every node, growing to the right only."""
    while work > 0:
        if is_idle(sprout):
            if sprout.state[NEXT_START] == len(sprout.on_path):
                return DONE
            sprout.nodes[path_length(top)] = sprout.state[NEXT_START]
            sprout.state[NEXT_START] += 1
            plant(graph, sprout, 0, 0.0)
            sprout.frames[0, LEFT] = sprout.frames[0, LEFT + 1]
        work, full = grow(graph, top, tally, sprout, len(graph.links), True, work)
        if full:
            return TOP_FULL
    return PAUSED
