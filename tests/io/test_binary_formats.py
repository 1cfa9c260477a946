import gzip
import io
import lzma
import pickle
import random
import sqlite3
import sys
import tarfile
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
from click.testing import CliRunner
from scipy import sparse
from scipy.spatial.distance import squareform

import pfjit
from pfjit._cli import main

SQUARE = np.array([[0, 1.5, 3], [1.5, 0, 2], [3, 2, 0]])


def saved(save, *arrays, **named):
    save(stream := io.BytesIO(), *arrays, **named)
    return stream.getvalue()


@pytest.mark.parametrize("save", [np.save, np.savez, np.savez_compressed])
@pytest.mark.parametrize(
    "array", [SQUARE, squareform(SQUARE), SQUARE.astype(">f4"), SQUARE.astype(np.float16)]
)
def test_dense_and_condensed_arrays(read, save, array):
    net = read(saved(save, array), "a")
    assert (net.labels, net.to_matrix().tolist()) == (("0", "1", "2"), SQUARE.tolist())


def test_an_array_stored_by_columns_keeps_its_direction(read):
    arcs = np.asfortranarray([[0, 1], [2, 0]])
    assert read(saved(np.save, arcs), "a.npy").to_matrix().tolist() == arcs.tolist()


@pytest.mark.parametrize("storage", ["csr", "csc", "coo", "bsr", "dia"])
def test_sparse_matrices(read, storage):
    arcs = np.triu(SQUARE)
    net = read(saved(sparse.save_npz, sparse.coo_array(arcs).asformat(storage)), "a")
    assert (net.directed, net.n_links, net.to_matrix(0).tolist()) == (True, 3, arcs.tolist())


