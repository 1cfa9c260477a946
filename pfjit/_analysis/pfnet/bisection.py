"""Critical r in dense networks, where a search of the whole network for each link is too slow.

The range of r is cut into brackets. The best paths between all nodes at the top of a bracket
confine the search for each link in it to a corridor, which narrows as the bracket does. So a
bracket is halved as long as its corridors would take longer than one more O(n³) min-⊙ product.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from pfjit import _memory
from pfjit._analysis.pfnet.candidate_subgraph import (
    Ceiling,
    find_critical_in_corridors,
    new_scratch,
)
from pfjit._analysis.pfnet.problems import Family, all_best_paths
from pfjit._arrays import Bools, Floats, Ints
from pfjit._pathfinder.problem import ListProblem
from pfjit.kernels._bidirectional import Roads

_PROBES, _SMALL_Q = 64, 4
# How many updates of the min-⊙ product take as long as one pair of nodes in a corridor, and as
# posing the problem for one cell.
_UPDATES_PER_PAIR, _UPDATES_PER_CELL = 200, 1000
# Ties leave corridors wide, however narrow the bracket.
_MOST_HALVINGS = 24
# Widens corridors by more than the rounding of a sum.
_MARGIN = 1 + 1e-12


@dataclass(frozen=True, eq=False)
class Brackets:
    """Fills in `critical` for the links of a problem at r = 1."""

    family: Family
    problem: ListProblem
    roads: Roads
    critical: Floats

    def solve(self, chosen: Ints) -> None:
        """Find the critical r of links that stay at r = 1 and go at r = ∞."""
        self._narrow(chosen, 1.0, math.inf, self._ceiling(math.inf)[0], _MOST_HALVINGS)

    def _narrow(self, chosen: Ints, low: float, high: float, top: Ceiling, halvings: int) -> None:
        while halvings and self._is_worth_halving(chosen, top):
            middle, halvings = _middle(low, high), halvings - 1
            ceiling, is_beaten = self._ceiling(middle)
            self._narrow(chosen[~is_beaten[chosen]], middle, high, top, halvings)
            chosen, high, top = chosen[is_beaten[chosen]], middle, ceiling
        problem = self.problem
        arguments = self.roads, problem.links, problem.rule.slack, self._matrix, top, chosen
        problem.runner.begin(f"Measuring detours above r = {low:.6g}")
        problem.runner.map(
            find_critical_in_corridors,
            len(chosen),
            *arguments,
            self.critical,
            grain=16,
            scratch=partial(new_scratch, problem.n),
        )

    def _ceiling(self, r: float) -> tuple[Ceiling, Bools]:
        """Return the network at r, and mark the links that are dropped there."""
        problem = self.family.at(r, self.problem.q, self.problem.runner)
        best, links = all_best_paths(problem), problem.links
        limit = links.cost * problem.rule.slack
        back = np.ascontiguousarray(best.T) if problem.directed else best
        ceiling = Ceiling(best, back, limit * _MARGIN, problem.rule.r, r if r < math.inf else 2.0)
        return ceiling, best[links.source, links.target] < limit

    def _is_worth_halving(self, chosen: Ints, top: Ceiling) -> bool:
        if not len(chosen):
            return False
        n, links, probes = self.problem.n, self.problem.links, chosen[:: len(chosen) // _PROBES + 1]
        ahead, behind = top.best[links.source[probes]], top.best_back[links.target[probes]]
        with np.errstate(over="ignore"):
            through = ahead + behind if top.r == 1 else np.maximum(ahead, behind)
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
    """Halve a bracket on the scale of log(r − 1), since distances in a plane crowd near r = 1."""
    if high == math.inf:
        return 2 * low
    return 1 + ((high - 1) / 8 if low == 1 else math.sqrt((low - 1) * (high - 1)))
