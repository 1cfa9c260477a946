import csv
import html
import io
import random
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pfjit
from pfjit._io import write_csv, write_table

AWKWARD = [
    *("NA", "nan", "007", "1e5", "-1", "0", "1", "2", "3", "source", "target", "weight"),
    *("sep=;", "*Edges", "&#34;", "\\n", "=1+1", "'="),
    *"é电😀\"',;|\t\n\r\\%#@+-{} \u00a0\ufeff\u2028\x1a",
]
LAYOUTS = [
    ("a.net", None),
    ("a.csv", None),
    ("a.tsv.gz", None),
    ("a.csv", "matrix"),
    ("a.tsv", "matrix"),
    ("a.graphml.bz2", None),
    ("a.gexf.zip", None),
    ("a.gml", None),
    ("a.json", None),
    ("a.xlsx", None),
    ("a.xlsx", "matrix"),
]


def random_network(seed, **options):
    """Return a ring with chords and loops, with awkward labels and weights of every size."""
    rng = random.Random(seed)
    n = rng.randint(1, 6)
    labels = {}
    while len(labels) < n:
        labels["".join(rng.choices(AWKWARD, k=rng.choice([1, 1, 2, 4])))] = None
    pairs = {(k, (k + 1) % n) for k in range(n)} | {(rng.randrange(n), rng.randrange(n))}
    source, target = zip(*sorted(pairs), strict=True)
    sizes = [1, 1.234, 1000, -rng.random(), rng.random() * 10.0 ** rng.randint(-300, 300)]
    weight = rng.choices(sizes, k=len(pairs))
    return pfjit.Network.from_edges(source, target, weight, labels=labels, merge="min", **options)


@pytest.mark.filterwarnings("ignore:.*are two nodes", "ignore:.*directed=True")
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("name", "layout"), LAYOUTS)
def test_round_trip(tmp_path, both_ways, links, name, layout, directed):
    for seed in range(25 if name == "a.xlsx" else 100):
        net = random_network(seed, directed=directed)
        if name.startswith(("a.gr", "a.ge")) and "\x1a" in "".join(net.labels):
            continue  # XML has no such character.
        pfjit.write(net, tmp_path / name, layout=layout)
        back = pfjit.read(tmp_path / name, directed=True if directed and layout else None)
        assert back.directed == directed
        if layout:
            assert back.labels == net.labels
            np.testing.assert_array_equal(back.to_matrix(), net.to_matrix())
        else:
            assert links(back) == links(net)


@pytest.mark.filterwarnings("ignore:.*are two nodes", "ignore:.*not positive", "ignore:.*negative")
@pytest.mark.parametrize("format", ["nwb", "prx", "vosviewer"])
def test_labels_read_back_unchanged_unless_writing_warns(tmp_path, both_ways, format):
    outcomes = set()
    for seed in range(100):
        net = random_network(seed)
        with warnings.catch_warnings(record=True) as caught:
            warnings.filterwarnings("always", ".*is written as")
            pfjit.write(net, tmp_path / "a.txt", format=format)
        back = pfjit.read(tmp_path / "a.txt")
        assert (back.labels == net.labels) != bool(caught)
        np.testing.assert_array_equal(back.to_matrix(), net.to_matrix())
        outcomes.add(bool(caught))
    assert outcomes == ({False} if format == "vosviewer" else {False, True})


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("similarity", [False, True, "linear", "log"])
@pytest.mark.parametrize(
    "extension",
    [
        "net",
        "nwb",
        "xlsx",
        "graphml",
        "gexf",
        "gml",
        "json",
        "mtx",
        "gr",
        "prx",
        "prx.zip",
        "prx.xlsx",
    ],
)
@pytest.mark.filterwarnings("ignore:.*whole ones")
def test_meaning_direction_and_isolated_nodes_survive(tmp_path, extension, similarity, directed):
    net = pfjit.Network.from_edges(
        [0, 1, 2],
        [1, 2, 1],
        [0.1 + 0.2, 1 / 3, 1e-300],
        labels="1234",
        directed=directed,
        merge="max",
        similarity=similarity,
    )
    pfjit.write(net, tmp_path / f"a.{extension}")
    back = pfjit.read(tmp_path / f"a.{extension}")
    assert (back.similarity, back.directed, back.labels) == (similarity, directed, net.labels)
    np.testing.assert_array_equal(back.to_matrix(), net.to_matrix())


