"""A map's positions, clusters, sizes and colours reach other programs, and come back."""

import json
import re

import networkx as nx
import pandas as pd
import pytest

import pfjit

LABELS = ["oak", "old elm", "ash", "yew"]
MAP = {
    "x": [-120.5, 0.1, 80.0, 3.0],
    "y": [7.25, -40.0, 1 / 3, 9.0],
    "cluster": [0, 0, 1, 2],
    "cluster_name": [
        '<b>"trees"</b>, 5% & more',
        '<b>"trees"</b>, 5% & more',
        "=café\tau lait",
        None,
    ],
    "size": [2.5, 5.0, 10.0, 5.0],
    "color": ["#2f6fb0", "#2f6fb0", "#e0762b", "#000010"],
    "frequency": [3, 12, 48, 12],
    "betweenness": [0.0, 1 / 3, 0.0, 0.0],
    "mean_year": [2001.5, None, 1999.25, 2010.0],
    "doi": ["10.1002/(sici)1097<1::aid>3.0.co;2-#", None, "10.1/a", None],
}


def write(path, columns=MAP, **keywords):
    columns = {name: pd.Series(values).to_numpy() for name, values in columns.items()}
    net = pfjit.Network.from_edges(
        [0, 1], [1, 2], [2, 3], labels=LABELS, similarity=True, node_attributes=columns
    )
    pfjit.write(net, path, **keywords)
    return str(path)


def listed(net):
    columns = net.node_attributes.items()
    return {name: [None if pd.isna(v) else v for v in values] for name, values in columns}


@pytest.mark.parametrize(
    ("name", "format"),
    [
        *((f"a.{extension}", None) for extension in ("gexf", "graphml", "net")),
        ("network.txt", "vosviewer"),
        ("a.json", "vosviewer-json"),
    ],
)
def test_a_map_reads_back_whole(tmp_path, name, format):
    back = pfjit.read(write(tmp_path / name, format=format))
    assert (list(back.labels), listed(back)) == (LABELS, MAP)
    assert back.node_attributes["cluster"].dtype == back.node_attributes["frequency"].dtype == "i8"


def test_networkx_sees_the_drawing_in_gexf(tmp_path):
    node = nx.read_gexf(write(tmp_path / "a.gexf")).nodes["ash"]
    position, colour = node["viz"]["position"], node["viz"]["color"]
    assert (position["x"], position["y"], node["viz"]["size"], node["cluster"]) == (
        80,
        1 / 3,
        10,
        1,
    )
    assert [colour[part] for part in "rgb"] == [0xE0, 0x76, 0x2B]


def test_gexf_draws_whole_sizes_and_colours_in_capitals(tmp_path):
    path = write(tmp_path / "a.gexf", {"size": [1, 2, 3, 4], "color": ["#E0762B"] * 4})
    viz = nx.read_gexf(path).nodes["ash"]["viz"]
    assert (viz["size"], viz["color"]["r"]) == (3, 0xE0)
    assert pfjit.read(path).node_attributes["size"].dtype == "i8"


@pytest.mark.filterwarnings("ignore:Could not add vertex ids")
def test_networkx_and_igraph_see_the_map_in_graphml(tmp_path):
    path = write(tmp_path / "a.graphml")
    names = ["x", "y", "cluster", "size", "color"]
    assert all([v for _, v in nx.read_graphml(path).nodes(name)] == MAP[name] for name in names)
    vertices = pytest.importorskip("igraph").Graph.Read_GraphML(path).vs
    assert all(vertices[name] == MAP[name] for name in names)


def test_networkx_and_igraph_see_the_drawing_in_pajek(tmp_path):
    path = write(tmp_path / "a.net")
    graph = nx.read_pajek(path)
    node = graph.nodes["ash"]
    assert (node["x"], node["ic"], node["x_fact"], node["y_fact"]) == (1, "RGBE0762B", "2", "2")
    assert graph.number_of_edges() == 2
    other = pytest.importorskip("igraph").Graph.Read_Pajek(path)
    node = other.vs[2]
    assert (node["x"], node["color"], node["xfact"], other.ecount()) == (1, "RGBE0762B", 2, 2)


@pytest.mark.parametrize(
    "columns",
    [
        {
            "frequency": [1, 2, 3, 4],
            "seen": [True, False, True, True],
            "code": ["007", "", "a\nb", "1"],
        },
        {"color": MAP["color"], "size": MAP["size"]},
        {**MAP, "pajek_ic": ["Red"] * 4, "pajek_shape": ["box", None, None, "ellipse"]},
        {**MAP, "color": ["red"] * 4, "size": [0, -1, 2, 4]},
    ],
)
def test_pajek_keeps_any_node_attributes(tmp_path, columns):
    assert listed(pfjit.read(write(tmp_path / "a.net", columns))) == columns


@pytest.mark.parametrize(
    ("old", "new"), [('3 "ash"', '3 "fir"'), ('"48"', '"many"'), (r"\]\r", "\r")]
)
def test_pajek_comments_that_no_longer_fit_are_skipped(tmp_path, old, new):
    write(path := tmp_path / "a.net")
    path.write_bytes(re.sub(old.encode(), new.encode(), path.read_bytes()))
    with pytest.warns(pfjit.InputWarning, match="no longer match the vertices"):
        assert "frequency" not in pfjit.read(path).node_attributes


def test_a_colour_changed_by_hand_is_not_lost(tmp_path):
    write(path := tmp_path / "a.net")
    path.write_bytes(path.read_bytes().replace(b"RGBE0762B", b"Red"))
    assert pfjit.read(path).node_attributes["pajek_ic"][2] == "Red"


def test_vosviewer_gets_weights_scores_links_and_clusters(tmp_path):
    write(tmp_path / "network.txt", format="vosviewer")
    table = pd.read_csv(tmp_path / "map.txt", sep="\t")
    assert table.filter(like="weight").columns[0] == "weight<frequency>"
    assert table.filter(like="score").columns[0] == "score<mean year>"
    assert table.loc[2, ["x", "cluster", "url"]].tolist() == [80, 2, "https://doi.org/10.1/a"]
    assert "<b>" not in table.loc[0, "description"]

    write(tmp_path / "a.json", format="vosviewer")
    top = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))
    item = top["network"]["items"][2]
    assert (item["weights"]["frequency"], item["scores"]["mean year"]) == (48, 1999.25)
    assert top["network"]["clusters"][1] == {"cluster": 2, "label": MAP["cluster_name"][2]}
    assert top["config"]["color_schemes"]["cluster_colors"][1] == {"cluster": 2, "color": "#e0762b"}


def test_vosviewers_own_columns_stay_as_they_are(tmp_path):
    columns = {"url": ["https://doi.org/10.1/a"] * 4, "description": ["<b>a</b>"] * 4}
    assert (
        listed(pfjit.read(write(tmp_path / "network.txt", columns, format="vosviewer"))) == columns
    )


@pytest.mark.filterwarnings("error")
def test_an_attribute_without_values_is_no_loss(tmp_path):
    path = write(tmp_path / "network.txt", {"doi": [None] * 4}, format="vosviewer")
    assert not pfjit.read(path).node_attributes
