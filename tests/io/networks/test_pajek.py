from pathlib import Path

import numpy as np
import pytest

import pfjit

THREE = "*Vertices 3\n1 a\n2 b\n3 c\n"


@pytest.mark.parametrize(
    ("sections", "options", "directed", "expected"),
    [
        ("*EDGES 3\n1\t2\n-2 3 -1,5", {}, False, ["ab1", "bc-1.5"]),
        ("*Edges\n1 2 c Red\n2 3 [1-4]\n1 3 0 % note", {}, False, ["ab1", "bc1", "ac0"]),
        ("*Edgeslist\n1 2 3\n2\n3 3", {}, False, ["ab1", "ac1", "cc1"]),
        ("*Arcslist :2\n-1 2 3", {}, True, ["ab1", "ac1"]),
        ("*Arcs\n7: 1 2 4\n*Edges\n3 3 2\n2 3 5", {}, True, ["ab4", "cc2", "bc5", "cb5"]),
        ("*Arcs\n1 2 4\n2 1 4", {"directed": False}, False, ["ab4"]),
        ("*Edges\n1 2 4", {"directed": True}, True, ["ab4", "ba4"]),
        ("*Edges\n1 2 4\n2 1 3", {"merge": "sum"}, False, ["ab7"]),
        ("*Matrix\n0 2 0\n0 0 3\n0 0 0", {}, True, ["ab2", "bc3"]),
        ("*Matrix\n0 2\n0 2 0 3 0 3 0", {}, False, ["ab2", "bc3"]),
        ("*Matrix\n0 2 0\n2 0 3\n0 3 0", {"zeros": "link"}, False, ["ab2", "ac0", "bc3"]),
        ("*Arcs", {}, True, []),
    ],
)
def test_link_sections(read, links, sections, options, directed, expected):
    net = read(THREE + sections, "a.net", **options)
    assert net.directed == directed
    assert [f"{source}{target}{weight:g}" for source, target, weight in links(net)] == expected


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ('""', ""),
        ("%d", "%d"),
        ('"the "slow" route"', 'the "slow" route'),
        ('"a "b" "c" d"', 'a "b" "c" d'),
        ('"5" disk"', '5" disk'),
        (r'"say \"a\" \"b\""', 'say "a" "b"'),
        ('"C:\\temp\\"', "C:\\temp\\"),
        (r'"two\nlines &#233; &amp;"', "two\nlines é &amp;"),
    ],
)
def test_labels(read, written, label):
    net = read(f"*Vertices 3\n3 {written} 0.5 0.25\n1 {written}\n*Edges", "a.net")
    assert net.labels == (label, "2", label)
    np.testing.assert_array_equal(net.node_attributes["y"], [np.nan, np.nan, 0.25])


def test_drawing_values_are_not_coordinates(read):
    net = read('*Vertices 2\n1 "a" x_fact 3 ic "Light Red"\n2 "b" 1 2 box\n*Edges', "a.net")
    assert net.labels == ("a", "b")
    assert list(net.node_attributes) == ["x", "y", "pajek_x_fact", "pajek_ic", "pajek_shape"]
    np.testing.assert_array_equal(net.node_attributes["x"], [np.nan, 1])


def test_drawing_keys_times_and_relations_survive_pruning(read, tmp_path):
    lines = [
        "*Vertices 3",
        '1 "a" 0.5 0.25 box x_fact 3 ic "Light Red" [1-4,7]',
        '2 "b" ic Blue',
        '3 "c"',
        '*Edges :1 "rail way"',
        '1 2 1 w 2.5 l "the &#34;fast&#34; line" [2-*]',
        "1 3 9 c Red",
        "*Edges :7",
        "2 3 2 [ 3 ]",
    ]
    pfjit.write(pfjit.pfnet(read("\n".join(lines), "a.net")), tmp_path / "b.net")
    lines.remove("1 3 9 c Red")
    assert (tmp_path / "b.net").read_text().splitlines() == lines


def test_a_row_can_name_its_relation_and_other_keys(read):
    content = f'{THREE}*Arcs :1 "bus"\n*Arcs :2\n1: 1 2 4 year 1999\n2 3 5 by "A B" % note'
    found = read(content, "a.net").link_attributes
    assert found["pajek_relation"].tolist() == [1, 2]
    assert found["pajek_relation_name"].tolist() == ["bus", None]
    assert (found["year"][0], found["by"].tolist()) == (1999, [None, "A B"])


def test_partitions_and_vectors_become_attributes():
    found = pfjit.read(Path(__file__).parents[1] / "cases" / "09_project.paj").node_attributes
    assert {name: values.tolist() for name, values in found.items()} == {
        "zones.clu": [1, 1, 2],
        "tolls.vec": [0.5, 2, 1],
    }


