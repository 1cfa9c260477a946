"""Edge lists as R, pandas, NetworkX, KONECT and SNAP write them."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pfjit

LINKS = [("oak", "elm", 1.5), ("oak", "ash", 3), ("elm", "ash", 2)]


def lines(text):
    return text.replace("/", "\n")


@pytest.mark.parametrize(
    "content",
    [
        '"from" "to" "weight"/"1" "oak" "elm" 1.5/"2" "oak" "ash" 3/"3" "elm" "ash" 2',
        '"V1" "V2" "V3"/"7" "oak" "elm" 1.5/"2" "oak" "ash" 3/"31" "elm" "ash" 2',
        '"a","b","km"/"e1","oak","elm",1.5/"e2","oak","ash",3/"e3","elm","ash",2',
        "a\tb\tkm/1\toak\telm\t1.5/2\toak\tash\t3/3\telm\tash\t2",
        "km from to/1 1.5 oak elm/2 3 oak ash/3 2 elm ash",
        '"";"a";"b";"km"/"1";"oak";"elm";1,5/"2";"oak";"ash";3/"3";"elm";"ash";2',
        "0,1,2/oak,elm,1.5/oak,ash,3.0/elm,ash,2.0",
        ",0,1,2/0,oak,elm,1.5/1,oak,ash,3.0/2,elm,ash,2.0",
        "Unnamed: 0,0,1,2/0,oak,elm,1.5/1,oak,ash,3.0/2,elm,ash,2.0",
        ",,0/oak,elm,1.5/oak,ash,3.0/elm,ash,2.0",
        "0,oak,elm,1.5/1,oak,ash,3.0/2,elm,ash,2.0",
        "oak pp elm 1.5/oak pp ash 3/elm pp ash 2",
        "oak elm 1.5 1600000000/oak ash 3 1600000007/elm ash 2 1500000000",
        "a,b,n,years/oak,elm,1.5,1;2;3/oak,ash,3,4;5;6/elm,ash,2,7;8;9",
        "a b n years/oak elm 1.5 1;2;3/oak ash 3 4;5;6/elm ash 2 7;8;9",
        "a,b,years,n/oak,elm,1|2|3|4,1.5/oak,ash,4|5|6|7|8,3/elm,ash,7|8|9|1,2",
        "oak,elm,1.5,1;2;3/oak,ash,3,4;5;6/elm,ash,2,7;8;9",
        "oak;elm;1.5;1,2,3/oak;ash;3;4,5,6/elm;ash;2;7,8,9",
        "oak,elm,1.5,\"{'a': 1}\"/oak,ash,3,\"{'a': 1}\"/elm,ash,2,\"{'a': 1}\"",
    ],
    ids=lambda content: content[:30],
)
def test_layouts(read, links, content):
    assert links(read(lines(content))) == LINKS


def test_row_names_over_numbered_nodes(read, links):
    content = lines('"from" "to"/"1" 5 6/"2" 6 7')
    assert links(read(content)) == [("5", "6", 1), ("6", "7", 1)]
    with pytest.raises(pfjit.InputError, match="more cells"):
        read(lines("from,to,weight/1,2,1,5/2,3,2,5"))


@pytest.mark.parametrize("names", [[0, 1, 2], ["V1", "V2", "V3"], ["word", "cue", "n"]])
def test_a_saved_index_before_numbered_nodes(read, links, names):
    frame = nx.to_pandas_edgelist(nx.karate_club_graph()).set_axis(names, axis=1)
    expected = [(str(a), str(b), w) for a, b, w in frame.to_numpy().tolist()]
    assert links(read(frame.to_csv())) == links(read(frame.reset_index().to_csv())) == expected
    with pytest.warns(pfjit.InputWarning, match="source='column2' and target='column3'"):
        assert links(read(frame.to_csv(header=False))) == expected


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("from,to/1e+05,7/100000,1.2e+07", ("100000", "7", "12000000")),
        ("from,to/1e+05,oak", ("1e+05", "oak")),
        ("source,target,weight/1e+05,7,1", ("1e+05", "7")),
    ],
)
def test_ids_that_r_has_shortened(read, content, labels):
    assert read(lines(content)).labels == labels


@pytest.mark.parametrize(("weight", "n_links"), [("2.0", 4), ("2", 5)])
def test_a_first_row_of_0_1_2_over_numbers_warns(read, weight, n_links):
    content = "0,1,2\n" + "".join(f"{k},{k + 1},{weight}\n" for k in range(5, 9))
    with pytest.warns(pfjit.InputWarning, match="header=True or header=False"):
        assert read(content).n_links == n_links
    assert [read(content, header=header).n_links for header in (True, False)] == [4, 5]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
def test_networkx_dicts(tmp_path, links, delimiter):
    graph = nx.Graph()
    graph.add_edge("oak", "elm", note='it\'s {a}, "b"\n', weight=np.float64(1.5), n=np.int64(-4))
    graph.add_edge("oak", "ash", weight=3, years=[1, 2], shape=object(), n=5)
    graph.add_edge("elm", "ash", weight=2, n=6, source="survey")
    nx.write_edgelist(graph, tmp_path / "g.edgelist", delimiter=delimiter)
    net = pfjit.read(tmp_path / "g.edgelist")
    found = {name: values.tolist() for name, values in net.link_attributes.items()}
    assert links(net) == LINKS
    assert (found["n"], found["years"]) == ([-4, 5, 6], [None, "[1, 2]", None])
    assert (found["note"][0], found["source_"][2]) == (graph["oak"]["elm"]["note"], "survey")


def test_networkx_grids_and_gaps(read, links):
    assert links(read("(0, 0) (0, 1) {}")) == [("(0, 0)", "(0, 1)", 1)]
    content = lines("# made today/a b {'km': 2}//b c {}")
    with pytest.raises(pfjit.InputError, match=r"line 4: the weight is missing.*default_weight=1"):
        read(content)
    assert read(content, default_weight=1).weight.tolist() == [2, 1]
    with pytest.raises(pfjit.InputError, match=r"line 1: .* write the file with tabs"):
        read("old oak elm {'weight': 2}")
    with pytest.raises(pfjit.InputError, match="line 2: 'b c 2' is not two nodes and a dict"):
        read("a b {'weight': 1}\nb c 2")
    assert links(read("old oak\telm\t{'weight': 2}")) == [("old oak", "elm", 2)]


@pytest.mark.parametrize("index", [False, True])
def test_networkx_dicts_saved_by_pandas(read, links, index):
    frame = pd.DataFrame([(a, b, {"weight": w, "kind": "road"}) for a, b, w in LINKS])
    assert links(read(frame.to_csv(index=index))) == LINKS


@pytest.mark.parametrize(
    ("top", "directed"),
    [
        ("% asym posweighted/% 3 3 3", True),
        ("% sym positive", False),
        ("# Directed graph (each unordered pair of nodes is saved once): a.txt/# Edges: 3", True),
        ("# Roads/# Undirected graph: a.txt/# Nodes: 3 Edges: 3", False),
    ],
)
def test_comments_that_give_the_direction(read, links, top, directed):
    content = lines(f"{top}/1 2 3/2\t3 4/3 1 5")
    net = read(content, "out.trees")
    assert (net.directed, links(net)) == (directed, [("1", "2", 3), ("2", "3", 4), ("3", "1", 5)])
    assert read(content, directed=not directed).directed != directed


def test_other_comments_give_no_direction(read):
    for comment in ("# Directed by Ann Lee", "# directed: no", "% asym links were dropped"):
        assert not read(f"{comment}\na b 2").directed


def test_konect_two_modes_with_times(read, links):
    net = read(lines("% bip posweighted/% 3 2 2/1 1 5 10/1 2 3 20/2 1 4 30"), "out.ratings")
    assert links(net) == [("L1", "R1", 5), ("L1", "R2", 3), ("L2", "R1", 4)]
    assert net.node_attributes["mode"].tolist() == [1, 1, 2, 2]
    assert net.link_attributes["column4"].tolist() == [10, 20, 30]
