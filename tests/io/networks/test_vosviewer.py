import csv
import json

import pytest

import pfjit

MAP = 'label;id;x;y;weight<Links>\n"oak; old";5;0.5;1;3\nelm;2;-1;0.25;4\nalone;9;0;0;0\n'


@pytest.mark.parametrize(
    ("network", "map_file"),
    [("a_network.txt", "a_map.txt"), ("net.txt", "map.txt"), ("planet.txt", "planet_map.txt")],
)
def test_the_map_is_found_and_repeated_pairs_add_up(read, links, tmp_path, network, map_file):
    (tmp_path / map_file).write_text(MAP)
    net = read("5\t2\t1.5\n2\t5\n2\t2\t0\n", network)
    assert (net.labels, net.similarity) == (("oak; old", "elm", "alone"), True)
    assert links(net) == [("oak; old", "elm", 2.5), ("elm", "elm", 0)]
    assert list(net.node_attributes) == ["id", "x", "y", "weight<Links>"]


def test_a_matrix_with_a_map_that_has_no_ids(read, links, tmp_path):
    (tmp_path / "items").write_text("label\na\nb\nc\nd\n")
    net = read(
        "0,2,0,0\n2,0,0,0\n0,0,0,1\n0,0,1,0", "a", format="vosviewer", nodes=tmp_path / "items"
    )
    assert links(net) == [("a", "b", 2), ("c", "d", 1)]


def test_ids_must_be_in_the_map(read, tmp_path):
    (tmp_path / "map.txt").write_text(MAP)
    with pytest.raises(pfjit.InputError, match=r"map\.txt: the links have the node '3'"):
        read("5,3,1", "network.txt")


def test_writing_keeps_ids_and_turns_numbers_into_scores(tmp_path):
    columns = {"id": [5, 2], "cluster": [1, 2], "age": [30, 4.5], "kind": ["tree", "bush"]}
    net = pfjit.Network.from_edges(
        [0], [1], [2], labels=["oak", "elm"], node_attributes=columns, similarity=True
    )
    with pytest.warns(pfjit.InputWarning, match="node attributes 'kind'"):
        pfjit.write(net, tmp_path / "network.txt", format="vosviewer")
    assert (tmp_path / "network.txt").read_text() == "5\t2\t2\n"
    assert (tmp_path / "map.txt").read_text().split() == [
        *("id", "label", "cluster", "score<age>"),
        *("5", "oak", "1", "30"),
        *("2", "elm", "2", "4.5"),
    ]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"directed": True}, "no direction"),
        ({"similarity": False}, "these are distances"),
        ({"weight": [-1]}, "negative"),
    ],
)
def test_losses_are_warned_of(tmp_path, parts, message):
    with pytest.warns(pfjit.InputWarning, match=message):
        pfjit.write(
            pfjit.Network.from_edges([0], [1], **parts), tmp_path / "a.zip", format="vosviewer"
        )
    assert pfjit.read(tmp_path / "a.zip").similarity is parts.get("similarity")


CLUSTERS = {
    "from 0": [0, 1, 1, 0],
    "large": [5000, 7, -1, 7],
    "fractions": [0.5, 1.5, 0.5, 2.0],
    "words": ["north <1>", "50% a,b", "é", "é"],
    "gaps": ["a", None, "b", "a"],
    "fit": [3, 1000, 1, 3],
}


def shown_clusters(path):
    if path.suffix == ".json":
        return [item["cluster"] for item in json.loads(path.read_bytes())["network"]["items"]]
    with path.with_name("map.txt").open(encoding="utf-8") as file:
        return [int(item["cluster"]) for item in csv.DictReader(file, delimiter="\t")]


def write_clusters(path, clusters):
    columns = {"cluster": clusters}
    net = pfjit.Network.from_edges(
        [0], [1], n_nodes=len(clusters), node_attributes=columns, similarity=True
    )
    pfjit.write(net, path, format="vosviewer")


@pytest.mark.parametrize("name", ["network.txt", "a.json"])
@pytest.mark.parametrize("clusters", CLUSTERS.values(), ids=CLUSTERS)
def test_clusters_run_from_1_and_read_back_as_they_were(tmp_path, name, clusters):
    write_clusters(tmp_path / name, clusters)
    shown = shown_clusters(tmp_path / name)
    assert all(1 <= number <= 1000 for number in shown)
    assert list(map(shown.index, shown)) == list(map(clusters.index, clusters))
    back = pfjit.read(tmp_path / name).node_attributes
    assert {key: values.tolist() for key, values in back.items()} == {"cluster": clusters}


@pytest.mark.parametrize("name", ["network.txt", "a.json"])
def test_too_many_clusters_share_the_last_number(tmp_path, name):
    clusters = [*range(1200), 1199]
    with pytest.warns(pfjit.InputWarning, match="smallest 201 as one"):
        write_clusters(tmp_path / name, clusters)
    shown = shown_clusters(tmp_path / name)
    assert (set(shown), shown[-1], shown.count(1000)) == (set(range(1, 1001)), 999, 201)
    assert pfjit.read(tmp_path / name).node_attributes["cluster"].tolist() == clusters


def test_clusters_that_were_changed_in_vosviewer_stay_so(read, tmp_path):
    (tmp_path / "map.txt").write_text("id,cluster,score<original cluster>\n1,1,0\n2,1,1\n")
    assert read("1,2,3", "network.txt").node_attributes["cluster"].tolist() == [1, 1]


@pytest.mark.parametrize("last_row", ["Total,,4", "3,Total,4"])
def test_a_total_in_the_map_warns(read, tmp_path, last_row):
    (tmp_path / "map.txt").write_text(f"id,label,weight\n1,a,2\n2,b,2\n{last_row}\n")
    with pytest.warns(pfjit.InputWarning, match="map.txt: 'Total' looks like a total"):
        read("1,2,3", "network.txt")


def test_a_total_among_the_links_warns_but_a_linked_term_does_not(read, tmp_path):
    with pytest.warns(pfjit.InputWarning, match="'Total' looks like a total"):
        read("1,2,3\nTotal,3", "a.txt", format="vosviewer")
    (tmp_path / "map.txt").write_text("id,label\n1,a\n2,total\n")
    assert read("1,2,3", "network.txt").labels == ("a", "total")
