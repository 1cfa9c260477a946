"""The default method: the same PFnet, by whichever route is quickest.

A PFnet needs a yes or no for each link, not all distances. So a list of links goes to `forests` or
`detours`, and a matrix is thinned by `matrix` first. Where few links can be dropped and searching
would cost more than the min-⊙ product, the published dense methods take over.
"""

from pfjit._network.link_list import LinkList
from pfjit._pathfinder.auto import detours, matrix
from pfjit._pathfinder.problem import MatrixProblem, Problem


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    return matrix.prune(problem) if isinstance(problem, MatrixProblem) else detours.prune(problem)
