"""The original Pathfinder algorithm.

Computes D^q, the best paths of at most q links, as q − 1 successive min-⊙ products with the weight
matrix, and keeps the links that D^q does not beat. Takes O(q·n³) time and three n × n matrices.

Schvaneveldt, Durso and Dearholt (1989), "Network structures in proximity data".
"""

from pfjit._network.link_list import LinkList
from pfjit._pathfinder import tiled
from pfjit._pathfinder.problem import Problem


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    best = weights = tiled.load(problem, "original", n_matrices=3)
    buffers = tiled.empty(len(weights)), tiled.empty(len(weights))
    problem.runner.begin("Multiplying", passes=problem.q - 1)
    for step in range(problem.q - 1):
        tiled.multiply(problem, best, weights, buffers[step % 2])
        best = buffers[step % 2]
    return tiled.survivors(problem, best)
