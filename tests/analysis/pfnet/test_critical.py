"""Critical r, critical q and distortion, against the definition and against pfnet."""

import math

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import pfjit
from tests.pathfinder import oracle
from tests.pathfinder.cases import EXPONENTS, random_list, triples

TRIANGLE = [0, 1, 0], [1, 2, 2]


def small_networks(kind, directed):
    rng = np.random.default_rng(list(kind.encode()))
    for n, m in (0, 0), (2, 4), (9, 14), (8, 26):
        yield random_list(rng, n, m, kind, directed)


def by_definition(net, r, q):
    return oracle.kept_links(net.n_nodes, triples(net), net.directed, r, q)


def marked(mask):
    return np.flatnonzero(mask).tolist()


every_kind = pytest.mark.parametrize("kind", ["zeros", "tenths", "wide", "wide ties"])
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


@both_ways
@pytest.mark.parametrize("q", [8, None])
def test_long_detours_agree_with_pfnet(directed, q):
    rng = np.random.default_rng(2)
    source = rng.integers(0, 150, 700)
    target, weight = (source + rng.integers(-4, 9, 700)) % 150, rng.random(700).round(2) ** 2
    net = pfjit.Network.from_edges(source, target, weight, directed=directed, merge="min")
    critical = pfjit.critical_r(net, q)
    for r in 1, 1.3, 2, 5, 40, math.inf:
        assert np.array_equal(net.weight[r <= critical], pfjit.pfnet(net, r, q).weight)
        shortest = pfjit.distances(net, r, q)[net.source, net.target]
        found, is_measurable = pfjit.distortion(net, r, q), shortest > 0
        assert found[is_measurable] == pytest.approx(
            net.weight[is_measurable] / shortest[is_measurable]
        )


def dense_matrices():
    """Distances under which most links stay at r = 1, which takes critical_r through bisection."""
    rng = np.random.default_rng(5)
    plane = squareform(pdist(rng.random((110, 2))))
    yield "plane", plane
    yield "lattice", squareform(pdist(np.argwhere(np.ones((10, 11)))))
    yield "20 dimensions", squareform(pdist(rng.random((110, 20))))
    yield "ties", squareform(rng.integers(4, 8, 110 * 109 // 2))
    yield (
        "directed",
        np.where(rng.random(plane.shape) < 0.9, plane + rng.random(plane.shape) / 50, 0),
    )
    yield "close", squareform(1 + rng.random(60 * 59 // 2) / 1e6)


DENSE = dict(dense_matrices())


@pytest.mark.parametrize("q", [2, None])
@pytest.mark.parametrize("matrix", DENSE.values(), ids=DENSE)
def test_dense_matrices_agree_with_pfnet(matrix, q):
    net = pfjit.Network.from_matrix(matrix, zeros="missing")
    critical = pfjit.critical_r(net, q)
    finite = np.sort(critical[(critical > 0) & (critical < np.inf)])
    assert len(finite) > 500
    for r in 1, 2, math.inf, *finite[:: len(finite) // 3] * (1 + 1e-5):
        pruned = pfjit.pfnet(net, r, q)
        for kept in (
            r <= critical,
            (q or net.n_nodes) < pfjit.critical_q(net, r),
            pfjit.distortion(net, r, q) * (1 - 1e-9) <= 1,
        ):
            assert np.array_equal(
                [net.source[kept], net.target[kept]], [pruned.source, pruned.target]
            ), r


@pytest.mark.parametrize("matrix", DENSE.values(), ids=DENSE)
def test_brackets_agree_with_the_plain_search(matrix):
    net = pfjit.Network.from_matrix(matrix, zeros="missing")
    among_isolated_nodes = pfjit.Network.from_edges(
        net.source, net.target, net.weight, n_nodes=3000, directed=net.directed
    )
    plain = pfjit.critical_r(among_isolated_nodes, 4)
    assert pfjit.critical_r(net, 4) == pytest.approx(plain, rel=1e-9)


def test_zeros_in_a_matrix_are_reported_once():
    with pytest.warns(pfjit.InputWarning, match="zeros") as warnings:
        pfjit.critical_r([[0, 1, 0], [1, 0, 2], [0, 2, 0]])
    assert len(warnings) == 1


def test_reuters(data_folder):
    net = pfjit.read(data_folder / "derived" / "reuters_words.net", similarity=True)
    critical_r, critical_q = pfjit.critical_r(net), pfjit.critical_q(net)
    assert [(r <= critical_r).sum() for r in (1, 2, math.inf)] == [37_943, 33_173, 32_513]
    assert [(q < critical_q).sum() for q in (2, 3, 5)] == [60_811, 36_028, 32_578]
