"""The default method: the same PFnet, by whichever route is quickest.

A PFnet needs a yes or no for each link, not all distances. So a list of links goes to `forests` or
`detours`, and a matrix is thinned by `matrix` first. Where few links can be dropped and searching
would cost more than the min-⊙ product, the published dense methods take over. So do the plainest
methods on a network so small that only the number of calls matters.
"""

from pfjit._network.link_list import LinkList
from pfjit._pathfinder.auto import edge_list, matrix
from pfjit._pathfinder.methods import mst, sparse
from pfjit._pathfinder.problem import MatrixProblem, Problem

_FEW_ARCS_READ = 2**17


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    if sparse.arcs_read(problem) <= _FEW_ARCS_READ:
        return (mst if problem.is_forest_union else sparse).prune(problem)
    return matrix.prune(problem) if isinstance(problem, MatrixProblem) else edge_list.prune(problem)
