"""Which columns are taken for the ends, the weight and the direction, in files and DataFrames."""

import ast
import io
import re
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pfjit
from pfjit import InputError, InputWarning, Network
from pfjit._network.meaning import WORDS

ENDS = ["oak,elm", "elm,ash", "ash,fir", "oak,ash", "oak,fir"]
NUMBERED = ["11,12", "12,13", "13,14", "11,13", "11,14"]
SCORES = [1.5, 2, 4, 3, 9]
STAMPS = [1_600_000_000 + 977 * k for k in range(5)]
YEARS = [1999, 2004, 2001, 1999, 2020]
IDS = [71, 12, 305, 44, 9]


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.fixture(params=["file", "frame"])
def load(request, tmp_path):
    """Read CSV text as a file, or through pandas."""

    def load(content, **options):
        if request.param == "frame":
            return Network.from_pandas(pd.read_csv(io.StringIO(content)), **options)
        (tmp_path / "links.csv").write_text(content)
        return pfjit.read(tmp_path / "links.csv", **options)

    return load


def cures(message):
    """Return each set of keywords that a message advises."""
    setting = r"(\w+)=('[^']*'|True|False)"
    offers = (re.findall(setting, offer) for offer in str(message).split(" or "))
    found = [{name: ast.literal_eval(value) for name, value in offer} for offer in offers if offer]
    assert found
    return found


@pytest.mark.parametrize(
    "name", ["", "Unnamed: 0", "index", "X", "...1", "V1", "id", "edge_id", "interactionId", "nr"]
)
@pytest.mark.parametrize("ends", [ENDS, NUMBERED], ids=["words", "numbers"])
def test_a_saved_index_is_no_source(load, name, ends):
    net = load(table(f"{name},gene1,gene2,score", range(5), ends, SCORES))
    assert (net._columns, net.weight.tolist()) == (("gene1", "gene2", "score"), SCORES)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (table("pair_id,word,cue,km", IDS, ENDS, SCORES), ("word", "cue", "km")),
        (table(",Unnamed: 0,word,cue,km", IDS, IDS, ENDS, SCORES), ("word", "cue", "km")),
        (table("index,word,cue,km", [0, 1, 0, 1, 2], ENDS, SCORES), ("word", "cue", "km")),
        (table("year,word,cue,km", YEARS, ENDS, SCORES), ("word", "cue", "km")),
        (
            table("when,word,cue,km", ["2020-01-31"] * 4 + ["2021-05-05"], ENDS, SCORES),
            ("word", "cue", "km"),
        ),
        (table("distance,word,cue", SCORES, ENDS), ("word", "cue", "distance")),
        (table("user_id,item_id,rating", IDS, YEARS, IDS), ("user_id", "item_id", "rating")),
        (table("edge_id,user_id,item_id", IDS, NUMBERED), ("user_id", "item_id", None)),
        (table("citing_id,cited_id,n", IDS, YEARS, IDS), ("citing_id", "cited_id", "n")),
        (table("id,parent_id,length", range(5), IDS, IDS), ("id", "parent_id", "length")),
        (table("X,Y,z", range(5), range(1, 6), IDS), ("X", "Y", "z")),
        (table("index,variable,value", ENDS, SCORES), ("index", "variable", "value")),
        (table("level_0,level_1,0", ENDS, SCORES), ("level_0", "level_1", "0")),
        (table("to_stop,from_stop,km", ENDS, SCORES), ("from_stop", "to_stop", "km")),
        (table("a,b,timestamp,n", ENDS, STAMPS, IDS), ("a", "b", "n")),
        (table("a,b,when,trust", ENDS, STAMPS, IDS), ("a", "b", "trust")),
        (table("a,b,time", ENDS, IDS), ("a", "b", "time")),
        (table("a,b,amount", ENDS, STAMPS), ("a", "b", "amount")),
        (table("a,b,jaccard_index", ENDS, SCORES), ("a", "b", "jaccard_index")),
        (table("a,b,paid", ENDS, IDS), ("a", "b", "paid")),
        (table("a,b,n,Distance", ENDS, IDS, SCORES), ("a", "b", "Distance")),
        (table("a,b,similarity,weight", ENDS, IDS, SCORES), ("a", "b", "weight")),
        (table("Source,Target,Id", ENDS, IDS), ("Source", "Target", None)),
    ],
    ids=lambda value: value.partition("\n")[0] if isinstance(value, str) else "",
)
def test_sure_guesses_are_silent(load, content, expected):
    assert load(content)._columns == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (table("rating_id,user_id,item_id,n", IDS, NUMBERED, IDS), ("user_id", "item_id")),
        (table("id,user,item,n", IDS, "aabbc", "xyxyz", IDS), ("user", "item")),
        (table(",year,user,item", IDS, YEARS, "aabbc", "xyxyz"), ("user", "item")),
        (table("index,nearest,distance", range(5), IDS, SCORES), ("index", "nearest")),
        (table("who,verb,whom,n", "abca", "xyxy", "bcad", IDS[:4]), ("who", "verb")),
        (table("paper,author1,author2,n", "ppqqr", ENDS, IDS), ("author1", "author2")),
    ],
)
def test_doubtful_ends_warn_and_each_cure_works(load, content, expected):
    with pytest.warns(InputWarning) as caught:
        assert load(content)._columns[:2] == expected
    offers = cures(caught.pop().message)
    assert len(offers) == 2
    for cure in offers:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                net = load(content, **cure)
            except InputError as error:
                net = load(content, **cure, **cures(error)[-1])
        assert net._columns[:2] == (cure["source"], cure["target"])
        assert not any("a guess" in str(warning.message) for warning in caught)


