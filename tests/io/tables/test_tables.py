import itertools
import random

import numpy as np
import pytest

import pfjit

LINKS = [("NA", "007", 1.5), ("007", "1e5", 2)]
SQUARE = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def lines(text):
    return text.replace("/", "\n")


@pytest.mark.parametrize(
    "content",
    [
        "source,target,weight/NA,007,1.5/007,1e5,2",
        "NA,007,1.5/007,1e5,2",
        "NA;007;1,5/007;1e5;2,0",
        "NA 007 1,5/007   1e5 2,0",
        "NA,\t007,\t1.5/007,\t1e5,\t2",
        "NA|007|1.5/007|1e5|2",
        ' Weight , TO ,From/1.5, 007 ,NA/2,"1e5", "007"',
        '"Source","Target","Weight"/"NA","007","1,5"/"","",""/"007","1e5","2"',
        "word,cue,strength,/NA,007,1.5,/,,,/007,1e5,2,",
        ",source,target,km/0,NA,007,1.5/1,007,1e5,2",
        "Source,Target,Id,km/NA,007,0,1.5/007,1e5,1,2",
        "sep=;/from;to;km/NA;007;1,5/007;1e5;2",
        "My links,,/Made on,3 May,/,,/source,target,weight/NA,007,1.5/007,1e5,2",
        "Links, spring/word;cue;km/NA;007;1,5/007;1e5;2",
        "Links, spring/word,cue,km/NA,007,1.5/007,1e5,2",
        "# nodes, links, and so on/" * 200 + "NA\t007\t1.5/007\t1e5\t2",
        "# weight from to/1.5 NA 007/2 007 1e5",
        "# Links from cues to words/NA 007 1.5/007 1e5 2",
        "Links from cues to words/word\tcue\tkm/NA\t007\t1.5/007\t1e5\t2",
        "# weight,source,target/1.5,NA,007/2,007,1e5",
        "# FromNodeId\tToNodeId\tkm/NA\t007\t1.5/007\t1e5\t2",
    ],
    ids=lambda content: content[:40],
)
def test_edge_lists(read, links, content):
    net = read(lines(content))
    assert (links(net), net.directed) == (LINKS, False)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("a,b/b,c/c,d", {}, [("a", "b", 1), ("b", "c", 1), ("c", "d", 1)]),
        ("1 2/2 3/3 4", {}, [("1", "2", 1), ("2", "3", 1), ("3", "4", 1)]),
        ("1 2\t7/2 3\t8", {}, [("1", "2", 7), ("2", "3", 8)]),
        ("u,v/1,2/3,4/5,6", {}, [("1", "2", 1), ("3", "4", 1), ("5", "6", 1)]),
        ("#a,#b,2/#,%,0", {}, [("#a", "#b", 2), ("#", "%", 0)]),
        ("a,b,2/from,to,3", {}, [("a", "b", 2), ("from", "to", 3)]),
        ("from,to,3", {"header": False}, [("from", "to", 3)]),
        ("who,whom/ann,bob", {"header": True}, [("ann", "bob", 1)]),
        ("from\tto/mill\tRoute 66", {}, [("mill", "Route 66", 1)]),
        ("Li, A, 1999, Mind\tNg", {}, [("Li, A, 1999, Mind", "Ng", 1)]),
        ("Li, A;Ng, B;0,5", {}, [("Li, A", "Ng, B", 0.5)]),
        ('"Al" Yu\t5" disk\t2', {}, [('"Al" Yu', '5" disk', 2)]),
        ("a:b:2", {"delimiter": ":"}, [("a", "b", 2)]),
        ("from,to,km,Hours/a,b,1,2", {"weight": "hours"}, [("a", "b", 2)]),
        ("a,b,1,2", {"weight": "column4"}, [("a", "b", 2)]),
        ("1,2,3/2,3,4/3,1,5", {"layout": "edges"}, [("1", "2", 3), ("2", "3", 4), ("3", "1", 5)]),
        ("a,b,1/b,a,2", {"directed": True}, [("a", "b", 1), ("b", "a", 2)]),
        ("a,b,1/b,a,2", {"merge": "max"}, [("b", "a", 2)]),
    ],
)
def test_edge_lists_that_could_be_mistaken(read, links, content, options, expected):
    assert links(read(lines(content), **options)) == expected


def test_a_type_column_gives_the_direction_of_each_link(read, links):
    net = read(lines("source,target,Type,weight,note/a,b,Directed,1,x/b,c,undirected,2,y"))
    assert (links(net), net.directed) == ([("a", "b", 1), ("b", "c", 2), ("c", "b", 2)], True)
    assert {name: list(values) for name, values in net.link_attributes.items()} == {
        "note": ["x", "y", "y"]
    }


