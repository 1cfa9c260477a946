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
    net = pfjit.Network.from_edges([0], [1], [2], labels=["oak", "elm"], node_attributes=columns)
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
    assert pfjit.read(tmp_path / "a.zip").similarity is True
