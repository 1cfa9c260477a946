"""A heavy path by greedy growth, with no guarantee.

It starts from the heaviest link and adds the heaviest link at either end that closes no cycle. When
stuck, or short of k paths, it starts again from the next link. It may find nothing where paths
exist. With degrees up to d, each start takes O(ℓ·d) time. Khabbaz, Bhagat and Lakshmanan,
section 6.2.
"""

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.methods.extend import (
    PartialPath,
    extend,
    is_idle,
    make_partial_path,
    seed_next_link,
)
from pfjit._heavypath.methods.search import Search
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._jit.decorators import kernel
from pfjit.kernels._path_counters import DONE, PAUSED, SORTED_READS, TOP_FULL, Counters
from pfjit.kernels._path_graph import PathGraph
from pfjit.kernels._top_k import TopK, has_k


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Grow links into paths until there are k."""
    search = Search(problem, budget)
    reason = search.run(extend_greedily, make_partial_path(problem.n_nodes, problem.length))
    return search.outcome(reason or "greedy", problem.trivial_bound)


@kernel
def extend_greedily(
    graph: PathGraph, top: TopK, counters: Counters, partial: PartialPath, work: int
) -> int:
    """Grow each link in turn, never stepping back, until k paths are found."""
    while work > 0:
        if is_idle(partial):
            if has_k(top) or counters.counts[SORTED_READS] == len(graph.link_arcs):
                return DONE
            seed_next_link(graph, counters, partial)
        work, full = extend(graph, top, counters, partial, len(graph.link_arcs), False, work)
        if full:
            return TOP_FULL
    return PAUSED
