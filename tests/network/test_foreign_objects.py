"""Tables, graphs and arrays of other libraries. All data are made up."""

import datetime
import re
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import pfjit
from pfjit import InputError, InputWarning, Network, _memory
from pfjit._network import as_network

LINKS = {"source": ["a", "b", "a"], "target": ["b", "c", "c"], "weight": [1.0, 2.0, 5.0]}
MATRIX = {"name": ["a", "b", "c"], "a": [0, 1, 5], "b": [1, 0, 2], "c": [5, 2, 0]}


def links(net):
    return sorted(map(tuple, net.to_pandas()[["source", "target", "weight"]].to_numpy().tolist()))


@pytest.fixture(
    params=["polars.DataFrame", "polars.LazyFrame", "pyarrow.table", "pyarrow.record_batch"]
)
def table(request):
    library, maker = request.param.split(".")
    return getattr(pytest.importorskip(library), maker)


@pytest.mark.parametrize("columns", [LINKS, MATRIX])
def test_tables_are_networks(table, columns):
    assert links(pfjit.pfnet(table(columns))) == [("a", "b", 1), ("b", "c", 2)]
    assert links(Network.from_pandas(table(columns))) == links(as_network(pd.DataFrame(LINKS)))
    assert pfjit.average([table(columns), table(columns)]).n_links == 3
    with pytest.raises(InputError, match="a list or a dict of networks"):
        pfjit.average(table(columns))


def test_a_table_without_labels_at_its_side(table):
    net = Network.from_matrix(table({name: MATRIX[name] for name in "abc"}))
    assert links(net) == links(Network.from_matrix(table(MATRIX)))


def test_an_arrow_table_keeps_the_index_of_pandas():
    arrow = pytest.importorskip("pyarrow")
    frame = pd.DataFrame(MATRIX).set_index("name")
    for named in (frame, frame.rename_axis(None)):
        assert links(as_network(arrow.Table.from_pandas(named))) == links(as_network(frame))


def test_kinds_of_columns(table):
    weights = [Decimal("1.5"), Decimal(2), Decimal(5)]
    net = as_network(table({**LINKS, "weight": weights, "year": [1999, None, 2001]}))
    assert (net.weight.tolist(), net.link_attributes["year"].tolist()) == (
        [1.5, 2, 5],
        [1999, None, 2001],
    )
    with pytest.raises(InputError, match="row 1 has no source"):
        as_network(table({**LINKS, "source": ["a", None, "a"]}))


def test_tables_make_networks(table):
    vectors = table({"tree": ["oak", "elm"], "x": [0, 3], "y": [0, 4]})
    assert links(pfjit.feature_network(vectors)) == [("oak", "elm", 5)]
    baskets = {"basket": [1, 1, 2, 2, 2], "item": [7, 8, 7, 8, None]}
    assert list(map(repr, pfjit.cooccurrence(table(baskets)).labels)) == ["7", "8"]
    texts = ["bees like flowers", None, "flowers feed bees"]
    net = pfjit.text_network(table({"n": [1, 2, 3], "text": texts}), column="text", min_frequency=2)
    assert links(net) == links(pfjit.text_network(texts, min_frequency=2))


def test_tables_in_pictures(table):
    from pfjit._viz.arguments import given_positions
    from pfjit._viz.columns import node_column

    net = as_network(table(LINKS))
    places = {"x": [3, 1, 2], "y": [0, 0, 1]}
    assert given_positions(net, table(places)).tolist() == [3, 1, 2 + 1j]
    assert given_positions(net, table({"node": list("cab"), **places})).tolist() == [1, 2 + 1j, 3]
    groups = table({"node": list("cab"), "group": list("xyz")})
    assert node_column(net, "color", groups, {}).values == list("yzx")
    with pytest.raises(InputError, match="needs one column"):
        node_column(net, "color", table(places), {})


def test_igraph():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(4, [(0, 1), (2, 1)], directed=True)
    assert (as_network(graph).labels, as_network(graph).weight.tolist()) == ((0, 1, 2, 3), [1, 1])
    graph["title"] = "roads"
    graph.vs["name"], graph.vs["age"] = list("abcd"), [1, 2, 3, 4]
    graph.es["weight"], graph.es["kind"] = [0.5, 2], ["lane", "path"]
    net = as_network(graph)
    assert (links(net), net.directed, net.n_nodes) == ([("a", "b", 0.5), ("c", "b", 2)], True, 4)
    assert net.node_attributes["age"].tolist() == [1, 2, 3, 4]
    assert (list(net.link_attributes), net.attributes["title"]) == (["kind"], "roads")
    graph.add_edge("a", "d")
    with pytest.raises(InputError, match=r"\('a', 'd'\) has no 'weight'"):
        as_network(graph)


