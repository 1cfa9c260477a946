"""A heavy path by greedy growth, with no guarantee.

It starts from the heaviest link and adds the heaviest link at either end that closes no cycle. When
stuck, or short of k paths, it starts again from the next link. It may find nothing where paths
exist. With degrees up to d, each start takes O(ℓ·d) time. Khabbaz, Bhagat and Lakshmanan,
section 6.2.
"""

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._heavypath.search import Search
from pfjit._kernels.paths.growth import grow_greedily, new_sprout


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Grow links into paths until there are k."""
    search = Search(problem, budget)
    reason = search.run(grow_greedily, new_sprout(problem.n_nodes, problem.length))
    return search.outcome(reason or "greedy", problem.ceiling)
