"""Heavy paths by a rank join of the sorted links with themselves.

Each link in turn is joined with those before it into every path of length ℓ. A path not yet built
gains at most θ = w_d + (ℓ−1)·w_max, where w_d is the last link read, so the join stops once k paths
reach θ or the links run out. At worst it builds every path, in O(n + kℓ) memory. Khabbaz, Bhagat
and Lakshmanan, section 3.2.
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
from pfjit.kernels._path_buffers import running_sums
from pfjit.kernels._path_counters import (
    DONE,
    PAUSED,
    SORTED_READS,
    TOP_FULL,
    Counters,
    note_threshold,
)
from pfjit.kernels._path_graph import PathGraph, link_gain
from pfjit.kernels._top_k import TopK, gain_to_beat


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Join links under sorted access alone."""
    search = Search(problem, budget)
    other_links = running_sums(problem.ranked_gains[0], problem.length)[-2]
    partial = make_partial_path(problem.n_nodes, problem.length)
    reason = search.run(join_in_rank_order, partial, other_links)
    threshold = other_links + problem.ranked_gains[search.counters.counts[SORTED_READS] - 1]
    return search.outcome(reason, min(threshold, problem.trivial_bound))


@kernel
def join_in_rank_order(
    graph: PathGraph,
    top: TopK,
    counters: Counters,
    partial: PartialPath,
    other_links: float,
    work: int,
) -> int:
    """Join each link with those read before it. `other_links` bounds the rest of a path's gain."""
    while work > 0:
        if is_idle(partial):
            n_read = counters.counts[SORTED_READS]
            if n_read > 0:
                threshold = other_links + link_gain(graph, n_read - 1)
                if n_read == 1 or link_gain(graph, n_read - 1) < link_gain(graph, n_read - 2):
                    note_threshold(counters, threshold)
                if gain_to_beat(top) >= threshold or n_read == len(graph.link_arcs):
                    return DONE
            seed_next_link(graph, counters, partial)
        last_read = counters.counts[SORTED_READS] - 1
        work, full = extend(graph, top, counters, partial, last_read, True, work)
        if full:
            return TOP_FULL
    return PAUSED