def test_other_columns_become_attributes(read):
    net = read(
        lines("source,target,weight,year,share,code,type/a,b,1,1999,,007,road/b,c,1,4,.5,12,")
    )
    found = net.link_attributes
    assert (found["year"].dtype, found["year"].tolist()) == (np.int64, [1999, 4])
    np.testing.assert_array_equal(found["share"], [np.nan, 0.5])
    assert (found["code"].tolist(), found["type"].tolist()) == (["007", "12"], ["road", None])


def test_many_labels_are_told_apart(read, links):
    rng = np.random.default_rng(0)
    names = [f"{k:0{k % 12}}" for k in range(30_000)]
    expected = [(names[a], names[b], 1) for a, b in rng.integers(0, len(names), (40_000, 2))]
    net = read("\n".join(f"{a},{b}" for a, b, _ in expected))
    assert links(net) == expected
    assert net.labels == tuple(dict.fromkeys(name for link in expected for name in link[:2]))


@pytest.mark.parametrize("note", ["x", '"' + "1,2,3,4\n" * 9 + '"'], ids=["plain", "quoted lines"])
def test_a_file_of_several_pieces(read, note):
    count = 3_000_000 // (len(note) + 20)
    rows = (f"{k},{k + 1},{k % 7},{note}" for k in range(count))
    net = read("\r\n\r\n".join(["source,target,weight,note", *rows]))
    np.testing.assert_array_equal(net.source, np.arange(count))
    np.testing.assert_array_equal(net.weight, np.arange(count) % 7)
    assert set(net.link_attributes["note"]) == {note.strip('"')}


def test_labels_that_share_a_hash_are_told_apart(read, monkeypatch):
    # With the factor 1, a hash is the exclusive or of the bytes, whatever their order.
    factors = itertools.cycle([1, 0x100000001B3])
    monkeypatch.setattr(random.Random, "getrandbits", lambda *_: next(factors))
    assert read("from,to\nlistening,gninetsil").labels == ("listening", "gninetsil")


def test_default_weight_fills_gaps_and_what_is_not_positive(read):
    content = lines("from,to,km/a,b,/b,c,NA/c,d,0/d,e,-2/e,f,0.5")
    assert read(content, default_weight=3).weight.tolist() == [3, 3, 3, 3, 0.5]
    with pytest.raises(pfjit.InputError, match="line 2: the weight 'far'"):
        read(lines("from,to,weight/a,b,far"), default_weight=3)


def test_a_table_of_nodes(read, links, tmp_path):
    nodes = tmp_path / "nodes.csv"
    nodes.write_text(lines("My towns/Label;Id;X;Y/Oak, old;7;0,5;1/elm;3;2;4/alone;5;NA;"))
    net = read(lines("source,target/3,7"), nodes=nodes)
    assert (net.labels, links(net)) == (("Oak, old", "elm", "alone"), [("elm", "Oak, old", 1)])
    assert net.node_attributes["id"].tolist() == [7, 3, 5]
    np.testing.assert_array_equal(net.node_attributes["x"], [0.5, 2, np.nan])
    with pytest.warns(pfjit.InputWarning, match=r"nodes\.csv lacks 1 node .* '8'"):
        net = read(lines("source,target/3.0,8"), nodes=nodes)
    assert (net.n_nodes, links(net)) == (4, [("elm", "8", 1)])


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (",a,b,c,d/a,0,1,2,3/b,1,0,4,5/c,2,4,0,6/d,3,5,6,0", "abcd"),
        ("Ratings, spring/term;A;B;C;D/a;0;1;2;3,0/b;1;0;4;5/c;2;4;0;6/d;3;5;6;0", "abcd"),
        (",d,a,b,c/a,3,0,1,2/b,5,1,0,4/c,6,2,4,0/d,0,3,5,6", "abcd"),
        ('"a" "b" "c" "d"/"a" 0 1 2 3/"b" 1 0 4 5/"c" 2 4 0 6/"d" 3 5 6 0', "abcd"),
        ("a,b,c,d/0,1,2,3/1,0,4,5/2,4,0,6/3,5,6,0", "abcd"),
        ("a,0,1,2,3/b,1,0,4,5/c,2,4,0,6/d,3,5,6,0", "abcd"),
        ("0,1,2,3/1,0,4,5/2,4,0,6/3,5,6,0", "1234"),
        (",5,6,7,8/5,0,1,2,3/6,1,0,4,5/7,2,4,0,6/8,3,5,6,0", "5678"),
        ("5,6,7,8/5,0,1,2,3/6,1,0,4,5/7,2,4,0,6/8,3,5,6,0", "5678"),
        (",a,b,c,d/a,0/b,1,0/c,2,4,0/d,3,5,6,0", "abcd"),
        (",a,b,c,d/a/b,1/c,2,4/d,3,5,6", "abcd"),
        ("a,0/b,1,0/c,2,4,0/d,3,5,6,0", "abcd"),
        (",a,b,c,d/a,-,1,2,3/b,NA,-,4,5/c,,,-,6/d,,,,-", "abcd"),
        (",a,b,c,d/a,0,1,2,3/b,0,4,5/c,0,6/d,0", "abcd"),
        (",a,b,c,d/a,0,1,2,3/b,0,4,5,/c,0,6,,/d,0,,,", "abcd"),
        (",a,b,c,d/a,1,2,3/b,4,5/c,6/d", "abcd"),
    ],
)
def test_matrices(read, content, labels):
    net = read(lines(content))
    assert (net.labels, net.directed) == (tuple(labels), False)
    assert net.to_matrix().tolist() == SQUARE


