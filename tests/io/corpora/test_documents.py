import csv
import gzip
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pfjit
from pfjit import InputError, InputWarning
from tests.construct.oracle import links_of, nodes_of

TEXTS = ["Café oak, elm", "oak ash"]
FILES = {
    "lines.txt": "Café oak,\felm\n\n \noak ash",
    "table.csv": 'id,Abstract\n1,"Café ""oak"",\nelm"\n2,\n\n3,oak ash\n',
    "semicolons.csv": "My export\n\nid; text ;\n1;Café oak, elm;\n;;\n2;oak ash;\n",
    "hint.csv": "sep=:\nid:text\n1:Café oak, elm\nid:text\n2:oak ash\n",
    "one.csv": 'text\n"Café oak, elm"\noak ash\n',
    "spreadsheet.txt": "id\ttext\n1\tCafé oak, elm\n2\toak ash\n",
    "records.jsonl": '{"text": "Café oak elm"}\n\n{"text": null}\n{}\n{"text": ["oak", "ash"]}\n',
    "strings.ndjson": '"Caf\\u00e9 oak elm"\n"oak ash"\n',
    "array.json": '[\n {"text": "Café oak elm"},\n {"text": "oak ash"}\n]',
    "records.txt": '{"text": "Café oak elm"}\n{"text": "oak ash"}\n',
    "pubmed.txt": (
        "\nPMID- 1\nTI  - Café\nAB  - oak\n      elm\nAD  - Some\n      AB  - institute\n\n"
        "PMID- 2\nTI  - oak ash\nMH  - Trees\n\nPMID- 3\nLA  - eng\n"
    ),
}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())
    return path


def assert_read(documents, **keywords):
    net = pfjit.text_network(documents, **keywords)
    assert nodes_of(net) == {"oak": 2, "ash": 1, "café": 1, "elm": 1}
    assert links_of(net) == [(0, 1, 0.5), (0, 2, 0.5), (0, 3, 0.5), (2, 3, 0.5)]


@pytest.mark.parametrize(
    "make",
    [
        iter,
        np.array,
        lambda texts: dict(zip("pq", texts, strict=True)),
        lambda texts: [None, *texts, "", " \n", math.nan],
        lambda texts: pd.Series([*texts, None], index=[5, 5, 1]),
        lambda texts: pd.Series([*texts, None], dtype="string"),
        lambda texts: pd.DataFrame({"note": texts}),
        lambda texts: pd.DataFrame({"id": [1, 2, 3], "Text": [*texts, None]}),
    ],
)
def test_documents_in_memory(make):
    assert_read(make(TEXTS))


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_every_format_however_it_was_saved(name, encoding, line_end):
    data = FILES[name].replace("\n", line_end).encode(encoding)
    Path(name).write_bytes(data)
    Path(f"{name}.gz").write_bytes(gzip.compress(data))
    assert_read(name)
    assert_read(Path(f"{name}.gz"))


def test_a_named_encoding():
    Path("greek.txt").write_bytes("δρυς πτελέα".encode("cp1253"))
    assert pfjit.text_network("greek.txt", encoding="cp1253").labels == ("δρυς", "πτελέα")


def test_several_columns_make_one_document():
    frame = pd.DataFrame({"head": ["Café", None], "body": ["oak elm", "oak ash"], "by": "someone"})
    frame.to_csv("table.dat", index=False)
    frame.to_json("records.jsonl", orient="records", lines=True)
    for given in (frame, "table.dat", "records.jsonl"):
        assert_read(given, column=["head", "body"])
        assert pfjit.text_network(given, column=["head", "body"], scope="sentence").n_links == 2


def test_other_medline_tags():
    assert pfjit.text_network(saved("x.nbib", FILES["pubmed.txt"]), column="MH").labels == (
        "trees",
    )


def test_overlapping_exports_are_doubtful():
    with pytest.warns(InputWarning, match="repeats a PMID in 3 records"):
        net = pfjit.text_network(saved("x.nbib", FILES["pubmed.txt"] * 2))
    assert net.attributes["documents"] == 4


def test_a_long_cell_leaves_the_csv_module_as_it_was():
    limit = csv.field_size_limit()
    assert_read(saved("long.csv", f"id,text\n1,Café{' oak' * 50_000} elm\n2,oak ash\n"))
    assert csv.field_size_limit() == limit


