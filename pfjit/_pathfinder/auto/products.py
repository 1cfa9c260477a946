"""The way out for networks that resist pruning, such as points in space at r = 1."""

from pfjit import _memory
from pfjit._arrays import Floats
from pfjit._pathfinder import binary, fast, tiled
from pfjit._pathfinder.problem import Problem

# How many updates of the min-⊙ product take as long as reading one arc in a search.
_UPDATES_PER_ARC = 64


def best_paths(problem: Problem) -> Floats:
    """Return D^q in tiles."""
    return (fast if problem.unlimited else binary).best_paths(problem)


def bytes_needed(problem: Problem) -> int:
    """Return the memory that `best_paths` takes."""
    return tiled.bytes_needed(problem.n, (fast if problem.unlimited else binary).N_MATRICES)


def are_quicker(problem: Problem, arcs_read: float, spare_bytes: int = 0) -> bool:
    """Tell whether `best_paths` fits in memory, and beats searches that read this many arcs."""
    n_products = 1 if problem.unlimited else len(binary.plan(problem.q))
    updates = n_products * problem.n**3 / (1 if problem.directed else 2)
    is_vectorised = problem.rule.r == 1 or problem.minimax
    is_quicker = updates < arcs_read * (_UPDATES_PER_ARC if is_vectorised else 4)
    return is_quicker and _memory.fits(bytes_needed(problem) + spare_bytes)
