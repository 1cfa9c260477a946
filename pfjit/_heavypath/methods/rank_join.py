"""Heavy paths by a rank join of the sorted links with themselves.

Each link in turn is joined with those before it into every path of length ℓ. A path not yet built
gains at most θ = w_d + (ℓ−1)·w_max, where w_d is the last link read, so the join stops once k paths
reach θ or the links run out. At worst it builds every path, in O(n + kℓ) memory. Khabbaz, Bhagat
and Lakshmanan, section 3.2.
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
    note_threshold,
)
from pfjit.kernels._path_graph import Graph, link_gain
from pfjit.kernels._top_k import (
    Top,
    gain_to_beat,
)


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Join links under sorted access alone."""
    search = Search(problem, budget)
    other_links = problem.multiples_of_best()[-2]
    sprout = new_sprout(problem.n_nodes, problem.length)
    reason = search.run(join_in_rank_order, sprout, other_links)
    threshold = other_links + problem.ranked_gains[search.tally.counts[SORTED_READS] - 1]
    return search.outcome(reason, min(threshold, problem.ceiling))


@kernel
def join_in_rank_order(
    graph: Graph, top: Top, tally: Tally, sprout: Sprout, other_links: float, work: int
) -> int:
    """Join each link with those read before it. `other_links` bounds the rest of a path's gain."""
    while work > 0:
        if is_idle(sprout):
            n_read = tally.counts[SORTED_READS]
            if n_read > 0:
                threshold = other_links + link_gain(graph, n_read - 1)
                if n_read == 1 or link_gain(graph, n_read - 1) < link_gain(graph, n_read - 2):
                    note_threshold(tally, threshold)
                if gain_to_beat(top) >= threshold or n_read == len(graph.links):
                    return DONE
            plant_next_link(graph, tally, sprout)
        work, full = grow(graph, top, tally, sprout, tally.counts[SORTED_READS] - 1, True, work)
        if full:
            return TOP_FULL
    return PAUSED
