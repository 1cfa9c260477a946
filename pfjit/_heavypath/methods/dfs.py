"""Heavy paths by exhaustive depth-first search from every node.

Nothing is pruned, and an undirected path is built from both of its ends. With degrees up to d it
takes O(n·d^ℓ) time and O(n + kℓ) memory. Khabbaz, Bhagat and Lakshmanan, section 3.1.
"""

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.methods.extend import (
    LEFT,
    NEXT_START,
    PartialPath,
    extend,
    is_idle,
    make_partial_path,
    seed,
)
from pfjit._heavypath.methods.search import Search
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._jit.decorators import kernel
from pfjit.kernels._path_counters import DONE, PAUSED, TOP_FULL, Counters
from pfjit.kernels._path_graph import PathGraph
from pfjit.kernels._top_k import TopK, path_length


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Try every path."""
    search = Search(problem, budget)
    reason = search.run(search_from_nodes, make_partial_path(problem.n_nodes, problem.length))
    return search.outcome(reason, problem.trivial_bound)


@kernel
def search_from_nodes(
    graph: PathGraph, top: TopK, counters: Counters, partial: PartialPath, work: int
) -> int:
    """Build every path from every node, growing to the right only."""
    while work > 0:
        if is_idle(partial):
            if partial.state[NEXT_START] == len(partial.on_path):
                return DONE
            partial.nodes[path_length(top)] = partial.state[NEXT_START]
            partial.state[NEXT_START] += 1
            seed(graph, partial, 0, 0.0)
            partial.frames[0, LEFT] = partial.frames[0, LEFT + 1]
        work, full = extend(graph, top, counters, partial, len(graph.link_arcs), True, work)
        if full:
            return TOP_FULL
    return PAUSED
