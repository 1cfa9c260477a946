import gzip

import pytest

import pfjit

GRAPH = "c roads\r\np sp 4 3\r\n\r\na 1 2 7\r\nc\r\na\t2 1 7\r\na 2 3 -4"


def test_opposite_arcs_fold(read, links):
    content = gzip.compress(GRAPH.encode())
    assert links(read(content, "a.gr.gz")) == [("1", "2", 7), ("2", "1", 7), ("2", "3", -4)]
    net = read(content, "a.gr.gz", directed=False)
    assert (net.n_nodes, links(net)) == (4, [("1", "2", 7), ("2", "3", -4)])


def test_bay_area_roads(data_folder):
    path = data_folder / "raw/USA-road-d.BAY.gr.gz"
    arcs = pfjit.read(path, merge="keep")
    assert (arcs.n_nodes, arcs.n_links, arcs.directed) == (321_270, 800_172, True)
    roads = pfjit.read(path, directed=False, merge="min")
    assert (roads.source != roads.target).sum() == 397_415


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("c nothing", "only comments"),
        ("a 1 2 3", "line 1: expected 'p sp NODES ARCS', not 'a 1 2 3'"),
        ("p max 2 0", "line 1: expected 'p sp"),
        ("p sp 1000000000000 0", "line 1: '1000000000000' nodes are over the limit"),
        ("p sp 2 2\na 1 2 3", "line 1: .* declares 2 arcs, but the file has 1"),
        ("p sp 2 1\na 1 2", "line 2: expected 'a TAIL HEAD WEIGHT', not 'a 1 2'"),
        ("p sp 2 1\ne 1 2 3", "line 2: expected 'a TAIL"),
        ("p sp 2 1\na 1 3 3", "line 2: node '3' is out of range"),
        ("p sp 2 1\na -1 2 3", "line 2: node '-1' is out of range"),
        ("p sp 2 1\na 1 2 nan", "line 2: the weight 'nan'"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.gr")
