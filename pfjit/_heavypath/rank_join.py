"""Heavy paths by a rank join of the sorted links with themselves.

Each link in turn is joined with those before it into every path of length ℓ. A path not yet built
gains at most θ = w_d + (ℓ−1)·w_max, where w_d is the last link read, so the join stops once k paths
reach θ or the links run out. At worst it builds every path, in O(n + kℓ) memory. Khabbaz, Bhagat
and Lakshmanan, section 3.2.
"""

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._heavypath.search import Search
from pfjit._kernels.paths.growth import join_in_rank_order, new_sprout
from pfjit._kernels.paths.tally import SORTED_READS


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Join links under sorted access alone."""
    search = Search(problem, budget)
    other_links = problem.multiples_of_best()[-2]
    sprout = new_sprout(problem.n_nodes, problem.length)
    reason = search.run(join_in_rank_order, sprout, other_links)
    threshold = other_links + problem.ranked_gains[search.tally.counts[SORTED_READS] - 1]
    return search.outcome(reason, min(threshold, problem.ceiling))
