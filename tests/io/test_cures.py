"""The cure that a message advises works."""

import gzip
import io
import re
import warnings
import zipfile
from ast import literal_eval

import numpy as np
import pytest

import pfjit

AB = [("a", "b", 2)]
NUMBERED = [("1", "2", 2)]
GML = 'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 {} ] ]'
GRAPHML = (
    '<graphml><key id="km" attr.type="int"/><key id="h" attr.type="int"/><graph><node id="a"/>'
    '<node id="b"/><edge source="a" target="b">{}</edge></graph></graphml>'
)
GEXF = (
    '<gexf><graph><attributes class="edge"><attribute id="km" type="long"/></attributes>'
    '<node id="a"/><node id="b"/><edge source="a" target="b"><attvalue for="km" value="2"/>'
    "</edge></graph></gexf>"
)


def two_arrays():
    np.savez(stream := io.BytesIO(), near=[2], far=[9])
    return stream.getvalue()


def complaint(action, *arguments, **keywords):
    with (
        warnings.catch_warnings(action="error"),
        pytest.raises((pfjit.InputError, pfjit.InputWarning)) as caught,
    ):
        action(*arguments, **keywords)
    return str(caught.value)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.net", "a,b,2", AB),
        ("a.txt", "id,label,weight\na,b,2", AB),
        ("a.gml", GML.format("km 2 hours 3"), AB),
        ("a.gml", GML.format("weight NAN"), [("a", "b", 1)]),
        ("a.json", '[{"source": "a", "target": "b", "km": 2, "hours": 3}]', AB),
        ("a.graphml", GRAPHML.format('<data key="km">2</data><data key="h">3</data>'), AB),
        ("a.graphml", GRAPHML.format('<data key="weight"> </data>'), [("a", "b", 1)]),
        ("a.gexf", GEXF, AB),
        ("a.sif", "a 2 b", AB),
        ("a.npz", two_arrays(), [("0", "1", 2)]),
        ("a.dl", "dl n=2 data:\n0 2,0\n2,0 0", NUMBERED),
        ("a.dl", "dl n=2 format=edgelist1 data:\n1 2 2,0", NUMBERED),
        ("a.net", "*Vertices 2\n*Edges\n1 2 2,000", NUMBERED),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 10 else "",
)
def test_the_keyword_that_is_offered_reads_the_file(read, links, name, content, expected):
    keyword, value = re.search(r"say (\w+)=('.*?'|\d+)", complaint(read, content, name)).groups()
    assert links(read(content, name, **{keyword: literal_eval(value)})) == expected


@pytest.mark.parametrize(
    ("name", "content", "advice", "before", "after"),
    [
        ("a.net", "1 2\n*Vertices 2\n*Edges\n1 2 2", "move it below", "1 2\n", ""),
        ("a.net", "*Vertices\n*Edges\n1 2 2", "add it", "*Vertices", "*Vertices 2"),
        ("a.net", "*Vertices 3\n3 red oak\n*Edges\n1 2 2", "quotes", "red oak", '"red oak"'),
        ("a.net", "*Vertices 2\n*Edges\n1 2 2\n*Other", "remove it", "*Other", ""),
        ("a.net", "*Vertices 2\n*Edges\n1 2 2\0", "zero byte; remove it", "\0", ""),
        ("a.gr", "p sp 2 5\na 1 2 2", "correct the count", "5", "1"),
        ("a.dl", "dl n=2\n0 2\n2 0", "'DATA:' missing", "n=2", "n=2 DATA:"),
        ("a.prx", "data\ndis\n2\n-\n9\n1\nlower\n2", "swap the two lines", "9\n1", "1\n9"),
    ],
)
def test_the_edit_that_is_advised_repairs_the_file(
    read, links, name, content, advice, before, after
):
    assert advice in complaint(read, content, name)
    assert links(read(content.replace(before, after), name)) == NUMBERED


def test_ends_and_tables_of_nodes_can_be_named(read, links, tmp_path):
    content = '[{"start": "a", "end": "b", "km": 2}]'
    assert "source='...' and target='...'" in complaint(read, content, "a.json")
    assert links(read(content, "a.json", source="start", target="end")) == AB
    assert "nodes='...'" in complaint(read, "id,label\n1,a\n2,b", "nodes.txt")
    assert links(read("source,target,weight\n1,2,2", nodes=tmp_path / "nodes.txt")) == AB


def test_what_is_unpacked_can_be_read(read, links):
    packed = gzip.compress(gzip.compress(b"a,b,2"))
    assert "unpack it first" in complaint(read, packed)
    assert links(read(gzip.decompress(packed))) == AB


def test_an_archive_in_an_archive_is_to_be_unpacked(read, links):
    content = b"a,b,2"
    for name in ("a.csv", "inner.zip"):
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            archive.writestr(name, inner := content)
        content = stream.getvalue()
    assert "unpack it first" in complaint(read, content, "a.zip")
    assert links(read(inner, "inner.zip")) == AB


@pytest.mark.parametrize("name", ["a.net", "a.mtx", "a.gr", "a.prx", "a.csv"])
def test_graphml_keeps_what_other_formats_lose(tmp_path, links, name):
    parts = {"node_attributes": {"age": [1, 2, 3]}, "link_attributes": {"year": [4, 5]}}
    net = pfjit.Network.from_edges([0, 0], [1, 1], labels=["a", "a", ""], **parts)
    assert "GraphML keeps them" in complaint(pfjit.write, net, tmp_path / name)
    pfjit.write(net, tmp_path / "a.graphml")
    back = pfjit.read(tmp_path / "a.graphml")
    assert (back.labels, links(back)) == (net.labels, links(net))
    assert [*back.node_attributes["age"], *back.link_attributes["year"]] == [1, 2, 3, 4, 5]
