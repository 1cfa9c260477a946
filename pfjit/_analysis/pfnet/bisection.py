"""Critical r in dense networks, where a search of the whole network for each link is too slow.

The range of r is cut into intervals by bisection. The best paths between all nodes at the top of an
interval confine the search for each link in it to a subgraph, which shrinks as the interval does.
So an interval is halved for as long as its searches would take longer than one more O(n³) min-⊙
product.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from pfjit import _memory
from pfjit._analysis.pfnet.candidate_subgraph import (
    UpperBound,
    find_critical_in_subgraphs,
    make_scratch,
)
from pfjit._analysis.pfnet.problems import PFnetFamily, all_best_paths
from pfjit._arrays import Bools, Floats, Ints
from pfjit._pathfinder.problem import ListProblem
from pfjit.kernels._bidirectional import BidirectionalGraph

_PROBES, _SMALL_Q = 64, 4
# How many updates of the min-⊙ product take as long as one pair of nodes in a subgraph, and as
# making the problem for one cell.
_UPDATES_PER_PAIR, _UPDATES_PER_CELL = 200, 1000
# Ties leave subgraphs wide, however narrow the interval.
_MOST_HALVINGS = 24
# Widens subgraphs by more than the rounding of a sum.
_MARGIN = 1 + 1e-12


@dataclass(frozen=True, eq=False)
class Bisection:
    """Fills in `critical` for the links of a problem at r = 1."""

    family: PFnetFamily
    problem: ListProblem
    graphs: BidirectionalGraph
    critical: Floats

    def solve(self, chosen: Ints) -> None:
        """Find the critical r of links that stay at r = 1 and go at r = ∞."""
        self._narrow(chosen, 1.0, math.inf, self._upper_bound(math.inf)[0], _MOST_HALVINGS)

    def _narrow(
        self, chosen: Ints, low: float, high: float, top: UpperBound, halvings: int
    ) -> None:
        while halvings and self._is_worth_halving(chosen, top):
            middle, halvings = _middle(low, high), halvings - 1
            upper, is_pruned = self._upper_bound(middle)
            self._narrow(chosen[~is_pruned[chosen]], middle, high, top, halvings)
            chosen, high, top = chosen[is_pruned[chosen]], middle, upper
        problem = self.problem
        arguments = self.graphs, problem.links, problem.model.tie_factor, self._matrix, top, chosen
        problem.runner.begin(f"Measuring detours above r = {low:.6g}")
        problem.runner.map(
            find_critical_in_subgraphs,
            len(chosen),
            *arguments,
            self.critical,
            min_chunk=16,
            scratch=partial(make_scratch, problem.n),
        )

    def _upper_bound(self, r: float) -> tuple[UpperBound, Bools]:
        """Return the network at r, and mark the links that are dropped there."""
        problem = self.family.at(r, self.problem.q, self.problem.runner)
        best, links = all_best_paths(problem), problem.links
        limit = links.cost * problem.model.tie_factor
        back = np.ascontiguousarray(best.T) if problem.directed else best
        upper = UpperBound(best, back, limit * _MARGIN, problem.model.r, r if r < math.inf else 2.0)
        return upper, best[links.source, links.target] < limit

    def _is_worth_halving(self, chosen: Ints, top: UpperBound) -> bool:
        if not len(chosen):
            return False
        n, links, probes = self.problem.n, self.problem.links, chosen[:: len(chosen) // _PROBES + 1]
        from_source, to_target = top.best[links.source[probes]], top.best_back[links.target[probes]]
        with np.errstate(over="ignore"):
            through = from_source + to_target if top.r == 1 else np.maximum(from_source, to_target)
        widths = np.count_nonzero(through < top.limit[probes, None], axis=1)
        # Under a small q, even a search of the whole network reads only a few rows of arcs.
        pairs = np.minimum(widths**2, 4 * n if self.problem.q <= _SMALL_Q else n * n)
        work = _UPDATES_PER_PAIR * len(chosen) * float(np.mean(pairs))
        return work > n * n * (n + _UPDATES_PER_CELL) and _memory.fits(64 * n * n)

    @cached_property
    def _matrix(self) -> Floats:
        """The distance of the closest link in each cell."""
        source, target, distance = self.problem.links
        matrix = np.full((self.problem.n, self.problem.n), np.inf)
        np.minimum.at(matrix, (source, target), distance)
        return matrix if self.problem.directed else np.minimum(matrix, matrix.T)


def _middle(low: float, high: float) -> float:
    """Halve an interval on the scale of log(r − 1), since distances in a plane crowd near r = 1."""
    if high == math.inf:
        return 2 * low
    return 1 + ((high - 1) / 8 if low == 1 else math.sqrt((low - 1) * (high - 1)))
