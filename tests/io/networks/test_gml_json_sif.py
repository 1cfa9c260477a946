import json
import math

import networkx as nx
import pytest

import pfjit

AB = [{"id": "a"}, {"id": "b"}]


def link(source, target, **rest):
    return {"source": source, "target": target, "value": 2, **rest}


@pytest.mark.parametrize(
    "top",
    [
        {"nodes": AB, "links": [link("b", "a")]},
        {"nodes": AB, "links": [link(1, 0)]},
        {"nodes": AB, "links": [link(*AB[::-1])]},
        {"nodes": ["a", "b"], "edges": [link("b", "a", value="2")]},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [link(1, 0)]},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [link("b", "a")]},
        {"nodes": [{"id": 1, "name": "b"}, {"id": 2, "name": "a"}], "links": [link(1, 2)]},
        {"nodes": [{"id": 1, "label": "a"}, {"id": 0, "label": "b"}], "links": [link(0, 1)]},
        {"nodes": AB, "edges": [{"from": "b", "to": "a", "attributes": {"weight": 2}}]},
        [link("b", "a")],
    ],
)
def test_ends_are_ids_names_or_positions(read, links, top):
    net = read(json.dumps(top), "a.json")
    assert (links(net), net.directed, net.similarity) == ([("b", "a", 2)], False, None)


@pytest.mark.parametrize("name", ["a.json", "a.gml", "a.graphml"])
def test_a_time_is_not_the_weight(tmp_path, name):
    graph = nx.Graph(
        [("a", "b", {"when": 1700000000, "km": 2}), ("b", "c", {"when": 1700000900, "km": 3})]
    )
    if name == "a.json":
        (tmp_path / name).write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    else:
        getattr(nx, f"write_{name[2:]}")(graph, tmp_path / name)
    net = pfjit.read(tmp_path / name)
    assert (net.weight.tolist(), net._columns.weight) == ([2, 3], "km")


def test_numbered_ids_that_do_not_fit_the_ends_warn(read, links):
    top = {"nodes": [{"id": 1}, {"id": 2}], "links": [link(0, 1)]}
    with pytest.warns(pfjit.InputWarning, match="read as positions"):
        assert links(read(json.dumps(top), "a.json")) == [("1", "2", 2)]


@pytest.mark.parametrize(
    ("top", "message"),
    [
        ({"nodes": AB, "links": [link("a", "c")]}, "link 1 in the file has the end 'c'"),
        ({"nodes": AB * 2, "links": []}, "'a' is used again"),
        ({"nodes": AB, "links": [link("a", "b", weight="far")]}, "'far' is not a number"),
        ({"nodes": AB, "links": [link("a", "b", value=math.inf)]}, "infinite"),
        ({"nodes": AB, "links": [["a", "b"]]}, "list of objects"),
        ([[0, 1], [1, 0]], "no list named"),
    ],
)
def test_unusable_json(read, top, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(json.dumps(top), "a.json")


def test_vosviewer_json_has_the_attributes_of_a_map(read, links, tmp_path):
    items = [{"id": 7, "label": "a", "weights": {"Links": 3}, "scores": {"Year": 1.5}}, {"id": 2}]
    pairs = [{"source_id": 7, "target_id": 2, "strength": 2.5}, {"source_id": 2, "target_id": 7}]
    net = read(json.dumps({"network": {"items": items, "links": pairs}}), "a")
    assert (links(net), net.similarity) == ([("a", "2", 3.5)], True)
    assert list(net.node_attributes) == ["weight<Links>", "score<Year>", "id"]
    pfjit.write(net, tmp_path / "b.json", format="vosviewer")
    written = json.loads((tmp_path / "b.json").read_text())["network"]
    assert (written["items"][0], written["links"]) == (items[0], [pairs[0] | {"strength": 3.5}])


def test_gml_references_positions_and_styles(read, links):
    content = """graph [ directed 1 name "trees" # note
      node [ id 5 label "&quot;a&#233;&eacute; # ]&x;" graphics [ x 1.5 y -2 fill "#ff0000" ] ]
      node [ id 9 ] edge [ source 9 target 5 id 1 value 1.E-07 ] ]"""
    with pytest.warns(pfjit.InputWarning, match="blocks 'graphics'"):
        net = read(content, "a.gml")
    assert (links(net), net.directed) == ([("9", '"aéé # ]&x;', 1e-7)], True)
    assert (net.node_attributes["y"][0], dict(net.attributes)) == (-2, {"name": "trees"})


@pytest.mark.parametrize("name", ["a.gml", "a.json"])
def test_parallel_links_and_infinite_attributes(tmp_path, name):
    columns = {"limit": [math.inf, -math.inf]}
    net = pfjit.Network.from_edges([0, 0], [1, 1], [1e22, 2], link_attributes=columns, merge="keep")
    pfjit.write(net, path := tmp_path / name)
    back = pfjit.read(path, merge="keep")
    assert (back.weight.tolist(), list(back.link_attributes["limit"])) == (
        [1e22, 2],
        columns["limit"],
    )
    if name == "a.gml":
        graph = nx.read_gml(path)
    else:
        graph = nx.node_link_graph(json.loads(path.read_text(), parse_constant=int), edges="edges")
    assert [limit for *_, limit in graph.edges(data="limit")] == columns["limit"]


@pytest.mark.parametrize("name", ["a.sif", "a.txt"])
@pytest.mark.parametrize(("gap", "oak"), [(" ", "oak"), ("\t", "red oak")])
def test_sif(read, links, name, gap, oak):
    net = read(f"{oak}|pp|elm|7\nalone\n7|pd|elm\n".replace("|", gap), name)
    assert links(net) == [(oak, "elm", 1), (oak, "7", 1), ("7", "elm", 1)]
    assert (net.labels[-1], list(net.link_attributes["interaction"])) == (
        "alone",
        ["pp", "pp", "pd"],
    )


def test_a_node_named_like_a_kind_of_link_makes_no_sif(read, links):
    assert links(read("oak pp 2\nelm pp 3\n", "a.txt")) == [("oak", "pp", 2), ("elm", "pp", 3)]


@pytest.mark.parametrize("name", ["a.dist", "a.phy", "a.csv", "a.txt", "a"])
def test_phylip_is_told_by_its_content(read, links, name):
    assert links(read("3\na\nb\t1\nc\t2\t3\n", name)) == [
        ("a", "b", 1),
        ("a", "c", 2),
        ("b", "c", 3),
    ]
    assert links(read("a\tb\t0.5\n", name)) == [("a", "b", 0.5)]
