"""The default method: the same PFnet, by whichever route is quickest.

A PFnet needs a yes or no for each link, not all distances. So `edge_list` tests listed links one by
one, and `matrix` first prunes most of a matrix by triangles. `dense_list` makes a matrix of a list
that is nearly one. Where few links can be pruned, and searching would cost more than the min-⊙
product, the published dense methods take over. A network so small that only the number of calls
matters goes to the plainest methods.
"""

from pfjit._network.link_list import LinkList
from pfjit._pathfinder.auto import dense_list, edge_list, matrix
from pfjit._pathfinder.methods import mst, sparse
from pfjit._pathfinder.problem import MatrixProblem, Problem

_FEW_ARCS_READ = 2**17


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    if sparse.arcs_read(problem) <= _FEW_ARCS_READ:
        return (mst if problem.is_forest_union else sparse).prune(problem)
    if isinstance(problem, MatrixProblem):
        return matrix.prune(problem)
    return (dense_list if dense_list.is_quicker(problem) else edge_list).prune(problem)
