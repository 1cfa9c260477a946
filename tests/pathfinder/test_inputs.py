"""What `pfnet` accepts, returns and refuses."""

import math
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from scipy.spatial.distance import pdist, squareform

import pfjit
from pfjit import InputError, InputWarning, Network
from tests.pathfinder import oracle
from tests.pathfinder.cases import methods_for, random_list, triples

METHODS = ["auto", "original", "binary", "fast", "sparse", "mst"]


def triangle(*weights, **options):
    return Network.from_edges([0, 1, 0], [1, 2, 2], weights, labels="abc", **options)


@pytest.mark.parametrize("method", METHODS[:-1])
def test_a_tie_survives_rounding(method):
    assert 0.1 + 0.7 < 0.8
    assert pfjit.pfnet(triangle(0.1, 0.7, 0.8), r=1, method=method).n_links == 3
    assert pfjit.pfnet(triangle(0.1, 0.7, 0.8), r=1, method=method, rtol=0).n_links == 2


@pytest.mark.parametrize("method", METHODS)
def test_a_triangle_of_equal_weights_stays_whole(method):
    assert pfjit.pfnet(triangle(2, 2, 2), method=method).n_links == 3


@pytest.mark.parametrize("scale", [1e-300, 1e-6, 1, 1e6, 1e300])
@pytest.mark.parametrize("r", [2, 1000, 1e6])
def test_powers_neither_overflow_nor_vanish(r, scale):
    tie = 2 ** (1 / r)
    for longest, kept in [(tie, 3), (tie * (1 + 1e-7), 2)]:
        network = triangle(scale, scale, scale * longest)
        for method in methods_for(network, r, None):
            assert pfjit.pfnet(network, r, method=method).n_links == kept


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("n", [0, 1, 2, 3])
def test_networks_without_links_keep_their_nodes(method, n):
    for data in (Network.from_edges([], [], n_nodes=n), np.full((n, n), np.inf)):
        pruned = pfjit.pfnet(data, method=method)
        assert (pruned.n_nodes, pruned.n_links) == (n, 0)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("n", [0, 1, 2, 3])
@pytest.mark.parametrize(("r", "q"), [(1, None), (2, 1), (2.5, 2), (math.inf, 2)])
def test_tiny_networks_work_with_any_parameters(n, r, q, directed):
    nowhere = np.where(np.eye(n, dtype=bool), 0, np.inf)
    listed = Network.from_edges([], [], n_nodes=n, directed=directed)
    for data in (listed, Network.from_matrix(nowhere, directed=directed)):
        assert pfjit.pfnet(data, r, q).n_links == 0
        assert np.array_equal(pfjit.distances(data, r, q), nowhere)


def test_the_result_has_everything_but_the_dropped_links():
    network = Network.from_edges(
        [2, 1, 0, 1],
        [0, 2, 1, 1],
        [1, 9, 5, 7],
        labels=["a", "a", "c", "alone"],
        node_attributes={"size": [1, 2, 3, 4]},
        link_attributes={"note": ["weak", "strong", "fair", "loop"]},
        attributes={"name": "trial"},
    )
    pruned = pfjit.pfnet(network, q=2, similarity=True, method="binary")
    assert triples(pruned) == [(1, 2, 9), (0, 1, 5)]
    assert pruned.labels == network.labels
    assert pruned.node_attributes["size"].tolist() == [1, 2, 3, 4]
    assert pruned.link_attributes["note"].tolist() == ["strong", "fair"]
    assert pruned.attributes == {"name": "trial"}
    assert (pruned.r, pruned.q, pruned.method, pruned.similarity) == (math.inf, 2, "binary", True)


CONVERSIONS = {
    True: lambda w, every: 1 / w,
    "linear": lambda w, every: min(every) + max(every) - w,
    "log": lambda w, every: -math.log(w),
}


@pytest.mark.parametrize("similarity", CONVERSIONS)
@pytest.mark.parametrize("r", [1, 2, 2.5, math.inf])
def test_similarities_are_converted(similarity, r):
    weights = np.random.default_rng(1).integers(1, 21, 66) / 20
    matrix = Network.from_matrix(weights)
    links = triples(matrix)
    converted = [(u, v, CONVERSIONS[similarity](w, weights)) for u, v, w in links]
    expected = [links[i] for i in oracle.kept_links(12, converted, False, r, None)]
    for network in (matrix, Network.from_edges(matrix.source, matrix.target, matrix.weight)):
        for method in methods_for(network, r, None):
            pruned = pfjit.pfnet(network, r, similarity=similarity, method=method)
            assert triples(pruned) == expected


@pytest.mark.parametrize("similarity", [True, "log"])
@pytest.mark.parametrize("method", METHODS)
def test_a_similarity_of_zero_is_no_link(similarity, method):
    chain = Network.from_edges([0, 1, 2], [1, 2, 3], [1, 0, 5e-324])
    assert triples(pfjit.pfnet(chain, similarity=similarity, method=method)) == [
        (0, 1, 1),
        (2, 3, 5e-324),
    ]


