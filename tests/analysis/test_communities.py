import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from pfjit import InputError, InputWarning, Network, communities


def groups(found):
    return [set(np.flatnonzero(found == number).tolist()) for number in range(found.max() + 1)]


def partitions(nodes):
    if not nodes:
        yield []
        return
    for rest in partitions(nodes[1:]):
        yield [{nodes[0]}, *rest]
        for place in range(len(rest)):
            yield [*rest[:place], rest[place] | {nodes[0]}, *rest[place + 1 :]]


@pytest.mark.parametrize("resolution", [0.5, 1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_small_networks_get_the_greatest_modularity(seed, resolution):
    graph, rng = nx.gnm_random_graph(6, 8, seed=seed), np.random.default_rng(seed)
    nx.set_edge_attributes(graph, {link: rng.random() for link in graph.edges}, "weight")
    found = groups(communities(graph, resolution=resolution, similarity=True))
    scores = [
        nx.community.modularity(graph, parts, resolution=resolution)
        for parts in (found, *partitions(list(graph)))
    ]
    assert scores[0] == pytest.approx(max(scores))


def test_the_karate_club_gets_its_known_optimum():
    graph = nx.Graph(nx.karate_club_graph().edges)
    graph = nx.convert_node_labels_to_integers(graph)
    assert nx.community.modularity(graph, groups(communities(graph))) == pytest.approx(
        0.41979, 1e-4
    )


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_distances_in_any_unit_give_the_groups_of_points(unit):
    planted = np.repeat([0, 1, 2], [30, 25, 20])
    points = np.random.default_rng(0).normal(size=(75, 2)) + 12 * np.eye(3)[planted, :2]
    points[1], points[3] = points[0], points[2] + 1e-9
    assert np.array_equal(communities(pdist(points) * unit), planted)


@pytest.mark.parametrize(
    ("similarity", "weights", "expected"),
    [
        (True, [9, 1, 9, 1], [0, 0, 1, 1]),
        (False, [9, 1, 9, 1], [0, 1, 1, 0]),
        ("log", [0.9, 0.1, 0.9, 0.1], [0, 0, 1, 1]),
        ("absolute", [-0.9, 0.1, -0.9, 0.1], [0, 0, 1, 1]),
        ("linear", [-0.9, 0.1, -0.9, 0.1], [0, 1, 1, 0]),
        (True, [1e308, 1e300, 1e308, 1e300], [0, 0, 1, 1]),
        (True, [0, 0, 0, 0], [0, 1, 2, 3]),
    ],
)
def test_the_meaning_of_the_weights_decides(similarity, weights, expected):
    ring = Network.from_edges([0, 1, 2, 3], [1, 2, 3, 0], weights, similarity=similarity)
    assert communities(ring).tolist() == expected


def test_negative_distances_earn_a_warning():
    ring = Network.from_edges([0, 1, 2, 3], [1, 2, 3, 0], [-9, 1, -9, 1])
    with pytest.warns(InputWarning, match="similarity='absolute'"):
        assert communities(ring).tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("seed", range(20))
def test_communities_are_connected_and_numbered_by_size(seed):
    rng = np.random.default_rng(seed)
    source, target = rng.integers(0, 40, (2, 4 * seed))
    net = Network.from_edges(
        source,
        target,
        rng.integers(0, 4, 4 * seed),
        n_nodes=45,
        directed=seed % 2,
        merge="keep",
        similarity=seed % 3 == 0,
    )
    found, graph = groups(communities(net)), net.to_networkx().to_undirected()
    assert all(nx.is_connected(graph.subgraph(members)) for members in found)
    assert found == sorted(found, key=lambda members: (-len(members), min(members)))


def test_an_empty_network_has_no_communities():
    assert communities(Network.from_edges([], [])).shape == (0,)


def test_another_process_finds_the_same_communities():
    script = (
        "import numpy, pfjit; "
        "ends = numpy.random.default_rng(0).integers(0, 300, (2, 900));"
        "found = pfjit.communities(pfjit.Network.from_edges(*ends)).tolist()"
    )
    environment, here = {**os.environ, "PYTHONHASHSEED": "1"}, {}
    exec(script, here)
    there = subprocess.check_output(
        [sys.executable, "-c", f"{script}; print(found)"], env=environment
    )
    assert there.decode().strip() == str(here["found"])


@pytest.mark.parametrize("resolution", [0, -1, np.nan, np.inf, "1", True])
def test_a_bad_resolution_is_refused(resolution):
    with pytest.raises(InputError, match="resolution must be a number above 0"):
        communities([1, 2, 3], resolution=resolution)
