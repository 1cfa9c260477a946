"""Powers of the matrix W of costs under the min-⊙ product, by a given plan of products.

At r = ∞ the products run on `ranks`, wherever that saves more time than ranking takes.
"""

from collections.abc import Sequence

from pfjit._arrays import Array, Floats
from pfjit._pathfinder import ranks, tiled
from pfjit._pathfinder.problem import Problem

N_MATRICES = 3


def work(problem: Problem, n_products: int) -> float:
    """Return what this many products take, in updates of costs."""
    return min(_work_on_costs(problem, n_products), ranks.work(problem, n_products))


def best_paths(problem: Problem, method: str, plan: Sequence[bool]) -> Floats:
    """Return a power of W in tiles. Each step of the plan squares if True, or multiplies by W."""
    weights: Array = tiled.load(problem, method, N_MATRICES)
    if ranks.work(problem, len(plan)) >= _work_on_costs(problem, len(plan)):
        return _follow(problem, weights, plan)
    weights, distinct = ranks.encode(problem, weights)
    return ranks.decode(problem, _follow(problem, weights, plan), distinct)


def _work_on_costs(problem: Problem, n_products: int) -> int:
    return n_products * tiled.updates(problem.n, symmetric=not problem.directed)


def _follow(problem: Problem, weights: Array, plan: Sequence[bool]) -> Array:
    best, spare = weights, None
    problem.runner.begin("Multiplying", passes=len(plan))
    for is_square in plan:
        if ranks.can_narrow(best, problem.n):
            best, weights, spare = ranks.narrow(best), ranks.narrow(weights), None
        product = tiled.empty(len(best), best.dtype) if spare is None else spare
        tiled.multiply(problem, best, best if is_square else weights, product)
        best, spare = product, None if best is weights else best
    return best
