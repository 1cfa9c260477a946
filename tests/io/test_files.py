"""Paths, packing, encodings and damage, whatever the format."""

import bz2
import gzip
import io
import os
import random
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import pfjit
from pfjit._io import check_writable
from pfjit._io.core import compression

SAMPLES = {
    "a.csv": 'source,target,weight\ncafé,"Zoë, Jr",1.5\n"Zoë, Jr",NA,2\n',
    "a.tsv": "\tcafé\tZoë, Jr\tNA\ncafé\t0\nZoë, Jr\t1.5\t0\nNA\t\t2\t0\n",
    "a.net": '% note\n*Vertices 3\n1 café\n2 "Zoë, Jr"\n3 "NA"\n*Edges\n1 2 1.5\n2 3 2\n',
    "a.nwb": '#\n*Nodes\nid*int label*string\n1 "café"\n2 "Zoë, Jr"\n3 "NA"\n'
    "*UndirectedEdges 2\nsource*int target*int km*float\n1 2 1.5\n2 3 2\n",
    "a.dl": 'dl n=3\nformat=lowerhalf\nlabels:\ncafé,"Zoë, Jr",NA\ndata:\n0\n1.5 0\n0 2 0\n',
    "a.graphml": '<?xml version="1.0"?>\n<graphml><key id="weight"/>\n<graph>\n'
    '<node id="café"/><node id="Zoë, Jr"/><node id="NA"/>\n'
    '<edge source="café" target="Zoë, Jr"><data key="weight">1.5</data></edge>\n'
    '<edge source="Zoë, Jr" target="NA"><data key="weight">2</data></edge></graph></graphml>\n',
    "a.gml": '# note\nCreator "x"\ngraph\n[\nnode [ id 0 label "café" ]\n'
    'node [ id 1 label "Zoë, Jr" ] node [ id 2 label "NA" ]\n'
    "edge [ source 0 target 1 value 1.5 ]\nedge [ source 1 target 2 value 2 ]\n]\n",
    "a.json": '{"nodes": [{"name": "café"}, {"name": "Zoë, Jr"}, {"name": "NA"}],\n"links": [\n'
    '{"source": 0, "target": 1, "value": 1.5},\n{"source": 1, "target": 2, "value": 2}]}\n',
    "a.gexf": '<?xml version="1.0" encoding="UTF-8"?>\n<!-- note -->\n<gexf><graph><nodes>\n'
    '<node id="0" label="café"/><node id="1" label="Zoë, Jr"/><node id="2" label="NA"/></nodes>\n'
    '<edges><edge source="0" target="1" weight="1.5"/><edge source="1" target="2" weight="2"/>\n'
    "</edges></graph></gexf>\n",
}


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


SAVINGS = {
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n \n"),
    "no last line end": str.rstrip,
    "ctrl-z": lambda text: text + "\x1a",
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "zip": lambda text: zipped({"data/links": text, "__MACOSX/data/._links": "x", "data/": ""}),
}
NET = pfjit.Network.from_edges([0], [1], [2.5], labels=["oak", "elm"])


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_ways_of_saving(read, links, name, saving):
    for file_name in (name.upper(), "a.txt"):
        net = read(SAVINGS[saving](SAMPLES[name]), file_name)
        assert links(net) == [("café", "Zoë, Jr", 1.5), ("Zoë, Jr", "NA", 2)]


@pytest.mark.parametrize(
    "format", ["pajek", "nwb", "tsv", "xlsx", "graphml", "gexf", "mtx", "dimacs", "prx"]
)
def test_standard_input_is_told_by_its_content(tmp_path, monkeypatch, links, format):
    net = pfjit.Network.from_edges([1], [0], [25], labels=["1", "2"], directed=True)
    pfjit.write(net, tmp_path / "a.gz", format=format)
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO((tmp_path / "a.gz").read_bytes()))
    )
    assert links(pfjit.read("-")) == [("2", "1", 25)]


def test_choosing_a_file_in_an_archive(read):
    files = {"readme.txt": "Hello", "in/a.csv": "a,b,1"}
    assert read(zipped(files), "a.zip").labels == ("a", "b")
    both = zipped(files | {"b.net": "*Vertices 1\n*Edges"})
    assert read(both, "a.zip", member="a.csv").labels == ("a", "b")
    assert read(both, "a.zip", format="pajek").labels == ("1",)
    with pytest.raises(pfjit.InputError, match=r"member='in/a\.csv' or member='b\.net'"):
        read(both, "a.zip")


