"""Binary Pathfinder.

Computes D^q by squaring and multiplying over the bits of q, which is exact because D^a ⊙ D^b is
D^(a+b) when the diagonal is 0. Takes O(n³ log q) time and three n × n matrices.

Guerrero-Bote et al. (2006), "Binary Pathfinder: an improvement to the Pathfinder algorithm".
"""

from pfjit._arrays import Floats
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import powers, tiled
from pfjit._pathfinder.problem import Problem


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    return tiled.survivors(problem, best_paths(problem))


def best_paths(problem: Problem) -> Floats:
    """Return D^q in tiles."""
    return powers.best_paths(problem, "binary", plan(problem.q))


def plan(q: int) -> list[bool]:
    """Return the products that lead from W to W^q: True to square, False to multiply by W."""
    steps = []
    for bit in f"{q:b}"[1:]:
        steps += [True, False] if bit == "1" else [True]
    return steps
