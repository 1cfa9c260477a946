"""What a method is given: a network to prune, as a list of links or as the caller's matrix."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from pfjit._arrays import Array, Floats, Ints, read_only
from pfjit._cached_property import cached_property
from pfjit._errors import InputError
from pfjit._jit.dispatchers import can_do_without
from pfjit._network.link_list import LinkList
from pfjit._network.link_matrix import LinkMatrix
from pfjit._network.link_vectors import LinkVectors
from pfjit._network.matrix_cells import unpack_cells
from pfjit._parallel import Runner
from pfjit._pathfinder.cost_model import CostModel, link_costs
from pfjit._pathfinder.radix_sort import sort_costs
from pfjit.kernels._csr import CSR, Links, build_csr

# The fewest simple steps that are worth handing to another thread.
MIN_CHUNK = 2**16

_MAX_LINKS = 2**31 - 1
_FEW_COSTS = 512
_SECONDS_TO_SORT_ONE = 2e-7  # With NumPy.


@dataclass(frozen=True, eq=False)
class _Problem:
    n: int
    directed: bool
    model: CostModel
    q: int  # At most n − 1.
    runner: Runner

    @property
    def unlimited(self) -> bool:
        """Whether paths may have any number of links."""
        return self.q >= self.n - 1

    @property
    def minimax(self) -> bool:
        """Whether r is infinite."""
        return self.model.r == np.inf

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
        arguments = source, target, read_only(given.weight), self.model, links.cost
        self.runner.map(link_costs, len(given), *arguments, min_chunk=4 * MIN_CHUNK)
        return ListProblem(self.n, self.directed, self.model, self.q, self.runner, given, links)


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
        """The links from shortest to longest, without loops and others of infinite cost."""
        cost = self.links.cost
        # Where weights are counts, most links have the greatest cost, and those need no sorting.
        sample = cost[:: len(cost) // _FEW_COSTS + 1]
        usual = sample[sample < np.inf].max(initial=0)
        if len(cost) < MIN_CHUNK or np.count_nonzero(sample == usual) < len(sample) / 3:
            return self.sort(cost)[: np.count_nonzero(cost < np.inf)]
        others = np.flatnonzero((cost != usual) & (cost < np.inf))
        costs = cost[others]
        others, n_shorter = others[self.sort(costs)], np.count_nonzero(costs < usual)
        tied = np.flatnonzero(cost == usual)
        return np.concatenate([others[:n_shorter], tied, others[n_shorter:]])

    def sort(self, costs: Floats) -> Ints:
        """Return the order that sorts `costs`."""
        return self.runner.call(sorting_order, costs, quick=len(costs) < 16 * MIN_CHUNK)

    def graph(self, order: Ints, *, backward: bool = False, one_way: bool = False) -> CSR:
        """Return the links in `order` as rows of arcs.

        With `backward`, a row holds the arcs into its node. With `one_way`, an undirected link
        becomes one arc, not two.
        """
        arguments = order, backward, not (self.directed or one_way)
        return self.runner.call(self._graph, *arguments, quick=len(order) < 8 * MIN_CHUNK)

    def forward_and_backward_graphs(self, order: Ints) -> tuple[CSR, CSR]:
        """Return the graph and its transpose, which are one if links have no direction."""
        if not self.directed:
            graph = self.graph(order)
            return graph, graph
        calls = [(order, backward, False) for backward in (False, True)]
        forward, backward = self.runner.call_each(
            self._graph, calls, quick=len(order) < MIN_CHUNK // 2
        )
        return forward, backward

    def _graph(self, order: Ints, backward: bool, both_ways: bool) -> CSR:
        source, target, cost = self.links
        links = Links(target, source, cost) if backward else self.links
        return build_csr(self.n, links, order, both_ways)


@dataclass(frozen=True, eq=False)
class MatrixProblem(_Problem):
    """A matrix, whose links a method names by their cells, each ``row * n + column``."""

    given: LinkMatrix

    @property
    def matrix(self) -> Array:
        """The caller's own array."""
        return self.given.values

    @property
    def min_rows(self) -> int:
        """The fewest rows that are worth handing to another thread."""
        return MIN_CHUNK // max(self.n, 1)

    def take(self, kept: Ints) -> LinkList:
        """Return the links in these cells, which ascend."""
        if len(kept) < MIN_CHUNK:
            return self.given.take(kept)
        links = np.empty_like(kept), np.empty_like(kept), np.empty(len(kept))
        self.runner.map(unpack_cells, len(kept), self.matrix, kept, *links, min_chunk=MIN_CHUNK)
        return LinkList(*links, self.directed)

    def listed(self) -> ListProblem:
        """Return the problem on a list of links."""
        return self.with_links(self.given.link_list)


Problem = ListProblem | MatrixProblem


def sorting_order(costs: Floats) -> Ints:
    """Return the order that sorts `costs`, none of which is negative."""
    if len(costs) < _FEW_COSTS:
        return costs.argsort()
    if can_do_without(sort_costs, len(costs) * _SECONDS_TO_SORT_ONE):
        return costs.argsort(kind="stable")
    order, spare = np.empty(len(costs), np.int64), np.empty(len(costs), np.int64)
    return order if sort_costs(costs, order, spare) else costs.argsort()


def make_problem(
    links: LinkList | LinkMatrix | LinkVectors, n: int, model: CostModel, q: int, runner: Runner
) -> Problem:
    """Return the problem of pruning these links among n nodes."""
    shared = n, links.directed, model, min(q, max(n - 1, 1)), runner
    if isinstance(links, LinkVectors):
        links = links.as_matrix()
    if isinstance(links, LinkMatrix):
        return MatrixProblem(*shared, links)
    return _Problem(*shared).with_links(links)
