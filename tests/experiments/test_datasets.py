import csv

import numpy as np
import pytest

import pfjit
from experiments import datasets
from experiments.datasets import graphs, texts


def links(net):
    ends = zip(net.source, net.target, net.weight, strict=True)
    return {frozenset((net.labels[a], net.labels[b])): weight for a, b, weight in ends}


def rows(path, delimiter=","):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter, quoting=csv.QUOTE_NONE))[1:]


def test_cora_matches_the_reference(real_data):
    expected = {
        frozenset(row[:2]): float(row[2]) for row in rows(real_data / "derived/cora_topics.csv")
    }
    cora = datasets.load("cora")
    assert not cora.is_synthetic
    assert (cora.network.n_nodes, cora.network.n_links) == (70, 1609)
    assert links(cora.network) == pytest.approx(expected, rel=1e-12)


def test_lastfm_matches_the_reference(real_data):
    name = {row[0]: row[1] for row in rows(real_data / "raw/artists.dat", "\t")}
    reference = rows(real_data / "derived/lastfm_artists.csv")
    expected = {frozenset((name[a], name[b])): float(weight) for a, b, weight in reference}
    net = datasets.load("lastfm").network
    assert (net.n_nodes, net.n_links) == (3285, 41_205)
    assert links(net) == pytest.approx(expected, rel=1e-12)


def test_reuters_matches_the_reference(real_data):
    expected = pfjit.read(real_data / "derived/reuters_words.net")
    net = datasets.load("reuters").network
    assert net.labels == expected.labels
    assert (net.n_links, net.similarity) == (148_038, True)
    assert links(net) == links(expected)


def test_bay_has_the_known_size_and_lightest_path(real_data):
    net = datasets.load("bay").network
    assert (net.n_nodes, net.n_links, net.similarity) == (321_270, 397_415, False)
    assert pfjit.heavy_paths(net, 10, lightest=True, method="heavypath").weights[0] == 967


def test_abstracts_are_taken_from_each_topic(real_data):
    net = datasets.load("epilepsy+migraine_50docs").network
    assert (net.n_nodes, net.n_links) == (517, 1115)
    assert {"epilepsy", "migraine"} <= set(net.labels)
    assert net.weight * 50 == pytest.approx(np.round(net.weight * 50))


def test_cut_keeps_each_words_strongest_link_before_others():
    documents = ["oak elm ash"] * 3 + ["oak elm", "oak fir"]
    cut = texts.from_documents(texts.Shape((), 5, 4, 3), documents)
    kept = links(cut)
    assert sorted(kept.values()) == pytest.approx([0.2, 0.6, 0.8])
    assert frozenset(("oak", "fir")) in kept


@pytest.mark.parametrize(
    ("name", "size"), [("cora", (70, 1609)), ("stem+cell_100docs", (1215, 2828))]
)
def test_without_files_a_seeded_stand_in_has_the_same_size(name, size):
    first, again = datasets.load(name), datasets.load(name, rebuild=True)
    assert first.is_synthetic
    assert "synthetic" in first.description
    assert (first.network.n_nodes, first.network.n_links) == size
    assert links(first.network) == links(again.network)


def test_a_stored_stand_in_is_not_taken_for_real_data(data_folder, monkeypatch):
    stand_in = datasets.load("cora")
    monkeypatch.setenv("PFJIT_DATA", str(data_folder))
    assert links(datasets.load("cora").network) != links(stand_in.network)


def test_a_network_is_built_once(monkeypatch):
    first = datasets.load("cora")
    monkeypatch.setattr(np.random, "default_rng", None)
    assert links(datasets.load("cora").network) == links(first.network)


def test_cora_averages_the_shares_of_citations(tmp_path):
    (tmp_path / "citations").write_text("% note\n1 2\n1 3\n2 3\n1 3\n3 1\n")
    (tmp_path / "topics").write_text("a\na\nb\n")
    net = graphs.cora(tmp_path / "citations", tmp_path / "topics")
    assert links(net) == {frozenset("ab"): (3 / 4 + 1) / 2}


@pytest.mark.parametrize(("n", "m"), [(1, 0), (9, 36), (200, 500)])
def test_random_network_has_distinct_pairs(n, m):
    net = datasets.random_network(n, m, seed=3)
    assert net.n_nodes == n
    assert [len(pair) for pair in links(net)] == [2] * m
    assert links(net) == links(datasets.random_network(n, m, seed=3))


def test_bad_requests_are_named():
    with pytest.raises(pfjit.InputError, match="from 0 to 3 for 3 nodes, not 4"):
        datasets.random_network(3, 4)
    with pytest.raises(pfjit.InputError, match="'kora'; choose from cora"):
        datasets.load("kora")