@pytest.mark.parametrize("library", ["networkx", "igraph"])
def test_numbers_under_another_name(library):
    graph = nx.Graph([("a", "b", {"id": 1, "km": 3, "paved": True}), ("b", "c", {"km": 4})])
    if library == "igraph":
        graph = pytest.importorskip("igraph").Graph.from_networkx(graph)
    with pytest.warns(InputWarning, match="numbers in 'km';") as caught:
        assert as_network(graph).weight.tolist() == [1, 1]
    cures = re.findall(r"Network\.from_\w+\(.*?\)", str(caught[0].message))
    named, ignored = (eval(cure, {"Network": Network, "graph": graph}) for cure in cures)
    assert (links(named), named._columns.weight) == ([("a", "b", 3), ("b", "c", 4)], "km")
    assert ignored.weight.tolist() == [1, 1]


def neighbours(points, k, metric="euclidean"):
    distances = cdist(points, points, metric)
    np.fill_diagonal(distances, np.inf)
    chosen = distances <= np.sort(distances, axis=1)[:, [k - 1]]
    return np.where(chosen, distances, 0)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize(("n", "k", "dimensions"), [(12, 2, 2), (200, 1, 3), (150, 10, 30)])
@pytest.mark.parametrize("kind", ["distance", "connectivity", "kernel", "rounded", "with self"])
def test_nearest_neighbours_warn_with_a_cure(form, n, k, dimensions, kind):
    rng = np.random.default_rng(n)
    matrix = neighbours(rng.normal(size=(n, dimensions)), k)
    linked = matrix > 0
    matrix = {
        "distance": matrix,
        "connectivity": 1.0 * linked,
        "kernel": np.exp(-matrix) * linked,
        "rounded": matrix * rng.uniform(1, 1 + 1e-7, (n, n)),
        "with self": linked + np.eye(n),
    }[kind]
    with pytest.warns(InputWarning, match=f"{k} nearest neighbour") as caught:
        assert as_network(form(matrix)).directed
    keywords, constructor = re.search(r"say (.*) in Network.(\w+)", str(caught[0].message)).groups()
    cured = getattr(Network, constructor)(form(matrix), **eval(f"dict({keywords})"))
    assert cured.n_links == np.triu((matrix + matrix.T) > 0).sum()
    assert getattr(Network, constructor)(form(matrix), directed=True).n_links == (matrix > 0).sum()


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_truly_directed_matrices_do_not_warn(form):
    rng = np.random.default_rng(0)
    weights = rng.random((60, 60)) * (1 - np.eye(60))
    three_each = weights >= np.sort(weights, axis=1)[:, [-3]]
    cycle = np.roll(np.eye(60), 1, axis=1)
    for matrix in weights, weights * (weights > 0.8), weights * three_each, 1.0 * three_each, cycle:
        assert as_network(form(matrix)).directed


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_durations_are_seconds(unit):
    times = np.array([[0, 90, "NaT"], [90, 0, 3], ["NaT", 3, 0]], "m8[s]").astype(f"m8[{unit}]")
    graph = nx.Graph(
        [(0, 1, {"weight": times[0, 1]}), (1, 2, {"weight": pd.Timedelta(times[1, 2])})]
    )
    for net in (
        as_network(times),
        as_network(np.ma.masked_where(np.isnat(times), times)),
        as_network(pd.DataFrame(times, index=list("abc"), columns=list("abc"))),
        as_network(graph),
        Network.from_edges([0, 1], [1, 2], times[[0, 1], [1, 2]]),
        Network.from_edges([0, 1], [1, 2], [datetime.timedelta(seconds=s) for s in (90, 3)]),
    ):
        assert net.weight.tolist() == [90, 3]


@pytest.mark.parametrize(
    "dates", [np.array(["2020-01-01"], "M8[ns]"), [datetime.date(2020, 1, 1)], [pd.Timestamp(0)]]
)
def test_dates_are_refused(dates):
    with pytest.raises(InputError, match="is the date"):
        Network.from_edges([0], [1], dates)


def test_a_huge_node_number_is_refused(monkeypatch):
    monkeypatch.setattr(_memory, "available_bytes", lambda: 16e9)
    with pytest.raises(InputError, match=r"1,000,000,001 nodes needs .* Network\.from_pandas"):
        Network.from_edges([0], [10**9])
    with pytest.raises(InputError, match="1,000,000,000 nodes needs"):
        as_network(sparse.coo_array(([1.0], ([0], [5])), shape=(10**9, 10**9)))
    assert Network.from_pandas(pd.DataFrame({"source": [0], "target": [10**9]})).n_nodes == 2
