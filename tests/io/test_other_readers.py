"""Other programs read what pfjit writes, and pfjit reads what they write."""

import csv
import json
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

import pfjit

LABELS = ["=1+1", "café <&> 'bar'", "007", "alone"]
LINKS = [(0, 1, 0.1 + 0.2), (2, 1, 1e-7), (2, 2, 3)]
NAMED = [(LABELS[source], LABELS[target], weight) for source, target, weight in LINKS]


@pytest.fixture(params=[False, True], ids=["undirected", "directed"])
def directed(request):
    return request.param


@pytest.fixture
def written(tmp_path, directed):
    def written(name, labels=LABELS, rich=True, **options):
        net = pfjit.Network.from_edges(
            *zip(*LINKS, strict=True),
            n_nodes=4,
            labels=labels,
            directed=directed,
            similarity=True,
            node_attributes={"x": [0.5, 1, 2, 3.0], "y": [4, 5, 6, 7.5], "big": [True] * 4}
            if rich
            else {},
            link_attributes={"year": [1999, 2000, 2001]} if rich else {},
        )
        pfjit.write(net, tmp_path / name, **options)
        return str(tmp_path / name)

    return written


@pytest.fixture
def igraph():
    return pytest.importorskip("igraph", reason="igraph is copyleft, and so only in the dev extra")


def matrix(directed):
    cells = np.zeros((4, 4))
    for source, target, weight in LINKS:
        cells[source, target] = weight
    return cells if directed else np.maximum(cells, cells.T)


@pytest.mark.parametrize("extension", ["graphml", "gexf"])
def test_networkx_reads_xml(written, directed, extension):
    graph = getattr(nx, f"read_{extension}")(written(f"a.{extension}"))
    graph = nx.relabel_nodes(graph, dict(graph.nodes(data="label")))
    assert (list(graph), graph.is_directed()) == (LABELS, directed)
    np.testing.assert_array_equal(nx.to_numpy_array(graph), matrix(directed))
    node = graph.nodes["alone"]
    assert (node["viz"]["position"] if extension == "gexf" else node)["y"] == 7.5
    assert (node["big"], graph["007"]["007"]["year"]) == (True, 2001)


@pytest.mark.parametrize("extension", ["graphml", "gexf", "gml", "pajek"])
def test_what_networkx_writes_is_read(tmp_path, directed, extension):
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(LABELS, kind="tree")
    graph.add_weighted_edges_from(NAMED, note="a b")
    getattr(nx, f"write_{extension}")(graph, tmp_path / "a")
    net = pfjit.read(tmp_path / "a")
    assert (list(net.labels), net.directed) == (LABELS, directed)
    np.testing.assert_array_equal(net.to_matrix(0), matrix(directed))
    assert (set(net.node_attributes["kind"]), set(net.link_attributes["note"])) == (
        {"tree"},
        {"a b"},
    )


@pytest.mark.parametrize(
    ("labels", "own_ids", "expected"),
    [
        (["oak", "Łódź-1.电"], None, ["oak", "Łódź-1.电"]),
        (["oak", "old elm"], None, ["n0", "n1"]),
        (["oak", "x²"], ["k1", "k2"], ["k1", "k2"]),
        (["oak", "a/b"], ["k 1", "k 2"], ["n0", "n1"]),
    ],
)
def test_graphml_ids_are_name_tokens(tmp_path, labels, own_ids, expected):
    columns = {"id": own_ids} if own_ids else {}
    net = pfjit.Network.from_edges([0], [1], labels=labels, node_attributes=columns)
    pfjit.write(net, path := tmp_path / "a.graphml")
    assert list(nx.read_graphml(path)) == expected
    back = pfjit.read(path)
    assert list(back.labels) == labels
    assert {name: list(values) for name, values in back.node_attributes.items()} == columns


@pytest.mark.parametrize("extension", ["gml", "json"])
def test_networkx_reads_gml_and_json(written, directed, extension):
    path = written(f"a.{extension}")
    if extension == "gml":
        graph = nx.read_gml(path)
    else:
        graph = nx.node_link_graph(json.loads(Path(path).read_bytes()), edges="edges")
    assert (list(graph), graph.is_directed()) == (LABELS, directed)
    np.testing.assert_array_equal(nx.to_numpy_array(graph), matrix(directed))
    node = graph.nodes["alone"]
    assert (node.get("graphics", node)["y"], graph["007"]["007"]["year"]) == (7.5, 2001)


@pytest.mark.parametrize("key", ["links", "edges"])
def test_what_networkx_writes_as_json_is_read(read, directed, key):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(LABELS)
    graph.add_weighted_edges_from(NAMED, weight="km")
    net = read(json.dumps(nx.node_link_data(graph, edges=key)), "a")
    assert (list(net.labels), net.directed, net._columns.weight) == (LABELS, directed, "km")
    np.testing.assert_array_equal(net.to_matrix(0), matrix(directed))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_igraph_reads_and_writes_gml(igraph, written, directed):
    labels = ['a "b" & c', "d", "007", "alone"]
    graph = igraph.Graph.Read_GML(path := written("a.gml", labels))
    assert (graph.vs["label"], graph.es["year"]) == (labels, [1999, 2000, 2001])
    assert (graph.is_directed(), graph.es["weight"]) == (directed, [link[2] for link in LINKS])
    graph.vs["name"] = graph.vs["label"]
    del graph.vs["label"]
    graph.write_gml(path)
    net = pfjit.read(path)
    assert (list(net.labels), net.similarity) == (labels, True)
    np.testing.assert_allclose(net.to_matrix(0), matrix(directed), rtol=1e-14)


