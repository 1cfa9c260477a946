import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import coo_array, csr_array

from pfjit import InputError, InputWarning, Network
from pfjit._network.link_matrix import read_matrix
from tests.pathfinder.cases import triples

INF = math.inf


def test_links_are_held_as_given_and_cannot_be_changed():
    weight = np.array([2.0, 2.0, 0.0])
    net = Network.from_edges([1, 0, 2], [0, 1, 2], weight, n_nodes=4)
    weight[0] = 9
    assert triples(net) == [(1, 0, 2), (0, 1, 2), (2, 2, 0)]
    assert (net.n_nodes, net.n_links, net.directed, net.labels) == (4, 3, False, (0, 1, 2, 3))
    for array in (net.source, net.target, net.weight):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


@pytest.mark.parametrize(("merge", "weight"), [("sum", 8), ("min", 2), ("max", 6), ("mean", 4)])
def test_parallel_links_fold(merge, weight):
    net = Network.from_edges([0, 1, 1], [1, 2, 0], [2, 1, 6], merge=merge)
    assert {(frozenset((u, v)), w) for u, v, w in triples(net)} == {
        (frozenset((0, 1)), weight),
        (frozenset((1, 2)), 1),
    }


def test_parallel_links_are_found_among_very_many():
    rng = np.random.default_rng(0)
    source = rng.permutation(np.r_[np.arange(600_000), 7, 300_000, 599_999])
    with pytest.warns(InputWarning, match="3 pairs"):
        Network.from_edges(source, source + 1, rng.random(len(source)))


def test_parallel_links_that_differ_warn_once():
    with pytest.warns(InputWarning, match="2 pairs.*'a' -- 'b'.*merge=") as caught:
        net = Network.from_edges([0, 1, 1, 1], [1, 0, 2, 2], [1, 2, 3, 4], labels="abc")
    assert (len(caught), net.n_links) == (1, 4)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([0, 3], [1, 1]), {"n_nodes": 3}, "link 1: source 3 is out of range"),
        (([0], [-1]), {}, "link 0: target -1 is out of range"),
        (([0], [2]), {"labels": "ab"}, "target 2 is out of range"),
        (([0.5], [1]), {}, "0.5 is not a node number"),
        ((["a"], ["b"]), {}, "from_pandas"),
        (([0], [1], [math.nan]), {}, "link 0: the weight is NaN"),
        (([0], [1], [INF]), {}, "the weight is inf"),
        (([0], [1], ["x"]), {}, "'x', not a real number"),
        (([0], [1], [1j]), {}, "not a real number"),
        (([0, 1], [1]), {}, "same length"),
        (([0], [1]), {"n_nodes": 10**12}, "too many"),
        (([0], [1]), {"n_nodes": 3, "labels": "ab"}, "2 labels for 3 nodes"),
        (([0], [1]), {"merge": "first"}, "merge must be one of"),
        (([0], [1]), {"link_attributes": {"x": [1, 2]}}, "'x' has 2 values for 1"),
    ],
)
def test_bad_links_are_named(arguments, options, message):
    with pytest.raises(InputError, match=message):
        Network.from_edges(*arguments, **options)


def test_a_matrix_marks_missing_links_in_four_ways():
    cells = [[0, 1, INF], [math.nan, 0, 0], [7, 3, 5]]
    net = Network.from_matrix(np.ma.masked_equal(cells, 7))
    assert (net.directed, net.n_links) == (True, 3)
    assert triples(net) == [(0, 1, 1), (2, 1, 3), (2, 2, 5)]


def test_a_matrix_that_is_symmetric_up_to_rounding_is_undirected():
    matrix = np.corrcoef(np.random.default_rng(0).random((70, 9)))
    assert not np.array_equal(matrix, matrix.T)
    assert not Network.from_matrix(matrix).directed
    matrix[68, 3] += 1e-6
    assert Network.from_matrix(matrix).directed


@pytest.mark.parametrize("is_mirrored", [False, True])
@pytest.mark.parametrize("odd", [0.0, -0.0, -3.0, 1e-320, 7.0, INF, -INF, math.nan])
@pytest.mark.parametrize("cell", [(0, 64), (63, 149), (149, 127), (100, 101)])
def test_one_odd_cell_of_a_large_matrix_is_noticed(cell, odd, is_mirrored):
    matrix = 1 + np.add.outer(np.arange(150), np.arange(150)) / 300
    matrix[cell] = odd
    if is_mirrored:
        matrix[cell[::-1]] = odd
    found, cells = read_matrix(matrix, None, None), matrix[~np.eye(150, dtype=bool)]
    links = cells[np.isfinite(cells) & (cells != 0)]
    assert found.directed != is_mirrored
    assert (found.n_linked_cells, found.n_zero_cells) == (len(links), np.sum(cells == 0))
    assert (found.least, found.greatest) == (links.min(), links.max())