@pytest.mark.parametrize(
    ("options", "directed", "expected"),
    [
        ({}, True, [("a", "b", 2)]),
        ({"directed": False}, False, [("a", "b", 2)]),
        ({"zeros": "link"}, True, [("a", "b", 2), ("b", "a", 0)]),
    ],
)
def test_zeros_in_a_matrix(read, links, options, directed, expected):
    net = read(lines(",a,b/a,0,2/b,0,0"), **options)
    assert (net.directed, links(net)) == (directed, expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("My links/a,b,1", "line 1: 'My links' is skipped as a title"),
        ("source,target,kind/a,b,road", "every link weighs 1"),
        ("source,target,weight", "no links"),
        ("New York,a,1/New\u00a0York,b,1", "are two nodes"),
        ("café,a,1/cafe\u0301,b,1", "are two nodes"),
        ("from,to/1,2.0/2,3.0", "'2.0' and '2' are two nodes"),
    ],
)
def test_warnings(read, content, message):
    with pytest.warns(pfjit.InputWarning, match=message):
        read(lines(content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("source,target,weight/a,b,1/b,c,", "line 3: the weight is missing"),
        ("a,b/b,c,1/c,d,2", "line 1: the weight is missing"),
        ("a,b,NA/c,d,1", "line 1: 'a,b,NA' could be a header or a link"),
        ("a,b,heavy/b,c,1", "line 1: the weight 'heavy'"),
        ("from,to,km/a,b,1/b,c,far", "line 3: the weight 'far'"),
        ("source,target,weight/a,b,1,5", "line 2: 'a,b,1,5' has more cells"),
        ("source,target,weight/a,b,1/Total,,1", "line 3: 'Total,,1' has no target"),
        ('source,target,weight/"a,b,1/c,"d",2', "line 2: the quote in '\"a' is not closed"),
        ("source,target/a,b/source,target/b,c", "line 3: .* repeats the header"),
        ("source,target,type/a,b,directed/b,c,drected", "line 3: the type 'drected'"),
        ("from,to,weight,weight/a,b,1,2", "several columns are named 'weight'"),
        ("from,to,km,hours/a,b,1,2", "weight='km' or weight='hours'"),
        ("who,whom/ann,bob", "line 1: .* header=True or header=False"),
        ("a,b/from,to/b,c", "line 2: .* header=True or header=False"),
        ("from,to,3/a,b,1", "line 1: .* header=True or header=False"),
        (",1,2,3/1,,4,5/2,4,,6/3,5,6,", "line 1: .* header=True or header=False"),
        ("1,2,3/2,3,4/3,1,5", "layout='edges' or layout='matrix'"),
        ("oak/elm", "no table with two or more columns"),
        (",a,b/a,0,1/c,1,0", "line 3: the row is labelled 'c' but its column 'b'"),
        (",a,b,c,d/a,0,1,2,3/b,1,0,4,5", "2 rows but 4 column labels"),
        (",a,b,c/a,0,1,2/b,1,0/c,2,3,0", "line 3: the row 'b,1,0' has fewer than 3"),
        (",a,b,c/a,0,1,2/b,1,0,3/c,2,3", "line 4: the row 'c,2,3' has fewer than 3"),
        (",a,b/a,0,1,5/b,1,0", "line 2: the row 'a,0,1,5' has more cells"),
        (",a,b/a,0,x/b,1,0", "line 2: the matrix cell 'x'"),
        ("b,1/c,2,4/d,3,5,6/e,7,8,9,2", "unclear whether the triangle"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(lines(content))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("n_nodes", [30, 2_000])
def test_parallel_links_are_counted_and_folded(read, links, n_nodes, directed):
    rng = np.random.default_rng(0)
    rows = np.c_[rng.integers(0, n_nodes, (20_000, 2)), rng.integers(1, 3, 20_000)].tolist()
    bundles = {}
    for a, b, weight in rows:
        bundles.setdefault((a, b) if directed else frozenset((a, b)), []).append((a, b, weight))
    content = "\n".join(f"{a},{b},{weight}" for a, b, weight in rows)
    count = sum(len({link[2] for link in bundle}) > 1 for bundle in bundles.values())
    with pytest.warns(pfjit.InputWarning, match=f"differ in weight on {count:,} pairs"):
        read(content, directed=directed)
    assert links(read(content, directed=directed, merge="sum")) == [
        (str(bundle[0][0]), str(bundle[0][1]), sum(link[2] for link in bundle))
        for bundle in bundles.values()
    ]