def test_igraph_reads_and_writes_graphml(igraph, written, directed):
    graph = igraph.Graph.Read_GraphML(path := written("a.graphml"))
    assert (graph.vs["label"], graph.es["year"]) == (LABELS, [1999, 2000, 2001])
    assert (graph.is_directed(), graph.es["weight"]) == (directed, [link[2] for link in LINKS])
    graph.vs["name"] = graph.vs["label"]
    del graph.vs["label"]
    graph.write_graphml(path)
    net = pfjit.read(path)
    assert (list(net.labels), net.similarity) == (LABELS, True)


def test_igraph_reads_pajek_drawing_keys(igraph, read, tmp_path):
    net = read('*Vertices 2\n1 a 0 1 box ic Red\n2 b\n*Arcs\n1 2 3 l "x y" w 2', "a.net")
    pfjit.write(net, tmp_path / "b.net")
    graph = igraph.Graph.Read_Pajek(str(tmp_path / "b.net"))
    assert (graph.vs[0]["shape"], graph.vs[0]["color"], graph.es["label"]) == (
        "box",
        "Red",
        ["x y"],
    )


def test_scipy_reads_matrix_market(written, directed):
    entries = scipy.io.mmread(written("a.mtx", labels=None, rich=False))
    np.testing.assert_array_equal(entries.toarray(), matrix(directed))


@pytest.mark.parametrize("storage", [np.array, sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_what_scipy_writes_is_read(tmp_path, storage, symmetry):
    half = np.triu(np.arange(16.0).reshape(4, 4), 1)
    cells = half + half.T * {"general": 2, "symmetric": 1, "skew-symmetric": -1}[symmetry]
    scipy.io.mmwrite(tmp_path / "a.mtx", storage(cells), symmetry=symmetry)
    net = pfjit.read(tmp_path / "a.mtx")
    assert net.directed == (symmetry != "symmetric")
    np.testing.assert_array_equal(net.to_matrix(0), cells)


def test_openpyxl_reads_text_as_text(written):
    book = openpyxl.load_workbook(written("a.xlsx"))
    assert [row[:3] for row in book["links"].values] == [("source", "target", "weight"), *NAMED]
    assert [cell.data_type for cell in book["links"][2][:3]] == ["s", "s", "n"]
    assert list(book["nodes"].values)[-1][:4] == ("alone", "alone", 3, 7.5)


@pytest.mark.filterwarnings("ignore:.*directed=True")
@pytest.mark.parametrize("name", ["a.xlsx", "a.prx.xlsx"])
def test_pandas_reads_a_sheet_with_a_matrix(written, directed, name):
    frame = pd.read_excel(written(name, rich=False, layout="matrix"), index_col=0)
    assert list(frame.columns) == LABELS
    np.testing.assert_array_equal(frame.fillna(0), matrix(directed))


# No library reads the remaining formats, so general ones take their rows apart.


@pytest.mark.filterwarnings("ignore:.*whole ones")
def test_dimacs_rows(written, directed):
    path = written("a.gr", labels=None, rich=False)
    problem, *arcs = (
        pd.read_csv(path, sep=" ", comment="c", header=None, dtype=str).to_numpy().tolist()
    )
    cells = np.zeros((4, 4))
    for _, tail, head, weight in arcs:
        cells[int(tail) - 1, int(head) - 1] += float(weight)
    assert problem == ["p", "sp", "4", str(len(arcs))]
    np.testing.assert_array_equal(cells, matrix(directed))


def test_nwb_rows(written, directed, tmp_path):
    written("a.nwb")
    rows = [
        shlex.split(line, comments=True)
        for line in (tmp_path / "a.nwb").read_text("utf-8").splitlines()
    ]
    assert rows[1:3] == [
        ["*Nodes", "4"],
        ["id*int", "label*string", "x*float", "y*float", "big*string"],
    ]
    assert [row[1] for row in rows[3:7]] == LABELS
    assert rows[7] == ["*DirectedEdges" if directed else "*UndirectedEdges", "3"]
    assert rows[8] == ["source*int", "target*int", "weight*float", "year*int"]
    assert [(int(a) - 1, int(b) - 1, float(w)) for a, b, w, _ in rows[9:]] == LINKS


def test_proximity_rows(written, directed, tmp_path):
    rows = np.loadtxt(written("a.prx.txt", rich=False), skiprows=9)
    assert [(a - 1, b - 1, w) for a, b, w in rows] == LINKS
    header = (tmp_path / "a.prx.txt").read_text().splitlines()[:9]
    assert header[:3] + header[4:8] == [
        "data",
        "similarities",
        "4 terms",
        "1e-07 minimum",
        "3 maximum",
        "list",
        "3 pairs",
    ]
    assert header[8] == ("nonsymmetric" if directed else "symmetric")
    assert (tmp_path / "a.trm.txt").read_text("utf-8").splitlines() == LABELS


@pytest.mark.filterwarnings("ignore:.*no direction", "ignore:.*leaves out")
def test_vosviewer_rows(written, tmp_path):
    rows = np.loadtxt(written("a_network.txt", format="vosviewer"), delimiter="\t")
    assert [(a - 1, b - 1, w) for a, b, w in rows] == LINKS
    with (tmp_path / "a_map.txt").open(encoding="utf-8", newline="") as file:
        items = list(csv.DictReader(file, delimiter="\t"))
    assert items[3] == {"id": "4", "label": "alone", "x": "3", "y": "7.5"}
