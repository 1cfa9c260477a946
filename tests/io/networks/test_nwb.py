import pytest

import pfjit

NODES = '*Nodes 3\nid*int label*string\n1 "a"\n2 "b"\n3 "c"\n'
EDGES = NODES + "*UndirectedEdges\nsource*int target*int "


def test_nulls_types_and_both_kinds_of_link(read, links):
    net = read(
        '*Nodes\nid*int label*string born*INT note*string\n9 "the "old" mill" 1850 ""\n4 * * *\n'
        "*DirectedEdges\nsource*int target*int weight*real\n9 4 2\n"
        '*UndirectedEdges\nsource*int target*int weight*int by*string\n4 9 2 "*"\n',
        "a.nwb",
    )
    mill = 'the "old" mill'
    assert links(net) == [(mill, "4", 2), ("4", mill, 2), (mill, "4", 2)]
    assert {name: values.tolist() for name, values in net.node_attributes.items()} == {
        "id": [9, 4],
        "born": [1850, None],
        "note": ["", None],
    }
    assert net.link_attributes["by"].tolist() == [None, "*", "*"]


def test_weights_that_sci2_would_replace(read):
    content = EDGES + "n*int\n1 2 5\n2 3 0\n1 3 -1\n"
    with pytest.warns(
        pfjit.InputWarning, match=r"line 9: the weight '0' .*2 links.*default_weight=1"
    ):
        assert read(content, "a.nwb").weight.tolist() == [5, 0, -1]
    assert read(content, "a.nwb", similarity="linear").weight.tolist() == [5, 0, -1]
    assert read(content + "3 3 *", "a.nwb", default_weight=1).weight.tolist() == [5, 1, 1, 1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (EDGES + "n*int\n1 2 *", "line 8: the weight is missing.*default_weight=1"),
        (EDGES + "n*int km*float\n1 2 3 4", "weight='n' or weight='km'"),
        (EDGES + "weight*int km*float\n1 2 3 far", "line 8: 'far' is not a number"),
        (EDGES + "n*int\n1 2", "line 8: '1 2' has fewer than 3"),
        (EDGES + "\n1 7", "line 8: there is no node '7'"),
        (EDGES + "n*date\n", r"line 7: 'n\*date' does not declare"),
        (EDGES.replace("Edges", "Edges 2") + "\n1 2", "line 6: .* declares 2 rows, but 1 follow"),
        (EDGES.replace('3 "c"', '2 "c"'), "line 5: the id '2' is used again"),
        (EDGES.replace('"c"', '"c'), "line 5: the quote"),
        (NODES, "check that it is whole"),
        ("// old\n" + NODES, "line 1: .* old kind"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.nwb")


def test_surplus_words_are_not_skipped_silently(read):
    with pytest.warns(pfjit.InputWarning, match="line 5: .* double quotes"):
        read(EDGES.replace('"c"', "New York"), "a.nwb")
