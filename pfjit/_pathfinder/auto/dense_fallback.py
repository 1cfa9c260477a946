"""Chooses the dense methods for networks that resist pruning, such as points in space at r = 1."""

from pfjit import _memory
from pfjit._arrays import Floats
from pfjit._pathfinder import powers, tiled
from pfjit._pathfinder.methods import binary, fast
from pfjit._pathfinder.problem import Problem

# How many updates of the min-⊙ product take as long as reading one arc in a search.
_UPDATES_PER_ARC = 128
# With a link in one of this many cells, a matrix still takes O(m) memory.
_CELLS_PER_LINK = 64
# At r = ∞ searching is never far behind, so it is not worth more memory than this.
_MOST_MINIMAX_BYTES = 2**25


def best_paths(problem: Problem) -> Floats:
    """Return D^q in tiles."""
    return (fast if problem.unlimited else binary).best_paths(problem)


def bytes_needed(problem: Problem) -> int:
    """Return the memory that `best_paths` takes."""
    return tiled.bytes_needed(problem.n, (fast if problem.unlimited else powers).N_MATRICES)


def work(problem: Problem) -> float:
    """Return what `best_paths` takes, in the time that a search takes to read an arc."""
    if problem.unlimited:
        updates: float = tiled.updates(problem.n, symmetric=not problem.directed)
    else:
        updates = powers.work(problem, len(binary.plan(problem.q)))
    is_vectorised = problem.model.r == 1 or problem.minimax
    return updates / (_UPDATES_PER_ARC if is_vectorised else 4)


def are_quicker(problem: Problem, arcs_read: float, spare_bytes: int = 0) -> bool:
    """Tell whether `best_paths` fits in memory, and beats searches that read this many arcs."""
    return work(problem) < arcs_read and _memory.fits(bytes_needed(problem) + spare_bytes)


def can_replace_search(problem: Problem, arcs_read: float) -> bool:
    """Tell whether `best_paths` is quicker, and within the memory that `pfnet` promises."""
    if problem.n**2 > _CELLS_PER_LINK * len(problem.given):
        return False
    if problem.minimax and bytes_needed(problem) > _MOST_MINIMAX_BYTES:
        return False
    return are_quicker(problem, arcs_read)
