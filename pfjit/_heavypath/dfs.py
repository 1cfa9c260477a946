"""Heavy paths by exhaustive depth-first search from every node.

Nothing is pruned, and an undirected path is built from both of its ends. With degrees up to d it
takes O(n·d^ℓ) time and O(n + kℓ) memory. Khabbaz, Bhagat and Lakshmanan, section 3.1.
"""

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import Problem
from pfjit._heavypath.search import Search
from pfjit._kernels.paths.growth import new_sprout, search_from_nodes


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Try every path."""
    search = Search(problem, budget)
    reason = search.run(search_from_nodes, new_sprout(problem.n_nodes, problem.length))
    return search.outcome(reason, problem.ceiling)
