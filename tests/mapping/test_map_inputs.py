"""Each form of the same made-up texts gives the same map, and networks are told from them."""

import gzip
import json
import zipfile

import networkx as nx
import pandas as pd
import pytest

import pfjit


@pytest.fixture(scope="module")
def texts(planted_records):
    return (planted_records["title"] + ". " + planted_records["abstract"]).tolist()[:40]


@pytest.fixture(scope="module")
def expected(texts):
    return pfjit.science_map(texts).network.to_pandas()


def as_files(texts):
    return {f"{number:02}.txt": text for number, text in enumerate(texts)}


def printed(text):
    return "['" + text.replace(". ", ".'\n '") + "']"


CONTENTS = {
    "lines.txt": "\n".join,
    "table.csv": lambda texts: pd.DataFrame({"n": 1, "text": texts}).to_csv(index=False),
    "lists.csv": lambda texts: pd.DataFrame({"abstract": map(printed, texts)}).to_csv(index=False),
    "objects.jsonl": lambda texts: "\n".join(json.dumps({"text": text}) for text in texts),
    "array.json": lambda texts: json.dumps([{"abstract": text} for text in texts]),
    "pubtator.txt": lambda texts: "".join(
        "{0}|t|{1}.\n{0}|a|{2}\n{0}\t0\t5\tlemon tree\tPlant\n\n".format(n, *text.split(". ", 1))
        for n, text in enumerate(texts)
    ),
}


@pytest.mark.parametrize("name", [*CONTENTS, "lines.txt.gz", "folder", "folder.zip"])
def test_documents_in_any_form(texts, expected, tmp_path, name):
    path = tmp_path / name
    if name == "folder":
        path.mkdir()
        for file, text in as_files(texts).items():
            (path / file).write_text(text)
    elif name == "folder.zip":
        with zipfile.ZipFile(path, "w") as archive:
            for file, text in as_files(texts).items():
                archive.writestr(file, text)
    else:
        data = CONTENTS[name.removesuffix(".gz")](texts).encode()
        path.write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    found = pfjit.science_map([str(path)])
    assert "40 documents" in found.summary
    pd.testing.assert_frame_equal(found.network.to_pandas(), expected)


def test_a_table_of_texts_keeps_its_years(texts, tmp_path):
    table = pd.DataFrame({"body": texts, "year": 2001})
    table.to_csv(tmp_path / "table.csv")
    for data in (table, tmp_path / "table.csv"):
        assert set(pfjit.science_map(data, column="body").nodes["mean_year"]) == {2001}


def test_exports_in_a_folder_or_an_archive(planted_export, planted_map, tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.write(planted_export, "savedrecs.txt")
        archive.writestr("README.txt", "The search was made on a Monday, and saved as plain text.")
        archive.extractall(tmp_path / "both")
    for name in ("both", "both.zip"):
        with pytest.warns(pfjit.InputWarning, match="skipped 1 file"):
            pd.testing.assert_frame_equal(
                pfjit.science_map(tmp_path / name).nodes, planted_map.nodes
            )


@pytest.mark.parametrize("name", ["a.net", "a.csv", "a.json", "a.xlsx", "a.gml.gz", "a.net.zip"])
def test_a_network_file(tmp_path, name):
    novel = pfjit.Network.from_networkx(nx.les_miserables_graph())
    pfjit.write(novel, tmp_path / name)
    found = pfjit.science_map(tmp_path / name, similarity=True)
    assert found.unpruned.n_links == novel.n_links
    with pytest.raises(pfjit.InputError, match="one network alone"):
        pfjit.science_map([tmp_path / name] * 2)


def test_links_in_plain_text_are_not_prose(tmp_path):
    (path := tmp_path / "links.txt").write_text("old oak tree\tyoung elm tree\t2.5\nash\tfir\t1\n")
    assert pfjit.science_map(path).network.n_nodes == 4


def test_links_may_have_a_text(tmp_path):
    table = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "text": "the coral reef"})
    table["weight"] = [0.5, 2.0]
    table.to_csv(tmp_path / "links.csv", index=False)
    for data in (table, tmp_path / "links.csv"):
        assert pfjit.science_map(data).network.labels == ("a", "b", "c")


def test_a_failed_guess_names_its_cure(texts, tmp_path):
    pd.DataFrame({"body": texts}).to_csv(tmp_path / "table.csv", index=False)
    with pytest.raises(pfjit.InputError, match="name the text's with column="):
        pfjit.science_map(tmp_path / "table.csv")
    (tmp_path / "titles.txt").write_text("reefs\nbees\n")
    with pytest.raises(pfjit.InputError, match=r"taken for a network.*format='lines'"):
        pfjit.science_map(tmp_path / "titles.txt")


def test_a_missing_file_is_not_taken_for_a_text():
    with pytest.raises(pfjit.InputError, match=r"missing\.txt"):
        pfjit.science_map(["missing.txt"])
