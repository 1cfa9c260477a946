"""Heavy paths by HeavyPath within a fixed number of buffered paths, then by greedy completion.

If HeavyPath ends within the capacity, the answer is exact. Otherwise the best path of the longest
buffer is grown heaviest link first, stepping back from dead ends, and the optima of the shorter
lengths give the bound U_ℓ. Memory is that of the buffers, plus O(n + kℓ). Khabbaz, Bhagat and
Lakshmanan, section 5.3.
"""

import sys

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.methods.extend import (
    PartialPath,
    extend,
    is_idle,
    make_partial_path,
    seed,
    seed_next_link,
)
from pfjit._heavypath.methods.heavypath import fill_buffers, upper_bound
from pfjit._heavypath.methods.search import Search
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._jit.decorators import kernel
from pfjit.kernels._heavypath_search import Variant
from pfjit.kernels._path_buffers import Buffers, peek, pop, write_nodes
from pfjit.kernels._path_counters import DONE, PAUSED, SORTED_READS, TOP_FULL, Counters
from pfjit.kernels._path_graph import PathGraph
from pfjit.kernels._top_k import INSERT_WORK, TopK, has_k, path_length

# If the buffers used up the time, completion still gets this long, so that there is an answer.
_OVERTIME_SECONDS = 0.25


def solve(problem: Problem, budget: Budget, *, capacity: int = 1_000_000) -> Outcome:
    """Run HeavyPath while it fits, and complete what it leaves."""
    search = Search(problem, budget)
    buffers, reason = fill_buffers(search, Variant(True, False, min(capacity, sys.maxsize)))
    if reason:
        partial = make_partial_path(problem.n_nodes, problem.length)
        if cut_short := search.run(complete, buffers, partial, overtime=_OVERTIME_SECONDS):
            reason = cut_short
        elif len(search.collector) < problem.k:  # Every path has been tried.
            reason = None
    return search.outcome(reason, upper_bound(problem, buffers))


@kernel
def complete(
    graph: PathGraph,
    top: TopK,
    counters: Counters,
    buffers: Buffers,
    partial: PartialPath,
    work: int,
) -> int:
    """Algorithm 3: extend the longest buffered paths, then unread links, until k are found."""
    length = path_length(top)
    while work > 0:
        if has_k(top):
            return DONE
        if is_idle(partial):
            level = length - 1
            while level > 1 and not buffers.sizes[level]:
                level -= 1
            if level > 1:
                gain, parent, arc = peek(buffers, level)
                pop(buffers, level)
                write_nodes(graph, buffers, parent, arc, partial.nodes, length, length + level)
                seed(graph, partial, level, gain)
            elif counters.counts[SORTED_READS] < len(graph.link_arcs):
                seed_next_link(graph, counters, partial)
            else:
                return DONE
            work -= INSERT_WORK + length
        work, full = extend(graph, top, counters, partial, len(graph.link_arcs), True, work, True)
        if full:
            return TOP_FULL
    return PAUSED