def test_one_end_can_be_named(load):
    content = table("id,km,word,cue", IDS, SCORES, ENDS)
    assert load(content, source="cue")._columns == ("cue", "word", "km")
    assert load(content, target="word")._columns == ("cue", "word", "km")
    assert load(table("from,to,km", ENDS, SCORES), source="to")._columns == ("to", "from", "km")
    with pytest.raises(InputError, match="no column 'tree'"):
        load(content, source="tree")
    with pytest.raises(InputError, match="the same column"):
        load(content, source="cue", target="cue")


NO_WEIGHTS = [
    ("timestamp", IDS),
    ("year", YEARS),
    ("created_at", IDS),
    ("time", STAMPS),
    ("t", [1000 * stamp for stamp in STAMPS]),
    ("day", [20200131, 20200201, 20191224, 20200131, 20210505]),
    ("paperId", IDS),
    ("osmid", IDS),
    ("key", [0] * 5),
]


@pytest.mark.parametrize(("name", "values"), NO_WEIGHTS)
def test_times_and_ids_are_no_weights_unless_named(load, name, values):
    content = table(f"source,target,{name}", ENDS, values)
    with pytest.warns(InputWarning, match=f"'{name}'.* every link weighs 1") as caught:
        net = load(content)
    assert (net.weight.tolist(), net.link_attributes[name].tolist()) == ([1] * 5, values)
    assert load(content, **cures(caught[0].message)[0]).weight.tolist() == values


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "nwb"])
@pytest.mark.parametrize(("name", "values"), NO_WEIGHTS[:4] + NO_WEIGHTS[6:8])
def test_times_and_ids_are_no_weights_in_other_formats(tmp_path, suffix, name, values):
    path = tmp_path / f"links.{suffix}"
    if suffix == "nwb":
        rows = "".join(f"1 2 {value}\n" for value in values)
        path.write_text(
            f"*Nodes\nid*int\n1\n2\n*UndirectedEdges\nsource*int target*int {name}*int\n{rows}"
        )
    else:
        graph = nx.Graph((k, k + 1, {name: value}) for k, value in enumerate(values))
        getattr(nx, f"write_{suffix}")(graph, path)
    with pytest.warns(InputWarning, match="weighs 1") as caught:
        net = pfjit.read(path)
    assert (net.weight.tolist(), net._columns.weight) == ([1] * 5, None)
    net = pfjit.read(path, merge="keep", **cures(caught[0].message)[0])
    assert (net.weight.tolist(), net._columns.weight) == (values, name)


def test_a_weight_that_looks_like_years_warns(load):
    content = table("source,target,since", ENDS, YEARS)
    with pytest.warns(InputWarning, match="looks like years") as caught:
        assert load(content).weight.tolist() == YEARS
    assert load(content, **cures(caught[0].message)[0]).weight.tolist() == YEARS


