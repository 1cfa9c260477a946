"""Lists that `auto` prunes as matrices, and the order of links with many ties."""

import math

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import pfjit
from pfjit._parallel import Runner
from pfjit._pathfinder import auto
from pfjit._pathfinder.auto import dense_list
from pfjit._pathfinder.cost_model import DISTANCE, CostModel
from pfjit._pathfinder.problem import make_problem
from tests.pathfinder import oracle
from tests.pathfinder.cases import WEIGHTS, random_list, triples


@pytest.fixture
def matrices(monkeypatch):
    """Send even small lists by way of a matrix, and collect the problems that go there."""
    seen, prune = [], dense_list.matrix.prune
    monkeypatch.setattr(auto, "_FEW_ARCS_READ", 0)
    monkeypatch.setattr(dense_list, "_FEW_LINKS", 0)
    monkeypatch.setattr(dense_list.matrix, "prune", lambda one: seen.append(one) or prune(one))
    return seen


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("r", [1, 2, 1000, math.inf])
def test_a_dense_list_keeps_the_oracles_links(r, directed, matrices):
    rng = np.random.default_rng(40)
    for kind in WEIGHTS:
        for q, rtol in (1, 1e-9), (3, 1e-9), (None, 1e-9), (2, 0.13):
            network = random_list(rng, 9, 70, kind, directed)
            expected = oracle.kept_links(9, triples(network), directed, r, q, rtol)
            pruned = pfjit.pfnet(network, r, q, rtol=rtol)
            assert pruned.link_attributes["position"].tolist() == expected, (kind, q)
    assert len(matrices) > 2 * len(WEIGHTS)


def test_a_parallel_link_within_the_tolerance_has_its_own_verdict(matrices):
    ends = [0, 0, 0, 0, 2], [1, 1, 1, 2, 1]
    network = pfjit.Network.from_edges(*ends, [10, 10.2, 11, 4.5, 5], merge="keep")
    assert pfjit.pfnet(network, 1, rtol=0.1).weight.tolist() == [10, 10.2, 4.5, 5]


@pytest.mark.parametrize("similarity", [False, True, "linear"])
@pytest.mark.parametrize("r", [1, 2])
def test_points_keep_the_order_and_direction_of_their_list(r, similarity):
    rng = np.random.default_rng(41)
    order = rng.permutation(200 * 199 // 2)
    ends, weight = np.array(np.triu_indices(200, 1))[:, order], pdist(rng.random((200, 2)))[order]
    network = pfjit.Network.from_edges(*rng.permuted(ends, axis=0), weight)
    expected = triples(pfjit.pfnet(network, r, similarity=similarity, method="sparse"))
    assert triples(pfjit.pfnet(network, r, similarity=similarity)) == expected


def test_links_are_in_order_where_most_have_the_greatest_cost():
    rng = np.random.default_rng(42)
    weight = 1 / rng.geometric(0.7, 70_000)
    weight[[1, 2]] = 3, 2  # A sample of the costs misses these.
    network = pfjit.Network.from_edges(*rng.integers(900, size=(2, 70_000)), weight, merge="keep")
    with Runner() as runner:
        problem = make_problem(network._links, 900, CostModel(DISTANCE, True), 899, runner)
        expected = np.argsort(problem.links.cost, kind="stable")[: -len(network._links.loops)]
        assert np.array_equal(problem.order, expected)
