"""Heavy paths by HeavyPath within a fixed number of buffered paths, then by greedy completion.

If HeavyPath ends within the capacity, the answer is exact. Otherwise the best path of the longest
buffer is grown heaviest link first, stepping back from dead ends, and the optima of the shorter
lengths give the bound U_ℓ. Memory is that of the buffers, plus O(n + kℓ). Khabbaz, Bhagat and
Lakshmanan, section 5.3.
"""

import sys

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.heavypath import fill_buffers, upper_bound
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._heavypath.search import Search
from pfjit._kernels.paths.growth import new_sprout
from pfjit._kernels.paths.heavypath import Rules, complete

# If the buffers used up the time, completion still gets this long, so that there is an answer.
_OVERTIME_SECONDS = 0.25


def solve(problem: Problem, budget: Budget, *, capacity: int = 1_000_000) -> Outcome:
    """Run HeavyPath while it fits, and complete what it leaves."""
    search = Search(problem, budget)
    buffers, reason = fill_buffers(search, Rules(True, False, min(capacity, sys.maxsize)))
    if reason:
        sprout = new_sprout(problem.n_nodes, problem.length)
        if cut_short := search.run(complete, buffers, sprout, overtime=_OVERTIME_SECONDS):
            reason = cut_short
        elif len(search.collector) < problem.k:  # Every path has been tried.
            reason = None
    return search.outcome(reason, upper_bound(problem, buffers))
