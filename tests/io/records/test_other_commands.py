"""What the readers of networks and of documents make of an export."""

import json

import pandas as pd
import pytest

import pfjit
from pfjit import InputError, InputWarning
from tests.io.records import exports
from tests.io.records.exports import EXPORTS, saved

TERMS = {"acorns", "squirrels", "bury", "moss", "stones"}


@pytest.mark.parametrize("name", EXPORTS)
@pytest.mark.parametrize("file", ["export.txt", "export.csv"])
def test_an_export_is_no_network(name, file):
    with pytest.raises(InputError, match=f"lists publications.*pfjit records {file} --kind"):
        pfjit.read(saved(EXPORTS[name][0], file))


def test_a_workbook():
    pd.read_csv(saved(exports.SCOPUS)).to_excel("a.xlsx", startrow=1)
    with pytest.raises(InputError, match="is a Scopus export"):
        pfjit.read("a.xlsx")
    assert set(pfjit.text_network("a.xlsx").labels) == TERMS


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight,title,abstract,year,doi\na,b,1,Oaks,Acorns,2001,x\n",
        "author,title,journal,doi,year\nAsh,Oaks,Bark,x,2001\n",
        "PT J\nAU PT\nFN J\n",
        "FN VR 1\nVR PT 2\nPT ES 3\nTI AB 4\n",
        "TI,AB,3\nAU,PY,4\n",
        "@ash @elm 1\n@elm title 2\n",
        json.dumps(
            {
                "nodes": [{**work, "biblio": None} for work in exports.WORKS],
                "links": [{"source": exports.WORKS[0]["id"], "target": exports.WORKS[1]["id"]}],
            }
        ),
    ],
)
def test_links_raise_no_alarm(text, recwarn):
    assert pfjit.read(saved(text)).n_links


def test_naming_the_ends_overrules_the_alarm():
    path = saved("title,abstract,journal,n\nOaks,Acorns,Bark,2\n")
    assert pfjit.read(path, source="title", target="journal").labels == ("Oaks", "Bark")


@pytest.mark.parametrize("name", EXPORTS)
def test_a_document_is_a_title_and_an_abstract(name):
    net = pfjit.text_network(saved(EXPORTS[name][0]))
    assert set(net.labels) == TERMS
    assert net.attributes["documents"] == 2


@pytest.mark.parametrize(("name", "column"), [("wos", "abstract"), ("lens", "Abstract")])
def test_a_named_column_is_the_whole_text(name, column):
    net = pfjit.text_network(saved(EXPORTS[name][0]), column=column)
    assert set(net.labels) == TERMS - {"moss", "stones"}


def test_a_table_of_ones_own_still_gives_its_abstracts_alone():
    path = saved("id,title,abstract,year\n1,Moss,oak elm,2001\n", "a.csv")
    assert set(pfjit.text_network(path).labels) == {"oak", "elm"}


def test_a_folder_of_overlapping_exports():
    saved(exports.RIS, "search/a.ris")
    saved(exports.BIBTEX, "search/b.bib")
    with pytest.warns(InputWarning, match="1 duplicate"):
        assert set(pfjit.text_network("search").labels) == TERMS


def test_a_bibliography_among_texts_is_left_out():
    saved("oak elm", "thesis/a.txt")
    saved(exports.BIBTEX, "thesis/b.bib")
    with pytest.warns(InputWarning, match="left out 1 file"):
        assert set(pfjit.text_network("thesis").labels) == {"oak", "elm"}