def test_other_code_pages_are_not_misread_silently(read):
    content = "source,target\nдуб,вяз\n".encode("cp1251")
    with pytest.warns(pfjit.InputWarning, match="line 2.*encoding="):
        read(content)
    assert read(content, encoding="cp1251").labels == ("дуб", "вяз")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_errors_count_the_lines_of_the_file(read, line_end):
    with pytest.raises(pfjit.InputError, match=r"links\.csv, line 5: the weight 'x'"):
        read('source,target,weight\n\n"a\nb",c,1\nc,d,x\n'.replace("\n", line_end))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", {}, "is empty"),
        (b"\xef\xbb\xbf \r\n", {}, "is empty"),
        (b"PK\x03\x04", {}, "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0", {"name": "a.xls"}, "workbook.*save it as CSV"),
        (zipped({"mimetype": "", "content.xml": ""}), {"name": "a.ods"}, "OpenDocument"),
        (zipped({"a.csv": "a,b,x\nb,c,1"}), {"name": "a.zip"}, r"a\.zip/a\.csv, line 1"),
        (zipped({"a.csv": ""}), {"member": "b.csv"}, "has no file 'b.csv'"),
        (bz2.compress(b"a,b,1\n" * 99)[:-9], {}, "damaged or cut short"),
        (b"source,target\na\0,b\n", {}, "line 2: there is a zero byte"),
        (b"source,target\na\x81,b\n", {}, "line 2: the byte 0x81.*encoding="),
        ("from,to\né,è\n".encode() + b"\xe9,b\n", {}, "line 3: the byte 0xe9 is not UTF-8"),
        (gzip.compress(b"a,b,1\n" * 99)[:-9], {}, "damaged or cut short"),
        (b"a,b,1", {"encoding": "klingon"}, "unknown encoding"),
        (b'Creator "x"\ngraph\n[\n node [ id 1 ]', {"name": "a.gml"}, "never closed"),
        (b"digraph g {\n a -> b\n}", {"name": "a.dot"}, "seems to be DOT"),
        (b'{"nodes": [1, 2]}', {"name": "a.json"}, "no list named 'links'"),
        (b"id\tlabel\tx\n1\ta\t2", {"name": "map.txt"}, "seems to be a table of nodes"),
        (b"a,b,1", {"member": "a"}, "only to a zip archive"),
        (b"a,b,1", {"default_weight": 0}, "default_weight must be a positive number"),
        (b"a,b,1", {"format": "xml"}, "format must be one of"),
        (b"a,b,1", {"delimiter": ",,"}, "delimiter must be"),
        (b"a,b,1", {"header": 0}, "header must be True, False or None"),
        (b"*Vertices 1", {"name": "a.net", "weight": "km"}, "weight='km' does not apply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_files(read, content, options, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, **options)


def test_unusable_paths(tmp_path):
    for path in (tmp_path / "absent.net", tmp_path):
        with pytest.raises(pfjit.InputError, match="cannot read"):
            pfjit.read(path)
    with pytest.raises(pfjit.InputError, match="expected the path"):
        pfjit.write(tmp_path / "a.net", NET)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("absent/a.net", {}, "does not exist"),
        ("a.png", {}, "cannot tell the format"),
        ("a.paj", {}, "only read"),
        ("a.net", {"layout": "matrix"}, "layout='matrix'"),
    ],
)
def test_writing_is_refused_early(tmp_path, name, options, message):
    with pytest.raises(pfjit.InputError, match=message):
        check_writable(tmp_path / name, **options)
    with pytest.raises(pfjit.InputError, match=message):
        pfjit.write(NET, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "name", ["a.csv", "a.nwb.bz2", "a.xlsx", "a.gexf.zip", "a.graphml", "a.prx"]
)
def test_a_failed_write_leaves_the_earlier_file(tmp_path, name):
    path = tmp_path / name
    path.write_text("earlier")
    with pytest.raises(pfjit.InputError, match="no Unicode character"):
        pfjit.write(pfjit.Network.from_edges([0], [1], labels=["a", "\ud800"]), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_an_interrupted_write_leaves_the_earlier_file(tmp_path):
    class Interrupting:
        def __str__(self):
            raise KeyboardInterrupt

    path = tmp_path / "a.net"
    path.write_text("earlier")
    with pytest.raises(KeyboardInterrupt):
        pfjit.write(pfjit.Network.from_edges([0], [1], labels=["a", Interrupting()]), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_gzip_and_a_named_format(tmp_path):
    pfjit.write(NET, tmp_path / "a.dat.gz", format="tsv")
    content = gzip.decompress((tmp_path / "a.dat.gz").read_bytes())
    assert content == b"source\ttarget\tweight\noak\telm\t2.5\n"
    assert pfjit.read(tmp_path / "a.dat.gz", format="tsv").labels == NET.labels


def test_files_need_no_pandas(tmp_path):
    script = f"""
import sys, pfjit
for name in ("a.net", "a.csv"):
    path = {str(tmp_path)!r} + "/" + name
    pfjit.write(pfjit.Network.from_edges([0], [1]), path)
    pfjit.read(path)
assert "pandas" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(pfjit.__file__).parents[1])


def test_a_large_file_is_read_whole_even_if_its_size_has_changed(tmp_path):
    raw = random.Random(0).randbytes(10_000_001)
    (path := tmp_path / "large").write_bytes(raw)
    assert compression.read_file(path) == raw
    if hasattr(os, "preadv"):
        parts = [compression._read_in_parts(path, len(raw) + change) for change in (-1, 0, 1)]
        assert parts == [None, raw, None]