def test_a_triangle_is_read_as_undirected_on_request():
    net = Network.from_matrix([[0, 0, 0], [1, 0, 0], [2, 3, 0]], directed=False)
    assert triples(net) == [(0, 1, 1), (0, 2, 2), (1, 2, 3)]


def test_zero_is_a_weight_in_a_condensed_vector():
    assert triples(Network.from_matrix([0.0, 2, INF])) == [(0, 1, 0), (0, 2, 2)]


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.ones((2, 3)), "must be square"),
        (np.ones(4), "n\\(n-1\\)/2 entries"),
        ([1, math.nan, 1], "entry 1 .* is NaN"),
        ([[0, 1], [1]], "different lengths"),
        ([["0", "1"], ["1", "0"]], "not a real number"),
    ],
)
def test_bad_matrices_are_named(matrix, message):
    with pytest.raises(InputError, match=message):
        Network.from_matrix(matrix)


def test_a_square_frame_is_matched_by_label():
    frame = pd.DataFrame([[1, 0], [0, 2]], index=["a", "b"], columns=["b", "a"])
    assert Network.from_pandas(frame).to_pandas().to_numpy().tolist() == [
        ["a", "b", 1],
        ["b", "a", 2],
    ]


def test_a_frame_with_several_numeric_columns_needs_a_choice():
    frame = pd.DataFrame({"source": ["a"], "target": ["b"], "km": [3], "hours": [2]})
    with pytest.raises(InputError, match=r"km.*hours"):
        Network.from_pandas(frame)
    net = Network.from_pandas(frame, weight="hours")
    assert (net.weight.tolist(), net.link_attributes["km"].tolist()) == ([2], [3])


@pytest.mark.parametrize("directed", [False, True])
def test_round_trips_keep_links_and_attributes(directed):
    net = Network.from_edges(
        [0, 1, 2],
        [1, 2, 2],
        [0.0, 0.1, 3.0],
        labels=["NA", "007", ("a", 1)],
        directed=directed,
        similarity=True,
        node_attributes={"size": [1, None, 3]},
        link_attributes={"note": ["x", "y", None]},
    )
    through_graph = Network.from_networkx(net.to_networkx())
    for copy in (Network.from_pandas(net.to_pandas()), through_graph):
        assert (triples(copy), copy.labels, copy.directed) == (triples(net), net.labels, directed)
        assert copy.link_attributes["note"].tolist() == ["x", "y", None]
        assert copy.similarity is True
    assert through_graph.node_attributes["size"].tolist() == [1, None, 3]
    assert triples(Network.from_scipy(net.to_scipy())) == triples(net)
    assert triples(Network.from_matrix(net.to_matrix(), zeros="link")) == triples(net)


def test_networkx_gets_every_node_and_link_even_if_they_repeat():
    net = Network.from_edges([0, 0], [1, 1], [1, 2], labels=["a", "a", "b"], merge="keep")
    graph = net.to_networkx()
    assert (len(graph), graph.number_of_edges()) == (3, 2)


def test_a_networkx_edge_without_the_weight_is_refused():
    with pytest.raises(InputError, match="weight"):
        Network.from_networkx(nx.Graph([(0, 1, {"weight": 2}), (1, 2, {})]))


def test_opposite_arcs_of_equal_weight_fold_when_direction_is_ignored():
    graph = nx.DiGraph([(0, 1, {"weight": 2}), (1, 0, {"weight": 2}), (1, 2, {"weight": 3})])
    assert triples(Network.from_networkx(graph, directed=False)) == [(0, 1, 2), (1, 2, 3)]


def test_scipy_input_is_left_as_it_was():
    matrix = coo_array(([1.0, 2.0], ([0, 0], [1, 1])), shape=(2, 2))
    assert triples(Network.from_scipy(matrix)) == [(0, 1, 3)]
    assert matrix.nnz == 2
    with pytest.raises(InputError, match="square"):
        Network.from_scipy(csr_array((2, 3)))
