"""Critical r, critical q and distortion, against the definition and against pfnet."""

import math

import numpy as np
import pytest

import pfjit
from tests.pathfinder import oracle
from tests.pathfinder.cases import EXPONENTS, WEIGHTS, random_list, triples

TRIANGLE = [0, 1, 0], [1, 2, 2]


def small_networks(kind, directed):
    rng = np.random.default_rng(list(kind.encode()))
    for n, m in (0, 0), (1, 2), (2, 4), (7, 16), (9, 14), (9, 30):
        yield random_list(rng, n, m, kind, directed)


def by_definition(net, r, q):
    return oracle.kept_links(net.n_nodes, triples(net), net.directed, r, q)


def marked(mask):
    return np.flatnonzero(mask).tolist()


every_kind = pytest.mark.parametrize("kind", WEIGHTS)
both_ways = pytest.mark.parametrize("directed", [False, True])


@every_kind
@both_ways
@pytest.mark.parametrize("q", [1, 2, 3, None])
def test_critical_r_is_where_the_definition_drops_a_link(kind, directed, q):
    for net in small_networks(kind, directed):
        critical = pfjit.critical_r(net, q)
        edges = np.unique(critical[(critical > 1.001) & (critical < np.inf)])[:3]
        for r in *EXPONENTS, *edges * (1 - 1e-6), *edges * (1 + 1e-6):
            assert marked(r <= critical) == by_definition(net, r, q), r


@every_kind
@both_ways
@pytest.mark.parametrize("r", [1, 2, 1000, math.inf])
def test_critical_q_is_where_the_definition_drops_a_link(kind, directed, r):
    for net in small_networks(kind, directed):
        critical = pfjit.critical_q(net, r)
        for q in range(1, 9):
            assert marked(q < critical) == by_definition(net, r, q), q


@every_kind
@both_ways
@pytest.mark.parametrize(
    ("r", "q"), [(1, None), (2, 2), (1000, 3), (math.inf, None), (math.inf, 2)]
)
def test_distortion_is_distance_over_shortest_distance(kind, directed, r, q):
    for net in small_networks(kind, directed):
        shortest = oracle.distances(net.n_nodes, triples(net), directed, r, q)
        expected = [
            w / shortest[u][v] if shortest[u][v] else math.inf if w or u == v else 1
            for u, v, w in triples(net)
        ]
        found = pfjit.distortion(net, r, q)
        assert found == pytest.approx(expected, rel=1e-12)
        assert marked(found * (1 - 1e-9) <= 1) == by_definition(net, r, q)


@pytest.mark.parametrize("rtol", [0, 1e-9])
@pytest.mark.parametrize(("sides", "r"), [((3, 4, 5), 2), ((5, 12, 13), 2), ((1, 2, 3), 1)])
def test_a_tie_at_a_round_r_is_kept(sides, r, rtol):
    critical = pfjit.critical_r(pfjit.Network.from_edges(*TRIANGLE, sides), rtol=rtol)
    assert r <= critical[2] < r + 1e-7


@pytest.mark.parametrize(("gap", "rtol"), [(1e-6, 1e-9), (2e-9, 1e-9), (1e-13, 0)])
def test_links_that_go_only_at_an_enormous_r(gap, rtol):
    net = pfjit.Network.from_edges(*TRIANGLE, [1, 1, 1 + gap])
    critical = pfjit.critical_r(net, rtol=rtol)[2]
    assert critical == pytest.approx(math.log(2) / (gap - rtol), rel=1e-2)
    counts = [pfjit.pfnet(net, critical * factor, rtol=rtol).n_links for factor in (0.9, 1.1)]
    assert counts == [3, 2]


def test_a_gap_within_the_tolerance_never_drops_a_link():
    net = pfjit.Network.from_edges(*TRIANGLE, [1, 1, 1 + 1e-10])
    assert (pfjit.critical_r(net) == np.inf).all()


def test_a_similarity_of_zero_is_never_kept():
    net = pfjit.Network.from_edges(*TRIANGLE, [2, 1, 0])
    assert pfjit.critical_r(net, similarity=True).tolist() == [np.inf, np.inf, 0]
    assert pfjit.critical_q(net, similarity=True).tolist() == [np.inf, np.inf, 1]
    assert pfjit.distortion(net, similarity=True).tolist() == [1, 1, np.inf]