@pytest.mark.parametrize(
    "extension", ["net", "nwb", "xlsx", "graphml", "gexf", "gml", "json", "mtx", "gr", "prx"]
)
@pytest.mark.parametrize("n_nodes", [0, 2])
@pytest.mark.filterwarnings("ignore:.*no links")
def test_a_network_without_links(tmp_path, extension, n_nodes):
    pfjit.write(pfjit.Network.from_edges([], [], n_nodes=n_nodes), tmp_path / f"a.{extension}")
    back = pfjit.read(tmp_path / f"a.{extension}")
    assert (back.n_nodes, back.n_links) == (n_nodes, 0)


@pytest.mark.parametrize("extension", ["nwb", "xlsx", "graphml", "gexf", "gml", "json"])
def test_attributes_survive_pruning(tmp_path, links, extension):
    nodes = {
        "id": [7, 3, 12, 40],
        "x": [0.1, -2.5, 1e-7, 4.0],
        "y": [0.5, 0.25, 1 / 3, 9.0],
        "year": [1999, None, 2004, -5],
        "color": ["#ff0080", None, "#000000", "#123456"],
        "note": ["=1+1", "<a> & b", None, "007"],
    }
    spare = {"label": ["road", None, "rail"], "lanes": [1, 2, 3], "share": [0.5, 0.125, 0.75]}
    net = pfjit.Network.from_edges(
        [0, 1, 0],
        [1, 2, 2],
        [1, 2, 9],
        labels=["a", "b", "a", "alone"],
        node_attributes=nodes,
        link_attributes=spare,
    )
    pfjit.write(pfjit.pfnet(net), tmp_path / f"a.{extension}")
    back = pfjit.read(tmp_path / f"a.{extension}")
    assert (back.labels, links(back)) == (net.labels, [("a", "b", 1), ("b", "a", 2)])

    def listed(columns):
        return {
            name: [None if pd.isna(v) else v for v in values] for name, values in columns.items()
        }

    assert listed(back.node_attributes) == nodes
    assert listed(back.link_attributes) == {name: values[:2] for name, values in spare.items()}


@pytest.fixture(params=[None, False, True, "linear", "log"])
def pajek_file(request, tmp_path):
    net = pfjit.Network.from_edges(
        [0, 1],
        [1, 2],
        [0.1 + 0.2, 1e-7],
        labels=['the "old" mill', "café", "C:\\new", "alone"],
        similarity=request.param,
        node_attributes={"x": [0.5, 0, 1, None], "y": [0.25, 1, 0, None], "z": [0, 0, 1, None]},
    )
    pfjit.write(net, tmp_path / "a.net")
    return net, str(tmp_path / "a.net")


def test_pajek_keeps_meaning_coordinates_and_isolated_nodes(pajek_file):
    net, path = pajek_file
    back = pfjit.read(path)
    assert (back.similarity, back.labels) == (net.similarity, net.labels)
    for axis in "xyz":
        expected = net.node_attributes[axis].astype(float)
        np.testing.assert_array_equal(back.node_attributes[axis], expected)


def test_networkx_reads_pajek(pajek_file, links):
    net, path = pajek_file
    graph = nx.relabel_nodes(nx.read_pajek(path), html.unescape)
    assert (tuple(graph), graph.is_directed()) == (net.labels, False)
    assert list(graph.edges(data="weight")) == links(net)
    assert graph.nodes[net.labels[0]]["y"] == 0.25


def test_igraph_reads_pajek(pajek_file):
    net, path = pajek_file
    graph = pytest.importorskip("igraph").Graph.Read_Pajek(path)
    assert tuple(map(html.unescape, graph.vs["name"])) == net.labels
    assert (graph.get_edgelist(), graph.es["weight"]) == ([(0, 1), (1, 2)], net.weight.tolist())


def test_pajek_keeps_repeated_and_empty_labels(tmp_path):
    pfjit.write(pfjit.Network.from_edges([0], [2], labels=["a", "", "a"]), tmp_path / "a.net")
    back = pfjit.read(tmp_path / "a.net")
    assert (back.labels, back.target.tolist()) == (("a", "", "a"), [2])


