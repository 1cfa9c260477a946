"""The min-⊙ product on ranks, at r = ∞."""

import math

import numpy as np
import pytest

import pfjit
from pfjit._pathfinder import ranks, tiled
from tests.pathfinder import oracle
from tests.pathfinder.cases import WEIGHTS, random_list, triples

both_ways = pytest.mark.parametrize("directed", [False, True])


@pytest.fixture
def products(monkeypatch):
    """Make ranking free, and list the type that each product runs on."""
    types, multiply = [], tiled.multiply

    def record(problem, a, b, product):
        types.append(product.dtype.name)
        multiply(problem, a, b, product)

    monkeypatch.setattr(ranks, "_UPDATES_PER_CELL", 0)
    monkeypatch.setattr(ranks, "_UPDATES_TO_BEGIN", 0)
    monkeypatch.setattr(tiled, "multiply", record)
    return types


def minimax_power(matrix, q):
    weights = np.where(np.eye(len(matrix), dtype=bool), 0, matrix)
    best = weights
    for _ in range(q - 1):
        best = np.array([np.maximum(row[:, np.newaxis], weights).min(axis=0) for row in best])
    return best


@both_ways
@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("cap", [12, 2**16 - 1])
def test_ranks_agree_with_the_definition(cap, kind, directed, products, monkeypatch):
    monkeypatch.setattr(ranks, "_MOST_16_BIT", cap)
    rng = np.random.default_rng(0)
    for m, q, rtol in (12, 3, 1e-15), (40, 2, 0.3), (90, 7, 1e-9):
        network = random_list(rng, 10, m, kind, directed)
        links = triples(network)
        expected = [links[i] for i in oracle.kept_links(10, links, directed, math.inf, q, rtol)]
        for method in "binary", "original":
            assert triples(pfjit.pfnet(network, q=q, method=method, rtol=rtol)) == expected
    assert products
    assert "float64" not in products


@both_ways
@pytest.mark.parametrize("spread", [1, 1e-8])
def test_ranks_narrow_once_the_best_paths_fit(spread, directed, products):
    matrix = 1 + spread * np.random.default_rng(1).random((390, 390))
    if not directed:
        matrix = np.minimum(matrix, matrix.T)
    np.fill_diagonal(matrix, 0)
    best = minimax_power(matrix, 3)
    assert np.array_equal(pfjit.distances(matrix, math.inf, 3), best)
    assert products == ["int32", "uint16"]
    kept = (best >= matrix * (1 - 1e-9)) & (matrix > 0) & (directed | ~np.tri(390, dtype=bool))
    for workers in 1, 3:
        pruned = pfjit.pfnet(matrix, q=3, method="original", workers=workers)
        assert np.array_equal([pruned.source, pruned.target], np.nonzero(kept))


@pytest.mark.parametrize(("row", "column"), [(0, 1), (0, 269), (269, 0), (268, 269)])
def test_one_long_path_keeps_ranks_wide(row, column, products):
    matrix = 1 + np.random.default_rng(2).random((270, 270))
    matrix[row, ::2] += 1
    matrix[1::2, column] += 1
    matrix[row, column] = 4
    assert np.array_equal(pfjit.distances(matrix, math.inf, 3), minimax_power(matrix, 3))
    assert products == ["int32", "int32"]


def test_no_links(products):
    network = pfjit.Network.from_edges([0], [0], [1.0], n_nodes=5)
    assert pfjit.pfnet(network, q=2, method="binary").n_links == 0
    assert products == ["uint16"]