def test_two_modes_survive(read, links, tmp_path):
    net = read("*Vertices 3 1\n*Matrix\n0 4", "a.net")
    pfjit.write(net, tmp_path / "b.net")
    for found in (net, pfjit.read(tmp_path / "b.net")):
        assert (links(found), found.directed) == ([("1", "3", 4)], False)
        assert found.node_attributes["mode"].tolist() == [1, 2, 2]


def test_only_the_first_network_of_a_project_is_read(read, links):
    content = f"*Network my first\n{THREE}*Edges\n1 2\n*Network second\n{THREE}*Edges\n2 3"
    with pytest.warns(pfjit.InputWarning, match="line 8: another network"):
        net = read(content, "a.paj")
    assert (links(net), net.attributes["name"]) == ([("a", "b", 1)], "my first")


def test_the_caller_overrules_the_meaning_in_the_file(read):
    content = f"% weights: similarity\n{THREE}*Edges"
    assert read(content, "a.net").similarity is True
    assert read(content, "a.net", similarity=False).similarity is False


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('*Vertices 1\n1 "open end\n*Edges', "line 2: the label .* no closing quote"),
        (THREE + "*Edges\n1 2 3 c Light Red", "line 6: the last word of 'c Light Red'"),
        (THREE + "*Edges\n*Cluster some\n1\n*Vector v\n*Vertices 3\n1\n2\n3", "line 6: .* skipped"),
        (THREE, "check that it is whole"),
        (THREE + "*Edges\n1 2 3\n1 2 4", "parallel links differ"),
    ],
)
def test_warnings(read, content, message):
    with pytest.warns(pfjit.InputWarning, match=message):
        read(content, "a.net")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (THREE + "*Edges\n1 4 2", "line 6: node '4' is out of range"),
        (THREE + "*Edges\n0 1 2", "line 6: node '0' is out of range"),
        (THREE + "*Edgeslist\n1 2 9", "line 6: node '9' is out of range"),
        (THREE + "*Edges\n1 b 2", "line 6: 'b' is not a node number"),
        (THREE + "*Edges\n1 2.5", "line 6: '2.5' is not a node number"),
        (THREE + "*Edges\n1 2\n3", "line 7: '3' is not a link"),
        (THREE + "*Edges\n1 2 NaN", "line 6: the weight 'NaN'"),
        (THREE + "*Edges\n1 2 1.2.3", "line 6: the weight '1.2.3'"),
        (THREE + "*Edges\n1 2 3 1", "line 6: '1 2 3 1' has too many numbers"),
        (THREE + "*Egdes\n1 2", r"line 5: cannot read a '\*Egdes' section"),
        (THREE + "*Matrix\n0 1 1\n1 0 1", "line 5: .* needs 3 rows of 3 cells"),
        (THREE + "*Matrix\n0 1 1 1\n0 1\n1 1 0", "line 6: the row .* 3 cells"),
        (THREE + "*Matrix\n0 1 1\n1 0 x\n1 1 0", "line 7: the matrix cell 'x'"),
        ("*Vertices 2\n1 New York", "line 2: 'York' .* double quotes"),
        ("*Vertices 2\n1 Route 66", "line 2: .* double quotes"),
        ("*Vertices 1000000000000", "line 1: '1000000000000' nodes are over the limit"),
        ("*Vertices 100000000", "line 1: '100000000' nodes are over the limit"),
        ("*Vertices many", "line 1: 'many' is not a number of nodes"),
        ("*Vertices", "line 1: .* lacks the number"),
        ("*Vertices 2 3", "line 1: the first mode has '3' of only 2"),
        ("*Edges\n1 2", r"line 1: expected \*Vertices"),
        ("a,b,1", "format='csv'"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.net")


@pytest.mark.parametrize(
    "x", [[-3.5, 0.1, 1200.0, np.nan], [7.0, 7.0, 7.0, np.nan], [-1.7e308, 1.7e308, 0, np.nan]]
)
def test_coordinates_are_written_from_0_to_1_and_read_back_exactly(tmp_path, x):
    columns = {"x": x, "y": [2.0, 2.0, 2.0, np.nan]}
    net = pfjit.Network.from_edges([0], [1], n_nodes=4, node_attributes=columns)
    pfjit.write(net, path := tmp_path / "a.net")
    lines = path.read_text().partition("*Vertices 4\n")[2].splitlines()[:3]
    placed = np.array([line.split()[2:] for line in lines], float)
    assert (placed.shape, placed.min(), placed.max()) == ((3, 2), 0, 0 if x[0] == x[1] else 1)
    np.testing.assert_equal(dict(pfjit.read(path).node_attributes), columns)


def test_vertices_that_were_moved_keep_their_new_places(read):
    notes = "% original coordinates: 0 0\n% original coordinates: 8 4\n"
    for y, expected in ((0.5, [0, 4]), (0.75, [0, 0.75])):
        net = read(f"{notes}*Vertices 2\n1 a 0 0\n2 b 1 {y}\n*Edges", "a.txt")
        assert net.node_attributes["y"].tolist() == expected
