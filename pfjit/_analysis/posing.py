"""A network with its checked arguments, from which Pathfinder problems are posed at any r and q."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from pfjit._arrays import Bools, Ints
from pfjit._kernels.analysis.routes import Roads
from pfjit._network import Network, as_network
from pfjit._network.checks import Similarity, Zeros
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import arguments, auto
from pfjit._pathfinder.problem import ListProblem, pose
from pfjit._pathfinder.weights import make_rule
from pfjit._runner import Runner


@dataclass(frozen=True, eq=False)
class Family:
    """All the PFnets of one network. Its links are a list, and each carries its own number."""

    network: Network
    similarity: Similarity | None
    rtol: float

    @classmethod
    def of(cls, data: Any, similarity: object, rtol: object, zeros: Zeros | None) -> Self:
        """Check the arguments of a public function."""
        rtol, given = arguments.tolerance(rtol), as_network(data, zeros)
        meaning = arguments.meaning(similarity, given)
        with Runner(1, progress=False) as runner:
            make_rule(given, meaning, np.inf, rtol, runner)  # Warns of a matrix's zeros, once.
        numbers = {"number": np.arange(given.n_links)}
        links = LinkList(given.source, given.target, given.weight, given.directed, numbers)
        return cls(Network(given._nodes, links, meaning, {}), meaning, rtol)

    def at(self, r: object, q: object, runner: Runner) -> ListProblem:
        """Check r and q, and return the problem that `pfnet` would solve."""
        network = self.network
        r, q = arguments.exponent(r), arguments.most_links(q, network)
        rule = make_rule(network, self.similarity, r, self.rtol, runner)
        return pose(network._links, network.n_nodes, rule, q, runner).listed()


def kept_links(problem: ListProblem) -> Bools:
    """Mark the links of the PFnet, for a problem of a `Family`."""
    kept = np.zeros(len(problem.given), np.bool_)
    kept[auto.prune(problem).attributes["number"]] = True
    return kept


def roads(problem: ListProblem, usable: Bools | None = None) -> Roads:
    """Return the problem's links, or the usable ones, as a graph to search from both ends."""
    order: Ints = problem.order if usable is None else problem.order[usable[problem.order]]
    outward = problem.graph(order)
    inward = problem.graph(order, inward=True) if problem.directed else outward
    return Roads(outward, inward, problem.q)