def test_no_text_can_run_as_a_formula():
    for seed in range(100):
        net, stream = random_network(seed), io.BytesIO()
        write_csv(net, stream)
        _, *rows = csv.reader(io.StringIO(stream.getvalue().decode(), newline=""))
        for (cell, _, weight), node, expected in zip(rows, net.source, net.weight, strict=True):
            assert cell in (net.labels[node], "'" + net.labels[node])
            assert float(weight) == expected
            assert not cell.lstrip().startswith(tuple("=+-@")) or np.isfinite(float(cell))


def test_edge_list_columns(read):
    attributes = {"type": ["road"], "weight": [3], "2020": [0.5], "=x": ["=y"], "gap": [None]}
    net = pfjit.Network.from_edges([0], [1], [2], directed=True, link_attributes=attributes)
    write_csv(net, stream := io.BytesIO())
    assert stream.getvalue() == (
        b"source,target,weight,type_,weight_,2020,'=x,gap,type\n0,1,2,road,3,0.5,'=y,,directed\n"
    )
    back = read(stream.getvalue())
    assert [list(values) for values in back.link_attributes.values()] == list(attributes.values())


def test_pandas_reads_a_matrix(tmp_path):
    net = pfjit.Network.from_edges([0, 1], [1, 2], [0.125, 7], labels=["a, b", 'c"', "é"])
    pfjit.write(net, tmp_path / "a.csv", layout="matrix")
    frame = pd.read_csv(tmp_path / "a.csv", index_col=0)
    assert tuple(frame.index) == tuple(frame.columns) == net.labels
    np.testing.assert_array_equal(frame, net.to_matrix(np.nan))


def test_write_table():
    rows = [[np.int64(-1), "=1+1", np.float64(0.1), None], [True, "a\tb", -2.0, np.nan]]
    write_table(["rank", "@path", "weight", "note"], rows, stream := io.BytesIO(), delimiter="\t")
    assert (
        stream.getvalue() == b"rank\t'@path\tweight\tnote\n-1\t'=1+1\t0.1\t\nTrue\t\"a\tb\"\t-2\t\n"
    )


def test_nodes_with_the_same_label_stay_apart_in_an_edge_list(tmp_path):
    net = pfjit.Network.from_edges([0, 2], [1, 3], labels=["a", "a", "a (1)", ""])
    with pytest.warns(pfjit.InputWarning, match="renames 3 nodes"):
        pfjit.write(net, tmp_path / "a.csv")
    assert pfjit.read(tmp_path / "a.csv").labels == ("a (1)_", "a (2)", "a (1)", "(4)")


@pytest.mark.parametrize(
    ("name", "layout", "parts", "message"),
    [
        ("a.csv", None, {"n_nodes": 4}, "2 isolated nodes"),
        ("a.csv", None, {"node_attributes": {"x": [1, 2]}}, "node attributes 'x'"),
        ("a.net", None, {"link_attributes": {"year": [1]}}, "link attributes 'year'"),
        ("a.mtx", None, {"labels": "ab"}, "leaves out their labels"),
        ("a.mtx", None, {"source": [0, 0], "target": [1, 1]}, "parallel links"),
        ("a.gr", None, {"weight": [0.5]}, "whole ones"),
        ("a.gr", None, {"link_attributes": {"year": [1]}}, "link attributes 'year'"),
        ("a.prx", None, {"node_attributes": {"age": [1, 2]}}, "node attributes 'age'"),
        ("a.prx.csv", None, {"similarity": True}, "for distances"),
        ("a.nwb", None, {"node_attributes": {"an age": [1, 2]}}, "written as 'an_age'"),
        ("a.graphml", None, {"labels": ["a", "\x01"]}, "XML cannot hold 1 text"),
        ("a.xlsx", None, {"labels": ["a", ""]}, "empty label"),
        ("a.csv", "matrix", {"weight": [0]}, "zeros='link'"),
        ("a.csv", "matrix", {"directed": True}, "directed=True"),
        ("a.csv", "matrix", {"source": [0, 0], "target": [1, 1]}, "parallel links"),
    ],
)
def test_losses_are_warned_of(tmp_path, name, layout, parts, message):
    net = pfjit.Network.from_edges(**{"source": [0], "target": [1], **parts})
    with pytest.warns(pfjit.InputWarning, match=message):
        pfjit.write(net, tmp_path / name, layout=layout)
