"""The original Pathfinder algorithm.

Computes D^q, the best paths of at most q links, as q − 1 successive min-⊙ products with the weight
matrix, and keeps the links that D^q does not beat. Takes O(q·n³) time and three n × n matrices.

Schvaneveldt, Durso and Dearholt (1989), "Network structures in proximity data".
"""

from pfjit._network.link_list import LinkList
from pfjit._pathfinder import powers, tiled
from pfjit._pathfinder.problem import Problem


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    plan = [False] * (problem.q - 1)
    return tiled.survivors(problem, powers.best_paths(problem, "original", plan))