def test_labels_in_an_archive_are_read_but_never_unpickled(read):
    assert read(saved(np.savez, d=SQUARE, labels=list("abc")), "a.npz").labels == tuple("abc")
    with pytest.warns(pfjit.InputWarning, match="pickled"):
        read(saved(np.savez, d=SQUARE, labels=np.array(list("abc"), object)), "a.npz")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(np.save, SQUARE.astype(object)), "pickled Python objects"),
        (saved(np.save, np.ones((5, 3))), r"\(5, 3\).*feature vectors"),
        (saved(np.save, np.ones(4)), "a.npy: "),
        (saved(np.save, SQUARE * 1j), "complex128"),
        (saved(np.save, SQUARE)[:-8], "cut short"),
        (
            saved(np.savez, format="csr", shape=[2, 2], data=[1], indices=[9], indptr=[0, 1, 1]),
            "no sound sparse matrix",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_arrays(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.npy")


@pytest.fixture(params=["parquet", "feather"])
def columnar(request):
    pytest.importorskip("pyarrow")
    return request.param


def test_a_table_of_links_from_pandas(read, links, columnar):
    frame = pd.DataFrame({"km": [2.5], "hours": [4], "start": [7], "end": [8]})
    content = saved(getattr(frame, f"to_{columnar}"))
    net = read(content, "a", source="start", target="end", weight="km")
    assert (links(net), net._columns.weight) == ([("7", "8", 2.5)], "km")
    with pytest.raises(pfjit.InputError, match=r"use weight='km' or weight='hours'$"):
        read(content, "a", source="start", target="end")
    with pytest.raises(pfjit.InputError, match="no whole Parquet or Feather file"):
        read(content[:-20], "a")


@pytest.mark.parametrize("has_index", [False, True])
def test_a_matrix_from_pandas(read, columnar, has_index):
    frame = pd.DataFrame(SQUARE, list("abc"), list("abc"))
    net = read(saved(getattr(frame if has_index else frame.reset_index(), f"to_{columnar}")), "a")
    assert (net.labels, net.to_matrix().tolist()) == (tuple("abc"), SQUARE.tolist())


def test_a_small_square_needs_its_layout(read, columnar):
    content = saved(getattr(pd.DataFrame(SQUARE, columns=list("abc")), f"to_{columnar}"))
    with pytest.raises(pfjit.InputError, match="layout='matrix'"):
        read(content, "a")
    assert read(content, "a", layout="matrix").to_matrix().tolist() == SQUARE.tolist()


def test_pandas_reads_the_columns_and_keeps_the_meaning(tmp_path, links, columnar):
    columns = {"year": [1999, None], "note": ["=1", None]}
    net = pfjit.Network.from_edges(
        [0, 1],
        [1, 0],
        [0.1, 2],
        labels="ab",
        directed=True,
        similarity=True,
        link_attributes=columns,
    )
    pfjit.write(net, path := tmp_path / f"a.{columnar}")
    frame = getattr(pd, f"read_{columnar}")(path)
    assert list(frame) == ["source", "target", "weight", "year", "note", "type", "weight_type"]
    getattr(frame, f"to_{columnar}")(path)
    back = pfjit.read(path)
    assert (links(back), back.directed, back.similarity) == (links(net), True, True)
    assert list(back.link_attributes) == list(columns)


def test_without_pyarrow(read, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(pfjit.InputError, match="pip install pyarrow"):
        read(b"PAR1\x15\x04", "a")
    with pytest.raises(pfjit.InputError, match="pip install pyarrow"):
        pfjit.write(pfjit.Network.from_edges([0], [1]), tmp_path / "a.feather")


def tar(stream):
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))


def docx(stream):
    with zipfile.ZipFile(stream, "w") as archive:
        for name in ("[Content_Types].xml", "word/document.xml"):
            archive.writestr(name, "")


def database():
    (connection := sqlite3.connect(":memory:")).execute("create table links (a)")
    content = connection.serialize()
    connection.close()
    return content


OTHERS = {
    "Stata": saved(pd.DataFrame({"a": [1]}).to_stata),
    "Stata data": saved(pd.DataFrame({"a": [1]}).to_stata, version=118),
    "MATLAB": saved(scipy.io.savemat, {"d": SQUARE}),
    "SQLite": database(),
    "pickle": pickle.dumps(SQUARE),
    "Python pickle": pickle.dumps({"a": 1}, 2),
    "xz": lzma.compress(b"a,b,1"),
    "tar": saved(tar),
    "Word|zip archive": saved(docx),
    "rds": gzip.compress(b"X\n\0\0\0\x03\0\x04"),
    "RData": gzip.compress(b"RDX3\nX\n\0\0\0\x03"),
    "SPSS": b"$FL2@(#) IBM SPSS\0",
    "HDF5": b"\x89HDF\r\n\x1a\n\0",
    "PDF": b"%PDF-1.7\n1 0 obj",
    "PNG": b"\x89PNG\r\n\x1a\n\0",
    "zstd": b"\x28\xb5\x2f\xfd\0",
    "7z": b"7z\xbc\xaf\x27\x1c\0",
    "unknown kind": random.Random(0).randbytes(2000),
    "binary file": SQUARE.tobytes(),
}


@pytest.mark.parametrize("kind", OTHERS)
@pytest.mark.parametrize("reader", [pfjit.read, pfjit.text_network])
def test_other_binary_files_are_named(tmp_path, kind, reader):
    (path := tmp_path / "a.csv").write_bytes(OTHERS[kind])
    with pytest.raises(pfjit.InputError, match=f"a.csv is .*({kind})"):
        reader(path)


def test_ucinet_data_sets_are_named(read):
    with pytest.raises(pfjit.InputError, match="UCINET data set"):
        read(b"\x05DATE:\0\x01", "a.##h")


def test_a_compressed_feather_table_must_fit_in_memory(tmp_path, monkeypatch):
    pytest.importorskip("pyarrow")
    ends = np.zeros(10**6, np.int8)
    pd.DataFrame({"source": ends, "target": ends}).to_feather(tmp_path / "a.feather")
    monkeypatch.setattr("pfjit._memory.fits", lambda n_bytes: n_bytes < 10**7)
    with pytest.raises(pfjit.InputError, match="reading the table needs"):
        pfjit.read(tmp_path / "a.feather")


def test_feature_vectors_in_an_array(tmp_path):
    np.save(path := tmp_path / "a.npy", [[0, 0], [3, 4], [3, 0]])
    result = CliRunner().invoke(main, ["features", str(path)])
    rows = [line.split(",")[:3] for line in result.stdout.splitlines()[1:]]
    assert rows == [["0", "1", "5"], ["0", "2", "3"], ["1", "2", "4"]]
    assert (
        "leave out --header" in CliRunner().invoke(main, ["features", str(path), "--header"]).stderr
    )
