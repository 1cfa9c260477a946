"""`explain`: its verdict, its path and its words."""

import math
from itertools import pairwise, product

import numpy as np
import pytest

import pfjit
from tests.pathfinder import oracle
from tests.pathfinder.cases import random_list, triples


def network(*links, **keywords):
    source, target, weight = zip(*links, strict=True)
    return pfjit.Network.from_edges(source, target, weight, labels="abc", merge="keep", **keywords)


@pytest.mark.parametrize("kind", ["zeros", "tenths", "wide"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("r", "q"), [(1, None), (2, 2), (1000, 3), (math.inf, None)])
def test_every_pair_against_the_definition(kind, directed, r, q):
    net = random_list(np.random.default_rng(list(kind.encode())), 6, 13, kind, directed)
    links, ends = triples(net), tuple if directed else frozenset
    kept = {ends(links[i][:2]) for i in oracle.kept_links(6, links, directed, r, q)}
    for a, b in product(range(6), repeat=2):
        why = pfjit.explain(net, a, b, r, q)
        assert why.kept == (ends((a, b)) in kept)
        assert ("keeps the link" in str(why)) == why.kept
        others = [link for link in links if ends(link[:2]) != ends((a, b))]
        best = oracle.distances(6, others, directed, r, q)[a][b] if a != b else math.inf
        assert why.path_length == pytest.approx(best, rel=1e-12)
        if best < math.inf:
            assert (why.path[0], why.path[-1]) == (a, b)
            assert len(set(why.path)) == len(why.path) <= (q or 5) + 1
            steps = zip(map(ends, pairwise(why.path)), why.path_weights, strict=True)
            assert set(steps) <= {(ends((u, v)), w) for u, v, w in others}
            chain = [(i, i + 1, w) for i, w in enumerate(why.path_weights)]
            length = oracle.distances(len(why.path), chain, True, r, None)[0][-1]
            assert length == pytest.approx(best, rel=1e-12)


@pytest.mark.parametrize(
    ("net", "ends", "words"),
    [
        (network((0, 1, 3), (1, 2, 4), (0, 2, 6)), "ac", "length 7, which is longer by 1:"),
        (network((0, 1, 3), (1, 2, 4), (0, 2, 9)), "ca", "length 7, which is shorter by 2:"),
        (network((0, 1, 3), (1, 2, 4), (0, 2, 7)), "ac", "a tie, and ties are kept"),
        (network((0, 1, 0.1), (1, 2, 0.7), (0, 2, 0.8)), "ac", "a tie within rtol"),
        (network((0, 1, 3), (1, 2, 4), (0, 2, 7.0000001)), "ac", "of length 7.0000001."),
        (network((0, 1, 3)), "ab", "No other path of at most 2 links leads from a to b."),
        (network((0, 1, 3), (1, 2, 4)), "ac", "no link a -- c.\nThe best path has 2 links"),
        (network((0, 1, 3), directed=True), "ba", "no link b -> a, though it has a -> b."),
        (network((0, 0, 3)), "aa", "as it drops every loop"),
        (
            network((0, 1, 3), (1, 0, 2), (0, 1, 2)),
            "ab",
            "3 parallel links, of which the PFnet keeps 2",
        ),
    ],
)
def test_words(net, ends, words):
    assert words in str(pfjit.explain(net, *ends, r=1))


def test_similarities():
    net = network((0, 1, 4), (1, 2, 4), (0, 2, 1))
    why = pfjit.explain(net, "a", "c", r=1, similarity=True)
    assert (why.weight, why.length, why.path_length, why.margin) == (1, 1, 0.5, -0.5)
    assert "a -- b  0.25 (similarity 4)" in str(why)
    absent = pfjit.explain(network((0, 1, 0)), "a", "b", similarity=True)
    assert not absent.kept
    assert "a similarity of 0 is no link" in str(absent)


def test_among_equal_paths_one_of_fewest_links_is_shown():
    net = pfjit.Network.from_edges([0, 1, 2, 0, 3, 0], [1, 2, 3, 3, 4, 4], [1, 1, 1, 2, 5, 9])
    assert pfjit.explain(net, 0, 4).path == (0, 3, 4)


@pytest.mark.parametrize("q", [7, None])
def test_a_long_detour_is_shown_in_order(q):
    weights = [1] * 11 + [100, 6]
    net = pfjit.Network.from_edges([*range(11), 0, 0], [*range(1, 12), 11, 5], weights)
    why = pfjit.explain(net, 0, 11, r=1, q=q)
    assert why.path == ((0, *range(5, 12)) if q else tuple(range(12)))


def test_labels_stay_text_in_a_notebook():
    net = pfjit.Network.from_edges([0, 1, 0], [1, 2, 2], [1, 1, 3], labels=["<b>", "<i>", "c"])
    page = pfjit.explain(net, "<b>", "c")._repr_html_()
    assert "&lt;i&gt;" in page
    assert "<b>" not in page


def test_an_unknown_node_is_refused():
    with pytest.raises(pfjit.InputError, match="b='z' is not a node"):
        pfjit.explain(network((0, 1, 3)), "a", "z")


def test_several_nodes_in_place_of_one_are_refused():
    with pytest.raises(pfjit.InputError, match="a must be one node's label or number"):
        pfjit.explain(network((0, 1, 3)), np.array([0, 1]), "b")
