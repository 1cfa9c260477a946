"""Binary Pathfinder.

Computes D^q by squaring and multiplying over the bits of q, which is exact because D^a ⊙ D^b is
D^(a+b) when the diagonal is 0. Takes O(n³ log q) time and three n × n matrices.

Guerrero-Bote et al. (2006), "Binary Pathfinder: an improvement to the Pathfinder algorithm".
"""

from pfjit._arrays import Floats
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import tiled
from pfjit._pathfinder.problem import Problem

N_MATRICES = 3


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    return tiled.survivors(problem, best_paths(problem))


def best_paths(problem: Problem) -> Floats:
    """Return D^q in tiles."""
    best = weights = tiled.load(problem, "binary", N_MATRICES)
    buffers = tiled.empty(len(weights)), tiled.empty(len(weights))
    steps = plan(problem.q)
    problem.runner.begin("Multiplying", passes=len(steps))
    for step, is_square in enumerate(steps):
        tiled.multiply(problem, best, best if is_square else weights, buffers[step % 2])
        best = buffers[step % 2]
    return best


def plan(q: int) -> list[bool]:
    """Return the products that lead from W to W^q: True to square, False to multiply by W."""
    steps = []
    for bit in f"{q:b}"[1:]:
        steps += [True, False] if bit == "1" else [True]
    return steps