def test_correlations_become_distances_from_the_greatest():
    found = pfjit.distances(triangle(0.75, -0.25, -0.5), q=1, similarity="linear")
    assert found.tolist() == [[0, 0, 1.25], [0, 0, 1], [1.25, 1, 0]]


def test_the_network_says_what_its_weights_mean_unless_the_caller_does():
    network = triangle(1, 2, 3, similarity=True)
    assert pfjit.pfnet(network).weight.tolist() == [2, 3]
    assert pfjit.pfnet(network, similarity=False).weight.tolist() == [1, 2]


def test_every_form_of_data_gives_the_same_links():
    condensed = pdist(np.random.default_rng(2).integers(0, 1000, (20, 2)), "cityblock")
    square = squareform(condensed)
    listed = Network.from_matrix(square).to_pandas()
    expected = triples(pfjit.pfnet(square, r=2))
    forms = [condensed, square.tolist(), pd.DataFrame(square), listed, csr_array(square)]
    forms += [nx.from_numpy_array(square), np.asfortranarray(square), square.astype(np.int16)]
    for data in forms:
        assert triples(pfjit.pfnet(data, r=2)) == expected


@pytest.mark.parametrize("q", [2, None])
def test_a_directed_matrix_is_read_the_same_in_any_layout(q):
    matrix = np.random.default_rng(3).integers(1, 99, (15, 15))
    expected = triples(pfjit.pfnet(matrix.astype(float), q=q))
    assert triples(pfjit.pfnet(np.asfortranarray(matrix, np.float32), q=q)) == expected


def test_zeros_among_distances_in_a_matrix_need_a_decision():
    matrix = [[0, 0, 2], [0, 0, 1], [2, 1, 0]]
    with pytest.warns(InputWarning, match="zeros='link'.*zeros='missing'") as caught:
        assert pfjit.pfnet(matrix).weight.tolist() == [2, 1]
    assert [warning.filename for warning in caught] == [__file__]
    assert pfjit.pfnet(matrix, zeros="missing").weight.tolist() == [2, 1]
    assert pfjit.pfnet(matrix, zeros="link").weight.tolist() == [0, 1]
    assert pfjit.pfnet(matrix, similarity=True).weight.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"r": 0.5}, "r must be a number from 1 to infinity, not 0.5"),
        ({"r": math.nan}, "r must be"),
        ({"r": "2"}, "r must be"),
        ({"q": 0}, "q must be a whole number of at least 1, not 0"),
        ({"q": 2.5}, "q must be"),
        ({"rtol": -1e-3}, "rtol must be"),
        ({"rtol": 1}, "rtol must be"),
        ({"workers": 0}, "workers must be"),
        ({"similarity": "yes"}, "similarity must be"),
        ({"zeros": "drop"}, "zeros must be"),
        ({"method": "quick"}, "method must be one of 'auto', 'original'"),
        ({"method": "fast", "q": 1}, "only to q = n-1, here 2, not q = 1"),
        ({"method": "mst", "r": 2}, "but r is finite"),
        ({"method": "mst", "q": 1}, "but q is 1"),
        ({"similarity": "log"}, "'b' -- 'c' has the weight 2.0, but similarity='log'"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(InputError, match=message):
        pfjit.pfnet(triangle(1, 2, 3), **options)


def test_mst_refuses_arcs():
    with pytest.raises(InputError, match="the network is directed"):
        pfjit.pfnet(triangle(1, 2, 3, directed=True), method="mst")


@pytest.mark.parametrize("function", [pfjit.pfnet, pfjit.distances])
@pytest.mark.parametrize("similarity", [False, True, "log"])
def test_a_negative_weight_is_named(function, similarity):
    listed = triangle(1, -0.5, 1)
    for network in (listed, Network.from_matrix(listed.to_matrix(), labels="abc")):
        with pytest.raises(InputError, match=r"'b' -- 'c' has the weight -0\.5"):
            function(network, similarity=similarity)


@pytest.mark.parametrize("method", ["original", "binary", "fast"])
def test_a_dense_method_that_cannot_fit_is_refused_and_auto_copes(method):
    huge = Network.from_edges([0], [1], n_nodes=3_000_000)
    with pytest.raises(InputError, match=r"GB of memory.*method='auto'"):
        pfjit.pfnet(huge, method=method)
    assert pfjit.pfnet(huge).n_links == 1


def peak_bytes(function, *arguments):
    function(*arguments, workers=2)  # Compiling allocates too.
    tracemalloc.start()
    try:
        function(*arguments, workers=2)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("q", [3, None])
def test_a_matrix_is_not_copied_at_infinite_r(q, directed):
    points = np.random.default_rng(4).random((3000, 2))
    matrix = squareform(pdist(points)) + points[:, 0] * directed
    assert peak_bytes(pfjit.pfnet, matrix, math.inf, q) < matrix.nbytes / 3


@pytest.mark.parametrize(("r", "q"), [(1, None), (2, 4), (math.inf, 3), (math.inf, None)])
def test_a_list_takes_memory_in_proportion_to_its_size(r, q):
    network = random_list(np.random.default_rng(5), 20_000, 40_000, "uniform", directed=False)
    assert peak_bytes(pfjit.pfnet, network, r, q) < 200 * (network.n_nodes + network.n_links)