def test_a_folder_has_a_document_in_each_file():
    saved("notes/a.txt", "Café oak,\nelm\n")
    saved("notes/more/b", "oak\n\nash")
    for name, text in {".hidden": "yew", ".git/c.txt": "yew", "d.txt": "", "e.md": "\n"}.items():
        saved(f"notes/{name}", text)
    assert_read("notes")
    saved("notes/scan.pdf", "%PDF-1.4")
    with pytest.warns(InputWarning, match="left out 1 file .*scan.pdf"):
        assert_read("notes")


def test_several_files():
    paths = [saved("a.txt", "Café oak,\nelm\n"), saved("b.txt", "oak ash")]
    assert_read(paths, format="whole")
    assert pfjit.text_network(paths, format="lines").attributes["documents"] == 3
    with pytest.warns(InputWarning, match="format='whole'"):
        pfjit.text_network(paths)
    with pytest.warns(InputWarning, match="names of files"):
        pfjit.text_network(["a.txt", "b.txt"])


@pytest.mark.parametrize(
    ("documents", "keywords", "message"),
    [
        ("oak and elm", {}, "put it in a list"),
        ("oak and elm " * 999, {}, "put it in a list"),
        (b"oak elm", {}, "must be a list of strings"),
        (None, {}, "must be a list of strings"),
        (Path("absent.txt"), {}, "cannot read absent.txt"),
        ([], {}, "no document"),
        (["oak", 3], {}, "document 1 is 3, not a string"),
        ([["oak", "elm"]], {}, "use cooccurrence"),
        (TEXTS, {"column": "text"}, "is for a DataFrame or a file"),
        (TEXTS, {"format": "csv"}, "is for files"),
        (pd.DataFrame({"a": TEXTS, "b": TEXTS}), {}, "has the columns 'a', 'b'"),
        (pd.DataFrame({"a": [1]}), {}, "1 is not text"),
    ],
)
def test_bad_documents_are_refused(documents, keywords, message):
    with pytest.raises(InputError, match=message):
        pfjit.text_network(documents, **keywords)


@pytest.mark.parametrize(
    ("name", "text", "keywords", "message"),
    [
        ("a.csv", "oak elm\noak ash\n", {}, "format='lines'"),
        ("a.csv", "text,abstract\noak,elm\n", {}, "name the text's with column="),
        ("a.csv", "id;body\n1;oak\n", {"column": "x"}, "no column 'x'; choose from 'id', 'body'"),
        ("a.csv", "kind,body\ntext,oak\nimage,elm\n", {}, "has the columns 'kind', 'body'"),
        ("a.csv", 'id;body\n1;"Oak\nAbstract\nelm"\n', {}, "has the columns 'id', 'body'"),
        ("a.csv", "x,x\noak,elm\n", {"column": "x"}, "2 columns named 'x'"),
        ("a.csv", 'id,text\n1,"oak\nash"\n2,oak, elm\n', {}, "line 4: the row has 3 cells"),
        ("a.csv", "id,text\n1,oak\nelm\n", {}, "line 3: the row ends before"),
        ("a.csv", 'id,text\n1,oak\n2,"elm\n3,ash\n', {}, "line 3: a cell opens with a double"),
        ("a.jsonl", '{"text": "oak"}\n\n{"text": "el\n', {}, "line 3: the record is not valid"),
        ("a.jsonl", '{"text": "oak"}\n{"text": 3}\n', {}, "line 2: 3 is not text"),
        ("a.jsonl", '{"body": "oak"}\n', {}, "has the columns 'body'"),
        ("a.nbib", "TI  - oak\n", {}, "line 1: .* 'PMID- '"),
        ("a.nbib", "PMID- 1\nTI  - oak\nelm\n", {}, "line 3: 'elm' does not open with a tag"),
        ("a.xml", '<?xml version="1.0"?><a>oak</a>', {}, "is XML"),
        ("a.txt", "TY  - JOUR\nTI  - oak\n", {}, "line 1: .* cut short"),
        ("a.txt", "oak", {"format": "pdf"}, "format must be one of"),
        ("a.txt", "oak", {"format": "lines", "column": "x"}, "has no columns"),
    ],
)
def test_bad_files_are_refused(name, text, keywords, message):
    with pytest.raises(InputError, match=message):
        pfjit.text_network(saved(name, text), **keywords)
