from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import pfjit
from pfjit import Network
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.layout import lay_out
from pfjit._viz.layout.repulsion import _REACH, repulsion


def layout_of(graph, seed=0):
    graph = nx.convert_node_labels_to_integers(graph)
    return graph, lay_out(StrengthGraph.of(Network.from_networkx(graph)), seed, aspect=1.25)


def crossings(graph, places):
    """Solve a + s (b - a) = c + t (d - c) for all pairs of links with four different ends."""
    ends = np.array(graph.edges)
    first, second = (ends[index] for index in np.triu_indices(len(ends), 1))
    apart = (first[:, :, None] != second[:, None, :]).all(axis=(1, 2))
    (a, b), (c, d) = places[first[apart]].T, places[second[apart]].T
    s = ((c - a) / (d - c)).imag / ((b - a) / (d - c)).imag
    t = ((a - c) / (b - a)).imag / ((d - c) / (b - a)).imag
    return np.count_nonzero((s > 0) & (s < 1) & (t > 0) & (t < 1))


ONE_FOR_EACH_METHOD = {
    "all pairs": nx.random_labeled_tree(25, seed=1),
    "pivots": nx.grid_2d_graph(30, 35),
    "spreading": nx.barabasi_albert_graph(400, 1, seed=1),
    "large hub": nx.star_graph(200),
}


@pytest.mark.parametrize("graph", ONE_FOR_EACH_METHOD.values(), ids=ONE_FOR_EACH_METHOD)
def test_the_seed_decides_the_layout(graph):
    first, again, other = (layout_of(graph, seed)[1] for seed in (3, 3, 4))
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)


@pytest.mark.parametrize(
    "graph",
    [
        nx.random_labeled_tree(25, seed=2),
        nx.grid_2d_graph(8, 11),
        nx.grid_2d_graph(30, 35),
        nx.path_graph(300),
        nx.cycle_graph(200),
        nx.star_graph(400),
    ],
    ids=["tree", "grid", "large grid", "chain", "ring", "star"],
)
def test_simple_shapes_have_no_crossings_and_no_nodes_on_top_of_each_other(graph):
    graph, places = layout_of(graph)
    assert crossings(graph, places) == 0
    gaps = pdist(np.c_[places.real, places.imag])
    assert gaps.min() > gaps.max() / 200


def test_a_large_tree_has_few_crossings():
    graph, places = layout_of(nx.barabasi_albert_graph(800, 1, seed=5))
    assert crossings(graph, places) < 80


@pytest.mark.parametrize("seed", range(3))
def test_long_branches_neither_cross_nor_touch(seed):
    graph, places = layout_of(nx.random_labeled_tree(300, seed=seed))
    assert crossings(graph, places) == 0
    gaps = pdist(np.c_[places.real, places.imag])
    assert gaps.min() > gaps.max() / 100


def test_a_cluster_is_one_region():
    graph, random = nx.Graph(), np.random.default_rng(0)
    graph.add_edges_from(
        (node, node - random.integers(1, node % 30 + 1)) for node in range(240) if node % 30
    )
    graph.add_edges_from(random.integers(240, size=(60, 2)))
    cluster = np.arange(240) // 30
    net = Network.from_edges(*np.array(graph.edges).T, node_attributes={"cluster": cluster})
    places = pfjit.layout(net) @ [1, 1j]
    nearest = abs(places[:, None] - places).argsort(axis=1)[:, 1:4]
    assert np.mean(cluster[nearest] == cluster[:, None]) > 0.9


def test_frequent_nodes_get_room():
    links = np.array(nx.random_labeled_tree(100, seed=0).edges).T
    frequency = np.where(np.arange(100) < 10, 50, 2)
    places = pfjit.layout(Network.from_edges(*links, node_attributes={"frequency": frequency}))
    gaps = np.sort(np.linalg.norm(places[:, None] - places, axis=2))[:, 1]
    assert gaps[:10].mean() > 1.3 * gaps[10:].mean()


def test_fragments_take_a_margin():
    graph = nx.random_labeled_tree(200, seed=0)
    graph.add_edges_from((node, node + 1) for node in range(200, 400, 2))
    graph.add_nodes_from(range(400, 600))
    _, places = layout_of(graph)
    assert places[200:].imag.max() < places[:200].imag.min()
    assert np.ptp(places[:200].imag) > 0.75 * np.ptp(places.imag)
    assert np.ptp(places[:200].real) > 0.85 * np.ptp(places.real)


@pytest.mark.parametrize("progress", [True, None])
def test_progress_is_shown_on_request(capsys, progress):
    pfjit.layout(nx.path_graph(5), progress=progress)
    assert ("Laying out" in capsys.readouterr().err) == bool(progress)


@pytest.mark.parametrize("n_nodes", range(4))
def test_a_position_for_each_of_a_few_nodes(n_nodes):
    assert np.unique(pfjit.layout(nx.empty_graph(n_nodes)), axis=0).shape == (n_nodes, 2)


def test_leaves_are_nearest_to_their_own_hub():
    graph = nx.path_graph(5)
    graph.add_edges_from((leaf % 5, leaf) for leaf in range(5, 305))
    graph, places = layout_of(graph)
    nearest = abs(places[:, None] - places[:5]).argmin(axis=1)
    assert np.mean(nearest == [node % 5 for node in range(305)]) > 0.95


def test_a_long_chain_fills_the_page():
    _, places = layout_of(nx.path_graph(300))
    assert 0.7 < np.ptp(places.real) / np.ptp(places.imag) < 1.5


@pytest.mark.parametrize("seed", range(3))
def test_components_do_not_overlap(seed):
    graph, places = layout_of(nx.gnm_random_graph(300, 130 + 60 * seed, seed=seed))
    points = np.c_[places.real, places.imag]
    parts = [points[list(nodes)] for nodes in nx.connected_components(graph)]
    boxes = [(part.min(axis=0), part.max(axis=0)) for part in parts]
    assert len(boxes) > 30
    for (low, high), (other_low, other_high) in combinations(boxes, 2):
        assert (high + 1 < other_low).any() or (other_high + 1 < low).any()


@pytest.mark.parametrize("similarity", [False, True])
def test_the_backbone_is_a_strongest_spanning_forest(similarity):
    graph, random = nx.gnm_random_graph(60, 90, seed=1), np.random.default_rng(1)
    for _, _, link in graph.edges(data=True):
        link["weight"] = int(random.integers(-3, 4))
    backbone = StrengthGraph.of(Network.from_networkx(graph, similarity=similarity)).backbone.links
    best = (nx.maximum_spanning_tree if similarity else nx.minimum_spanning_tree)(graph)
    weights = [graph[u][v]["weight"] for u, v in zip(backbone.source, backbone.target, strict=True)]
    assert sorted(weights) == sorted(weight for *_, weight in best.edges(data="weight"))


def test_pushes_are_close_to_the_sum_over_all_pairs():
    places = 10 * np.random.default_rng(0).normal(size=1002).view(complex)
    gaps = places[:, None] - places
    squares = abs(gaps) ** 2 + 0.05
    exact = (gaps / squares / (1 + np.sqrt(squares) / _REACH)).sum(axis=1)
    assert np.linalg.norm(repulsion(places) - exact) < 0.05 * np.linalg.norm(exact)
