import math
import random
from fractions import Fraction
from itertools import combinations

import pandas as pd
import pytest

import pfjit
from pfjit import InputError, InputWarning, record_network
from pfjit._construct.records import network_and_holders
from tests.construct import oracle
from tests.construct.oracle import MEASURES, links_of, nodes_of

OAK, ELM, ASH = (f"{name} A, 1990, TREES, V1, P{len(name)}0" for name in ("Oak", "Elm", "Ash"))


def frame(**columns):
    n = len(next(iter(columns.values())))
    return pd.DataFrame({"title": [f"Title {i}" for i in range(n)], **columns})


def weights(net):
    return {(net.labels[i], net.labels[j]): weight for i, j, weight in links_of(net)}


def column(net, name):
    return dict(zip(net.labels, net.node_attributes[name].tolist(), strict=True))


def random_records(seed):
    """Return records, and the true items of each, which every kind's column spells its own way."""
    rng = random.Random(seed)
    names = [f"Tree{a}{b}" for a in "abcde" for b in "abcde"]
    odds = [1 / (1 + rank) for rank in range(len(names))]
    held = [set(rng.choices(names, odds, k=rng.randint(0, 7))) for _ in range(60)]
    styles = ["{0} A, 1990, {0}, V1, P5", "{0}, A., Roots (1990) {0}, 1 (2), pp. 5-9"]
    records = frame(
        year=[rng.randint(2000, 2009) for _ in held],
        references=[[rng.choice(styles).format(n) for n in sorted(own) * 2] for own in held],
        keywords=[sorted(own) for own in held],
        authors=[[f"{name}, A." for name in sorted(own)] for own in held],
    )
    return records, held


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(
    "kind", ["cocitation", "author_cocitation", "source_cocitation", "coauthorship", "keywords"]
)
def test_against_the_oracle(kind, measure):
    records, held = random_records(len(kind + measure))
    held = [own for own in held if own]
    net = record_network(records, kind, measure=measure, top=12, min_frequency=2, top_links=40)
    expected = oracle.nodes(held, 2, 12)
    assert [(label[:6], n) for label, n in nodes_of(net).items()] == list(expected.items())
    assert links_of(net) == oracle.links(held, list(expected), measure, top=40)
    assert net.similarity is True
    assert net.attributes["records"] == len(held)


@pytest.mark.parametrize("measure", MEASURES)
def test_coupling_against_the_oracle(measure):
    records, held = random_records(1)
    net, holders = network_and_holders(records, "coupling", measure=measure, min_count=2)
    rows = [int(title.split()[1]) for title in net.node_attributes["title"]]
    citers = [{i for i, own in enumerate(held) if work in own} for work in set().union(*held)]
    assert links_of(net) == oracle.links(citers, rows, measure, min_count=2)
    assert holders.T.tocsr().indices.tolist() == rows


@pytest.mark.parametrize("seed", range(3))
def test_fractional_counting_against_the_oracle(seed):
    records, held = random_records(seed)
    net = record_network(records, "keywords", counting="fractional", top=10, min_count=2)
    expected = {}
    for a, b in combinations(net.labels, 2):
        if len(shares := [Fraction(1, len(own) - 1) for own in held if {a, b} <= own]) >= 2:
            expected[a, b] = float(sum(shares))
    assert weights(net) == pytest.approx(expected)
    again = record_network(records[::-1], "keywords", counting="fractional", top=10, min_count=2)
    assert weights(again) == weights(net)
    best = record_network(records, "keywords", counting="fractional", top=10, top_links=3)
    assert sorted(best.weight) == sorted(net.weight)[-3:]


def test_fractional_counting_by_hand():
    records = frame(keywords=[["a", "b", "c"], ["a", "c"], ["b", "d"]])
    net = record_network(records, "keywords", counting="fractional")
    assert weights(net) == {("a", "b"): 0.5, ("a", "c"): 1.5, ("b", "c"): 0.5, ("b", "d"): 1}


