"""Critical r in dense networks, where a search of the whole network for each link is too slow.

The range of r is cut into intervals by bisection. The best paths between all nodes at the top of an
interval confine the search for each link in it to a subgraph, which shrinks as the interval does.
A few links are solved first, as probes. If their work shows that the searches would take longer
than the O(n³) min-⊙ products of one more cut, the interval is cut at their median.
"""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pfjit import _memory
from pfjit._analysis.pfnet.break_even import find_critical
from pfjit._analysis.pfnet.candidate_subgraph import (
    UpperBound,
    find_critical_in_subgraphs,
    make_scratch,
)
from pfjit._analysis.pfnet.problems import N_PROBES, PFnetFamily, all_best_paths, probes_among
from pfjit._arrays import Bools, Floats, Ints
from pfjit._cached_property import cached_property
from pfjit._pathfinder.auto import dense_fallback
from pfjit._pathfinder.problem import ListProblem
from pfjit.kernels._bidirectional import BidirectionalGraph, make_bidirectional_workspace

# What making the problem for one cell takes, in arcs read.
_ARCS_PER_CELL = 8
# A cut lies this far above the median, so that links tied with it are below the cut.
_ABOVE = 1 + 1e-6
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

    def pays(self, chosen: Ints) -> bool:
        """Tell whether searching the whole network takes longer than two cuts can save."""
        problem, probes = self.problem, probes_among(chosen)
        work = make_bidirectional_workspace(problem.n)
        arguments = self.graphs, problem.links, problem.model.tie_factor, probes, self.critical
        for probe in range(len(probes)):  # Where cuts pay, a probe is slow, and the first shows it.
            problem.runner.call(find_critical, *arguments, work, probe, probe + 1)
            if _is_worth_a_cut(problem, work.arcs_read[0] * len(chosen) / len(probes) / 2):
                return True
        return False

    def solve(self, chosen: Ints) -> None:
        """Find the critical r of links that stay at r = 1 and go at r = ∞."""
        top, _ = self._upper_bound(self._at(math.inf), math.inf)
        self._narrow(chosen, 1.0, top, _MOST_HALVINGS)

    def _narrow(self, chosen: Ints, low: float, top: UpperBound, halvings: int) -> None:
        while halvings and len(chosen) > N_PROBES:
            middle, arcs_read = self._probe(chosen, top)
            if middle * _ABOVE >= top.guess or not _is_worth_a_cut(self.problem, arcs_read):
                break
            problem, halvings = self._at(middle), halvings - 1
            if not _is_worth_a_cut(problem, arcs_read):  # Its powers may not fit in floats.
                break
            upper, is_pruned = self._upper_bound(problem, middle)
            self._narrow(chosen[~is_pruned[chosen]], middle, top, halvings)
            chosen, top = chosen[is_pruned[chosen]], upper
        self.problem.runner.begin(f"Measuring detours above r = {low:.6g}")
        self._search(chosen, top, min_chunk=16, scratch=partial(make_scratch, self.problem.n))

    def _probe(self, chosen: Ints, top: UpperBound) -> tuple[float, float]:
        """Estimate where to cut, and how many arcs the searches would read without a cut."""
        probes, scratch = probes_among(chosen), make_scratch(self.problem.n)
        self._search(probes, top, scratch=lambda: scratch, in_order=True)
        median = float(np.sort(self.critical[probes])[len(probes) // 2])
        return median * _ABOVE, scratch.work.arcs_read[0] * len(chosen) / len(probes)

    def _search(self, chosen: Ints, top: UpperBound, **options: Any) -> None:
        problem = self.problem
        arguments = self.graphs, problem.links, problem.model.tie_factor, self._matrix, top, chosen
        problem.runner.map(
            find_critical_in_subgraphs, len(chosen), *arguments, self.critical, **options
        )

    def _at(self, r: float) -> ListProblem:
        return self.family.at(r, self.problem.q, self.problem.runner)

    def _upper_bound(self, problem: ListProblem, r: float) -> tuple[UpperBound, Bools]:
        """Return the network at r, given its problem, and mark the links that are dropped there."""
        best, links = all_best_paths(problem), problem.links
        limit = links.cost * problem.model.tie_factor
        back = np.ascontiguousarray(best.T) if problem.directed else best
        upper = UpperBound(best, back, limit * _MARGIN, problem.model.r, r)
        return upper, best[links.source, links.target] < limit

    @cached_property
    def _matrix(self) -> Floats:
        """The distance of the closest link in each cell."""
        source, target, distance = self.problem.links
        matrix = np.full((self.problem.n, self.problem.n), np.inf)
        np.minimum.at(matrix, (source, target), distance)
        return matrix if self.problem.directed else np.minimum(matrix, matrix.T)


def _is_worth_a_cut(problem: ListProblem, arcs_read: float) -> bool:
    """Tell whether searches that read this many arcs take longer than all best paths do."""
    n_cells = problem.n**2
    work = dense_fallback.work(problem) + n_cells * _ARCS_PER_CELL
    return arcs_read > work and _memory.fits(64 * n_cells)
