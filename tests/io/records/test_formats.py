import json

import pandas as pd
import pytest

from pfjit import InputError, InputWarning
from pfjit._io.records import how_to_export_references, read_records
from tests.io.records import exports
from tests.io.records.exports import EXPORTS, saved

WORK_IDS = ["https://openalex.org/W2", "https://openalex.org/W9"]


@pytest.mark.parametrize("name", EXPORTS)
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")],
)
def test_every_format_gives_the_same_publications(name, encoding, line_end):
    text, format = EXPORTS[name]
    records = read_records(saved(text.replace("\n", line_end), encoding=encoding))
    full, bare = records.to_dict("records")
    assert records.attrs == {"formats": {format: 2}, "files": 1, "duplicates": 0}
    assert records["title"].tolist() == ["Acorns and squirrels", '"Moss" on stones']
    assert records["year"].tolist() == [2001, 2002]
    assert records["year"].dtype == records["citations"].dtype == "Int64"
    assert (full["doi"], full["abstract"]) == ("10.5555/acorn", "Squirrels bury acorns.")
    assert (full["source"].lower(), full["volume"], full["page"]) == ("tree letters", "3", "10")
    assert full["keywords"] == ["acorn", "seed dispersal"]
    ash, oak = full["authors"]
    assert "Ash" in ash
    assert "Öak" in oak
    assert bare["doi"] is bare["abstract"] is bare["source"] is None
    assert bare["authors"] == bare["keywords"] == bare["index_keywords"] == []


@pytest.mark.parametrize("name", EXPORTS)
def test_a_format_can_be_named(name):
    text, format = EXPORTS[name]
    pd.testing.assert_frame_equal(
        read_records(saved(text), format=format), read_records(saved(text))
    )


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("wos", exports.WOS_REFERENCES),
        ("wos-tab", exports.WOS_REFERENCES),
        ("bibtex", exports.WOS_REFERENCES),
        ("scopus", ["Elm C.; Fir D., Bark, 1, (1990)", "Leaf, (1991)"]),
        ("ris", ["Elm, C., (1990) Bark, 1, p. 2", "(1991) Leaf"]),
        ("lens", ["000-000-000-000-002", "000-000-000-000-00X"]),
        ("dimensions", ["Elm CD, 1990, Bark, V1, P2, DOI 10.5555/bark", "[Anonymous], 1991, Leaf"]),
        ("openalex-csv", WORK_IDS),
        ("openalex-lines", WORK_IDS),
        ("medline", []),
    ],
)
def test_references(name, expected):
    assert read_records(saved(EXPORTS[name][0]))["references"][0] == expected


def test_mesh_terms_lose_stars_and_qualifiers():
    assert read_records(saved(exports.MEDLINE))["index_keywords"][0] == [
        "Quercus",
        "Sciuridae, Tree",
    ]
    assert read_records(saved(exports.LENS))["index_keywords"][0] == ["Quercus", "Seeds"]


@pytest.mark.parametrize("name", ["wos", "wos-tab", "scopus", "ris", "bibtex", "medline"])
def test_joined_exports(name):
    text = "\ufeff" + EXPORTS[name][0]
    other = text.replace("ACORN", "NUT").replace("WOS:0", "WOS:1").replace("s2.0-", "s2.0-1")
    other = other.replace("PMID- ", "PMID- 1").replace("Moss", "Lichen").replace("Ash 2", "Ash 3")
    assert len(read_records(saved(text.replace("EF\n", "EF") + other))) == 4


def test_a_large_export_is_read_without_decoding_it_whole():
    copies = (exports.WOS.replace("WOS:", f"WOS:{k}").replace("ACORN", str(k)) for k in range(3000))
    text = "\ufeff" + "".join(copies).replace("\n", "\r\n")
    assert len(text) > 2**20
    records = read_records(saved(text))
    assert len(records) == 6000
    assert records["authors"][5998] == ["Ash, A", "Öak, B"]


def test_a_tab_file_that_a_spreadsheet_saved_again():
    text = exports.WOS_TAB.replace('"Moss" on stones', '"""Moss"" on stones"')
    records = read_records(saved(text.replace("Ash, A; Öak, B", '"Ash, A; Öak, B"')))
    assert (records["authors"][0], records["title"][1]) == (
        ["Ash, A", "Öak, B"],
        '"Moss" on stones',
    )


@pytest.mark.parametrize("numbers", ["2001.0,3.0,10.0,1200.0", '"2,001",3,1E+01,"1,200"'])
def test_numbers_as_spreadsheets_write_them(numbers):
    records = read_records(saved(f"title,year,volume,page,citations\nOaks,{numbers}"))
    assert records.loc[0, ["year", "volume", "page", "citations"]].tolist() == [
        2001,
        "3",
        "10",
        1200,
    ]


def test_a_slash_in_a_ris_keyword_opens_a_qualifier_only_among_mesh_terms():
    for written, meant in [("input/output", "input/output"), ("Oak/*genetics", "Oak")]:
        records = read_records(saved(exports.RIS.replace("KW  - acorn", f"KW  - {written}")))
        assert records["keywords"][0][0] == meant


def test_plain_quotes_do_not_join_rows():
    text = exports.WOS_TAB.replace("Acorns and", '"Acorns and').replace('"Moss" on stones', 'Moss"')
    assert read_records(saved(text))["title"].tolist() == ['"Acorns and squirrels', 'Moss"']


