"""A heavy path by greedy growth, with no guarantee.

It starts from the heaviest link and adds the heaviest link at either end that closes no cycle. When
stuck, or short of k paths, it starts again from the next link. It may find nothing where paths
exist. With degrees up to d, each start takes O(ℓ·d) time. Khabbaz, Bhagat and Lakshmanan,
section 6.2.
"""

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.methods.extend import (
    Sprout,
    grow,
    is_idle,
    new_sprout,
    plant_next_link,
)
from pfjit._heavypath.methods.search import Search
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._jit.decorators import kernel
from pfjit.kernels._path_counters import (
    DONE,
    PAUSED,
    SORTED_READS,
    TOP_FULL,
    Tally,
)
from pfjit.kernels._path_graph import Graph
from pfjit.kernels._top_k import (
    Top,
    has_k,
)


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Grow links into paths until there are k."""
    search = Search(problem, budget)
    reason = search.run(grow_greedily, new_sprout(problem.n_nodes, problem.length))
    return search.outcome(reason or "greedy", problem.ceiling)


@kernel
def grow_greedily(graph: Graph, top: Top, tally: Tally, sprout: Sprout, work: int) -> int:
    """Grow each link in turn, never stepping back, until k paths are found."""
    while work > 0:
        if is_idle(sprout):
            if has_k(top) or tally.counts[SORTED_READS] == len(graph.links):
                return DONE
            plant_next_link(graph, tally, sprout)
        work, full = grow(graph, top, tally, sprout, len(graph.links), False, work)
        if full:
            return TOP_FULL
    return PAUSED