@pytest.mark.parametrize("seed", range(3))
def test_years_and_slices_against_the_oracle(seed):
    records, held = random_records(seed)
    net, holders = network_and_holders(
        records, "keywords", years=(2001, 2008), slice_years=3, top=4
    )
    dated = [(y, own) for y, own in zip(records["year"], held, strict=True) if 2001 <= y <= 2008]
    overall, expected = oracle.nodes([own for _, own in dated]), set()
    for first in (2001, 2004, 2007):
        counts = oracle.nodes([own for y, own in dated if first <= y < first + 3])
        expected |= set(sorted(counts, key=lambda n: (-counts[n], -overall[n], n))[:4])
    assert nodes_of(net) == {name: overall[name] for name in expected}
    firsts = [min(y for y, own in dated if {a, b} <= own) for a, b in weights(net)]
    assert net.link_attributes["first_year"].tolist() == firsts
    for node, name in enumerate(net.labels):
        years = [y for y, own in dated if name in own]
        assert column(net, "mean_year")[name] == pytest.approx(sum(years) / len(years))
        assert records["year"][holders[:, [node]].nonzero()[0]].tolist() == years


def test_initials_joined_to_a_cut_surname_are_not_part_of_its_label():
    cited = ["BLACKTHO.MS, 1973, J TREES, V78, P1360", OAK]
    assert "Blacktho 1973" in record_network(frame(references=[cited]), "cocitation").labels


def test_references_have_unique_labels_and_attributes():
    cited = [OAK, f"{OAK.upper()}, DOI 10.5555/OAK", "Oak B, 1990, ATLAS", ELM, "Some notes"]
    net = record_network(frame(references=[[*cited, "[Anonymous]"], [OAK]]), "cocitation")
    assert net.labels == ("Oak 1990a", "Elm 1990", "Oak 1990b", "Some notes")
    assert net.node_attributes["reference"][0] == OAK
    assert net.node_attributes["doi"].tolist() == ["10.5555/oak", None, None, None]
    assert net.node_attributes["year"].tolist() == [1990, 1990, 1990, None]
    assert math.isnan(net.node_attributes["mean_year"][0])
    assert (net.attributes["references"], net.attributes["unparsed_references"]) == (7, 2)


def test_many_equal_labels_stay_apart():
    cited = [f"Oak A, 1990, TREES, V1, P{page}" for page in range(1, 60)]
    assert len(set(record_network(frame(references=[cited]), "cocitation").labels)) == 59


def test_citation_finds_records_by_key_doi_and_id():
    records = frame(
        id=["W1", "W2", "W3", "W4"],
        authors=[["Oak, Ann"], ["Elm, B"], ["Ash, C"], ["Yew, D"]],
        year=[1990, 1991, 1992, 1993],
        doi=[None, "10.5555/elm", None, None],
        volume=["1", None, None, None],
        page=["30", None, None, None],
        references=[[OAK], [OAK, ASH], ["Roots, DOI 10.5555/ELM"], ["W3", "W1", "W9"]],
    )
    net = record_network(records, "citation", slice_years=1)
    assert net.directed
    assert dict(zip(weights(net), net.link_attributes["first_year"], strict=True)) == {
        ("Oak 1990", "Elm 1991"): 1991,
        ("Elm 1991", "Ash 1992"): 1992,
        ("Ash 1992", "Yew 1993"): 1993,
        ("Oak 1990", "Yew 1993"): 1993,
    }
    cited = record_network(records, "cocitation", years=1993)
    assert set(cited.labels) == {"Ash 1992", "Oak 1990", "W9"}
    assert cited.attributes["unparsed_references"] == 0


def test_the_commonest_spelling_is_shown():
    words = [["Café trees", "U.S."], ["cafe\u0301  trees", "us"], ["Café trees", "us"]]
    assert nodes_of(record_network(frame(keywords=words), "keywords")) == {"Café trees": 3, "us": 3}


def test_index_keywords_are_used_where_authors_give_few():
    records = frame(keywords=[["a", "b"], [], []], index_keywords=[["c", "d"]] * 3)
    assert record_network(records, "keywords").labels == ("c", "d")
    assert record_network(records, "keywords", keywords="author").labels == ("a", "b")
    assert record_network(records, "keywords", keywords="all").labels == ("c", "d", "a", "b")


def test_a_thesaurus_merges_renames_and_drops(tmp_path):
    records = frame(keywords=[["Oaks", "oak", "elm", "study"], ["oaks", "Ulmus"], ["quercus"]])
    path = tmp_path / "thesaurus.txt"
    path.write_text("label\treplace by\noaks\toak\noak\tQuercus\nstudy\t\nulmus\telm\nyew\n")
    mapping = {"oaks": "oak", "oak": "Quercus", "study": None, "ulmus": "elm"}
    for thesaurus in (path, str(path), mapping):
        net = record_network(records, "keywords", thesaurus=thesaurus)
        assert nodes_of(net) == {"Quercus": 3, "elm": 2}
        assert links_of(net) == [(0, 1, 2)]


