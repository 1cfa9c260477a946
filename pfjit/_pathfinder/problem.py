"""What a method is given: a network to prune, as a list of links or as the caller's matrix."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from pfjit._arrays import Array, Floats, Ints, read_only
from pfjit._errors import InputError
from pfjit._network.link_list import LinkList
from pfjit._network.link_matrix import LinkMatrix
from pfjit._network.matrix_cells import unpack_cells
from pfjit._parallel import Runner
from pfjit._pathfinder.cost_model import Rule, link_costs
from pfjit._pathfinder.radix_sort import sort_costs
from pfjit.kernels._csr import Graph, Links, fill_graph

# The fewest simple steps that are worth handing to another thread.
GRAIN = 2**16

_MAX_LINKS = 2**31 - 1
_FEW_COSTS = 512


@dataclass(frozen=True, eq=False)
class _Problem:
    n: int
    directed: bool
    rule: Rule
    q: int  # At most n − 1.
    runner: Runner

    @property
    def unlimited(self) -> bool:
        """Whether paths may have any number of links."""
        return self.q >= self.n - 1

    @property
    def minimax(self) -> bool:
        """Whether r is infinite."""
        return self.rule.r == np.inf

    @property
    def is_forest_union(self) -> bool:
        """Whether the PFnet is the union of the minimum spanning forests."""
        return self.minimax and self.unlimited and not self.directed

    def without_limit(self) -> Self:
        """Return the same problem with q = n − 1."""
        return replace(self, q=max(self.n - 1, 1))

    def with_links(self, given: LinkList) -> "ListProblem":
        """Return the same problem on other links."""
        if len(given) > _MAX_LINKS:
            raise InputError(f"{len(given):,} links are too many; the limit is {_MAX_LINKS:,}")
        # Kernels would be compiled a second time for arrays that can be written.
        source, target = read_only(given.source), read_only(given.target)
        links = Links(source, target, np.empty(len(given)))
        arguments = source, target, read_only(given.weight), self.rule, links.cost
        self.runner.map(link_costs, len(given), *arguments, grain=4 * GRAIN)
        return ListProblem(self.n, self.directed, self.rule, self.q, self.runner, given, links)


@dataclass(frozen=True, eq=False)
class ListProblem(_Problem):
    """Listed links, which a method names by their numbers in the list."""

    given: LinkList
    links: Links

    def take(self, kept: Ints) -> LinkList:
        """Return the links with these numbers, which ascend."""
        return self.given.take(kept)

    def listed(self) -> "ListProblem":
        """Return the problem on a list of links."""
        return self

    @cached_property
    def order(self) -> Ints:
        """The links from cheapest to dearest, without loops and others of infinite cost."""
        cost = self.links.cost
        return self.sort(cost)[: np.count_nonzero(cost < np.inf)]

    def sort(self, costs: Floats) -> Ints:
        """Return the order that sorts `costs`."""
        return self.runner.call(sorting_order, costs, quick=len(costs) < 16 * GRAIN)

    def graph(self, order: Ints, *, inward: bool = False, one_way: bool = False) -> Graph:
        """Return the links in `order` as rows of arcs.

        With `inward`, a row holds the arcs into its node. With `one_way`, an undirected link
        becomes one arc, not two.
        """
        arguments = order, inward, not (self.directed or one_way)
        return self.runner.call(self._graph, *arguments, quick=len(order) < 8 * GRAIN)

    def graphs_out_and_in(self, order: Ints) -> tuple[Graph, Graph]:
        """Return the graphs to search ahead and back, which are one if links have no direction."""
        if not self.directed:
            graph = self.graph(order)
            return graph, graph
        calls = [(order, inward, False) for inward in (False, True)]
        outward, inward = self.runner.call_each(self._graph, calls, quick=len(order) < GRAIN // 2)
        return outward, inward

    def _graph(self, order: Ints, inward: bool, both_ways: bool) -> Graph:
        source, target, cost = self.links
        n_arcs = len(order) * (1 + both_ways)
        head, link = np.empty((2, n_arcs), np.uint32)
        graph = Graph(np.zeros(self.n + 1, np.uint32), head, np.empty(n_arcs), link)
        fill_graph(Links(target, source, cost) if inward else self.links, order, both_ways, graph)
        return graph


@dataclass(frozen=True, eq=False)
class MatrixProblem(_Problem):
    """A matrix, whose links a method names by their cells, each ``row * n + column``."""

    given: LinkMatrix

    @property
    def matrix(self) -> Array:
        """The caller's own array."""
        return self.given.values

    @property
    def row_grain(self) -> int:
        """The fewest rows that are worth handing to another thread."""
        return GRAIN // max(self.n, 1)

    def take(self, kept: Ints) -> LinkList:
        """Return the links in these cells, which ascend."""
        if len(kept) < GRAIN:
            return self.given.take(kept)
        links = np.empty_like(kept), np.empty_like(kept), np.empty(len(kept))
        self.runner.map(unpack_cells, len(kept), self.matrix, kept, *links, grain=GRAIN)
        return LinkList(*links, self.directed)

    def listed(self) -> ListProblem:
        """Return the problem on a list of links."""
        return self.with_links(self.given.link_list)


Problem = ListProblem | MatrixProblem


def sorting_order(costs: Floats) -> Ints:
    """Return the order that sorts `costs`, none of which is negative."""
    if len(costs) < _FEW_COSTS:
        return costs.argsort()
    order, spare = np.empty(len(costs), np.int64), np.empty(len(costs), np.int64)
    return order if sort_costs(costs, order, spare) else costs.argsort()


def pose(links: LinkList | LinkMatrix, n: int, rule: Rule, q: int, runner: Runner) -> Problem:
    """Return the problem of pruning these links among n nodes."""
    shared = n, links.directed, rule, min(q, max(n - 1, 1)), runner
    if isinstance(links, LinkMatrix):
        return MatrixProblem(*shared, links)
    return _Problem(*shared).with_links(links)