@pytest.mark.parametrize(
    ("name", "one_way", "two_way"),
    [
        ("Type", "Directed", "Undirected"),
        ("direction", "directed", "mutual"),
        ("directed", True, False),
    ],
)
def test_direction_columns(load, links, name, one_way, two_way):
    net = load(f"from,to,km,{name}\na,b,1,{one_way}\nb,c,2,{two_way}")
    assert (net.directed, links(net)) == (True, [("a", "b", 1), ("b", "c", 2), ("c", "b", 2)])
    assert not load(f"from,to,km,{name}\na,b,1,{two_way}").directed


@pytest.mark.parametrize(
    ("name", "value"),
    [("type", "Dirigido"), ("Type", "one-way"), ("direction", "->"), ("directed", "True")],
)
def test_an_unread_direction_warns(load, name, value):
    content = f"source,target,weight,{name}\na,b,1,{value}"
    with pytest.warns(InputWarning, match=f"undirected, though the column '{name}'") as caught:
        assert not load(content).directed
    assert [load(content, **cure).directed for cure in cures(caught[0].message)] == [True, False]


def test_kinds_of_link_are_no_direction(load):
    net = load("source,target,weight,type\na,b,1,director\nb,c,1,road")
    assert (net.directed, net.link_attributes["type"].tolist()) == (False, ["director", "road"])


@pytest.mark.parametrize(("meaning", "word"), WORDS.items())
def test_the_last_column_says_what_weights_mean(load, meaning, word):
    content = f'source,target,weight,km,type,weight_type\na,b,0.5,7,directed,"{word}"'
    net = load(content)
    assert (net.similarity, net.directed) == (meaning, True)
    assert "weight_type" not in net.link_attributes
    assert load(content, weight="km").similarity is None


def test_other_uses_of_that_column(load):
    header = "source,target,weight,weight_type"
    net = load(f"{header}\na,b,1,distance\nb,c,2,time")
    assert (net.similarity, net.link_attributes["weight_type"][1]) == (None, "time")
    with pytest.raises(InputError, match="both 'distance' and 'similarity'"):
        load(f"{header}\na,b,1,distance\nb,c,2,similarity")


def test_cytoscape_edge_table(load, links):
    net = load(
        "SUID,interaction,name,score\n"
        "7,interacts with,oak (old) tree (interacts with) elm,1.5\n8,pp,elm (pp) ash (red),2"
    )
    assert links(net) == [("oak (old) tree", "elm", 1.5), ("elm", "ash (red)", 2)]


def test_the_choice_outlasts_a_table_of_nodes(read, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,label\n100000,oak\n7,elm")
    net = read("a,b,km\n1e+05,7,2.5", nodes=tmp_path / "nodes.csv")
    assert (net._columns, net.labels) == (("a", "b", "km"), ("oak", "elm"))


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_durations_are_seconds(unit):
    taken = np.array([90, 3600], "timedelta64[s]").astype(f"timedelta64[{unit}]")
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "taken": taken})
    with pytest.warns(InputWarning, match="in seconds") as caught:
        assert Network.from_pandas(frame).weight.tolist() == [90, 3600]
    assert Network.from_pandas(frame, **cures(caught[0].message)[0]).weight.tolist() == [90, 3600]
    in_hours = frame.assign(taken=frame["taken"] / pd.Timedelta(hours=1))
    assert Network.from_pandas(in_hours).weight.tolist() == [0.025, 1]
    net = Network.from_pandas(frame.assign(km=[2, 3]))
    assert net.link_attributes["taken"][0] == pd.Timedelta(seconds=90)


@pytest.mark.parametrize("zone", [None, "UTC"])
def test_dates_are_no_weights(zone):
    frame = pd.DataFrame({"from": ["a"], "to": ["b"], "weight": [pd.Timestamp(0, tz=zone)]})
    with pytest.raises(InputError, match="subtract another date"):
        Network.from_pandas(frame)


def test_a_frame_of_networkx_edges(links):
    frame = pd.DataFrame([("a", "b", {"weight": 2, "kind": "road"})])
    net = Network.from_pandas(frame)
    assert (links(net), net.link_attributes["kind"].tolist()) == ([("a", "b", 2)], ["road"])
