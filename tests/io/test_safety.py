"""Decompression bombs are refused in little memory, and damage gives only an InputError."""

import bz2
import gzip
import io
import random
import re
import tracemalloc
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import pfjit

HUGE = 10**12
LAUGHS = '<!DOCTYPE x [<!ENTITY e0 "ha">{}]>'.format(
    "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(10))
)
SHEET = "xl/worksheets/sheet1.xml"
NET = pfjit.Network.from_edges(
    [0, 1],
    [1, 2],
    [1.5, 2],
    labels="abc",
    similarity=True,
    node_attributes={"x": [0.5, 1, 2], "y": [1, 2, 3], "color": ["#001122"] * 3},
    link_attributes={"year": [1999, None]},
)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def saved(save, *arrays, **named):
    save(stream := io.BytesIO(), *arrays, **named)
    return stream.getvalue()


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    """The files inside a small workbook."""
    pfjit.write(NET, path := tmp_path_factory.mktemp("book") / "a.xlsx")
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_rows(parts, rows, prologue=""):
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    sheet = f'{prologue}<worksheet xmlns="{namespace}"><sheetData>{rows}</sheetData></worksheet>'
    return zipped(parts | {SHEET: sheet})


BOMBS = {
    "pajek": (lambda _: f"*Vertices {HUGE}", "over the limit"),
    "dimacs": (lambda _: f"p sp {HUGE} 0", "over the limit"),
    "nwb": (lambda _: f"*Nodes {HUGE}\nid*int\n*DirectedEdges", "but 0 follow"),
    "mtx": (lambda _: f"%%MatrixMarket matrix array real general\n{HUGE} {HUGE}", "over the limit"),
    "mtx cells": (lambda _: "%%MatrixMarket matrix array real general\n999999 999999", "has 0"),
    "dl": (lambda _: f"dl n={HUGE} data:", "over the limit"),
    "dl cells": (lambda _: "dl n=999999 nm=999999 data: 1", "there are 1"),
    "prx": (lambda _: f"data\ndis\n{HUGE}\n-\n0\n1\nlower\n1", "over the limit"),
    "prx cells": (lambda _: "data\ndis\n99999\n-\n0\n1\nlower\n1", "there are 1"),
    "graphml": (lambda _: LAUGHS + "<graphml>&e10;</graphml>", "not safe to expand"),
    "gexf": (lambda _: LAUGHS + '<gexf a="&e10;"/>', "not safe to expand"),
    "json nesting": (lambda _: "[" * 10**6, "nested too deep"),
    "much JSON": (lambda _: gzip.compress(b"[" + b"{}," * 10**6), "unpacks to far more"),
    "npy": (
        lambda _: saved(np.save, np.ones((2, 2))).replace(b"2, 2), }      ", b"99999,99999),}"),
        "cut short",
    ),
    "npz": (lambda _: zipped({"a.npy": bytes(10**8)}), "unpacks to far more"),
    "sparse npz": (
        lambda _: saved(sparse.save_npz, sparse.coo_array((10**9, 10**9))),
        "over the limit",
    ),
    "nesting": (lambda _: "<graphml>" + "<a>" * 10**6, "nested over"),
    "gzip": (lambda _: gzip.compress(bytes(2**20)) * 10_000, "unpacks to far more"),
    "gzip, late": (
        lambda _: (
            gzip.compress(random.Random(0).randbytes(2**23), 1) + gzip.compress(bytes(2**20)) * 999
        ),
        "unpacks to far more",
    ),
    "gzip in gzip": (lambda _: gzip.compress(gzip.compress(bytes(2**20)) * 10_000), "twice over"),
    "bzip2": (lambda _: bz2.compress(bytes(2**22)) * 10_000, "unpacks to far more"),
    "many lines": (lambda _: gzip.compress(b"a,b,1\n" * 10**5) * 90, "unpacks to far more"),
    "much XML": (lambda _: gzip.compress(b"<gexf>" + b"<a/>" * 10**6), "unpacks to far more"),
    "zip": (lambda _: zipped({"a.csv": bytes(10**8)}), "unpacks to far more"),
    "bzip2 in zip": (lambda _: zipped({"a.csv": "a,b,1"}, zipfile.ZIP_BZIP2), "unpack it first"),
    "xlsx": (lambda parts: with_rows(parts, "<row/>" * 10**6), "unpacks to far more"),
    "xlsx entities": (lambda parts: with_rows(parts, "&e10;", LAUGHS), "EntitiesForbidden"),
    "xlsx far cells": (
        lambda parts: with_rows(
            parts, "".join(f'<row><c r="XFD{k}"><v>1</v></c></row>' for k in range(1, 5000))
        ),
        "unpacks to far more",
    ),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_decompression_bombs(read, parts, bomb):
    make, message = BOMBS[bomb]
    content = make(parts)
    read("a,b,1")  # Loading the kernels is not what is measured.
    tracemalloc.start()
    try:
        with pytest.raises(pfjit.InputError, match=message):
            read(content, "bomb")
        assert tracemalloc.get_traced_memory()[1] < 250e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices N\n*Edges\n1 2",
        "*Vertices 2\nN a\n*Edges\n1 2",
        "*Vertices 2\n*Edges\n1 N",
        "*Vertices 2\n*Arcslist\n1 2 N",
        "p sp N 1\na 1 2 3",
        "p sp 2 1\na 1 N 3",
        "%%MatrixMarket matrix coordinate real general\nN N 1\n1 2 3",
        "%%MatrixMarket matrix coordinate real general\n2 N 1\n1 2 3",
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 N 3",
        "dl n=N format=edgelist1 data:\n1 2",
        "dl n=2 format=edgelist1 data:\n1 N",
        "dl nr=2 nc=N format=edgelist2 data:\n1 2",
        "data\ndis\n2\n-\n0\n1\nlist\n1\nsymmetric\n1 N 1",
        "1\tN\t2",
    ],
)
def test_a_billion_nodes_are_refused(read, tmp_path, content):
    (tmp_path / "map.txt").write_text("id\tlabel\n1\ta\n")
    with pytest.raises(pfjit.InputError, match="'1000000000'"):
        read(re.sub(r"\bN\b", str(10**9), content), "network.txt")


