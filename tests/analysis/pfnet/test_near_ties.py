"""Nearly tied weights, whose critical r runs into the millions, by each route."""

import math

import numpy as np
import pytest

import pfjit
from pfjit._analysis.pfnet import bisection, critical
from tests.pathfinder import oracle
from tests.pathfinder.cases import triples

WEIGHTS = {
    "a thousandth": lambda rng, m: 1 + 1e-3 * rng.random(m),
    "a millionth": lambda rng, m: 1e5 * (1 + 1e-6 * rng.random(m)),
    "noisy whole numbers": lambda rng, m: rng.integers(2, 5, m) + 1e-6 * rng.random(m),
    "whole numbers and zeros": lambda rng, m: rng.choice([0.0, *[3, 4, 5] * 12], m),
}


def network(kind, n, m, directed):
    rng = np.random.default_rng(0)
    source, target = rng.integers(n, size=(2, m))
    weight = WEIGHTS[kind](rng, m)
    return pfjit.Network.from_edges(source, target, weight, directed=directed, merge="keep")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("q", [2, 7, None])
@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("by_matrices", [False, True])
def test_each_route_agrees_with_the_definition(by_matrices, kind, q, directed, monkeypatch):
    monkeypatch.setattr(critical, "suits_matrices", lambda _, n_links: n_links > 0)
    monkeypatch.setattr(bisection, "_is_worth_a_cut", lambda *_: by_matrices)
    monkeypatch.setattr(bisection, "N_PROBES", 8)
    monkeypatch.setattr(critical.dense_fallback, "are_quicker", lambda *_: by_matrices)
    net = network(kind, 14, 70, directed)
    found = pfjit.critical_r(net, q)
    finite = np.sort(found[(found > 0) & (found < np.inf)])
    for r in np.outer(finite[[len(finite) // 2, -1]], [1 - 1e-5, 1 + 1e-5]).ravel().clip(1):
        expected = oracle.kept_links(14, triples(net), directed, r, q)
        assert np.flatnonzero(r <= found).tolist() == expected
    expected = oracle.kept_links(14, triples(net), directed, math.inf, q)
    assert np.flatnonzero(pfjit.distortion(net, q=q) * (1 - 1e-9) <= 1).tolist() == expected


@pytest.mark.parametrize("kind", WEIGHTS)
def test_short_searches_need_no_matrix(kind, monkeypatch):
    for module in bisection, critical:
        monkeypatch.setattr(module, "all_best_paths", None)
    net = network(kind, 400, 3000, directed=True)
    found = pfjit.critical_r(net, 7)
    r = 1.001 * np.median(found[(found > 0) & (found < np.inf)])
    kept = pfjit.pfnet(net, r, 7).weight
    assert np.array_equal(net.weight[r <= found], kept)
    assert np.array_equal(net.weight[pfjit.distortion(net, r, 7) * (1 - 1e-9) <= 1], kept)
