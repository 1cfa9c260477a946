import gzip
import io
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pfjit import InputError, InputWarning
from pfjit._io.records import as_records, read_records
from tests.io.records import exports
from tests.io.records.exports import saved


def test_a_folder_of_mixed_sources_and_stray_files():
    saved(exports.WOS, "search/a.txt")
    saved("Notes on the search", "search/README")
    saved("hidden", "search/.DS_Store")
    saved("%PDF-1.4", "search/more/paper.pdf")
    Path("search/more/b.gz").write_bytes(gzip.compress(exports.MEDLINE.encode()))
    with zipfile.ZipFile("search/c.zip", "w") as archive:
        archive.writestr("one.csv", exports.SCOPUS)
        archive.writestr("two.txt", exports.WOS_TAB)
    with pytest.warns(InputWarning) as caught:
        records = read_records("search")
    skipped, dropped = (str(warning.message) for warning in caught)
    assert all(words in skipped for words in ("skipped 2 files", "README", "paper.pdf"))
    assert "4 duplicates of 8 records" in dropped
    assert records["id"].tolist() == ["WOS:001", "WOS:002", "2-s2.0-2", "2"]
    assert records.attrs == {
        "formats": {"wos": 2, "scopus": 1, "medline": 1},
        "files": 4,
        "duplicates": 4,
    }


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(exports.RIS.encode())))
    assert len(read_records("-")) == 2


def test_progress(capsys):
    read_records(saved(exports.WOS), progress=True)
    assert "Reading records" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("paths", "message"),
    [("absent", "cannot read"), (".", "holds no export"), ([], "no file"), ([3], "not a path")],
)
def test_bad_paths(paths, message):
    with pytest.raises(InputError, match=message):
        read_records(paths)


@pytest.mark.filterwarnings("ignore:dropped")
@pytest.mark.parametrize("order", [1, -1])
def test_the_fuller_record_is_kept_and_its_gaps_are_filled(order):
    paths = [saved(exports.MEDLINE, "a"), saved(exports.WOS, "b")]
    record = read_records(paths[::order]).iloc[0]
    assert (record["id"], record["references"]) == ("WOS:001", exports.WOS_REFERENCES)
    assert record["index_keywords"] == ["Quercus", "Sciuridae, Tree"]


@pytest.mark.filterwarnings("ignore:dropped")
def test_references_follow_a_dropped_record_to_its_twin():
    first, second, third = (f"https://openalex.org/W{k}" for k in (1, 2, 3))
    frame = pd.DataFrame(
        {
            "id": [first, second, third],
            "doi": ["10.5555/a", "10.5555/A", None],
            "references": [[], [], [second]],
        }
    )
    assert as_records(frame)["references"].tolist() == [[], [first]]


def test_numbers_and_keys_that_only_one_file_knows_join_nothing():
    paths = [saved(f"id,title,doi\n1,{title},n/a\n", title) for title in ("Oaks", "Elms")]
    assert read_records(paths)["id"].tolist() == ["1", "1 (2)"]


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a.csv", lambda frame, name: frame.to_csv(name)),
        ("a.tsv", lambda frame, name: frame.to_csv(name, sep="\t", index=False)),
        ("a.xlsx", lambda frame, name: frame.to_excel(name)),
        ("a.json", lambda frame, name: frame.to_json(name)),
        ("a.json", lambda frame, name: frame.to_json(name, orient="table")),
        ("a.jsonl", lambda frame, name: frame.to_json(name, orient="records", lines=True)),
        ("a.parquet", lambda frame, name: frame.to_parquet(name)),
    ],
)
def test_records_that_pandas_saved(name, save):
    if name.endswith("parquet"):
        pytest.importorskip("pyarrow")
    records = read_records(saved(exports.WOS.replace("Ash", "O'Ash\\")))
    save(records, name)
    pd.testing.assert_frame_equal(read_records(name), records)


def test_a_frame_is_completed_and_left_unchanged():
    frame = pd.DataFrame(
        {
            "Year": [2001.0, np.nan, 2003],
            "Author Keywords": ["oak; elm", None, np.array(["ash, red", "yew"])],
            "References": ["['a' 'b']", "[Anonymous], 1991, LEAF", np.nan],
        }
    )
    before = frame.copy()
    records = as_records(frame)
    assert list(records) == list(read_records(saved(exports.WOS)))
    assert records["year"].tolist() == [2001, pd.NA, 2003]
    assert records["keywords"].tolist() == [["oak", "elm"], [], ["ash, red", "yew"]]
    assert records["references"].tolist() == [["a", "b"], ["[Anonymous], 1991, LEAF"], []]
    assert records["id"].is_unique
    pd.testing.assert_frame_equal(frame, before)


def test_records_pass_as_they_are_unless_they_were_changed():
    records = read_records(saved(exports.WOS))
    assert as_records(records[1:])["references"][0] is records["references"][1]
    with pytest.warns(InputWarning, match="2 duplicates"):
        pd.testing.assert_frame_equal(as_records(pd.concat([records, records])), records)
    assert as_records(records.assign(keywords="a; b"))["keywords"][0] == ["a", "b"]


def test_frames_of_nested_objects_and_of_polars():
    expected = read_records(saved(exports.EXPORTS["openalex-list"][0]))
    pd.testing.assert_frame_equal(as_records(pd.DataFrame(exports.WORKS)), expected)
    polars = pytest.importorskip("polars")
    records = as_records(
        polars.DataFrame({"authors": [["Ash", "Elm"], None], "year": [1999, None]})
    )
    assert records["authors"].tolist() == [["Ash", "Elm"], []]
    assert records["year"].tolist() == [1999, pd.NA]


def test_a_frame_of_something_else():
    with pytest.raises(InputError, match="no columns such as title"):
        as_records(pd.DataFrame({"source": ["a"], "target": ["b"]}))