def test_a_thesaurus_names_works_in_full_or_by_label():
    records = frame(references=[[OAK, ASH], [ELM, ASH], [ELM, "Yew A, 1990, TREES"]])
    thesaurus = {ELM.lower(): "Oak 1990", "Yew 1990": "", "ash 1990": "The ash paper"}
    net = record_network(records, "cocitation", thesaurus=thesaurus)
    assert nodes_of(net) == {"Oak 1990": 3, "The ash paper": 2}
    net = record_network(records, "cocitation", thesaurus={ELM: OAK}, min_frequency=3)
    assert nodes_of(net) == {"Oak 1990": 3}
    assert record_network(records, "coupling", thesaurus={ELM: OAK}).weight.tolist() == [2, 1, 1]


@pytest.mark.parametrize("kind", ["keywords", "cocitation"])
def test_a_thesaurus_that_changes_nothing_is_pointed_out(kind):
    with pytest.warns(InputWarning, match="no label of the thesaurus"):
        record_network(random_records(0)[0], kind, thesaurus={"fir": "pine"})


@pytest.mark.parametrize("kind", ["cocitation", "author_cocitation"])
def test_references_in_an_unknown_style_are_pointed_out(kind):
    with pytest.warns(InputWarning, match="most references"):
        record_network(frame(references=[[OAK, "some notes", "a letter"]]), kind)


def test_terms_come_from_titles_and_abstracts():
    records = pd.DataFrame({"title": ["oak elm", "oak", "ash"], "abstract": [None, "elm", "yew"]})
    net, holders = network_and_holders(records, "terms", extractor=str.split)
    for node, term in enumerate(net.labels):
        texts = records["title"] + " " + records["abstract"].fillna("")
        assert holders[:, [node]].toarray().ravel().tolist() == [term in text for text in texts]


@pytest.mark.parametrize(
    ("kind", "keywords", "message"),
    [
        ("cocitation", {}, "no record has references"),
        ("citation", {}, "no record has references"),
        ("coauthorship", {}, "no record has authors"),
        ("keywords", {"keywords": "index"}, "use keywords='all'"),
        ("keywords", {"years": (2000, 2001)}, "no record has a year"),
        ("keywords", {"slice_years": 2}, "no record has a year"),
        ("keywords", {"years": (2001, 2000)}, "earlier year"),
        ("keywords", {"years": "2000-2001"}, "whole number"),
        ("keywords", {"min_frequency": 2}, "highest frequency is 1"),
        ("keywords", {"top": 0}, "top must be"),
        ("keywords", {"thesaurus": {"a": "b", "b": "a"}}, "circle"),
        ("keywords", {"thesaurus": {"a": "", "b": ""}}, "nothing is left"),
        ("keywords", {"thesaurus": ["a"]}, "thesaurus must be"),
        ("keywords", {"counting": "half"}, "counting must be"),
        ("citation", {"measure": "cosine"}, "weighs 1"),
        ("topics", {}, "kind must be"),
    ],
)
def test_bad_input(kind, keywords, message):
    with pytest.raises(InputError, match=message):
        record_network(frame(keywords=[["a", "b"]]), kind, **keywords)


def test_counts_in_real_exports(data_folder):
    folder = data_folder / "bibliographies" / "wos_plain"
    net = record_network(folder / "FourNetSciResearchers.isi", "cocitation", top=20)
    assert (net.attributes["records_read"], net.attributes["records"]) == (361, 343)
    label = {text.upper(): label for label, text in column(net, "reference").items()}
    a, b = (
        label["BARABASI AL, 1999, SCIENCE, V286, P509"],
        label["WATTS DJ, 1998, NATURE, V393, P440"],
    )
    assert (nodes_of(net)[a], nodes_of(net)[b], weights(net)[a, b]) == (55, 45, 36)

    records = pfjit.read_records(folder / "bibliometrixpy_WoS.txt")
    net = record_network(records, "cocitation", top=20)
    label = {doi: label for label, doi in column(net, "doi").items()}
    assert (
        weights(net)[label["10.1016/j.neucom.2005.12.126"], label["10.1109/tsmcb.2011.2168604"]]
        >= 26
    )
    net = record_network(records, "keywords", top=2)
    assert [label.lower() for label in net.labels] == ["machine learning", "deep learning"]
    assert (*nodes_of(net).values(), *net.weight) == (342, 60, 48)