@pytest.mark.parametrize(
    "text",
    [
        'PMID,Title,Authors,Journal/Book,Publication Year\n1,Oaks,"Ash AB, Elm C.",Bark,2001\n',
        '"Document Title",Authors,"Publication Title","Publication Year"\n'
        "Oaks,A. Ash; C. Elm,Bark,2001",
        '"SEARCH","oak"\n---\n\nTitle,Author Names,Source title,Publication Year\n'
        'Oaks,"Ash A., Elm C.",Bark,2001',
        '"","AU","TI","SO","PY","AB"\n"1","ASH A;ELM C","Oaks","Bark",2001,NA\n',
        '{"data": [{"paperId": "f1", "title": "Oaks", "venue": "Bark", "year": 2001, '
        '"authors": [{"authorId": "1", "name": "A. Ash"}, {"name": "C. Elm"}]}]}',
        '{"message": {"items": [{"title": ["Oaks"], "container-title": ["Bark"], "issued": '
        '{"date-parts": [[2001, 5]]}, "author": [{"family": "Ash"}, {"family": "Elm"}]}]}}',
    ],
    ids=["PubMed", "IEEE", "Embase", "bibliometrix", "Semantic Scholar", "Crossref"],
)
def test_other_tables(text):
    (record,) = read_records(saved(text)).to_dict("records")
    assert (record["title"], record["source"], record["year"]) == ("Oaks", "Bark", 2001)
    assert (len(record["authors"]), record["abstract"]) == (2, None)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("wos", "   squirrels", "squirrels", "line 3: .*'squirrels' has neither a tag"),
        ("wos", "WOS:002\nER\n\nEF\n", "WO", "line 24: .* cut short"),
        ("wos-tab", "TREE LETTERS", "TREE\tLETTERS", "line 2: .* cells, but the header has 15"),
        ("wos-tab", "TREE LETTERS\t", "", "line 2: the row has no id under UT"),
        ("scopus", "Tree Letters", "Tree, Letters", "line 2: the row has 14 cells"),
        ("lens", ' on stones",', ' on stones",,', "line 3: the row has 13 cells"),
        ("scopus", "Tree Letters,", "", "line 2: the row has 12 cells"),
        ("ris", "2002\nER  -\n", "20", "line 21: .* cut short"),
        ("bibtex", "bury acorns.}", "bury {acorns.}", "line 3: the entry"),
        ("bibtex", "bury acorns.}", "bury} acorns.}", "line 3: the entry"),
        ("bibtex", "bury acorns.}", "bury acorns.}}", "line 3: the entry"),
        ("medline", "      squirrels", "squirrels", "line 5: 'squirrels' does not open"),
        ("openalex-lines", '"3",', "", "line 1: the JSON is damaged"),
        ("openalex-list", '"bury": [1]', '"bury": 1', "line 1, record 1: the abstract"),
    ],
)
def test_a_malformed_record_is_named_and_left_out(name, old, new, message):
    with pytest.warns(InputWarning, match=f"{message}.*Left out 1 of 2 records"):
        assert len(read_records(saved(EXPORTS[name][0].replace(old, new)))) == 1


@pytest.mark.parametrize(
    ("text", "keywords", "message"),
    [
        (exports.SCOPUS.replace("Scopus,", "Scopus,,"), {}, "line 2: .* line 3. That is 2 of 2"),
        (exports.WOS.replace("ER\n", "", 1), {}, "line 3: .* tag PT twice"),
        (EXPORTS["openalex-page"][0][:-30], {}, "damaged or cut short"),
        ("source,target,weight\na,b,1\n", {}, "not a bibliographic export.*source, target"),
        ("Title,Year\n", {}, "holds no records"),
        ("", {}, "is empty"),
        (exports.WOS, {"format": "ris"}, "leave out format='ris'"),
        (exports.WOS, {"format": "isi"}, "format must be one of"),
    ],
)
def test_bad_files_are_refused(text, keywords, message):
    with pytest.raises(InputError, match=message):
        read_records(saved(text), **keywords)


def test_advice_fits_the_formats():
    advice = how_to_export_references({"wos": 3, "lens": 1})
    assert "Full Record and Cited References" in advice
    assert "Lens" in advice
    assert "Scopus" not in advice


def test_real_exports_give_their_counts(data_folder):
    folder = data_folder / "bibliographies"
    for entry in json.loads((folder / "index.json").read_text()):
        if "extra cell" in entry["note"]:
            with pytest.raises(InputError, match=r"line 4: the row has 46 cells.* 56 of 58"):
                read_records(folder / entry["file"])
        else:
            assert len(read_records(folder / entry["file"])) == entry["records"], entry["file"]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("wos_plain/wosfile_plaintext.txt", "wos_tab/wosfile_utf16.txt"),
        ("dimensions/Dimensions.csv", "dimensions/Dimensions.xlsx"),
    ],
)
def test_real_exports_of_one_search_agree(data_folder, one, other):
    first, second = (
        read_records(data_folder / "bibliographies" / name).set_index("id").sort_index()
        for name in (one, other)
    )
    columns = ["doi", "year", "authors", "keywords", "references", "volume", "page"]
    pd.testing.assert_frame_equal(first[columns], second[columns])