def test_a_row_beyond_the_end_of_a_sheet(read, parts):
    with pytest.raises(pfjit.InputError, match="over 1,048,576 rows"):
        read(with_rows(parts, f'<row r="{HUGE}"><c><v>1</v></c></row>'), "a.xlsx")


SAMPLES = {
    **{file.name: file.read_bytes() for file in Path(__file__).parent.glob("cases/[0-9]*")},
    "edges.csv": b'source,target,weight\na,"b, c",1.5\n"b, c",NA,2\n',
    "half.tsv": b"\ta\tb\tc\na\t0\nb\t1.5\t0\nc\t\t2\t0\n",
    "square.csv": b"Title\n;1;2;3\n1;0;1,5;2\n2;1,5;0;\n3;2;;0\n",
    "square.prx.csv": b"a,0,1\nb,x,0\n",
    "modes.net": b"*Vertices 3 1\n*Matrix\n1 0\n*Arcslist\n1 2 3\n*Edges :2 x\n1: 1 2 [1-2]\n",
    "array.mtx": b"%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
    "full.dl": b"dl nr=2 nc=2 nm=2 labels embedded data:\na b\na 0 1\nb 2 0\na b\na 0 1\nb 1 0\n",
    "half.dl": b"dl n=3 format=lowerhalf diagonal absent labels: a,b,c\ndata:\n1\n2 3\n",
    "edges.dl": b"dl n=3 format=edgelist1 labels embedded data:\na b 2\n!\nb c\n",
    "nodes.dl": b"dl n=2 format=nodelist1b data:\n1 2\n0\n",
    "half.prx": b"data\nsim\n3\nx\n1\n9\nlower\n1\n2 3\n",
    "pairs.prx": b"data\ndis\n3\nx\n1\n9\nlist\n2\nsymmetric\n1 2 3\n2 3 4\n",
    "vectors.prx": b"data\ndis\n2\nx\n1\n9\ncoord\n2\ncosine\n1 2\n3 4\n",
    "a_network.txt": b"1\t2\t1.5\n2\t3\n",
    "a_map.txt": b"id\tlabel\tx\ty\n1\ta\t0\t1\n2\tb\t1\t1\n3\tc\t0.5\t2\n",
    "a.sif": b"a pp b c\nd\nb pd c\n",
    "d3.json": b'{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1,"v":2}]}',
    "vos.json": b'{"network":{"items":[{"id":1,"scores":{"a":1}},{"id":2,"cluster":1}],'
    b'"links":[{"source_id":1,"target_id":2,"strength":2}]}}',
    "a.npy": saved(np.save, np.ones((2, 2))),
    "a.npz": saved(sparse.save_npz, sparse.csr_array(np.ones((2, 2)))),
    "a.csv.gz": gzip.compress(b"a,b,1\n", mtime=0),
    "a.csv.bz2": bz2.compress(b"a,b,1\n"),
    "a.zip": zipped({zipfile.ZipInfo("a.csv"): "a,b,1\n"}),
}
PIECES = [bytes([byte]) for byte in b'\n\r\t ,;"\\*%#:-.e019<>/=![\xff'] + [
    b"",
    b'""',
    b"{}",
    b"1e999",
]
N_MUTANTS = 120


def mutants(content):
    rng = random.Random(0)
    for _ in range(N_MUTANTS):
        damaged = content
        for _ in range(rng.choice([1, 1, 2, 4])):
            at, elsewhere = (rng.randrange(len(damaged) + 1) for _ in range(2))
            piece = rng.choice([*PIECES, damaged[elsewhere : elsewhere + 20]])
            damaged = damaged[:at] + piece + damaged[at + rng.choice([0, 1, 1, 1, 9, 40]) :]
        yield damaged


def outcome(path):
    try:
        with warnings.catch_warnings(action="error"):
            warnings.simplefilter("ignore", pfjit.InputWarning)
            net = pfjit.read(path)
    except pfjit.InputError as error:
        return "refused" if str(path.parent) in str(error) else str(error)
    net.to_scipy()  # Fails if a link's ends are out of range.
    return "read"


@pytest.mark.parametrize(
    "name", [*sorted(SAMPLES), "a.nwb", "a.graphml", "a.gexf", "a.gml", "a.json", "a.xlsx"]
)
def test_damage_gives_a_network_or_an_input_error(tmp_path, parts, name):
    path = opened = tmp_path / name
    if name not in SAMPLES:
        pfjit.write(NET, path)
    content = parts[SHEET] if name == "a.xlsx" else SAMPLES.get(name) or path.read_bytes()
    if name in ("a_map.txt", "a_network.txt"):
        for twin in ("a_map.txt", "a_network.txt"):
            (tmp_path / twin).write_bytes(SAMPLES[twin])
        opened = tmp_path / "a_network.txt"
    outcomes = set()
    for damaged in mutants(content):
        path.write_bytes(zipped(parts | {SHEET: damaged}) if name == "a.xlsx" else damaged)
        outcomes.add(outcome(opened))
    assert outcomes - {"read"} == {"refused"}
