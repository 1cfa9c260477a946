import networkx as nx
import numpy as np
import pytest

from pfjit import Network
from pfjit._analysis.betweenness import betweenness


@pytest.mark.parametrize("n_nodes", [0, 1, 2, 3, 12, 40])
@pytest.mark.parametrize("links_per_node", [0, 0.6, 1, 1.3, 4])
@pytest.mark.parametrize("directed", [False, True])
def test_betweenness_is_that_of_networkx(n_nodes, links_per_node, directed):
    rng = np.random.default_rng([n_nodes, directed])
    source, target, weight = rng.integers(0, n_nodes or 1, (3, int(links_per_node * n_nodes)))
    net = Network.from_edges(
        source, target, weight, n_nodes=n_nodes, directed=directed, merge="keep"
    )
    expected = nx.betweenness_centrality(nx.Graph(net.to_networkx().to_undirected()))
    assert betweenness(net) == pytest.approx([expected[node] for node in range(n_nodes)])


def test_a_long_path_has_its_closed_form():
    n, nodes = 10_000, np.arange(10_000)
    found = betweenness(Network.from_edges(nodes[:-1], nodes[1:]))
    assert np.allclose(found, 2 * nodes * (n - 1 - nodes) / ((n - 1) * (n - 2)))


def test_a_core_that_is_searched_in_several_ranges():
    n, nodes = 501, np.arange(501)
    found = betweenness(Network.from_edges(nodes, (nodes + 1) % n))
    assert np.allclose(found, (n - 3) / (4 * (n - 2)))
